//! Reads a camera study.

use super::fields::STUDY;
use super::model::Camera;
use crate::diagnostic::{Code, Result};
use crate::study::Node;
use crate::uncertainty::statistics::normal_quantile;

impl Camera {
    pub fn new(study: &Node) -> Result<Self> {
        Ok(Self {
            threshold_signal_to_noise: read_threshold(study)?,
            pixel: study.read(&STUDY.pixel)?,
            blur_radius: study.read(&STUDY.blur_radius)?,
            contrast: study.read(&STUDY.contrast)?,
            signal_to_noise: study.read(&STUDY.signal_to_noise)?,
            gamma: study.read(&STUDY.gamma)?,
            magnification: study.optional(&STUDY.magnification)?,
        })
    }
}

/// The threshold signal-to-noise ratio: as stated, or else from the detection probability.
fn read_threshold(study: &Node) -> Result<f64> {
    let threshold = &STUDY.threshold_signal_to_noise;
    if !study.has(threshold) {
        let probability = study.read(&STUDY.detection_probability)?;
        return Ok(1.0 + normal_quantile(probability));
    }

    if study.has(&STUDY.detection_probability) {
        let message = "Give the threshold or the detection probability, not both.";
        return Err(study.at(threshold).error(Code::Conflict, message));
    }
    study.read(threshold)
}
