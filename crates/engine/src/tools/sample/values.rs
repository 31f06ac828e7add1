//! Reads the values of a sample, and settles their unit.

use super::fields::STUDY;
use crate::diagnostic::Result;
use crate::quantity::{Measure, Unit, unit_of};
use crate::study::Node;

pub struct Values {
    /// In SI units, in the order in which they were typed.
    pub typed: Vec<f64>,
    /// The unit that they are shown in.
    pub unit: Unit,
}

impl Values {
    /// With no unit declared, values that are no plain numbers must each bring their own.
    pub fn read(study: &Node) -> Result<Self> {
        if let Some(unit) = study.optional(&STUDY.unit)? {
            return Self::read_as(study, &Measure::assuming(unit));
        }

        Self::read_as(study, &Measure::assuming(Unit::one())).or_else(|error| {
            let unit = unit_of_first(&study.at(&STUDY.values)).ok_or(error)?;
            Self::read_as(study, &Measure::requiring(unit))
        })
    }

    fn read_as(study: &Node, measure: &Measure) -> Result<Self> {
        Ok(Self {
            typed: study.read_as(&STUDY.values, measure)?,
            unit: measure.shown_unit(),
        })
    }
}

fn unit_of_first(values: &Node) -> Option<Unit> {
    let text = match values.rows() {
        Ok(rows) => rows.first()?.text(),
        Err(_) => values.text(),
    };
    let text = text.ok()?;
    let first = text.split([';', '\t', '\n']).next()?.split(", ").next()?;

    // Unmarked, 12 30 45 is as likely three values, a time or a date as it is an angle.
    let is_marked = first.contains(|c: char| c.is_alphabetic() || "°º'\"′″".contains(c));
    unit_of(first.trim()).ok()?.filter(|_| is_marked)
}
