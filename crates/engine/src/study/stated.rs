//! An input's value: as it is stated, or as the mean of its readings.

use super::components::read_components;
use super::field::{Errors, Field, Measured, Spec, quantity};
use super::node::Node;
use super::readings::read_readings;
use crate::diagnostic::{Code, Result};
use crate::quantity::Measure;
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
        if !record.has(self.readings) {
            let value = record.read_as(self.value, measure)?;
            return Ok(Stated {
                value,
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
            value: mean(&readings),
            scatter: Some(Component::of_readings("scatter of readings", &readings)?),
        })
    }
}

impl Stated {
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
