//! Judges a sonar's readings against the reference.

use super::pose::Pose;
use super::rig::{Reading, Sonar};
use crate::linear::Vector;
use crate::uncertainty::statistics::coverage_factor;
use serde::Serialize;

/// E_n uses k = 2 on the reference's combined uncertainty and on the sonar's own, if it states one.
const EN_COVERAGE_FACTOR: f64 = 2.0;
/// A reference can show that an error is within a limit only if so many of its own u are.
pub const REFERENCE_COVERAGE_FACTOR: f64 = 2.0;
/// At most this often may the reference's errors fail a perfect sonar, over all its readings.
const FALSE_FAILURES: f64 = 0.01;

/// What holding an error to its limit shows. Of several findings, the last in this order prevails.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Finding {
    /// There is no limit, or no error to hold to it.
    NotJudged,
    Passes,
    /// The reference is too uncertain to tell.
    Undecided,
    Fails,
}

impl Finding {
    fn conforms(self) -> Option<bool> {
        match self {
            Self::Passes => Some(true),
            Self::Fails => Some(false),
            Self::NotJudged | Self::Undecided => None,
        }
    }
}

/// Results hold it as it is, so its fields are keys that programs rely on.
#[derive(Serialize)]
pub struct Comparison {
    pub reference: Pose,
    /// The sonar's range less the reference.
    pub range_error: f64,
    /// `None` near the singularity, and for a reading that has no direction.
    pub direction_error: Option<f64>,
    /// Of the reference's direction.
    pub direction_u: Option<f64>,
    /// The range error over its expanded uncertainty.
    pub en: Option<f64>,
    pub range_finding: Finding,
    pub direction_finding: Finding,
    /// `None` if the reading can be held to no limit, or is undecided.
    pub conforms: Option<bool>,
}

impl Comparison {
    pub fn finding(&self) -> Finding {
        self.range_finding.max(self.direction_finding)
    }
}

/// Holds the readings of one test to the sonar's limits.
pub struct Judge<'a> {
    sonar: &'a Sonar,
    /// An error within the reference's interval of this probability may be the reference's alone.
    excused: f64,
}

impl<'a> Judge<'a> {
    pub fn new(sonar: &'a Sonar, readings: usize) -> Self {
        Self {
            sonar,
            excused: 1.0 - FALSE_FAILURES / readings.max(1) as f64,
        }
    }

    pub fn compare(&self, reading: &Reading, reference: Pose) -> Comparison {
        let sonar = self.sonar;
        let range_error = reading.range - reference.range;
        let direction_error = direction_error(reading, &reference);
        let direction_u = reference.direction_u();

        let sonar_u = sonar.range_u.map_or(0.0, |u| u.at(reference.range));
        let expanded = EN_COVERAGE_FACTOR * reference.combined_u().hypot(sonar_u);

        let range_finding = sonar.range_limit.map_or(Finding::NotJudged, |limit| {
            let limit = limit.at(reference.range);
            self.finding(
                range_error.abs(),
                limit,
                reference.range_u,
                reference.range_dof,
            )
        });
        let direction_finding = match (direction_error, sonar.direction_limit, direction_u) {
            (Some(error), Some(limit), Some(u)) => {
                self.finding(error, limit, u, reference.position_dof)
            }
            _ => Finding::NotJudged,
        };

        Comparison {
            reference,
            range_error,
            direction_error,
            direction_u,
            en: (expanded > 0.0).then(|| range_error / expanded),
            range_finding,
            direction_finding,
            conforms: range_finding.max(direction_finding).conforms(),
        }
    }

    fn finding(&self, error: f64, limit: f64, reference_u: f64, dof: f64) -> Finding {
        if error > limit && error > coverage_factor(self.excused, dof) * reference_u {
            Finding::Fails
        } else if error <= limit && REFERENCE_COVERAGE_FACTOR * reference_u <= limit {
            Finding::Passes
        } else {
            Finding::Undecided
        }
    }
}

/// The finding on the sonar as a whole.
pub fn overall(comparisons: &[Comparison]) -> Finding {
    let findings = comparisons.iter().map(Comparison::finding);
    findings.max().unwrap_or(Finding::NotJudged)
}

/// `None` if no reading can be held to a limit, or if none fails and some are undecided.
pub fn all_conform(comparisons: &[Comparison]) -> Option<bool> {
    overall(comparisons).conforms()
}

/// The angle between the sonar's line to the transponder and the reference's.
fn direction_error(reading: &Reading, reference: &Pose) -> Option<f64> {
    if reference.is_nearly_singular || reading.is_at_origin() {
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
