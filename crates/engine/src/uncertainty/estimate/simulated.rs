//! What Monte Carlo says of one output, and of an interval stated for it (JCGM 101 clause 8).

use crate::uncertainty::monte_carlo::{Marginal, Run, Stop, numerical_tolerance};
use serde::Serialize;

/// Ends that are this many times steadier than the tolerance decide any verdict.
const STEADINESS: f64 = 5.0;

#[derive(Clone, Debug, Serialize)]
pub struct Simulated {
    pub mean: f64,
    pub u: f64,
    pub skewness: f64,
    pub kurtosis: f64,
    pub trials: u64,
    pub failed: u64,
    pub seed: u64,
    /// `None` while the run goes on.
    pub stopped: Option<Stop>,
    /// The numerical tolerance δ.
    pub tolerance: f64,
    /// The verdict on the Student interval, which is the one that JCGM 100 prescribes.
    pub validates: bool,
    /// Whether there were enough trials for that verdict to stand clear of their own noise.
    pub decisive: bool,
    #[serde(skip)]
    pub marginal: Marginal,
}

pub struct Verdict {
    /// How far the worse end lies from Monte Carlo's.
    pub gap: f64,
    pub holds: bool,
    pub decisive: bool,
}

impl Simulated {
    /// With no verdict yet. The budget's u sets the tolerance, unless it is zero.
    pub(super) fn new(run: &Run, marginal: Marginal, budget_u: f64) -> Self {
        let moments = marginal.moments;
        let u = if budget_u > 0.0 { budget_u } else { moments.sd };

        Self {
            mean: moments.mean,
            u: moments.sd,
            skewness: moments.skewness,
            kurtosis: moments.kurtosis,
            trials: run.trials(),
            failed: run.failed(),
            seed: run.plan.seed,
            stopped: run.stop(),
            tolerance: numerical_tolerance(u, run.plan.digits),
            validates: false,
            decisive: false,
            marginal,
        }
    }

    /// Compares an interval with that of the trials for the same `coverage`.
    pub fn judge(&self, (low, high): (f64, f64), coverage: f64) -> Verdict {
        let (trials_low, trials_high) = self.marginal.cumulative.symmetric(coverage);
        let gap = (low - trials_low).abs().max((high - trials_high).abs());

        let noise = self.marginal.end_noise;
        let is_steady = noise <= self.tolerance / STEADINESS;
        let is_clear_of_noise = (gap - self.tolerance).abs() > noise;
        Verdict {
            gap,
            holds: gap <= self.tolerance,
            decisive: is_steady || is_clear_of_noise,
        }
    }
}
