//! Reads a formula study into a model and its inputs.

use super::checks::Checks;
use super::definitions::Definitions;
use super::fields::STUDY;
use super::fit::{Fit, read_fits};
use super::inputs::{InputTable, SweptInput};
use super::notation::Written;
use super::operand::Operand;
use super::outputs::Output;
use crate::diagnostic::{Code, Error, Result, Warning};
use crate::quantity::Unit;
use crate::study::Node;
use crate::uncertainty::input::Inputs;
use crate::uncertainty::model::{Model, Tape};

pub struct Worksheet {
    pub outputs: Vec<Output>,
    /// Those of the study, and then the coefficients of the fits.
    pub inputs: Inputs,
    pub fits: Vec<Fit>,
    /// Gives the outputs from the inputs, both in this order.
    pub model: Model,
    pub sweep: Option<SweptInput>,
    /// About what was typed.
    pub warnings: Vec<Warning>,
}

impl Worksheet {
    pub fn read(study: &Node) -> Result<Self> {
        let definitions = Definitions::read(study)?;
        let table = InputTable::read(study, &definitions)?;
        let fits = read_fits(study, &STUDY.fits, &|name| {
            let mut inputs = table.inputs.list.iter();
            definitions.names.find(name).is_some() || inputs.any(|input| input.name == name)
        })?;

        let mut inputs = table.inputs.clone();
        for fit in &fits {
            inputs.add_fitted(&fit.coefficients, fit.correlation.clone());
        }

        let tape = Tape::default();
        let compiled = definitions.compile(&tape, &|name| {
            table
                .operand(name, &tape)
                .or_else(|| coefficient(&inputs, name, &tape))
        });
        let compiled = compiled.map_err(|error| with_likely_cause(error, &table, &definitions))?;

        let mut outputs = Vec::new();
        let mut numbers = Vec::new();
        for (definition, formula) in definitions.list.iter().zip(&compiled) {
            let output = Output::read(
                &definition.row,
                &formula.value,
                slope_unit(&fits, &formula.value),
            );
            outputs.push(output.map_err(|error| with_likely_cause(error, &table, &definitions))?);
            numbers.push(formula.value.number);
        }

        let checks = Checks {
            definitions: &definitions,
            compiled: &compiled,
            table: &table,
            fits: &fits,
        };
        let mut warnings = checks.warnings();
        warnings.extend(fits.iter().flat_map(Fit::warnings));

        Ok(Self {
            outputs,
            model: tape.model(&numbers),
            sweep: table.read_sweep(study)?,
            warnings,
            inputs,
            fits,
        })
    }
}

/// The unit of a fit's slope or higher coefficient, such as Ω/°C, for a result of the same kind.
fn slope_unit(fits: &[Fit], value: &Operand) -> Option<Unit> {
    // With an x in % or degrees, a slope is of the same kind as y itself.
    let fits = fits
        .iter()
        .filter(|fit| !fit.data.x_unit.dimension.is_none());
    let mut slopes = fits.flat_map(|fit| &fit.coefficients[1..]);
    let slope = slopes.find(|slope| slope.unit.dimension == value.dimension)?;
    (!value.dimension.is_none()).then(|| slope.unit.clone())
}

fn coefficient<'t>(inputs: &Inputs, name: &str, tape: &'t Tape) -> Option<Operand<'t>> {
    let index = inputs.list.iter().position(|input| input.name == name)?;
    Some(Operand::new(tape.input(index), &inputs.list[index].unit))
}

/// Units that do not fit often come from one that was read otherwise than it was meant.
fn with_likely_cause(mut error: Error, table: &InputTable, definitions: &Definitions) -> Error {
    if error.code != Code::WrongUnit {
        return error;
    }

    let all_inputs = &table.inputs.list;
    for (row, input) in table.rows.iter().zip(all_inputs) {
        let written = Written {
            row,
            input,
            all_inputs,
            is_used_as_angle: false,
        };
        if definitions.uses(&input.name)
            && let Some(doubt) = written.misread_unit()
        {
            error.message = format!("{} {}", error.message, doubt.message);
            break;
        }
    }
    error
}
