//! A calibration as it was entered, with each reading reduced.

use super::fields::{DecisionRule, Site};
use crate::air::Weather;
use crate::quantity::Spread;
use crate::study::Names;
use crate::uncertainty::input::Component;
use crate::uncertainty::statistics::mean;

pub struct Calibration {
    pub site: Site,
    /// If so, every line has a reference length; if not, every line has named pillars.
    pub has_references: bool,
    pub lines: Vec<Line>,
    pub pillars: Names,
    pub resolution: Option<f64>,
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
}

impl Line {
    /// The first of its rows.
    pub fn path(&self) -> &str {
        &self.readings[0].path
    }

    /// That of its first row.
    pub fn height_difference(&self) -> Option<f64> {
        self.readings[0].height_difference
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
