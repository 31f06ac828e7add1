//! Reads the inputs of the formulas, with their correlations and the sweep of one of them.

use super::definitions::{Definitions, declare_name};
use super::fields::{INPUT, STUDY, SWEEP};
use super::input_row::InputRow;
use super::operand::Operand;
use super::temperatures::{Temperatures, could_be_correction, is_temperature};
use super::temperatures::{hints_at_a_correction, names_a_correction};
use super::temperatures::{names_a_difference, names_a_temperature};
use crate::diagnostic::{Code, Result};
use crate::plot::steps;
use crate::study::correlations::read_correlations;
use crate::study::edit::as_text;
use crate::study::{Names, Node};
use crate::uncertainty::input::{Input, Inputs};
use crate::uncertainty::model::Tape;

const MOST_INPUTS: usize = 300;
const SWEEP_INTERVALS: usize = 40;

/// The inputs, each with its name and its row at the same index.
#[derive(Clone)]
pub struct InputTable<'a> {
    pub inputs: Inputs,
    names: Names,
    pub rows: Vec<InputRow<'a>>,
    /// The inputs that are taken as differences of temperature on a mere hint.
    pub guessed_differences: Vec<usize>,
}

/// An input that runs through a range of values.
pub struct SweptInput {
    /// Its place among the inputs.
    pub index: usize,
    /// The input as it is at each step.
    pub steps: Vec<Input>,
}

impl<'a> InputTable<'a> {
    pub fn read(study: &Node<'a>, definitions: &Definitions) -> Result<Self> {
        let mut table = Self::read_rows(study, definitions)?;
        if table.rows.len() > MOST_INPUTS {
            let message = "A study may have 300 inputs.";
            return Err(study.at(&STUDY.inputs).error(Code::LimitExceeded, message));
        }

        table.infer_differences(definitions)?;

        for group in study.at(&STUDY.simultaneous).rows()? {
            table.read_simultaneous(&group)?;
        }
        read_correlations(study, &STUDY.correlations, &mut table.inputs)?;
        Ok(table)
    }

    fn read_rows(study: &Node<'a>, definitions: &Definitions) -> Result<Self> {
        let mut inputs = Vec::new();
        let mut names = Names::default();
        let mut rows = Vec::new();

        for node in study.table(&STUDY.inputs)? {
            let name = node.read(&INPUT.name)?;
            let name_field = node.at(&INPUT.name);
            if definitions.names.find(&name).is_some() {
                let message = format!("“{name}” names both an input and a result. Rename one.");
                return Err(name_field.error(Code::DuplicateName, message));
            }

            match InputRow::read(node, &name) {
                Ok((row, input)) => {
                    declare_name(&mut names, &name_field)?;
                    rows.push(row);
                    inputs.push(input);
                }
                Err(error) if definitions.uses(&name) => return Err(error),
                // An input that no formula uses may be left half filled in.
                Err(_) => {}
            }
        }

        Ok(Self {
            inputs: Inputs::new(inputs),
            names,
            rows,
            guessed_differences: Vec::new(),
        })
    }

    /// Takes doubtful values in °C or °F as differences where the formulas' sums call for it, or
    /// small ones where their names hint at it and the sums allow it.
    fn infer_differences(&mut self, definitions: &Definitions) -> Result<()> {
        let mut doubtful: Vec<usize> = (0..self.rows.len()).collect();
        doubtful.retain(|&index| self.is_unsettled(index));

        // If all are doubtful, as at the ice point, those that are named as temperatures are such.
        let inputs = self.inputs.list.iter();
        let temperatures = inputs
            .filter(|input| is_temperature(input.value, &input.unit))
            .count();
        if temperatures == doubtful.len() {
            doubtful.retain(|&index| !names_a_temperature(&self.names.list[index]));
        }
        if doubtful.is_empty() || temperatures == doubtful.len() {
            return Ok(());
        }

        if self.miscounts(definitions) {
            self.try_as_differences(&doubtful, definitions)?;
            return Ok(());
        }

        doubtful.retain(|&index| {
            let Input {
                name, value, unit, ..
            } = &self.inputs.list[index];
            could_be_correction(*value, unit) && hints_at_a_correction(name)
        });
        if self.try_as_differences(&doubtful, definitions)? {
            self.guessed_differences = doubtful;
        }
        Ok(())
    }

