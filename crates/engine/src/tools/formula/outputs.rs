//! Reads how each result is shown, and what is asked of it.

use super::angles::Angles;
use super::fields::OUTPUT;
use super::operand::Operand;
use super::temperatures::Temperatures;
use crate::diagnostic::{Code, Result};
use crate::quantity::{Measure, Unit, unit_of};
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
    /// What its formula tells of its kind, besides the dimension.
    pub temperatures: Temperatures,
    pub angles: Angles,
}

impl Output {
    /// `value` is what the formula in this `row` gives. Unless the row names a unit, it is shown in
    /// the `familiar` one, or else in SI units.
    pub fn read(row: &Node, value: &Operand, familiar: Option<Unit>) -> Result<Self> {
        let unit = read_unit(row, value, familiar)?;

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

        let name = row.read(&OUTPUT.name)?;
        Ok(Self {
            formula: without_own_name(&row.read(&OUTPUT.formula)?, &name).into(),
            name,
            path: row.path().into(),
            unit,
            lower_limit,
            upper_limit,
            target_u: row.optional_as(&OUTPUT.target_u, &measure)?,
            temperatures: value.temperatures,
            angles: value.angles,
        })
    }
}

/// The report writes `name =` itself.
fn without_own_name<'a>(formula: &'a str, name: &str) -> &'a str {
    match formula.split_once('=') {
        Some((left, right)) if left.trim() == name => right.trim(),
        _ => formula,
    }
}

/// The SI unit, under the name that fits what the result is made from.
fn default_unit(value: &Operand) -> Unit {
    let angles = value.angles;
    let is_angular =
        angles.radians() == 1.0 && (angles.of_units == 1.0 || !angles.has_other_dimensions);
    let named = value
        .label
        .or(is_angular.then_some("rad/s"))
        .map(Unit::known);
    named
        .filter(|unit| unit.dimension == value.dimension)
        .unwrap_or_else(|| value.dimension.si_unit())
}

/// An angle has no dimension, so only a limit such as 175° shows that a result is one.
fn angle_unit_of_limits(row: &Node, value: &Operand) -> Option<Unit> {
    let limits = [&OUTPUT.lower_limit, &OUTPUT.upper_limit];
    let typed = limits.iter().find_map(|limit| row.at(limit).text().ok())?;
    let unit = unit_of(&typed).ok()??;
    (unit.is_angle && value.dimension.is_none()).then_some(unit)
}

fn read_unit(row: &Node, value: &Operand, familiar: Option<Unit>) -> Result<Unit> {
    let chosen = row.optional(&OUTPUT.unit)?;
    let unit = chosen
        .or(familiar)
        .or_else(|| angle_unit_of_limits(row, value))
        .unwrap_or_else(|| default_unit(value));
    let is_level = unit.dimension.is_level();
    let fits = unit.dimension == value.dimension || (is_level && value.could_be_level());
    if !fits || unit.is_sexagesimal() {
        let message = format!(
            "The result is {}, so it cannot be shown in {}.",
            value.dimension.kind(),
            unit.symbol
        );
        return Err(row.at(&OUTPUT.unit).error(Code::WrongUnit, message));
    }

    if is_level
        && let Some(reference) = value.label
        && let Some(shown) = unit.label()
        && reference != shown
    {
        let message = format!(
            "The result is a level in {reference}, and is not converted to {shown}. \
             Show it in {reference}."
        );
        return Err(row.at(&OUTPUT.unit).error(Code::WrongUnit, message));
    }

    if value.temperatures.is_difference() {
        return Ok(unit.for_differences());
    }
    if value.temperatures.is_miscounted() && unit.has_offset() {
        return Err(row.at(&OUTPUT.formula).error(
            Code::TemperatureZero,
            "This adds or scales temperatures in °C or °F, which count from absolute zero. Take a \
             correction as a difference, or give it in K; to scale the figure in °C, use \
             (t - 0[degC]).",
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
    if value.temperatures.is_difference() && row.has(field) {
        let limit = row.at(field);
        limit.placed(measure.difference(&limit.text()?)).map(Some)
    } else {
        row.optional_as(field, measure)
    }
}
