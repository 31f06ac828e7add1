//! Reads the fits of a formula study.

use super::fields::{FIT, FIT_POINT, FitFields};
use super::fitted::{Data, Fit};
use super::polynomial::Point;
use crate::diagnostic::{Code, Result};
use crate::expression::is_name;
use crate::linear::order_by;
use crate::plot::extent;
use crate::quantity::{Measure, Unit, unit_of};
use crate::study::Node;
use crate::study::edit::as_text;
use crate::study::field::{Field, Spec, Table};
use crate::tools::formula::temperatures::could_be_correction;
use serde_json::Value;
use std::f64::consts::TAU;

const MOST_FITS: usize = 10;
/// A higher degree follows the noise, and its coefficients can hardly be told apart.
const MOST_COEFFICIENTS: usize = 7;
const MOST_POINTS: usize = 10_000;
/// Neighbouring angles that differ by more than this lie on either side of the circle's end.
const STEP_OVER_THE_END: f64 = 0.75 * TAU;

/// The names in a fit's `coefficients`, which is a list or one text.
pub fn coefficient_names(fit: &Value) -> Vec<String> {
    let text = as_text(FIT.coefficients.of(fit));
    let names = text.split([';', ',', ' ']).filter(|name| !name.is_empty());
    names.map(String::from).collect()
}

/// `is_taken` says whether an input or a result has a name already.
pub fn read_fits(
    study: &Node,
    table: &Field<Table<FitFields>>,
    is_taken: &dyn Fn(&str) -> bool,
) -> Result<Vec<Fit>> {
    let rows = study.table(table)?;
    if rows.len() > MOST_FITS {
        return Err(study
            .at(table)
            .error(Code::LimitExceeded, "A study may have 10 fits."));
    }

    let mut fits: Vec<Fit> = Vec::new();
    for row in &rows {
        let names = read_names(row, &|name| {
            is_taken(name)
                || fits
                    .iter()
                    .any(|fit| fit.data.names.iter().any(|earlier| earlier == name))
        })?;
        fits.push(Fit::new(read_data(row, names)?)?);
    }
    Ok(fits)
}

fn read_names(fit: &Node, is_taken: &dyn Fn(&str) -> bool) -> Result<Vec<String>> {
    let field = fit.at(&FIT.coefficients);
    let names = coefficient_names(fit.raw());
    if !(1..=MOST_COEFFICIENTS).contains(&names.len()) {
        let message = "Name from 1 to 7 coefficients, lowest power first: a; b is a line.";
        return Err(field.error(Code::OutOfRange, message));
    }

    for (index, name) in names.iter().enumerate() {
        if !is_name(name) {
            let message = format!(
                "“{name}” is no name. A name starts with a letter, and has only letters, digits \
                 and underscores."
            );
            return Err(field.error(Code::InvalidName, message));
        }
        if is_taken(name) || names[..index].contains(name) {
            let message =
                format!("“{name}” already names an input, a result or a coefficient. Rename one.");
            return Err(field.error(Code::DuplicateName, message));
        }
    }
    Ok(names)
}

fn read_data(fit: &Node, names: Vec<String>) -> Result<Data> {
    let rows = fit.table(&FIT.points)?;
    let is_weighted = rows.iter().any(|row| row.has(&FIT_POINT.u));
    check_count(&fit.at(&FIT.points), rows.len(), names.len(), is_weighted)?;

    let x_measure = measure_of(fit.optional(&FIT.x_unit)?, &rows[0], &FIT_POINT.x)?;
    let y_measure = measure_of(fit.optional(&FIT.y_unit)?, &rows[0], &FIT_POINT.y)?;
    let mut points = Vec::new();
    for row in &rows {
        let x = row.read_as(&FIT_POINT.x, &x_measure)?;
        let y = row.read_as(&FIT_POINT.y, &y_measure)?;
        let u = is_weighted
            .then(|| read_u(row, y, &y_measure))
            .transpose()?;
        points.push(Point { x, y, u });
    }

    let mut y_unit = y_measure.shown_unit();
    if y_unit.is_angle {
        unwrap_directions(&mut points);
    }

    // A calibration's y in °C is a correction, and those all lie near zero.
    if points
        .iter()
        .all(|point| could_be_correction(point.y, &y_unit))
    {
        for point in &mut points {
            point.y -= y_unit.offset;
        }
        y_unit = y_unit.for_differences();
    }

    Ok(Data {
        path: fit.path().into(),
        origin: fit.optional_as(&FIT.origin, &x_measure)?,
        x_unit: x_measure.shown_unit(),
        y_unit,
        names,
        points,
    })
}

/// Moves angles by whole turns where they pass through the end of the circle, as from 359° to 0°.
fn unwrap_directions(points: &mut [Point]) {
    let (lowest, highest) = extent(points.iter().map(|point| point.y));
    if highest - lowest > TAU {
        return;
    }

    let order = order_by(points.len(), &|index| points[index].x);
    for neighbours in order.windows(2) {
        let step = points[neighbours[1]].y - points[neighbours[0]].y;
        if step.abs() > STEP_OVER_THE_END {
            points[neighbours[1]].y -= (step / TAU).round() * TAU;
        }
    }
}

fn check_count(points: &Node, count: usize, coefficients: usize, is_weighted: bool) -> Result<()> {
    if count > MOST_POINTS {
        return Err(points.error(Code::LimitExceeded, "A fit may have 10 000 points."));
    }

    // With no stated u, it takes one more point to show the scatter.
    let needed = if is_weighted {
        coefficients
    } else {
        coefficients + 1
    };
    if count < needed {
        let message = format!(
            "This fit needs at least {needed} points, and has {count}. Type them, or paste two \
             columns into the first cell."
        );
        return Err(points.error(Code::TooFew, message));
    }
    Ok(())
}

/// A column is in its `declared` unit, or else in that of its first cell.
fn measure_of(declared: Option<Unit>, first_row: &Node, column: &Spec) -> Result<Measure> {
    if let Some(unit) = declared {
        return Ok(Measure::assuming(unit));
    }

    let cell = first_row.at(column);
    let unit = cell.placed(unit_of(&cell.text()?))?;
    Ok(unit.map_or_else(Measure::number, Measure::requiring))
}

fn read_u(row: &Node, y: f64, measure: &Measure) -> Result<f64> {
    let cell = row.at(&FIT_POINT.u);
    if cell.is_blank() {
        return Err(cell.error(Code::Missing, "Give every point its u, or give none."));
    }
    cell.above_zero(cell.size_beside(y, measure)?)
}
