//! Follows angles through a formula. They have no dimension, so nothing else shows a factor of 2π
//! that is missing or a number that is taken in radians.

use crate::diagnostic::Span;
use crate::quantity::Unit;
use std::f64::consts::{PI, TAU};

/// People type π as 3.14, which is this close.
const ROUNDED_PI: f64 = 1e-3;

#[derive(Clone, Copy, Default)]
pub struct Angles {
    /// The power of angle that the units bring.
    pub of_units: f64,
    /// The power of π, which turns cycles into radians.
    pub of_pi: f64,
    /// Whether a factor counts revolutions, as rpm does.
    pub has_revolutions: bool,
    /// Whether a factor has a dimension other than a time or a frequency.
    pub has_other_dimensions: bool,
    /// The terms of a sum in which nothing has a unit.
    pub bare: Option<Span>,
}

impl Angles {
    pub fn of(unit: &Unit) -> Self {
        let dimension = unit.dimension;
        Self {
            of_units: unit.angles,
            of_pi: 0.0,
            has_revolutions: unit.counts_revolutions(),
            has_other_dimensions: !(dimension.is_none()
                || dimension.is_time()
                || dimension.is_frequency()),
            bare: unit.symbol.is_empty().then_some(Span { start: 0, end: 0 }),
        }
    }

    /// Of a number with no unit, which may be one that converts angles.
    pub fn of_number(number: f64) -> Self {
        let of_pi = if is_about(number, PI) || is_about(number, TAU) || is_about(number, PI / 180.0)
        {
            1.0
        } else if is_about(number, 180.0 / PI) {
            -1.0
        } else if number == 0.0 {
            0.0
        } else {
            return Self::of(&Unit::one());
        };
        Self {
            of_pi,
            ..Self::default()
        }
    }

    /// The same for a name or a number that stands at `span`.
    pub fn placed(self, span: Span) -> Self {
        Self {
            bare: self.bare.and(Some(span)),
            ..self
        }
    }

    /// 1 for an angle or an angular speed, and 0 for a count of cycles or a frequency.
    pub fn radians(self) -> f64 {
        self.of_units + self.of_pi
    }

    pub fn plus(self, other: Self) -> Self {
        let has_angles = self.of_units != 0.0 || self.of_pi != 0.0;
        Self {
            bare: covering(self.bare, other.bare).or(self.bare).or(other.bare),
            ..if has_angles { self } else { other }
        }
    }

    pub fn times(self, other: Self) -> Self {
        Self {
            of_units: self.of_units + other.of_units,
            of_pi: self.of_pi + other.of_pi,
            has_revolutions: self.has_revolutions || other.has_revolutions,
            has_other_dimensions: self.has_other_dimensions || other.has_other_dimensions,
            bare: covering(self.bare, other.bare),
        }
    }

    pub fn power(self, exponent: f64) -> Self {
        Self {
            of_units: self.of_units * exponent,
            of_pi: self.of_pi * exponent,
            ..self
        }
    }

    /// Whether π multiplies revolutions, which are in radians already.
    pub fn doubles_a_revolution(self) -> bool {
        self.has_revolutions && self.of_units * self.of_pi > 0.0
    }
}

fn is_about(number: f64, constant: f64) -> bool {
    (number / constant - 1.0).abs() < ROUNDED_PI
}

/// From the start of the first to the end of the second, if there are both.
fn covering(first: Option<Span>, second: Option<Span>) -> Option<Span> {
    Some(Span {
        start: first?.start,
        end: second?.end,
    })
}
