//! What the user asks of a run.

use crate::quantity::rounding;

pub const MOST_TRIALS: u64 = 1_000_000_000;

/// An interval needs so many trials outside it (JCGM 101 7.9.4).
const TRIALS_OUTSIDE: f64 = 100.0;
/// Keeps a rounding error in 1 − p from asking for one trial more.
const ROUNDING: f64 = 1e-6;

#[derive(Clone, Copy, Debug)]
pub struct Plan {
    /// The number of trials; for an adaptive run, its limit.
    pub trials: u64,
    pub seed: u64,
    pub coverage: f64,
    /// The significant digits of u that matter; they set the numerical tolerance δ.
    pub digits: usize,
    /// Stop once the results are stable to this share of δ. `None` runs all the trials.
    pub adaptive: Option<f64>,
    /// Redraw independent normal errors beyond this many standard deviations.
    pub truncation: Option<f64>,
}

impl Plan {
    /// With fewer trials, the ends of the interval rest on too few of them.
    pub fn fewest_trials(&self) -> u64 {
        (TRIALS_OUTSIDE / (1.0 - self.coverage) - ROUNDING).ceil() as u64
    }

    /// How many of `trials` lie beyond each end of the symmetric interval.
    pub(super) fn tail(&self, trials: f64) -> f64 {
        trials * (1.0 - self.coverage) / 2.0
    }
}

/// δ: half a unit of the last of `digits` significant digits of `u`.
pub fn numerical_tolerance(u: f64, digits: usize) -> f64 {
    if u > 0.0 {
        0.5 * 10f64.powi(rounding::last_place(u, digits))
    } else {
        0.0
    }
}
