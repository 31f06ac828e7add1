//! The adjustment of a network, with its tests.

use super::equations::Equations;
use super::failure::explain;
use super::start::{self, Mirror};
use super::survey::Survey;
use crate::adjustment::{Adjustment, Check, GlobalTest, PointId};
use crate::diagnostic::Result;
use crate::linear::Vector;
use crate::report::adjusted::AdjustedPoint;
use nalgebra::DMatrix;

/// Each other side that is tried costs a whole adjustment.
const MOST_MIRRORS_TRIED: usize = 12;
/// A fit is bad enough to try them if its variance factor is this many times the global test's
/// limit.
const BAD_FIT: f64 = 4.0;
/// The other side is taken if it leaves less than this share of χ².
const CLEARLY_BETTER: f64 = 0.5;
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
}

impl Solution {
    /// A guess between two places may look open at first, and prove wrong only in the adjustment.
    /// While the fit is bad, the other place of each guess is tried.
    pub fn new(survey: &Survey) -> Result<Self> {
        let mut chosen: Vec<Mirror> = Vec::new();
        let mut tried: Vec<PointId> = Vec::new();
        let mut best = Self::starting_with(survey, &chosen)?;

        while tried.len() < MOST_MIRRORS_TRIED && best.fits_badly() {
            let Some(&mirror) = best
                .mirrors
                .iter()
                .find(|mirror| !tried.contains(&mirror.point))
            else {
                break;
            };
            tried.push(mirror.point);
            chosen.push(mirror);

            match Self::starting_with(survey, &chosen) {
                Ok(other)
                    if other.adjustment.squares < CLEARLY_BETTER * best.adjustment.squares =>
                {
                    best = other
                }
                _ => chosen.truncate(chosen.len() - 1),
            }
        }
        Ok(best)
    }

    fn fits_badly(&self) -> bool {
        self.test
            .is_some_and(|test| test.variance_factor > BAD_FIT * test.high)
    }

    fn starting_with(survey: &Survey, chosen: &[Mirror]) -> Result<Self> {
        let start = start::find(survey, chosen)?;
        let equations = Equations::new(survey);
        let adjustment =
            Adjustment::solve_restating(equations.problem(&start.positions), &|values| {
                let adjusted: Vec<Vector> = survey
                    .point_ids()
                    .map(|point| values.position(point))
                    .collect();
                equations.problem(&adjusted)
            })
            .map_err(|failure| explain(survey, failure, &equations.order))?;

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
            points: AdjustedPoint::all_of(&adjustment, survey.dimension(), scale.unwrap_or(1.0)),
            test: GlobalTest::new(adjustment.squares, adjustment.redundancy)
                .filter(|_| !survey.is_plan),
            sights: equations.order,
            mirrors: start.mirrors,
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
