//! One input of the formulas: the unit that it is in, and its value with its errors.

use super::fields::{INPUT, TakenAs};
use super::temperatures::{could_be_correction, names_a_correction, names_a_difference};
use crate::diagnostic::{Code, Error, Result};
use crate::quantity::{Measure, TypedList, Uncertain, number, unit_of};
use crate::study::Node;
use crate::study::edit::as_text;
use crate::study::readings::read_readings;
use crate::study::stated::ValueFields;
use crate::uncertainty::input::Input;
use serde_json::Value;

static VALUE_FIELDS: ValueFields = ValueFields {
    value: &INPUT.value,
    readings: &INPUT.readings,
};

#[derive(Clone)]
pub struct InputRow<'a> {
    pub node: Node<'a>,
    pub measure: Measure,
}

/// Whether an input, as it is typed, can be switched between a temperature and a difference.
pub fn is_in_celsius_or_fahrenheit(input: &Value) -> bool {
    measure_of(&Node::root(input)).is_ok_and(|measure| measure.unit.has_offset())
}

impl<'a> InputRow<'a> {
    pub fn read(node: Node<'a>, name: &str) -> Result<(Self, Input)> {
        let measure = measure_of(&node)?;
        let mut row = Self { node, measure };
        if row.measure.unit.has_offset() && row.is_difference(name)? {
            row = row.as_difference();
        }

        let input = row
            .input(name)
            .map_err(|error| row.with_likely_cause(error))?;
        Ok((row, input))
    }

    /// An error in seconds or millimetres shows that 1:02.5 or 0.5" was meant as no angle.
    fn with_likely_cause(&self, mut error: Error) -> Error {
        let typed = as_text(INPUT.value.of(self.node.raw()));
        let is_unmarked = typed.contains([':', '"']) && !typed.contains('°');
        if error.code == Code::WrongUnit && self.measure.unit.is_angle && is_unmarked {
            error.message += " The value is read as an angle. For a time write 1:02.5 min, and \
                              for inches 0.5 in.";
        }
        error
    }

    /// As it is declared, or else as its name says.
    fn is_difference(&self, name: &str) -> Result<bool> {
        if let Some(declared) = self.node.optional(&INPUT.taken_as)? {
            return Ok(declared == TakenAs::Difference);
        }
        if !names_a_correction(name) {
            return Ok(names_a_difference(name));
        }

        let stated = VALUE_FIELDS.read(&self.node, &self.measure)?;
        Ok(names_a_difference(name) || could_be_correction(stated.value, &self.measure.unit))
    }

    pub fn as_difference(&self) -> Self {
        let unit = self.measure.unit.for_differences();
        Self {
            node: self.node.clone(),
            measure: Measure {
                bare: self.measure.bare.as_ref().map(|_| unit.clone()),
                unit,
            },
        }
    }

    pub fn input(&self, name: &str) -> Result<Input> {
        let stated = VALUE_FIELDS.read(&self.node, &self.measure)?;
        stated.into_input(&self.node, &INPUT.errors, name, &self.measure)
    }

    /// The `stated` input as it would be with another value. A relative error follows the value,
    /// but the errors of a relative correction, which is stated as a bare zero, are no shares.
    pub fn swept(&self, stated: &Input, value: f64) -> Result<Input> {
        let is_bare = self.measure.unit.symbol.is_empty();
        let sized_at = match (is_bare, stated.value == 0.0, value == 0.0) {
            (true, true, _) => 0.0,
            (true, false, true) => f64::MIN_POSITIVE,
            _ => value,
        };

        let moved = VALUE_FIELDS.read_at(&self.node, &self.measure, Some(sized_at))?;
        let input = moved.into_input(&self.node, &INPUT.errors, &stated.name, &self.measure)?;
        Ok(Input { value, ..input })
    }

    pub fn readings(&self) -> Result<Vec<f64>> {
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

    let typed = as_text(value.raw());
    let alone = Uncertain::split(&typed, false).map_or(typed, |uncertain| uncertain.value);
    let unit = value.placed(unit_of(first_item(&alone)))?;
    Ok(unit.map_or_else(Measure::number, Measure::requiring))
}

/// A fault in them is left for the reader of the list, which names the item.
fn measure_of_readings(readings: &Node) -> Measure {
    let text = as_text(readings.raw());

    // One unit may follow them all. "10 12 11" is three readings, and so is "10 12 11 s", though
    // both could be an angle in degrees, minutes and seconds.
    let items = TypedList::split(&text, &Measure::number()).items;
    let mut unit = items.first().and_then(|item| unit_of(item).ok()?);
    if unit.as_ref().is_some_and(|unit| unit.is_angle) {
        let first = first_item(&text);
        let is_bare = items[0]
            .split_whitespace()
            .all(|word| number::parse(word).is_ok());
        unit = unit_of(first).ok().flatten().or(unit).filter(|_| !is_bare);
    }
    unit.map_or_else(Measure::number, Measure::requiring)
}

fn first_item(list: &str) -> &str {
    let first_part = list.split([';', '\n', '\t']).next().unwrap_or("");
    first_part.split(", ").next().unwrap_or("")
}
