//! Warnings about formulas and inputs that can be computed, but may not say what was meant.

use super::compile::Compiled;
use super::definitions::Definitions;
use super::fields::{INPUT, OUTPUT};
use super::functions::Function;
use super::inputs::InputTable;
use crate::diagnostic::{Code, Warning, name_list};
use crate::expression::{Expression, TermKind};

/// Units of angle that people also use for a volume or a length.
const ANGLES_IN_DISGUISE: [&str; 3] = ["cc", "mil", "mils"];

pub struct Checks<'a> {
    pub definitions: &'a Definitions<'a>,
    /// One for each definition.
    pub compiled: &'a [Compiled<'a>],
    pub table: &'a InputTable<'a>,
}

impl Checks<'_> {
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        self.multiplied_temperature(&mut warnings);
        self.miscounted_zero_points(&mut warnings);
        self.exact_inputs(&mut warnings);
        self.bare_angles(&mut warnings);
        self.disguised_angles(&mut warnings);
        warnings
    }

    fn multiplied_temperature(&self, warnings: &mut Vec<Warning>) {
        let mut formulas = self.compiled.iter();
        if let Some(first) = formulas.position(|formula| formula.multiplies_temperature) {
            let message = "A temperature in °C or °F enters a product or power, where it counts \
                           from absolute zero (20 °C is 293.15 K). If it is meant as a \
                           difference, give it in K.";
            warnings.push(self.about_formula(first, Code::TemperatureZero, message.into()));
        }
    }

    fn miscounted_zero_points(&self, warnings: &mut Vec<Warning>) {
        for (index, formula) in self.compiled.iter().enumerate() {
            if formula.value.miscounts_zero_point() {
                let message = format!(
                    "{} adds or scales temperatures in °C or °F, which count from absolute zero. \
                     Give a correction or a difference in K; to scale the figure in °C, use \
                     (t - 0[degC]).",
                    self.definitions.names.list[index]
                );
                warnings.push(self.about_formula(index, Code::TemperatureZero, message));
            }
        }
    }

    fn exact_inputs(&self, warnings: &mut Vec<Warning>) {
        let mut names = Vec::new();
        let mut first = None;
        for (index, input) in self.table.inputs.list.iter().enumerate() {
            if input.components.is_empty() && self.definitions.uses(&input.name) {
                names.push(input.name.as_str());
                first.get_or_insert(index);
            }
        }

        if let Some(first) = first {
            let names = name_list(&names);
            let message = format!("Taken as exact, as no error is given: {names}.");
            let errors = self.table.row(first).at(&INPUT.errors);
            warnings.push(errors.error(Code::TakenAsExact, message));
        }
    }

    fn bare_angles(&self, warnings: &mut Vec<Warning>) {
        for (index, input) in self.table.inputs.list.iter().enumerate() {
            let name = &input.name;
            let mut definitions = self.definitions.list.iter();
            if input.unit.symbol.is_empty()
                && definitions.any(|definition| takes_as_angle(&definition.expression, name))
            {
                let message =
                    format!("{name} has no unit, so it is taken in radians. Add deg, gon or rad.");
                warnings.push(self.table.row(index).error(Code::DoubtfulUnit, message));
            }
        }
    }

    fn disguised_angles(&self, warnings: &mut Vec<Warning>) {
        for (index, input) in self.table.inputs.list.iter().enumerate() {
            let symbol = input.unit.symbol.as_str();
            if ANGLES_IN_DISGUISE.contains(&symbol) {
                let message = format!("{} is in {symbol}, which is read as an angle.", input.name);
                warnings.push(self.table.row(index).error(Code::DoubtfulUnit, message));
            }
        }
    }

    fn about_formula(&self, index: usize, code: Code, message: String) -> Warning {
        let row = &self.definitions.list[index].row;
        row.at(&OUTPUT.formula).error(code, message)
    }
}

/// Whether the input stands alone in a sine, a cosine or a tangent.
fn takes_as_angle(expression: &Expression, input: &str) -> bool {
    for term in &expression.terms {
        if let TermKind::Call {
            function,
            arguments,
        } = &term.kind
            && arguments
                .iter()
                .any(|&argument| expression.terms[argument].name() == Some(input))
            && Function::named(function).is_some_and(Function::takes_an_angle)
        {
            return true;
        }
    }
    false
}
