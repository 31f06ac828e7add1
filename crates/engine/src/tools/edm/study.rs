//! Reads a total-station calibration, and gathers its rows into lines.

use super::calibration::{Calibration, Cyclic, Ends, Line, Reading, WeatherErrors};
use super::entries;
use super::fields::{AIR, LINE, PILLAR, STUDY, TEST};
use super::reduction::{read_readings, read_refraction_constant};
use crate::diagnostic::{Code, Result};
use crate::quantity::Measure;
use crate::study::components::read_components;
use crate::study::field::Spec;
use crate::study::{Names, Node, Settings};
use crate::uncertainty::distribution::Shape;
use crate::uncertainty::input::Component;

const MOST_LINES: usize = 2000;

pub fn read(study: &Node, settings: &Settings) -> Result<Calibration> {
    let air = study.group(&STUDY.air)?;
    let tests = study.group(&STUDY.tests)?;
    // The documents print the record as typed, so only the names of its fields are checked.
    study.group(&STUDY.record)?;
    let rows = study.table(&STUDY.lines)?;
    let used_rows = rows_in_use(&rows)?;

    let calibration = Calibration {
        site: study.read(&STUDY.site)?,
        has_references: used_rows.iter().any(|row| row.has(&LINE.reference)),
        lines: Vec::new(),
        pillars: Names::default(),
        resolution: study.optional(&STUDY.resolution)?,
        coverage: settings.coverage,
        coverage_factor: settings.coverage_factor,
        weather_errors: read_weather_errors(&air)?,
        applies_air: study.read(&STUDY.apply_air)?,
        applies_slope: study.read(&STUDY.apply_slope)?,
        cyclic: read_cyclic(study)?,
        specification: study.optional(&STUDY.specification)?,
        decision_rule: study.read(&STUDY.decision_rule)?,
        stated_sigma: tests.optional(&TEST.sigma)?,
        earlier_s: tests.optional(&TEST.earlier_s)?,
        expected_constant: tests.read(&TEST.expected_constant)?,
        rows_left_out: rows.len() - used_rows.len(),
        unused_height: None,
        entry_warnings: Vec::new(),
    };
    let mut reader = Reader {
        calibration,
        air,
        common_reference_error: study.at(&STUDY.reference_error),
        levels: Levels::read(study)?,
    };

    for row in &used_rows {
        reader.add_row(row)?;
    }

    let mut calibration = reader.finish(study)?;
    calibration.entry_warnings = entries::warnings(study, &used_rows, &calibration);
    Ok(calibration)
}

fn rows_in_use<'a>(rows: &[Node<'a>]) -> Result<Vec<Node<'a>>> {
    let mut used = Vec::new();
    for row in rows {
        if !row.read(&LINE.left_out)? {
            used.push(row.clone());
        }
    }
    Ok(used)
}

fn read_weather_errors(air: &Node) -> Result<Option<WeatherErrors>> {
    if !air.has(&AIR.temperature_error) && !air.has(&AIR.pressure_error) {
        return Ok(None);
    }

    Ok(Some(WeatherErrors {
        kelvins: air.read(&AIR.temperature_error)?,
        hectopascals: air.read(&AIR.pressure_error)? / 100.0,
        refraction_constant: read_refraction_constant(air)?,
    }))
}

fn read_cyclic(study: &Node) -> Result<Option<Cyclic>> {
    let harmonics = study.read(&STUDY.cyclic_order)? as usize;
    if harmonics == 0 {
        return Ok(None);
    }

    Ok(Some(Cyclic {
        unit_length: study.read(&STUDY.unit_length)?,
        harmonics,
    }))
}

/// The levelled pillars, and the height of each one's top.
#[derive(Default)]
struct Levels {
    pillars: Names,
    heights: Vec<f64>,
}

impl Levels {
    fn read(study: &Node) -> Result<Self> {
        let mut levels = Self::default();
        for row in study.table(&STUDY.pillars)? {
            levels.pillars.declare(&row.at(&PILLAR.id))?;
            levels.heights.push(row.read(&PILLAR.height)?);
        }
        Ok(levels)
    }

    /// From instrument to reflector.
    fn height_difference(&self, row: &Node) -> Result<f64> {
        let reflector = self.level(row, &LINE.to)? + row.read(&LINE.target_height)?;
        Ok(reflector - self.level(row, &LINE.from)? - row.read(&LINE.instrument_height)?)
    }

    fn level(&self, row: &Node, end: &Spec) -> Result<f64> {
        let pillar = self.pillars.resolve(&row.at(end), "levelled pillars")?;
        Ok(self.heights[pillar])
    }
}

struct Reader<'a> {
    calibration: Calibration,
    air: Node<'a>,
    common_reference_error: Node<'a>,
    levels: Levels,
}

