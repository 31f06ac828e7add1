//! The adjustment of a network, with its tests.

use super::equations::Equations;
use super::search::{self, Found};
use super::start::Mirror;
use super::survey::Survey;
use crate::adjustment::{Adjustment, Check, GlobalTest, PointId};
use crate::diagnostic::Result;
use crate::report::adjusted::AdjustedPoint;
use nalgebra::DMatrix;

/// Residuals this far below the stated uncertainties are rounding errors, and single out nothing.
const LEAST_SCALE: f64 = 1e-6;

pub struct Solution {
    pub adjustment: Adjustment,
    /// The index of the sight behind each of the adjustment's observations.
    pub sights: Vec<usize>,
    /// In the same order.
    pub checks: Vec<Check>,
    /// The standardised residual above which an observation is suspect.
    pub critical: f64,
    pub points: Vec<AdjustedPoint>,
    /// What the stated uncertainties are multiplied by, if the study scales them by the residuals.
    pub scale: Option<f64>,
    pub test: Option<GlobalTest>,
    pub mirrors: Vec<Mirror>,
    /// Random starts alone led to it, and they do not vouch for it.
    pub is_in_doubt: bool,
}

impl Solution {
    pub fn new(survey: &Survey) -> Result<Self> {
        let equations = Equations::new(survey);
        let Found {
            adjustment,
            mirrors,
            is_in_doubt,
        } = search::best(survey, &equations)?;

        let is_scaled = survey.scales_by_residuals && !survey.is_plan;
        let scale = adjustment
            .variance_factor()
            .filter(|_| is_scaled)
            .map(f64::sqrt);
        let mut checks = adjustment.checks();
        let critical = match scale {
            Some(scale) => {
                rescale(&mut checks, scale);
                adjustment.critical_tau()
            }
            None => adjustment.critical_value(),
        };

        Ok(Self {
            points: AdjustedPoint::all_of(&adjustment, survey.dimension(), scale),
            test: GlobalTest::new(adjustment.squares, adjustment.redundancy)
                .filter(|_| !survey.is_plan),
            sights: equations.order,
            mirrors,
            is_in_doubt,
            adjustment,
            checks,
            critical,
            scale,
        })
    }

    pub fn is_suspect(&self, observation: usize) -> bool {
        self.checks[observation].size() > self.critical
    }

    pub fn suspects(&self) -> impl Iterator<Item = usize> {
        (0..self.checks.len()).filter(|&observation| self.is_suspect(observation))
    }

    /// The observation with the largest standardised residual, if that is too large.
    pub fn worst_suspect(&self) -> Option<usize> {
        self.suspects().max_by(|&first, &second| {
            self.checks[first]
                .size()
                .total_cmp(&self.checks[second].size())
        })
    }

    /// With uncertainties scaled by the residuals, intervals widen as Student's do.
    pub fn dof(&self) -> f64 {
        if self.scale.is_some() {
            self.adjustment.redundancy as f64
        } else {
            f64::INFINITY
        }
    }

    /// In plan.
    pub fn relative_covariance(&self, from: PointId, to: PointId) -> DMatrix<f64> {
        self.adjustment.relative_covariance(from, to, 2) * self.scale.unwrap_or(1.0).powi(2)
    }
}

fn rescale(checks: &mut [Check], scale: f64) {
    for check in checks {
        check.standardised = check.standardised.map(|size| {
            if scale > LEAST_SCALE {
                size / scale
            } else {
                0.0
            }
        });
        check.minimal_detectable_error = check.minimal_detectable_error.map(|size| size * scale);
    }
}
