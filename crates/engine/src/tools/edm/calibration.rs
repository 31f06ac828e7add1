//! A calibration as it was entered, with each reading reduced.

use super::fields::{DecisionRule, Site};
use crate::air::Weather;
use crate::diagnostic::Warning;
use crate::quantity::Spread;
use crate::study::Names;
use crate::uncertainty::input::Component;
use crate::uncertainty::statistics::mean;

#[derive(Clone)]
pub struct Calibration {
    pub site: Site,
    /// If so, every line has a reference length; if not, every line has named pillars.
    pub has_references: bool,
    pub lines: Vec<Line>,
    pub pillars: Names,
    pub resolution: Option<f64>,
    pub coverage: f64,
    pub coverage_factor: Option<f64>,
    pub weather_errors: Option<WeatherErrors>,
    pub applies_air: bool,
    pub applies_slope: bool,
    pub cyclic: Option<Cyclic>,
    /// The maker's limit on a line's correction.
    pub specification: Option<Spread>,
    pub decision_rule: DecisionRule,
    pub stated_sigma: Option<f64>,
    pub earlier_s: Option<f64>,
    pub expected_constant: f64,
    pub rows_left_out: usize,
    /// The place of the first height of instrument or target that has no levels to go with it.
    pub unused_height: Option<String>,
    /// About fields that have no effect, or whose unit is in doubt.
    pub entry_warnings: Vec<Warning>,
}

/// How far the weather may be off, and the instrument's constant D that turns that into a length.
#[derive(Clone, Copy)]
pub struct WeatherErrors {
    pub kelvins: f64,
    pub hectopascals: f64,
    pub refraction_constant: f64,
}

/// The cyclic error that is to be fitted.
#[derive(Clone, Copy)]
pub struct Cyclic {
    pub unit_length: f64,
    pub harmonics: usize,
}

#[derive(Clone)]
pub struct Line {
    pub name: String,
    pub ends: Option<Ends>,
    pub reference: Option<f64>,
    pub reference_errors: Vec<Component>,
    /// Never empty.
    pub readings: Vec<Reading>,
}

/// Indices among the calibration's pillars.
#[derive(Clone, Copy, PartialEq)]
pub struct Ends {
    pub from: usize,
    pub to: usize,
}

#[derive(Clone)]
pub struct Reading {
    /// The row that it stands in.
    pub path: String,
    pub raw: f64,
    /// The air correction that is applied to it.
    pub air: f64,
    /// The reduction to the horizontal that is applied to it.
    pub slope: f64,
    pub height_difference: Option<f64>,
    pub weather: Option<Weather>,
}

impl Calibration {
    pub fn is_in_field(&self) -> bool {
        self.site == Site::Field
    }

    /// The same readings reduced to the horizontal; `None` if they already are, or none slopes.
    pub fn with_slopes_reduced(&self) -> Option<Self> {
        if self.applies_slope || !self.lines.iter().any(Line::slopes) {
            return None;
        }

        let mut reduced = self.clone();
        reduced.applies_slope = true;
        for line in &mut reduced.lines {
            let of_line = line.height_difference().unwrap_or(0.0);
            for reading in &mut line.readings {
                let rise = reading.height_difference.unwrap_or(of_line);
                reading.slope = slope_reduction(reading.raw + reading.air, rise);
            }
        }
        Some(reduced)
    }
}

impl Line {
    /// The first of its rows.
    pub fn path(&self) -> &str {
        &self.readings[0].path
    }

    /// That of the first row that has one.
    pub fn height_difference(&self) -> Option<f64> {
        self.readings
            .iter()
            .find_map(|reading| reading.height_difference)
    }

    /// Whether any of its rows says so.
    pub fn slopes(&self) -> bool {
        let mut rises = self
            .readings
            .iter()
            .filter_map(|reading| reading.height_difference);
        rises.any(|rise| rise != 0.0)
    }

    /// The mean over the readings that have this `part`; `None` if none has.
    pub fn mean_where_given(&self, part: &dyn Fn(&Reading) -> Option<f64>) -> Option<f64> {
        let given: Vec<f64> = self.readings.iter().filter_map(part).collect();
        (!given.is_empty()).then(|| mean(&given))
    }

    pub fn mean_of(&self, part: fn(&Reading) -> f64) -> f64 {
        mean(&self.readings.iter().map(part).collect::<Vec<_>>())
    }

    pub fn reduced_readings(&self) -> Vec<f64> {
        self.readings.iter().map(Reading::reduced).collect()
    }

    /// The mean of its reduced readings.
    pub fn distance(&self) -> f64 {
        self.mean_of(Reading::reduced)
    }

    /// What must be added to its distance to give its reference length.
    pub fn correction_to_reference(&self) -> f64 {
        self.reference.unwrap_or(0.0) - self.distance()
    }
}

impl Reading {
    pub fn reduced(&self) -> f64 {
        self.raw + self.air + self.slope
    }
}

/// The horizontal distance less the slope distance.
pub fn slope_reduction(distance: f64, rise: f64) -> f64 {
    let horizontal = (distance * distance - rise * rise).max(0.0).sqrt();
    -rise * rise / (distance + horizontal)
}
