//! An input's value: as it is stated, or as the mean of its readings.

use super::components::read_components;
use super::field::{Errors, Field, Measured, Spec, quantity};
use super::node::Node;
use super::readings::read_readings;
use crate::diagnostic::{Code, Result};
use crate::quantity::{Measure, Uncertain};
use crate::uncertainty::distribution::Shape;
use crate::uncertainty::input::{Component, Input};
use crate::uncertainty::statistics::mean;

/// An input's value, and the readings that may stand in its place.
pub const VALUE: Spec = quantity("Value", Measured::Varies).help("The best estimate.");
pub const READINGS: Spec = quantity("Readings", Measured::Varies)
    .help("Repeated readings instead. Their mean is the value, and their scatter an error.");
pub const ERRORS: Spec =
    quantity("Errors", Measured::Varies).help("Each is one row of the budget.");

/// A value as stated, or the mean of readings with the error that their scatter gives it.
pub struct Stated {
    pub value: f64,
    /// That of the readings, or the standard uncertainty that was typed with the value.
    pub scatter: Option<Component>,
}

/// The two fields in which a record can state a value.
#[derive(Clone, Copy)]
pub struct ValueFields {
    pub value: &'static Field<f64>,
    pub readings: &'static Field<Vec<f64>>,
}

impl ValueFields {
    pub fn read(self, record: &Node, measure: &Measure) -> Result<Stated> {
        self.read_at(record, measure, None)
    }

    /// The same as it would be with another value, which a relative uncertainty follows.
    pub fn read_at(self, record: &Node, measure: &Measure, other: Option<f64>) -> Result<Stated> {
        if !record.has(self.readings) {
            let node = record.at(self.value);
            if let Some(typed) = split_uncertain(&node, measure) {
                return node.placed(Stated::with_own_u(&typed, measure, other));
            }

            let value = record.read_as(self.value, measure)?;
            return Ok(Stated {
                value: other.unwrap_or(value),
                scatter: None,
            });
        }
        if record.has(self.value) {
            let message = format!(
                "Give either the {} or its readings, not both.",
                self.value.name
            );
            return Err(record.at(self.value).error(Code::Conflict, message));
        }

        let readings = read_readings(&record.at(self.readings), measure)?;
        Ok(Stated {
            value: other.unwrap_or(mean(&readings)),
            scatter: Some(Component::of_readings("scatter of readings", &readings)?),
        })
    }
}

/// `None` unless the value in `node` is typed with its uncertainty.
fn split_uncertain(node: &Node, measure: &Measure) -> Option<Uncertain> {
    // In 5.0 ± 0.2 cm both are centimetres, whatever a bare length is in. But in 35.2 ± 5″ the
    // value is in the declared degrees.
    let has_declared_unit = measure.bare.is_some() && measure.unit.is_angle;
    Uncertain::split(node.raw().as_str()?, has_declared_unit)
}

impl Stated {
    fn with_own_u(typed: &Uncertain, measure: &Measure, other: Option<f64>) -> Result<Self> {
        let value = other.unwrap_or(measure.value(&typed.value)?);
        let u = measure.spread(&typed.u)?.beside(value, &measure.unit);
        Ok(Self {
            value,
            scatter: Some(Component::with_u("as typed", Shape::Normal, u)?),
        })
    }

    /// The input with this value and the record's `errors`. A relative error is a share of the
    /// value.
    pub fn into_input(
        self,
        record: &Node,
        errors: &Field<Errors>,
        name: &str,
        measure: &Measure,
    ) -> Result<Input> {
        let mut components = Vec::from_iter(self.scatter);
        components.extend(read_components(
            &record.at(errors),
            "",
            measure,
            Some(self.value),
        )?);
        Ok(Input {
            name: name.into(),
            value: self.value,
            unit: measure.shown_unit(),
            components,
        })
    }
}
