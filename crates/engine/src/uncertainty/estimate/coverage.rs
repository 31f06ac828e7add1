//! What a fixed coverage factor really covers.

use super::simulated::Simulated;
use crate::uncertainty::statistics::student_cdf;
use serde::Serialize;

/// The probability that the value ± k·u holds.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct FixedCoverage {
    /// The best knowledge of it: the budget's, unless Monte Carlo contradicts that.
    pub covers: f64,
    /// What the budget expects of the trials.
    #[serde(skip)]
    pub expected: f64,
    /// Whether it is lowered for a doubt in u itself, which no distribution shows.
    #[serde(skip)]
    pub allows_for_dof: bool,
}

impl FixedCoverage {
    pub(super) fn new(expected: f64) -> Self {
        Self {
            covers: expected,
            expected,
            allows_for_dof: false,
        }
    }

    /// Takes the share of the trials between the ends, if that is clearly another.
    pub(super) fn check_against(&mut self, simulated: &Simulated, low: f64, high: f64) {
        let share = simulated.marginal.cumulative.between(low, high);
        if simulated.contradicts(share, self.expected) {
            self.covers = share;
        }
    }

    /// Promises no more than Student's t does.
    pub(super) fn allow_for_dof(&mut self, k: f64, dof: f64) {
        let by_student = student_coverage(k, dof);
        if by_student < self.covers {
            self.covers = by_student;
            self.allows_for_dof = true;
        }
    }
}

pub(super) fn student_coverage(k: f64, dof: f64) -> f64 {
    2.0 * student_cdf(k, dof) - 1.0
}
