//! The tables of a calibration's lines and readings.

use super::budgets::Propagation;
use super::calibration::{Calibration, Line, Reading};
use super::solved::{Correction, Edm};
use crate::report::scalar::dof_cell;
use crate::report::{Block, Cell, View};
use crate::tools::analysis::Context;
use crate::uncertainty::budget::Budget;
use crate::uncertainty::statistics::standard_deviation;

/// A distance in metres, to a hundredth of a millimetre.
fn distance_cell(metres: f64) -> Cell {
    Cell::decimals(metres, 5)
}

/// A small length in millimetres, to a hundredth of one.
pub fn millimetre_cell(metres: f64) -> Cell {
    Cell::decimals(metres * 1e3, 2)
}

/// An uncertainty in millimetres, to two digits.
pub fn uncertainty_cell(metres: f64) -> Cell {
    Cell::digits(metres * 1e3, 2)
}

pub fn corrections(edm: &Edm, context: &Context) -> Block {
    let coverage = context.settings.coverage;
    let corrections = edm.corrections(coverage);
    let failing = edm.failing_lines(0.0, coverage).unwrap_or_default();

    context.view.table(
        "lines",
        "Corrections to add to the readings",
        &correction_headings(&edm.calibration),
        corrections.len(),
        &|line| correction_row(edm, line, &corrections[line], &failing),
    )
}

fn correction_headings(calibration: &Calibration) -> Vec<&'static str> {
    let length = if calibration.has_references {
        "Reference (m)"
    } else {
        "Adjusted (m)"
    };
    let mut headings = vec!["Line", length, "Reduced mean (m)", "Correction (mm)"];

    if calibration.has_references {
        headings.extend(["u (mm)", "ν", "U (mm)"]);
    } else {
        headings.push("Residual (mm)");
    }
    if calibration.specification.is_some() {
        headings.push("Limit (mm)");
    }
    headings.push("Finding");
    headings
}

fn correction_row(edm: &Edm, line: usize, correction: &Correction, failing: &[usize]) -> Vec<Cell> {
    let calibration = &edm.calibration;
    let mut cells = vec![
        Cell::text(&calibration.lines[line].name),
        distance_cell(correction.distance + correction.value),
        distance_cell(correction.distance),
        millimetre_cell(correction.value),
    ];

    if calibration.has_references {
        let budget = &edm.propagation.lines[line];
        cells.push(uncertainty_cell(budget.u));
        cells.push(dof_cell(budget.dof));
        cells.push(Cell::or_blank(correction.expanded, uncertainty_cell));
    } else {
        let residual = correction.value - edm.propagation.constant.value;
        cells.push(millimetre_cell(residual));
    }
    if let Some(limit) = calibration.specification {
        cells.push(millimetre_cell(limit.at(correction.distance)));
    }

    cells.push(if failing.contains(&line) {
        Cell::Flag("outside the limit".into())
    } else {
        Cell::flag_if(edm.suspect_lines().contains(&line), "suspect")
    });
    cells
}

pub fn reductions(calibration: &Calibration, view: &View) -> Block {
    let headings = [
        "Line",
        "Readings",
        "Mean (m)",
        "s (mm)",
        "Air (ppm)",
        "Air (mm)",
        "ΔH (m)",
        "Slope (mm)",
        "Reduced (m)",
    ];
    view.table(
        "reductions",
        "From the mean reading to the reduced distance",
        &headings,
        calibration.lines.len(),
        &|line| reduction_row(calibration, &calibration.lines[line]),
    )
}

