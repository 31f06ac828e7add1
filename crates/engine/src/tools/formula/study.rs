//! Reads a formula study into a model and its inputs.

use super::checks::Checks;
use super::definitions::Definitions;
use super::fields::STUDY;
use super::fit::{Fit, read_fits};
use super::inputs::{InputTable, SweptInput};
use super::operand::Operand;
use super::outputs::Output;
use crate::diagnostic::{Result, Warning};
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
        })?;

        let mut outputs = Vec::new();
        let mut numbers = Vec::new();
        for (definition, formula) in definitions.list.iter().zip(&compiled) {
            outputs.push(Output::read(&definition.row, &formula.value)?);
            numbers.push(formula.value.number);
        }

        let checks = Checks {
            definitions: &definitions,
            compiled: &compiled,
            table: &table,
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

fn coefficient<'t>(inputs: &Inputs, name: &str, tape: &'t Tape) -> Option<Operand<'t>> {
    let index = inputs.list.iter().position(|input| input.name == name)?;
    Some(Operand::new(tape.input(index), &inputs.list[index].unit))
}
