//! Reads how each result is shown, and what is asked of it.

use super::fields::OUTPUT;
use super::operand::Operand;
use crate::diagnostic::{Code, Result};
use crate::quantity::{Measure, Unit};
use crate::study::Node;
use crate::study::field::Field;
use std::f64::consts::{PI, TAU};

pub struct Output {
    pub name: String,
    pub formula: String,
    /// The JSON pointer of its row.
    pub path: String,
    /// The unit that it is shown in.
    pub unit: Unit,
    pub lower_limit: Option<f64>,
    pub upper_limit: Option<f64>,
    pub target_u: Option<f64>,
}

impl Output {
    /// `value` is what the formula in this `row` gives.
    pub fn read(row: &Node, value: &Operand) -> Result<Self> {
        let unit = read_unit(row, value)?;

        // A limit must not change its meaning when the result's unit is changed.
        let measure = if unit.symbol.is_empty() {
            Measure::number()
        } else {
            Measure::requiring(unit.clone())
        };

        let lower_limit = read_limit(row, &OUTPUT.lower_limit, &measure, value)?;
        let upper_limit = read_limit(row, &OUTPUT.upper_limit, &measure, value)?;

        // The limits of an angle may pass through zero by the shorter way, as 350° to 10° do.
        if let (Some(lower), Some(upper)) = (lower_limit, upper_limit)
            && lower >= upper
            && !(unit.is_angle && (PI..TAU).contains(&(lower - upper)))
        {
            let message = "The upper limit must be above the lower one.";
            return Err(row.at(&OUTPUT.upper_limit).error(Code::Conflict, message));
        }

        Ok(Self {
            name: row.read(&OUTPUT.name)?,
            formula: row.read(&OUTPUT.formula)?,
            path: row.path().into(),
            unit,
            lower_limit,
            upper_limit,
            target_u: row.optional_as(&OUTPUT.target_u, &measure)?,
        })
    }
}

fn read_unit(row: &Node, value: &Operand) -> Result<Unit> {
    let chosen = row.optional(&OUTPUT.unit)?;
    let unit = chosen.unwrap_or_else(|| value.dimension.si_unit());
    if unit.dimension != value.dimension || unit.is_sexagesimal() {
        let message = format!(
            "The result is {}, so it cannot be shown in {}.",
            value.dimension.kind(),
            unit.symbol
        );
        return Err(row.at(&OUTPUT.unit).error(Code::WrongUnit, message));
    }

    if value.is_temperature_difference() {
        return Ok(unit.for_differences());
    }
    if value.miscounts_zero_point() && unit.has_offset() {
        return Err(row.at(&OUTPUT.formula).error(
            Code::TemperatureZero,
            "This adds or scales temperatures in °C or °F, which count from absolute zero. Give a \
             correction or a difference in K; to scale the figure in °C, use (t - 0[degC]).",
        ));
    }
    Ok(unit)
}

/// The limit of a difference of temperatures is a difference too.
fn read_limit(
    row: &Node,
    field: &Field<f64>,
    measure: &Measure,
    value: &Operand,
) -> Result<Option<f64>> {
    if value.is_temperature_difference() && row.has(field) {
        let limit = row.at(field);
        limit.placed(measure.difference(&limit.text()?)).map(Some)
    } else {
        row.optional_as(field, measure)
    }
}
