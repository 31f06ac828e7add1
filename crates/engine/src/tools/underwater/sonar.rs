//! Judges a sonar's readings against the reference.

use super::pose::Pose;
use super::rig::{Reading, Sonar};
use crate::linear::Vector;
use serde::Serialize;

/// E_n uses k = 2 on the reference's combined uncertainty and on the sonar's own, if it states one.
const EN_COVERAGE_FACTOR: f64 = 2.0;

/// Results hold it as it is, so its fields are keys that programs rely on.
#[derive(Serialize)]
pub struct Comparison {
    pub reference: Pose,
    /// The sonar's range less the reference.
    pub range_error: f64,
    /// `None` near the singularity, and for a reading of the range alone.
    pub direction_error: Option<f64>,
    /// The range error over its expanded uncertainty.
    pub en: Option<f64>,
    /// `None` if there is no limit that this reading can be held to.
    pub conforms: Option<bool>,
}

impl Comparison {
    pub fn new(reading: &Reading, reference: Pose, sonar: &Sonar) -> Self {
        let range_error = reading.range - reference.range;
        let direction_error = direction_error(reading, &reference);

        let sonar_u = sonar.range_u.map_or(0.0, |u| u.at(reference.range));
        let expanded = EN_COVERAGE_FACTOR * reference.combined_u().hypot(sonar_u);

        let range_conforms = sonar
            .range_limit
            .map(|limit| range_error.abs() <= limit.at(reference.range));
        let direction_conforms = sonar
            .direction_limit
            .and_then(|limit| Some(direction_error? <= limit));

        Self {
            reference,
            range_error,
            direction_error,
            en: (expanded > 0.0).then(|| range_error / expanded),
            conforms: both(range_conforms, direction_conforms),
        }
    }

    pub fn is_outside_a_limit(&self) -> bool {
        self.conforms == Some(false)
    }
}

/// `None` if no reading can be held to a limit.
pub fn all_conform(comparisons: &[Comparison]) -> Option<bool> {
    let verdicts = comparisons.iter().map(|comparison| comparison.conforms);
    verdicts.fold(None, both)
}

/// Joins two verdicts. One that was not reached does not count.
fn both(first: Option<bool>, second: Option<bool>) -> Option<bool> {
    match (first, second) {
        (Some(first), Some(second)) => Some(first && second),
        _ => first.or(second),
    }
}

/// The angle between the sonar's line to the transponder and the reference's.
fn direction_error(reading: &Reading, reference: &Pose) -> Option<f64> {
    if reference.is_nearly_singular {
        return None;
    }

    let measured = reading.position?;
    let expected = Vector::from(reference.position?);
    Some(
        measured
            .cross(&expected)
            .norm()
            .atan2(measured.dot(&expected)),
    )
}
