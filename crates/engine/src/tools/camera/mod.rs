//! The error of a length measured with an image sensor, by three estimates (Markin 2009).

pub mod fields;
mod report;

use super::{Analysis, Context};
use crate::diagnostic::{Code, Result};
use crate::quantity::Measure;
use crate::report::Section;
use crate::study::Node;
use crate::study::tables::TableSpec;
use crate::uncertainty::statistics::{normal_quantile, root_between};
use serde_json::{Value, json};
use std::f64::consts::PI;

pub static TABLES: [&TableSpec; 0] = [];

#[derive(Clone, Copy)]
pub struct Camera {
    pixel: f64,
    blur_radius: f64,
    contrast: f64,
    signal_to_noise: f64,
    threshold_signal_to_noise: f64,
    gamma: f64,
    /// Image size over object size.
    magnification: Option<f64>,
}

impl Camera {
    pub fn new(study: &Node) -> Result<Self> {
        study.only_common_and(
            "pixel blur_radius contrast signal_to_noise threshold_signal_to_noise detection_probability gamma \
             magnification",
        )?;
        let (number, threshold, probability) = (
            Measure::number(),
            study.get("threshold_signal_to_noise"),
            study.get("detection_probability"),
        );
        let threshold_signal_to_noise = match (threshold.is_blank(), probability.is_blank()) {
            (false, false) => {
                return Err(threshold.error(
                    Code::Unsorted,
                    "Give the threshold or the detection probability, not both.",
                ));
            }
            (false, true) => threshold.positive(&number)?,
            (true, _) => 1.0 + normal_quantile(probability.between(&number, 0.5, 0.999_999)?),
        };
        // A bare 10 would be ten metres.
        let small = |field: &str| {
            study.get(field).between(
                &Measure {
                    bare: Measure::length().bare,
                    ..Measure::of("mm")
                },
                0.0,
                10.0,
            )
        };
        Ok(Self {
            pixel: study.get("pixel").above_zero(small("pixel")?)?,
            blur_radius: small("blur_radius")?,
            contrast: study
                .get("contrast")
                .above_zero(study.get("contrast").between(&number, 0.0, 1.0)?)?,
            signal_to_noise: study.get("signal_to_noise").positive(&number)?,
            threshold_signal_to_noise,
            gamma: study
                .get("gamma")
                .optional_old(|node| node.positive(&number))?
                .unwrap_or(1.0),
            magnification: study
                .get("magnification")
                .optional_old(|node| node.positive(&number))?,
        })
    }

    fn lens_mtf(self, frequency: f64) -> f64 {
        (-2.0 * (PI * frequency * self.blur_radius).powi(2)).exp()
    }

    fn sensor_mtf(self, frequency: f64) -> f64 {
        let phase = PI * frequency * self.pixel;
        if phase == 0.0 {
            1.0
        } else {
            phase.sin() / phase
        }
    }

    fn threshold_contrast(self) -> f64 {
        self.threshold_signal_to_noise / (self.contrast * self.gamma * self.signal_to_noise)
    }

    /// Where the combined MTF first falls to the threshold; `None` if nothing is resolved.
    fn cutoff_frequency(self) -> Option<f64> {
        let shortfall = |frequency: f64| {
            self.threshold_contrast() - self.lens_mtf(frequency) * self.sensor_mtf(frequency)
        };
        (self.threshold_contrast() < 1.0).then(|| root_between(&shortfall, 0.0, 1.0 / self.pixel))
    }

    fn levels(self) -> f64 {
        self.signal_to_noise / self.threshold_signal_to_noise
    }

    /// Geometric, spatial-frequency and probabilistic, on the sensor.
    fn errors(self) -> [Option<f64>; 3] {
        [
            Some(self.pixel),
            self.cutoff_frequency().map(f64::recip),
            (self.levels() >= 1.0).then(|| self.pixel / self.levels()),
        ]
    }
}

impl Analysis for Camera {
    fn warnings(&self) -> Vec<crate::diagnostic::Warning> {
        let texts = (|| -> Vec<String> {
            let unresolved = (
                self.cutoff_frequency().is_none(),
                "The threshold contrast is 1 or more, so nothing is resolved. Raise the contrast or the signal-to-noise \
             ratio.",
            );
            let undetected = (
                self.levels() < 1.0,
                "The signal is below its threshold, so a pixel holds less than one level and no edge is detected.",
            );
            [unresolved, undetected]
                .into_iter()
                .filter(|warning| warning.0)
                .map(|warning| warning.1.into())
                .collect()
        })();
        texts
            .into_iter()
            .map(|text| crate::diagnostic::Warning::new(crate::diagnostic::Code::Unsorted, text))
            .collect()
    }

    fn result(&self, _: &Context) -> Value {
        let estimates = |scale: f64| {
            let [geometric, effective_element, probabilistic] =
                self.errors().map(|error| error.map(|error| error / scale));
            json!({"geometric": geometric, "effective_element": effective_element, "probabilistic": probabilistic})
        };
        let mut result = estimates(1.0);
        result["cutoff_frequency"] = self.cutoff_frequency().into();
        result["levels"] = self.levels().into();
        result["threshold_contrast"] = self.threshold_contrast().into();
        result["threshold_signal_to_noise"] = self.threshold_signal_to_noise.into();
        result["on_object"] = self.magnification.map(estimates).into();
        result
    }

    fn sections(&self, context: &Context) -> Vec<Section> {
        self.report(context)
    }
}

pub fn analyse(study: &Node, _: &crate::study::Settings) -> Result<Box<dyn Analysis>> {
    Ok(Box::new(Camera::new(study)?))
}
