//! Monte Carlo's verdict on the stated interval, in words.

use super::quantity::Scalar;
use crate::quantity::rounding;
use crate::report::{Block, Tone};
use crate::uncertainty::estimate::{Estimate, Simulated, Verdict};
use crate::uncertainty::monte_carlo::Stop;
use std::f64::consts::TAU;

/// Trials that scatter by no more than this share of the value differ only by rounding.
const ROUNDING: f64 = 1e-15;

/// A miss too small to show in the stated digits, or in the probability held, is no cause for
/// alarm. These are shares of U, and of the probability outside the interval.
const SLIGHT_GAP: f64 = 0.03;
const SLIGHT_MISS: f64 = 0.1;

/// The share of trials held may be off by so many standard errors through chance alone.
const CHANCE: f64 = 3.0;

/// Trials a full turn apart are taken for an angle at its cut only if U is below this, in radians.
const NARROW_ANGLE: f64 = 0.5;

#[derive(Clone, Copy)]
enum Outcome {
    /// The trials of an angle fall on both sides of ±180°.
    AcrossTheCut,
    Confirmed,
    TooFewTrials,
    NearlyConfirmed,
    OnTheSafeSide,
    NotConfirmed,
}

impl Outcome {
    fn tone(self) -> Tone {
        match self {
            Self::Confirmed => Tone::Good,
            Self::NotConfirmed => Tone::Warning,
            Self::AcrossTheCut
            | Self::TooFewTrials
            | Self::NearlyConfirmed
            | Self::OnTheSafeSide => Tone::Neutral,
        }
    }
}

/// The stated interval beside the trials.
struct Comparison<'a> {
    estimate: &'a Estimate,
    simulated: &'a Simulated,
    verdict: Verdict,
    /// The share of the trials within the stated interval.
    covers: f64,
    /// The ends of Monte Carlo's own interval.
    trials_low: f64,
    trials_high: f64,
    /// Whether those lie within the stated interval.
    encloses: bool,
}

impl<'a> Comparison<'a> {
    fn new(estimate: &'a Estimate, simulated: &'a Simulated) -> Self {
        let low = estimate.value - estimate.expanded;
        let high = estimate.value + estimate.expanded;
        let trials = &simulated.marginal.cumulative;
        let (trials_low, trials_high) = trials.symmetric(estimate.coverage);

        Self {
            estimate,
            simulated,
            verdict: simulated.judge((low, high), estimate.coverage),
            covers: trials.between(low, high),
            trials_low,
            trials_high,
            encloses: low <= trials_low && trials_high <= high,
        }
    }

    fn outcome(&self) -> Outcome {
        let Estimate {
            coverage, expanded, ..
        } = *self.estimate;
        let verdict = &self.verdict;

        let from_full_turn = (self.trials_high - self.trials_low - TAU).abs();
        let miss = (self.covers - coverage).abs();
        let slight_miss = SLIGHT_MISS * (1.0 - coverage);
        let standard_error = (coverage * (1.0 - coverage) / self.simulated.trials as f64).sqrt();

        if expanded < NARROW_ANGLE && from_full_turn < 2.0 * expanded {
            Outcome::AcrossTheCut
        } else if verdict.decisive && verdict.holds {
            Outcome::Confirmed
        } else if !verdict.decisive && miss < slight_miss.max(CHANCE * standard_error) {
            Outcome::TooFewTrials
        } else if verdict.gap < SLIGHT_GAP * expanded && miss < slight_miss {
            Outcome::NearlyConfirmed
        } else if self.encloses {
            Outcome::OnTheSafeSide
        } else {
            Outcome::NotConfirmed
        }
    }
}

impl Scalar<'_> {
    /// Monte Carlo's verdict on the interval as stated, once its run has ended.
    pub fn verdict(&self) -> Option<Block> {
        let estimate = self.estimate;
        let simulated = estimate.monte_carlo.as_ref()?;
        let is_exact = estimate.u == 0.0 && simulated.u <= ROUNDING * estimate.value.abs();
        if simulated.stopped? == Stop::Cancelled || is_exact {
            return None;
        }

        let comparison = Comparison::new(estimate, simulated);
        let outcome = comparison.outcome();
        Some(Block::Note(
            outcome.tone(),
            self.explain(outcome, &comparison),
        ))
    }

    fn explain(&self, outcome: Outcome, comparison: &Comparison) -> String {
        let Self { name, fine, .. } = self;
        let share = rounding::percent(comparison.covers, 1);
        let tolerance = fine.after(&rounding::plain(
            comparison.simulated.tolerance / fine.factor,
        ));
        let half_width = (comparison.trials_high - comparison.trials_low) / 2.0;
        let low = self.value_text(comparison.trials_low, half_width);
        let high = self.value_text(comparison.trials_high, half_width);

        match outcome {
            Outcome::AcrossTheCut => format!(
                "The trials of {name} fall on both sides of the cut at ±180°, so Monte Carlo \
                 cannot judge its interval. Count the angle from another direction."
            ),
            Outcome::Confirmed => format!(
                "Monte Carlo confirms the interval of {name}: both ends agree within the \
                 numerical tolerance of {tolerance}."
            ),
            Outcome::TooFewTrials => format!(
                "The interval of {name} holds {share} of the trials. To judge its ends to the \
                 numerical tolerance of {tolerance}, raise the trials under Coverage and Monte \
                 Carlo."
            ),
            Outcome::NearlyConfirmed => format!(
                "Monte Carlo nearly confirms the interval of {name}: it holds {share} of the \
                 trials, but an end is {} off (tolerance {tolerance}).",
                rounding::size(comparison.verdict.gap, fine)
            ),
            Outcome::OnTheSafeSide => format!(
                "The interval of {name} is on the safe side: it holds {share} of the trials. \
                 Monte Carlo's own is {low} to {high}."
            ),
            Outcome::NotConfirmed => format!(
                "Monte Carlo does not confirm the interval of {name}, which holds {share} of the \
                 trials. Report Monte Carlo's: {low} to {high}."
            ),
        }
    }
}
