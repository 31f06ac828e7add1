//! What Monte Carlo says of one output, and of an interval stated for it (JCGM 101 clause 8).

use super::rule::{Rule, SLIGHT_MISS};
use crate::uncertainty::monte_carlo::{Marginal, Run, Stop, numerical_tolerance};
use serde::Serialize;

/// Ends that are this many times steadier than the tolerance decide any verdict.
const STEADINESS: f64 = 5.0;
/// The share of trials held may be off by so many standard errors through chance alone.
const CHANCE: f64 = 3.0;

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
    /// Whether the trials are enough for an interval of the study's coverage.
    #[serde(skip)]
    pub has_enough_trials: bool,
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
            has_enough_trials: run.has_enough_trials(),
            marginal,
        }
    }

    /// Whether their holding this `share` is at odds with the `expected` probability, by more than
    /// a slight miss or chance.
    pub fn contradicts(&self, share: f64, expected: f64) -> bool {
        let trials = self.trials as f64;
        let outside = (1.0 - expected).max(1.0 / trials);
        let standard_error = (expected * outside / trials).sqrt();
        (share - expected).abs() > (SLIGHT_MISS * outside).max(CHANCE * standard_error)
    }

    /// The ends of the trials' interval that corresponds to this `rule`'s about the `value`.
    pub fn ends_for(&self, rule: Rule, value: f64, coverage: f64) -> (f64, f64) {
        let trials = &self.marginal.cumulative;
        if rule != Rule::Centred {
            return trials.symmetric(coverage);
        }

        let half_width = trials.half_width_about(value, coverage);
        (value - half_width, value + half_width)
    }

    /// Compares the ends of an interval with those of the trials.
    pub fn judge(&self, (low, high): (f64, f64), (trials_low, trials_high): (f64, f64)) -> Verdict {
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
