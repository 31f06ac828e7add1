//! What a lens and a sensor resolve. Frequencies are in lines per metre, on the sensor.

use crate::uncertainty::statistics::root_between;
use std::f64::consts::PI;

#[derive(Clone, Copy)]
pub struct Camera {
    pub(super) pixel: f64,
    pub(super) blur_radius: f64,
    pub(super) contrast: f64,
    pub(super) signal_to_noise: f64,
    pub(super) threshold_signal_to_noise: f64,
    pub(super) gamma: f64,
    /// Image size over object size.
    pub(super) magnification: Option<f64>,
}

/// The ways to estimate the error of a length.
#[derive(Clone, Copy)]
pub enum Estimator {
    Geometric,
    SpatialFrequency,
    Probabilistic,
}

impl Estimator {
    /// The one that Markin finds the most reliable is first.
    pub const ALL: [Self; 3] = [Self::SpatialFrequency, Self::Geometric, Self::Probabilistic];
}

impl Camera {
    /// `None` if by this estimate the camera resolves or detects nothing.
    pub(super) fn error_on_sensor(&self, estimator: Estimator) -> Option<f64> {
        match estimator {
            Estimator::Geometric => Some(self.pixel),
            Estimator::SpatialFrequency => self.cutoff_frequency().map(f64::recip),
            Estimator::Probabilistic => (self.levels() >= 1.0).then(|| self.pixel / self.levels()),
        }
    }

    /// Also `None` if the magnification is not known.
    pub(super) fn error_on_object(&self, estimator: Estimator) -> Option<f64> {
        self.on_object(self.error_on_sensor(estimator)?)
    }

    /// The length on the object that has this length on the sensor.
    pub(super) fn on_object(&self, on_sensor: f64) -> Option<f64> {
        Some(on_sensor / self.magnification?)
    }

    /// The modulation transfer function (MTF) of the lens: the share of a pattern's contrast that
    /// it lets through.
    pub(super) fn lens_mtf(&self, frequency: f64) -> f64 {
        (-2.0 * (PI * frequency * self.blur_radius).powi(2)).exp()
    }

    pub(super) fn sensor_mtf(&self, frequency: f64) -> f64 {
        let phase = PI * frequency * self.pixel;
        if phase == 0.0 {
            1.0
        } else {
            phase.sin() / phase
        }
    }

    pub(super) fn combined_mtf(&self, frequency: f64) -> f64 {
        self.lens_mtf(frequency) * self.sensor_mtf(frequency)
    }

    /// The least MTF at which detail is told from noise.
    pub(super) fn threshold_contrast(&self) -> f64 {
        self.threshold_signal_to_noise / (self.contrast * self.gamma * self.signal_to_noise)
    }

    /// Where the combined MTF first falls to the threshold; `None` if nothing is resolved.
    pub(super) fn cutoff_frequency(&self) -> Option<f64> {
        let threshold = self.threshold_contrast();
        let first_zero = 1.0 / self.pixel;
        (threshold < 1.0).then(|| {
            root_between(
                &|frequency| threshold - self.combined_mtf(frequency),
                0.0,
                first_zero,
            )
        })
    }

    /// The highest frequency that the pixels sample without aliasing.
    pub(super) fn nyquist_frequency(&self) -> f64 {
        0.5 / self.pixel
    }

    /// How many grey levels a pixel can tell apart.
    pub(super) fn levels(&self) -> f64 {
        self.signal_to_noise / self.threshold_signal_to_noise
    }
}