    /// Whether an input is taken as a temperature by default, and could as well be a correction.
    pub fn is_unsettled(&self, index: usize) -> bool {
        let Input {
            name, value, unit, ..
        } = &self.inputs.list[index];
        let is_named_so = unit.has_offset() && names_a_correction(name);
        (is_named_so || could_be_correction(*value, unit)) && !self.row(index).has(&INPUT.taken_as)
    }

    /// Takes the `chosen` inputs as differences if every formula then adds up, and says whether it
    /// did.
    fn try_as_differences(&mut self, chosen: &[usize], definitions: &Definitions) -> Result<bool> {
        let mut changed = self.clone();
        for &index in chosen {
            changed.rows[index] = self.rows[index].as_difference();
            changed.inputs.list[index] = changed.rows[index].input(&self.names.list[index])?;
        }

        let adds_up = !changed.miscounts(definitions);
        if adds_up {
            *self = changed;
        }
        Ok(adds_up)
    }

    /// Whether some formula gives neither a temperature nor a difference. A fault in one is left
    /// for when it is compiled in earnest.
    fn miscounts(&self, definitions: &Definitions) -> bool {
        let tape = Tape::default();
        let compiled = definitions.compile(&tape, &|name| self.operand(name, &tape));
        let mut formulas = compiled.iter().flatten();
        formulas.any(|formula| {
            formula.value.temperatures.is_miscounted()
                || formula.value.temperatures.is_converted_twice()
        })
    }

    /// The row of the study that an input comes from.
    pub fn row(&self, input: usize) -> &Node<'a> {
        &self.rows[input].node
    }

    /// The input of this name, as a formula takes it.
    pub fn operand<'t>(&self, name: &str, tape: &'t Tape) -> Option<Operand<'t>> {
        let index = self.names.find(name)?;
        let Input { value, unit, .. } = &self.inputs.list[index];

        let mut operand = Operand::new(tape.input(index), unit);
        if !names_a_difference(name) {
            operand.temperatures = Temperatures::of_value(*value, unit);
        }
        Some(operand)
    }

    /// Correlates inputs by their readings. The `group` is a list of names, or one text of them.
    fn read_simultaneous(&mut self, group: &Node) -> Result<()> {
        let text = as_text(group.raw());
        let mut members: Vec<usize> = Vec::new();
        let mut series: Vec<Vec<f64>> = Vec::new();

        for name in text.split([';', ',', ' ']).filter(|name| !name.is_empty()) {
            let member = self.new_member(group, name, &members)?;
            let readings = self.rows[member].readings()?;
            if let Some(first) = series.first()
                && first.len() != readings.len()
            {
                let message = format!(
                    "Readings taken together are equally many, but {name} has {} and {} has {}.",
                    readings.len(),
                    self.names.list[members[0]],
                    first.len()
                );
                return Err(group.error(Code::Conflict, message));
            }
            members.push(member);
            series.push(readings);
        }

        if members.len() < 2 {
            let message = "Name at least two inputs that were read together.";
            return Err(group.error(Code::TooFew, message));
        }

        let series: Vec<&[f64]> = series.iter().map(Vec::as_slice).collect();
        group.placed(self.inputs.read_together(&members, &series))
    }

    /// The input called `name`, if it can join the `members` that its group has so far.
    fn new_member(&self, group: &Node, name: &str, members: &[usize]) -> Result<usize> {
        let code = match self.names.find(name) {
            None => Code::UnknownName,
            Some(input) if members.contains(&input) => Code::DuplicateName,
            Some(input) if !self.row(input).has(&INPUT.readings) => Code::Missing,
            Some(input) => return Ok(input),
        };
        let message =
            format!("“{name}” must be an input given by its readings, and be named once.");
        Err(group.error(code, message))
    }

    pub fn read_sweep(&self, study: &Node) -> Result<Option<SweptInput>> {
        let Some(sweep) = study.optional_group(&STUDY.sweep)? else {
            return Ok(None);
        };

        let index = self.names.resolve(&sweep.at(&SWEEP.input), "inputs")?;
        let row = &self.rows[index];
        let from = sweep.read_as(&SWEEP.from, &row.measure)?;
        let to = sweep.read_as(&SWEEP.to, &row.measure)?;
        if from == to {
            let message = "A sweep runs between two different values.";
            return Err(sweep.at(&SWEEP.to).error(Code::Conflict, message));
        }

        // The input is read anew at each step, so that a relative error follows its value.
        let mut inputs = Vec::new();
        for value in steps(from, to, SWEEP_INTERVALS) {
            inputs.push(row.swept(&self.inputs.list[index], value)?);
        }
        Ok(Some(SweptInput {
            index,
            steps: inputs,
        }))
    }
}
