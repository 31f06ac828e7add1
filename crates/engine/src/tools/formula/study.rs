//! Reads a formula study into a model and its inputs.

use super::checks::Checks;
use super::definitions::Definitions;
use super::inputs::{InputTable, SweptInput};
use super::outputs::Output;
use crate::diagnostic::{Result, Warning};
use crate::study::Node;
use crate::uncertainty::input::Inputs;
use crate::uncertainty::model::{Model, Tape};

pub struct Worksheet {
    pub outputs: Vec<Output>,
    pub inputs: Inputs,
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

        let tape = Tape::default();
        let compiled = definitions.compile(&tape, &|name| table.operand(name, &tape))?;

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
        Ok(Self {
            outputs,
            model: tape.model(&numbers),
            sweep: table.read_sweep(study)?,
            warnings: checks.warnings(),
            inputs: table.inputs,
        })
    }
}
