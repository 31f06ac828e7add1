//! An estimate with the name and the units in which it is shown.

use crate::quantity::{Unit, rounding};
use crate::uncertainty::estimate::Estimate;

/// Significant digits of a standard uncertainty, or of a contribution to one.
pub(super) const U_DIGITS: usize = 3;

pub struct Scalar<'a> {
    pub name: &'a str,
    pub estimate: &'a Estimate,
    /// The unit of the value.
    pub unit: Unit,
    /// The unit of its uncertainty and of contributions: millimetres beside metres, say.
    pub fine: Unit,
}

impl<'a> Scalar<'a> {
    pub fn new(name: &'a str, estimate: &'a Estimate, unit: Unit) -> Self {
        Self {
            name,
            estimate,
            fine: unit.for_size(estimate.u),
            unit,
        }
    }

    pub fn length(name: &'a str, estimate: &'a Estimate) -> Self {
        Self::new(name, estimate, Unit::known("m"))
    }

    /// A value with its unit, to the digits that `uncertainty` warrants. Both are in SI units.
    pub(super) fn value_text(&self, value: f64, uncertainty: f64) -> String {
        let unit = &self.unit;
        unit.after(&rounding::matching(
            unit.express(value),
            uncertainty / unit.factor,
        ))
    }

    /// A standard uncertainty, given in SI units, with its unit.
    pub(super) fn u_text(&self, u: f64) -> String {
        let number = rounding::significant(u / self.fine.factor, U_DIGITS);
        self.fine.after(&number)
    }
}
