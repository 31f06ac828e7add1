//! Warnings about formulas and inputs that can be computed, but may not say what was meant.

use super::compile::Compiled;
use super::definitions::Definitions;
use super::fields::{INPUT, OUTPUT};
use super::fit::Fit;
use super::inputs::InputTable;
use super::notation::Written;
use super::temperatures::{is_temperature, names_the_ice_point};
use crate::diagnostic::{Code, Span, Warning, name_list};
use crate::expression::{Expression, Operator, TermKind};
use crate::quantity::{Unit, rounding};

pub struct Checks<'a> {
    pub definitions: &'a Definitions<'a>,
    /// One for each definition.
    pub compiled: &'a [Compiled<'a>],
    pub table: &'a InputTable<'a>,
    pub fits: &'a [Fit],
}

impl Checks<'_> {
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        self.multiplied_temperature(&mut warnings);
        self.miscounted_zero_points(&mut warnings);
        self.doubtful_differences(&mut warnings);
        self.needless_conversions(&mut warnings);
        self.converted_twice(&mut warnings);
        self.exact_inputs(&mut warnings);
        self.bare_angles(&mut warnings);
        self.notation(&mut warnings);
        warnings
    }

    fn multiplied_temperature(&self, warnings: &mut Vec<Warning>) {
        let mut formulas = self.compiled.iter();
        if let Some(first) = formulas.position(|formula| formula.findings.multiplies_temperature)
            && let Some(message) = self.advice_on_a_product()
        {
            warnings.push(self.about_formula(first, Code::TemperatureZero, message));
        }
    }

    /// A user who has said of each input in °C or °F that it is a temperature is not asked again.
    fn advice_on_a_product(&self) -> Option<String> {
        // Such a fit has its own warning, which says the same.
        let mut fits = self.fits.iter().map(|fit| &fit.data);
        if fits.clone().any(|fit| fit.counts_from_absolute_zero()) {
            return None;
        }
        if let Some(origin) = fits.find_map(|fit| fit.origin_on_a_scale()) {
            return Some(format!(
                "A temperature enters a product or power, where it counts from absolute zero. If \
                 it is the x of a fit, use its difference from that fit's origin: (t - {origin})."
            ));
        }

        let mut undeclared = Vec::new();
        let mut has_declared = false;
        for (index, input) in self.table.inputs.list.iter().enumerate() {
            if !input.unit.has_offset() || !self.definitions.uses(&input.name) {
                continue;
            }
            if self.table.row(index).has(&INPUT.taken_as) {
                has_declared = true;
            } else {
                undeclared.push(input.name.as_str());
            }
        }

        let remedy = match undeclared.as_slice() {
            [] if has_declared => return None,
            [] => "give it in K".into(),
            names => format!("say so under “Taken as” for {}", name_list(names)),
        };
        Some(format!(
            "A temperature in °C or °F enters a product or power, where it counts from absolute \
             zero (20 °C is 293.15 K). If it is meant as a difference, {remedy}."
        ))
    }

    /// Showing a result in % or in degrees converts it, so a formula that does so too is far off.
    fn converted_twice(&self, warnings: &mut Vec<Warning>) {
        for (index, definition) in self.definitions.list.iter().enumerate() {
            let Ok(unit) = definition.row.read(&OUTPUT.unit) else {
                continue;
            };
            let angles = self.compiled[index].value.angles;
            let factor = if unit.is_angle && angles.of_pi < 0.0 && angles.radians() < 1.0 {
                "180/pi".into()
            } else if unit.is_ratio() && multiplies_by(&definition.expression, 1.0 / unit.factor) {
                rounding::plain(1.0 / unit.factor)
            } else {
                continue;
            };

            let message = format!(
                "{} is converted to {} where it is shown, so a factor such as {factor} in its \
                 formula converts it twice. Leave that out.",
                self.definitions.names.list[index], unit.symbol
            );
            warnings.push(self.about_formula(index, Code::DoubtfulUnit, message));
        }
    }

    fn miscounted_zero_points(&self, warnings: &mut Vec<Warning>) {
        for (index, formula) in self.compiled.iter().enumerate() {
            if formula.value.temperatures.is_miscounted() {
                let message = format!(
                    "{} adds or scales temperatures in °C or °F, which count from absolute zero. \
                     Take a correction as a difference, or give it in K; to scale the figure \
                     in °C, use (t - 0[degC]).",
                    self.definitions.names.list[index]
                );
                warnings.push(self.about_formula(index, Code::TemperatureZero, message));
            }
        }
    }

    /// A value near 0 °C beside another temperature may be either kind.
    fn doubtful_differences(&self, warnings: &mut Vec<Warning>) {
        for (index, input) in self.table.inputs.list.iter().enumerate() {
            let name = &input.name;
            let reading = if self.table.guessed_differences.contains(&index) {
                "a difference, but could be a temperature"
            } else if self.table.is_unsettled(index)
                && !names_the_ice_point(name)
                && self.meets_a_temperature(name)
            {
                "a temperature, but could be a correction or another difference"
            } else {
                continue;
            };

            let message = format!("{name} is taken as {reading}. Choose which it is.");
            let switch = self.table.row(index).at(&INPUT.taken_as);
            warnings.push(switch.error(Code::TemperatureZero, message));
        }
    }

    /// Whether a formula has this input and some other that is a temperature.
    fn meets_a_temperature(&self, name: &str) -> bool {
        let inputs = &self.table.inputs.list;
        self.definitions.list.iter().any(|definition| {
            let expression = &definition.expression;
            let mut others = inputs.iter().filter(|other| other.name != name);
            expression.uses(name)
                && others.any(|other| {
                    is_temperature(other.value, &other.unit) && expression.uses(&other.name)
                })
        })
    }

    fn needless_conversions(&self, warnings: &mut Vec<Warning>) {
        for (index, formula) in self.compiled.iter().enumerate() {
            let name = &self.definitions.names.list[index];
            if formula.findings.converts_temperature
                || formula.value.temperatures.is_converted_twice()
            {
                let message = format!(
                    "{name} adds kelvins to a temperature in °C or °F, which counts from absolute \
                     zero already. If they are meant to convert it, leave them out; if it is a \
                     correction, take it as a difference."
                );
                warnings.push(self.about_formula(index, Code::TemperatureZero, message));
            }
            if formula.findings.converts_angle || formula.value.angles.doubles_a_revolution() {
                let message = format!(
                    "{name} has pi times an angle or a speed of rotation, which is in radians \
                     already: a revolution is 2*pi. Leave out a factor that is meant to convert \
                     it, or give revolutions in 1/min."
                );
                warnings.push(self.about_formula(index, Code::DoubtfulUnit, message));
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

    /// Names each input that is taken in radians, or else the formula in which a number is.
    fn bare_angles(&self, warnings: &mut Vec<Warning>) {
        let inputs = &self.table.inputs.list;
        let mut named = vec![false; inputs.len()];
        for (formula, definition) in self.definitions.list.iter().enumerate() {
            let spans = &self.compiled[formula].findings.bare_angles;
            let mut is_explained = spans.is_empty();
            for (index, input) in inputs.iter().enumerate() {
                if input.unit.symbol.is_empty()
                    && stands_in(&definition.expression, &input.name, spans)
                {
                    named[index] = true;
                    is_explained = true;
                }
            }

            if !is_explained {
                let message = format!(
                    "An angle in {} has no unit, so it is taken in radians. Write a number as 30° \
                     or 0.5[rad].",
                    self.definitions.names.list[formula]
                );
                warnings.push(self.about_formula(formula, Code::DoubtfulUnit, message));
            }
        }

        for index in (0..inputs.len()).filter(|&index| named[index]) {
            let name = &inputs[index].name;
            let message =
                format!("{name} has no unit, so it is taken in radians. Add deg, gon or rad.");
            warnings.push(self.table.row(index).error(Code::DoubtfulUnit, message));
        }
    }

    fn notation(&self, warnings: &mut Vec<Warning>) {
        let all_inputs = &self.table.inputs.list;
        for (row, input) in self.table.rows.iter().zip(all_inputs) {
            if self.definitions.uses(&input.name) {
                let written = Written {
                    row,
                    input,
                    all_inputs,
                    is_used_as_angle: self.is_used_as_angle(&input.name),
                };
                warnings.extend(written.warnings());
            }
        }
    }

    /// Whether the input stands under a sine, or in a result that is shown as an angle.
    fn is_used_as_angle(&self, name: &str) -> bool {
        let mut formulas = self.definitions.list.iter().zip(self.compiled);
        formulas.any(|(definition, formula)| {
            let shown: Option<Unit> = definition.row.read(&OUTPUT.unit).ok();
            let gives_angle = shown.is_some_and(|unit| unit.angles > 0.0);
            (gives_angle && definition.expression.uses(name))
                || stands_in(&definition.expression, name, &formula.findings.angles)
        })
    }

    fn about_formula(&self, index: usize, code: Code, message: String) -> Warning {
        let row = &self.definitions.list[index].row;
        row.at(&OUTPUT.formula).error(code, message)
    }
}

/// Whether the `input` is named within one of these `spans` of the formula.
fn stands_in(expression: &Expression, input: &str, spans: &[Span]) -> bool {
    let mut places = expression.names().filter(|&(name, _)| name == input);
    places.any(|(_, place)| {
        let mut around = spans.iter();
        around.any(|span| span.start <= place.start && place.end <= span.end)
    })
}

/// Whether the plain number `factor` is one side of a product.
fn multiplies_by(expression: &Expression, factor: f64) -> bool {
    let terms = &expression.terms;
    terms.iter().any(|term| match term.kind {
        TermKind::Operation {
            operator: Operator::Multiply,
            left,
            right,
        } => is_number(&terms[left].kind, factor) || is_number(&terms[right].kind, factor),
        _ => false,
    })
}

fn is_number(term: &TermKind, number: f64) -> bool {
    matches!(term, TermKind::Number { value, unit }
        if unit.symbol.is_empty() && *value == number.round() && *value > 1.0)
}
