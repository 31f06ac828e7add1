//! The procedure of Kolomiets and Podostroets: a budget for each reference line, and one for the constant.

use super::study::{Calibration, Line, WeatherErrors};
use crate::air::Weather;
use crate::diagnostic::Result;
use crate::quantity::Unit;
use crate::uncertainty::budget::Budget;
use crate::uncertainty::distribution::Shape;
use crate::uncertainty::input::{Component, Input, Inputs};
use crate::uncertainty::model::{Model, Real};
use crate::uncertainty::statistics::mean;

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

/// Equation 9.
pub fn weather_u(line: &Line, errors: WeatherErrors) -> f64 {
    let weather = line.readings[0].weather.unwrap_or(TYPICAL_WEATHER);
    let per_hectopascal = errors.refraction_constant / weather.kelvins();
    1e-6 * line.distance()
        * per_hectopascal
        * errors
            .hectopascals
            .hypot(weather.hectopascals * errors.kelvins / weather.kelvins())
}

/// Equation 10: the slope reduction, where it is left unapplied.
pub fn height_u(line: &Line) -> f64 {
    let square = (line.mean_of(|reading| reading.height_difference.unwrap_or(0.0))
        / line.distance())
    .powi(2);
    line.distance() * (square / 2.0 + square.powi(2) / 8.0 + square.powi(3) / 16.0)
}

/// The first output is the constant; each line's correction follows.
pub struct Propagation {
    pub inputs: Inputs,
    pub model: Model,
    pub budgets: Vec<Budget>,
}

fn length(name: String, value: f64, components: Vec<Component>) -> Input {
    Input {
        name,
        value,
        unit: Unit::known("m"),
        components,
    }
}

impl Propagation {
    fn new(inputs: Vec<Input>, model: Model) -> Result<Self> {
        let inputs = Inputs::new(inputs);
        Ok(Self {
            budgets: (0..model.outputs())
                .map(|output| Budget::new(&model, &inputs, output))
                .collect::<Result<_>>()?,
            inputs,
            model,
        })
    }

    /// A constant known only by its own scatter.
    pub fn of_constant(value: f64, error: Option<Component>) -> Result<Self> {
        Self::new(
            vec![length(
                "Adjusted constant".into(),
                value,
                error.into_iter().collect(),
            )],
            Model::trace(1, &|inputs| inputs.to_vec()),
        )
    }

    /// `weather` and `with_height` are the two terms that only the field has.
    pub fn of_lines(
        calibration: &Calibration,
        weather: Option<WeatherErrors>,
        with_height: bool,
    ) -> Result<Self> {
        let mut inputs = Vec::new();
        for line in &calibration.lines {
            let uniform = |name: &str, u: f64| Component::with_u(name, Shape::Uniform, u);
            let errors = [
                (line.readings.len() > 1)
                    .then(|| Component::of_readings("scatter", &line.reduced())),
                calibration
                    .resolution
                    .map(|step| Component::of_resolution("resolution", step)),
                weather.map(|errors| uniform("weather", weather_u(line, errors))),
                with_height.then(|| uniform("height difference", height_u(line))),
            ];
            inputs.push(length(
                "Reference".into(),
                line.reference.unwrap_or(0.0),
                line.reference_errors.clone(),
            ));
            inputs.push(length(
                "Mean reading".into(),
                line.distance(),
                errors.into_iter().flatten().collect::<Result<_>>()?,
            ));
        }
        let corrections: Vec<f64> = inputs
            .chunks(2)
            .map(|pair| pair[0].value - pair[1].value)
            .collect();
        inputs.push(length(
            "Mean correction".into(),
            mean(&corrections),
            vec![Component::of_readings(
                "scatter between lines",
                &corrections,
            )?],
        ));
        let model = Model::trace(inputs.len(), &|inputs| outputs(inputs, &corrections));
        let mut propagation = Self::new(inputs, model)?;
        for row in propagation.budgets[0].rows.iter_mut() {
            if let Some(line) = calibration.lines.get(row.source.0 / 2) {
                row.input = format!("{}: {}", line.name, row.input.to_lowercase());
            }
        }
        Ok(propagation)
    }
}

/// Equation 16 gives the constant the mean of the lines' variances, not that mean over n. So each line's error
/// enters with the weight 1/√n.
fn outputs<T: Real>(inputs: &[T], nominal: &[f64]) -> Vec<T> {
    let corrections: Vec<T> = inputs
        .chunks_exact(2)
        .map(|pair| pair[0] - pair[1])
        .collect();
    let weight = 1.0 / (nominal.len() as f64).sqrt();
    let constant = corrections
        .iter()
        .zip(nominal)
        .fold(inputs[inputs.len() - 1], |sum, (&own, &nominal)| {
            sum + (own - nominal) * weight
        });
    [vec![constant], corrections].concat()
}
