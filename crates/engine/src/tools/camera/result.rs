//! The result of a camera study, as programs read it.

use super::model::{Camera, Estimator};
use serde::Serialize;

#[derive(Serialize)]
pub struct CameraResult {
    #[serde(flatten)]
    on_sensor: LengthErrors,
    /// In lines per metre; null if nothing is resolved.
    cutoff_frequency: Option<f64>,
    /// In lines per metre.
    nyquist_frequency: f64,
    /// How many grey levels a pixel can tell apart.
    levels: f64,
    threshold_contrast: f64,
    threshold_signal_to_noise: f64,
    /// Null without a magnification.
    on_object: Option<LengthErrors>,
}

/// Each is null if by that estimate the camera resolves or detects nothing.
#[derive(Serialize)]
struct LengthErrors {
    geometric: Option<f64>,
    /// The spatial-frequency estimate.
    effective_element: Option<f64>,
    probabilistic: Option<f64>,
}

impl CameraResult {
    pub fn of(camera: &Camera) -> Self {
        let on_object = camera
            .magnification
            .map(|_| LengthErrors::of(camera, Camera::error_on_object));
        Self {
            on_sensor: LengthErrors::of(camera, Camera::error_on_sensor),
            cutoff_frequency: camera.cutoff_frequency(),
            nyquist_frequency: camera.nyquist_frequency(),
            levels: camera.levels(),
            threshold_contrast: camera.threshold_contrast(),
            threshold_signal_to_noise: camera.threshold_signal_to_noise,
            on_object,
        }
    }
}

impl LengthErrors {
    fn of(camera: &Camera, error: fn(&Camera, Estimator) -> Option<f64>) -> Self {
        Self {
            geometric: error(camera, Estimator::Geometric),
            effective_element: error(camera, Estimator::SpatialFrequency),
            probabilistic: error(camera, Estimator::Probabilistic),
        }
    }
}