impl Reader<'_> {
    fn add_row(&mut self, row: &Node) -> Result<()> {
        let height_difference = self.height_difference(row)?;
        let readings = read_readings(&self.calibration, row, &self.air, height_difference)?;
        let reference = self.reference(row)?;
        let ends = self.ends(row)?;
        let reference_errors = self.reference_errors(row, reference)?;

        if let Some(line) = self.line_to_join(ends, reference, &readings) {
            check_same_errors(row, line, &reference_errors)?;
            line.readings.extend(readings);
            return Ok(());
        }
        if self.calibration.lines.len() == MOST_LINES {
            return Err(row.error(Code::LimitExceeded, "A calibration may have 2 000 lines."));
        }

        self.calibration.lines.push(Line {
            name: self.name_of_next_line(ends),
            ends,
            reference,
            reference_errors,
            readings,
        });
        Ok(())
    }

    /// As stated, or else from the pillars' levels.
    fn height_difference(&mut self, row: &Node) -> Result<Option<f64>> {
        let stated = row.optional(&LINE.height_difference)?;
        if stated.is_none() && !self.levels.heights.is_empty() {
            return self.levels.height_difference(row).map(Some);
        }

        for height in [&LINE.instrument_height, &LINE.target_height] {
            if self.calibration.unused_height.is_none() && row.has(height) {
                self.calibration.unused_height = Some(height.pointer(row.path()));
            }
        }
        Ok(stated)
    }

    fn reference(&self, row: &Node) -> Result<Option<f64>> {
        if self.calibration.has_references {
            return row.read(&LINE.reference).map(Some);
        }
        if !row.has(&LINE.from) {
            return Err(row.at(&LINE.reference).error(
                Code::Missing,
                "Give the reference length. To calibrate without any, name the pillars under More \
                 columns.",
            ));
        }
        Ok(None)
    }

    fn ends(&mut self, row: &Node) -> Result<Option<Ends>> {
        if !row.has(&LINE.from) && !row.has(&LINE.to) {
            return Ok(None);
        }

        let pillars = &mut self.calibration.pillars;
        let from = pillars.find_or_add(&row.read(&LINE.from)?);
        let to = pillars.find_or_add(&row.read(&LINE.to)?);
        if from == to {
            let message = "A line runs between two different pillars.";
            return Err(row.at(&LINE.to).error(Code::Coincident, message));
        }
        Ok(Some(Ends { from, to }))
    }

    /// Those that the row states, in either of two forms, or else the common ones.
    fn reference_errors(&self, row: &Node, reference: Option<f64>) -> Result<Vec<Component>> {
        if let Some(spread) = row.optional(&LINE.reference_u)? {
            if row.has(&LINE.reference_error) {
                let message = "This line has its own error of the reference too. Keep one.";
                return Err(row.at(&LINE.reference_u).error(Code::Conflict, message));
            }
            let u = spread.at(reference.unwrap_or(0.0));
            return Ok(vec![Component::with_u("", Shape::Normal, u)?]);
        }
        if reference.is_none() {
            return Ok(Vec::new());
        }

        let errors = if row.has(&LINE.reference_error) {
            &row.at(&LINE.reference_error)
        } else {
            &self.common_reference_error
        };
        read_components(errors, "", &Measure::length(), reference)
    }

    /// Rows join one line if they name the same pillars; without names, if they are single readings
    /// of one reference.
    fn line_to_join(
        &mut self,
        ends: Option<Ends>,
        reference: Option<f64>,
        readings: &[Reading],
    ) -> Option<&mut Line> {
        if ends.is_none() && readings.len() > 1 {
            return None;
        }

        let mut latest_first = self.calibration.lines.iter_mut().rev();
        latest_first.find(|line| line.ends == ends && line.reference == reference)
    }

    fn name_of_next_line(&self, ends: Option<Ends>) -> String {
        let pillars = &self.calibration.pillars.list;
        match ends {
            Some(Ends { from, to }) => format!("{} to {}", pillars[from], pillars[to]),
            None => format!("Line {}", self.calibration.lines.len() + 1),
        }
    }

    fn finish(self, study: &Node) -> Result<Calibration> {
        if self.calibration.lines.len() < 2 {
            return Err(study.at(&STUDY.lines).error(
                Code::TooFew,
                "A calibration needs readings on at least two lines with reference lengths, or \
                 three without.",
            ));
        }
        Ok(self.calibration)
    }
}

/// A row that joins a line need not repeat the error of its reference, but may not contradict it.
fn check_same_errors(row: &Node, line: &Line, errors: &[Component]) -> Result<()> {
    let states_errors = row.has(&LINE.reference_u) || row.has(&LINE.reference_error);
    if !states_errors || sizes(&line.reference_errors).eq(sizes(errors)) {
        return Ok(());
    }

    let message = format!(
        "An earlier row of {} gives its reference another error. Make them agree.",
        line.name
    );
    Err(row.at(&LINE.reference_u).error(Code::Conflict, message))
}

fn sizes(errors: &[Component]) -> impl Iterator<Item = f64> {
    errors.iter().map(|error| error.u)
}
