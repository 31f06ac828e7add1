//! A value in a formula, with what is known of its unit.

use super::angles::Angles;
use super::temperatures::Temperatures;
use crate::quantity::{Dimension, Unit};
use crate::uncertainty::model::Traced;

#[derive(Clone, Copy)]
pub struct Operand<'a> {
    /// In SI units.
    pub number: Traced<'a>,
    pub dimension: Dimension,
    pub temperatures: Temperatures,
    pub angles: Angles,
    /// The [label](Unit::label) of its unit.
    pub label: Option<&'static str>,
    /// Whether it is a multiple of a common logarithm, and so may be a level in dB.
    pub is_logarithm: bool,
}

impl<'a> Operand<'a> {
    /// A value that was given in `unit`.
    pub fn new(number: Traced<'a>, unit: &Unit) -> Self {
        Self {
            temperatures: Temperatures::of(unit),
            angles: Angles::of(unit),
            label: unit.label(),
            ..Self::computed(number, unit.dimension)
        }
    }

    /// A value of which only the dimension is known.
    pub fn computed(number: Traced<'a>, dimension: Dimension) -> Self {
        Self {
            number,
            dimension,
            temperatures: Temperatures::default(),
            angles: Angles::default(),
            label: None,
            is_logarithm: false,
        }
    }

    pub fn negated(self) -> Self {
        Self {
            number: -self.number,
            temperatures: self.temperatures.times(-1.0),
            ..self
        }
    }

    /// Its value, if it has no dimension and depends on no input.
    pub fn as_plain_constant(self) -> Option<f64> {
        let constant = self.number.as_constant()?;
        self.dimension.is_none().then_some(constant)
    }

    /// Whether it has no unit, but can stand for so many decibels, as 20 log10(x) does.
    pub fn could_be_level(self) -> bool {
        self.dimension.is_none() && (self.is_logarithm || self.number.as_constant().is_some())
    }

    /// Whether it can be an exponent. A level is its number of decibels there, as in 10^(L/20).
    pub fn is_plain_or_level(self) -> bool {
        self.dimension.is_none() || self.dimension.is_level()
    }
}
