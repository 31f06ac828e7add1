//! A value in a formula, with what is known of its unit.

use crate::quantity::{Dimension, Unit};
use crate::uncertainty::model::Traced;

/// A count of offsets is whole only to rounding, as in the mean of three temperatures.
const COUNT_TOLERANCE: f64 = 1e-9;

#[derive(Clone, Copy)]
pub struct Operand<'a> {
    /// In SI units.
    pub number: Traced<'a>,
    pub dimension: Dimension,
    /// How many times the offset of °C or °F is in it: 1 for such a temperature, 0 for a difference
    /// of two. `None` if no such temperature took part.
    pub offsets: Option<f64>,
}

impl<'a> Operand<'a> {
    /// A value that was given in `unit`.
    pub fn new(number: Traced<'a>, unit: &Unit) -> Self {
        Self {
            number,
            dimension: unit.dimension,
            offsets: unit.has_offset().then_some(1.0),
        }
    }

    pub fn without_offset(number: Traced<'a>, dimension: Dimension) -> Self {
        Self {
            number,
            dimension,
            offsets: None,
        }
    }

    pub fn negated(self) -> Self {
        Self {
            number: -self.number,
            offsets: self.offsets.map(|offsets| -offsets),
            ..self
        }
    }

    /// Its value, if it has no dimension and depends on no input.
    pub fn as_plain_constant(self) -> Option<f64> {
        let constant = self.number.as_constant()?;
        self.dimension.is_none().then_some(constant)
    }

    /// Whether the offset of °C or °F is in it.
    pub fn is_absolute_temperature(self) -> bool {
        self.offsets
            .is_some_and(|offsets| offsets.abs() > COUNT_TOLERANCE)
    }

    /// Whether such offsets took part, and cancel.
    pub fn is_temperature_difference(self) -> bool {
        self.offsets
            .is_some_and(|offsets| offsets.abs() < COUNT_TOLERANCE)
    }

    /// As in 20 °C + 0.15 °C, which is neither a temperature nor a difference of two.
    pub fn miscounts_zero_point(self) -> bool {
        self.offsets
            .is_some_and(|offsets| offsets.abs().min((offsets - 1.0).abs()) > COUNT_TOLERANCE)
    }
}