fn reduction_row(calibration: &Calibration, line: &Line) -> Vec<Cell> {
    let count = line.readings.len();
    let raw = line.mean_of(|reading| reading.raw);
    let air = line.mean_of(|reading| reading.air);
    let slope = line.mean_of(|reading| reading.slope);

    let scatter = (count > 1).then(|| standard_deviation(&line.reduced_readings()));
    let applied_air = calibration.applies_air.then_some(air);
    let applied_slope = calibration.applies_slope.then_some(slope);
    vec![
        Cell::text(&line.name),
        Cell::plain(count as f64),
        distance_cell(raw),
        Cell::or_blank(scatter, millimetre_cell),
        Cell::or_blank(applied_air, |air| Cell::decimals(air / raw * 1e6, 2)),
        Cell::or_blank(applied_air, millimetre_cell),
        Cell::or_blank(line.height_difference(), |rise| Cell::decimals(rise, 3)),
        Cell::or_blank(applied_slope, millimetre_cell),
        distance_cell(line.distance()),
    ]
}

pub fn readings(edm: &Edm, view: &View) -> Block {
    let mut rows = Vec::new();
    for line in &edm.calibration.lines {
        let mean = line.distance();
        let suspect = edm.suspect_reading(line);
        for index in 0..line.readings.len() {
            rows.push(ReadingRow {
                line,
                index,
                mean,
                is_suspect: suspect == Some(index),
            });
        }
    }

    let headings = [
        "Line",
        "No.",
        "Reading (m)",
        "t (°C)",
        "p (hPa)",
        "Reduced (m)",
        "From the mean (mm)",
        "Finding",
        "",
    ];
    view.table("readings", "Every reading", &headings, rows.len(), &|row| {
        rows[row].cells()
    })
}

struct ReadingRow<'a> {
    line: &'a Line,
    /// Among the line's readings.
    index: usize,
    /// Of the line's reduced readings.
    mean: f64,
    is_suspect: bool,
}

impl ReadingRow<'_> {
    fn cells(&self) -> Vec<Cell> {
        let reading = &self.line.readings[self.index];
        let celsius = reading.weather.map(|weather| weather.celsius);
        let hectopascals = reading.weather.map(|weather| weather.hectopascals);
        let button = if self.is_suspect && self.stands_alone(reading) {
            Cell::leave_out(&reading.path, false)
        } else {
            Cell::text("")
        };

        vec![
            Cell::text(&self.line.name),
            Cell::plain(self.index as f64 + 1.0),
            distance_cell(reading.raw),
            Cell::or_blank(celsius, |celsius| Cell::decimals(celsius, 1)),
            Cell::or_blank(hectopascals, |pressure| Cell::decimals(pressure, 1)),
            distance_cell(reading.reduced()),
            millimetre_cell(reading.reduced() - self.mean),
            Cell::flag_if(self.is_suspect, "suspect"),
            button,
        ]
    }

    /// Whether it has a row of the study to itself, so that leaving that out drops no other.
    fn stands_alone(&self, reading: &Reading) -> bool {
        let readings = self.line.readings.iter();
        readings.filter(|other| other.path == reading.path).count() == 1
    }
}

/// The standard uncertainty of the constant, and then of each line, at the two sites.
pub fn gain(
    calibration: &Calibration,
    field: &Propagation,
    laboratory: &Propagation,
    view: &View,
) -> Block {
    let lines = &calibration.lines;
    view.table(
        "gain",
        "Standard uncertainty",
        &["Of", "Field (mm)", "Laboratory (mm)", "Reduction (%)"],
        1 + lines.len(),
        &|row| match row.checked_sub(1) {
            None => gain_row("The constant", &field.constant, &laboratory.constant),
            Some(line) => gain_row(
                &lines[line].name,
                &field.lines[line],
                &laboratory.lines[line],
            ),
        },
    )
}

fn gain_row(name: &str, field: &Budget, laboratory: &Budget) -> Vec<Cell> {
    let reduction = if field.u > 0.0 {
        1.0 - laboratory.u / field.u
    } else {
        0.0
    };
    vec![
        Cell::text(name),
        uncertainty_cell(field.u),
        uncertainty_cell(laboratory.u),
        Cell::Share(reduction),
    ]
}
