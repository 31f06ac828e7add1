//! Reads the inputs of the formulas, with their correlations and the sweep of one of them.

use super::definitions::{Definitions, declare_name};
use super::fields::{INPUT, STUDY, SWEEP};
use super::operand::Operand;
use crate::diagnostic::{Code, Result};
use crate::plot::steps;
use crate::quantity::{Measure, number, unit_of};
use crate::study::correlations::read_correlations;
use crate::study::edit::as_text;
use crate::study::readings::read_readings;
use crate::study::stated::ValueFields;
use crate::study::{Names, Node};
use crate::uncertainty::input::{Input, Inputs};
use crate::uncertainty::model::Tape;

const MOST_INPUTS: usize = 300;
const SWEEP_INTERVALS: usize = 40;

static VALUE_FIELDS: ValueFields = ValueFields {
    value: &INPUT.value,
    readings: &INPUT.readings,
};

/// The inputs, each with its name and its row at the same index.
pub struct InputTable<'a> {
    pub inputs: Inputs,
    names: Names,
    rows: Vec<InputRow<'a>>,
}

struct InputRow<'a> {
    node: Node<'a>,
    measure: Measure,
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
        })
    }

    /// The row of the study that an input comes from.
    pub fn row(&self, input: usize) -> &Node<'a> {
        &self.rows[input].node
    }

    /// The input of this name, as a formula takes it.
    pub fn operand<'t>(&self, name: &str, tape: &'t Tape) -> Option<Operand<'t>> {
        let index = self.names.find(name)?;
        let unit = &self.inputs.list[index].unit;
        Some(Operand::new(tape.input(index), unit))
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
            inputs.push(row.input(&self.names.list[index], Some(value))?);
        }
        Ok(Some(SweptInput {
            index,
            steps: inputs,
        }))
    }
}

impl<'a> InputRow<'a> {
    fn read(node: Node<'a>, name: &str) -> Result<(Self, Input)> {
        let measure = measure_of(&node)?;
        let row = Self { node, measure };
        let input = row.input(name, None)?;
        Ok((row, input))
    }

    /// The input as it is stated, or as it would be with another value.
    fn input(&self, name: &str, other_value: Option<f64>) -> Result<Input> {
        let mut stated = VALUE_FIELDS.read(&self.node, &self.measure)?;
        if let Some(value) = other_value {
            stated.value = value;
        }
        stated.into_input(&self.node, &INPUT.errors, name, &self.measure)
    }

    fn readings(&self) -> Result<Vec<f64>> {
        read_readings(&self.node.at(&INPUT.readings), &self.measure)
    }
}

/// An input's unit is the declared one, or else the one that its value is written in.
fn measure_of(row: &Node) -> Result<Measure> {
    if let Some(unit) = row.optional(&INPUT.unit)? {
        Ok(Measure::assuming(unit))
    } else if row.has(&INPUT.readings) {
        Ok(measure_of_readings(&row.at(&INPUT.readings)))
    } else {
        measure_of_value(&row.at(&INPUT.value))
    }
}

fn measure_of_value(value: &Node) -> Result<Measure> {
    if value.is_blank() {
        return Ok(Measure::number());
    }

    let unit = value.placed(unit_of(first_item(&as_text(value.raw()))))?;
    Ok(unit.map_or_else(Measure::number, Measure::requiring))
}

/// A fault in them is left for the reader of the list, which names the item.
fn measure_of_readings(readings: &Node) -> Measure {
    let text = as_text(readings.raw());
    let first = first_item(&text);

    // "10 12 11" is three readings, and not an angle in degrees, minutes and seconds.
    let is_bare_numbers = first
        .split_whitespace()
        .all(|word| number::parse(word).is_ok());
    match unit_of(first) {
        Ok(Some(unit)) if !is_bare_numbers => Measure::requiring(unit),
        _ => Measure::number(),
    }
}

fn first_item(list: &str) -> &str {
    let first_part = list.split([';', '\n', '\t']).next().unwrap_or("");
    first_part.split(", ").next().unwrap_or("")
}
