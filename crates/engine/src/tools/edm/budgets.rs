//! The procedure of Kolomiets and Podostroets: a budget for each reference line, and one for the
//! constant.

use super::calibration::{Calibration, Line, WeatherErrors};
use crate::air::Weather;
use crate::diagnostic::Result;
use crate::quantity::Unit;
use crate::uncertainty::budget::Budget;
use crate::uncertainty::distribution::Shape;
use crate::uncertainty::input::{Component, Input, Inputs};
use crate::uncertainty::model::{Model, Real};
use crate::uncertainty::statistics::mean;

/// The model's first output is the constant; each line's correction follows.
pub const CONSTANT_OUTPUT: usize = 0;
/// Each line gives the model its reference and then its mean reading. The mean correction is last.
const INPUTS_PER_LINE: usize = 2;

/// The paper's example of field conditions, for comparing a laboratory study that states none.
pub const TYPICAL_ERRORS: WeatherErrors = WeatherErrors {
    kelvins: 0.2,
    hectopascals: 2.0,
    refraction_constant: 79.4,
};
const TYPICAL_WEATHER: Weather = Weather {
    celsius: 20.0,
    hectopascals: 1013.25,
    humidity: 0.0,
};

/// The two terms of a line's budget that only the field has.
#[derive(Clone, Copy)]
pub struct FieldTerms {
    weather: Option<WeatherErrors>,
    has_height: bool,
}

impl FieldTerms {
    pub const NONE: Self = Self {
        weather: None,
        has_height: false,
    };

    pub fn new(calibration: &Calibration, weather: Option<WeatherErrors>) -> Self {
        Self {
            weather,
            has_height: !calibration.applies_slope,
        }
    }
}

pub struct Propagation {
    pub inputs: Inputs,
    pub model: Model,
    pub constant: Budget,
    /// Of each line's correction; empty without references.
    pub lines: Vec<Budget>,
}

impl Propagation {
    fn new(inputs: Vec<Input>, model: Model) -> Result<Self> {
        let inputs = Inputs::new(inputs);
        let constant = Budget::new(&model, &inputs, CONSTANT_OUTPUT)?;

        let mut lines = Vec::new();
        for output in CONSTANT_OUTPUT + 1..model.outputs() {
            lines.push(Budget::new(&model, &inputs, output)?);
        }
        Ok(Self {
            inputs,
            model,
            constant,
            lines,
        })
    }

    /// A constant known only by its own scatter.
    pub fn of_constant(value: f64, error: Option<Component>) -> Result<Self> {
        let constant = length("Adjusted constant", value, Vec::from_iter(error));
        Self::new(vec![constant], Model::trace(1, &|inputs| inputs.to_vec()))
    }

    pub fn of_lines(calibration: &Calibration, field_terms: FieldTerms) -> Result<Self> {
        let mut inputs = Vec::new();
        let mut corrections = Vec::new();
        for line in &calibration.lines {
            let reference = line.reference.unwrap_or(0.0);
            let errors = reading_errors(line, calibration.resolution, field_terms)?;
            inputs.push(length(
                "Reference",
                reference,
                line.reference_errors.clone(),
            ));
            inputs.push(length("Mean reading", line.distance(), errors));
            corrections.push(line.correction_to_reference());
        }

        let scatter = Component::of_readings("scatter between lines", &corrections)?;
        inputs.push(length("Mean correction", mean(&corrections), vec![scatter]));

        let model = Model::trace(inputs.len(), &|inputs| outputs(inputs, &corrections));
        let mut propagation = Self::new(inputs, model)?;
        name_rows_by_line(&mut propagation.constant, &calibration.lines);
        Ok(propagation)
    }
}

fn length(name: &str, value: f64, components: Vec<Component>) -> Input {
    Input {
        name: name.into(),
        value,
        unit: Unit::known("m"),
        components,
    }
}

/// The errors of a line's mean reading.
fn reading_errors(
    line: &Line,
    resolution: Option<f64>,
    field_terms: FieldTerms,
) -> Result<Vec<Component>> {
    let mut errors = Vec::new();
    if line.readings.len() > 1 {
        errors.push(Component::of_readings("scatter", &line.reduced_readings())?);
    }
    if let Some(step) = resolution {
        errors.push(Component::of_resolution("resolution", step)?);
    }

    if let Some(weather_errors) = field_terms.weather {
        let u = weather_u(line, weather_errors);
        errors.push(Component::with_u("weather", Shape::Uniform, u)?);
    }
    if field_terms.has_height {
        let u = height_u(line);
        errors.push(Component::with_u("height difference", Shape::Uniform, u)?);
    }
    Ok(errors)
}

/// Equation 9, over the weather of all the line's rows.
fn weather_u(line: &Line, errors: WeatherErrors) -> f64 {
    let ppm = line
        .mean_where_given(&|reading| Some(weather_ppm(reading.weather?, errors)))
        .unwrap_or_else(|| weather_ppm(TYPICAL_WEATHER, errors));
    1e-6 * line.distance() * ppm
}

fn weather_ppm(weather: Weather, errors: WeatherErrors) -> f64 {
    let ppm_per_hectopascal = errors.refraction_constant / weather.kelvins();
    let temperature_as_pressure = weather.hectopascals * errors.kelvins / weather.kelvins();
    ppm_per_hectopascal * errors.hectopascals.hypot(temperature_as_pressure)
}

/// Equation 10: the slope reduction, where it is left unapplied. Rises are squared before they are
/// averaged, so that those of a line measured both ways do not cancel.
fn height_u(line: &Line) -> f64 {
    let rise_squared = line.mean_where_given(&|reading| Some(reading.height_difference?.powi(2)));
    let square = rise_squared.unwrap_or(0.0) / line.distance().powi(2);
    line.distance() * (square / 2.0 + square.powi(2) / 8.0 + square.powi(3) / 16.0)
}

/// Equation 16 gives the constant the mean of the lines' variances, not that mean over n. So each
/// line's error enters with the weight 1/√n.
fn outputs<T: Real>(inputs: &[T], found_corrections: &[f64]) -> Vec<T> {
    let weight = 1.0 / (found_corrections.len() as f64).sqrt();
    let mut corrections = Vec::new();
    for of_line in inputs.chunks_exact(INPUTS_PER_LINE) {
        let reference = of_line[0];
        let mean_reading = of_line[1];
        corrections.push(reference - mean_reading);
    }

    let mut constant = inputs[inputs.len() - 1];
    for (&correction, &found) in corrections.iter().zip(found_corrections) {
        constant = constant + (correction - found) * weight;
    }
    [vec![constant], corrections].concat()
}

/// The constant's budget has the inputs of all lines, so each row must say whose it is.
fn name_rows_by_line(budget: &mut Budget, lines: &[Line]) {
    for row in &mut budget.rows {
        let (input, _) = row.source;
        if let Some(line) = lines.get(input / INPUTS_PER_LINE) {
            row.input = format!("{}: {}", line.name, row.input.to_lowercase());
        }
    }
}
