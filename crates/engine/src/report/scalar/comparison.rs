//! An interval beside Monte Carlo's trials. The headline and the table both take their verdict
//! from here.

use crate::report::Tone;
use crate::uncertainty::estimate::{Estimate, Interval, Rule, SLIGHT_MISS, Simulated, Verdict};

/// An end that is off by less than this share of the half-width hardly shows in the stated digits.
const SLIGHT_GAP: f64 = 0.03;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    /// For any interval of this probability.
    TooFewForCoverage,
    /// For the numerical tolerance.
    TooFewTrials,
    Confirmed,
    NearlyConfirmed,
    OnTheSafeSide,
    NotConfirmed,
}

impl Outcome {
    pub fn tone(self) -> Tone {
        match self {
            Self::Confirmed => Tone::Good,
            Self::NotConfirmed => Tone::Warning,
            _ => Tone::Neutral,
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::TooFewForCoverage | Self::TooFewTrials => "Too few trials to judge",
            Self::Confirmed => "Confirmed",
            Self::NearlyConfirmed => "Nearly confirmed",
            Self::OnTheSafeSide => "On the safe side",
            Self::NotConfirmed => "Not confirmed",
        }
    }
}

pub(super) struct Comparison<'a> {
    pub simulated: &'a Simulated,
    pub verdict: Verdict,
    /// The share of the trials within the interval.
    pub covers: f64,
    /// The share that should be.
    pub expected: f64,
    /// Whether its k is fixed, so that it claims a probability and no ends.
    pub is_fixed: bool,
    half_width: f64,
    /// Whether Monte Carlo's own interval lies within it.
    encloses: bool,
}

impl<'a> Comparison<'a> {
    /// `None` if there are no trials, or no interval by this rule.
    pub fn new(estimate: &'a Estimate, rule: Rule) -> Option<Self> {
        let simulated = estimate.monte_carlo.as_ref()?;
        let &Interval { low, high, .. } = estimate.interval(rule)?;
        let (trials_low, trials_high) = simulated.ends_for(rule, estimate.value, estimate.coverage);
        let fixed = estimate.fixed.filter(|_| rule == Rule::Given);

        Some(Self {
            simulated,
            verdict: simulated.judge((low, high), (trials_low, trials_high)),
            covers: simulated.marginal.cumulative.between(low, high),
            expected: fixed.map_or(estimate.coverage, |fixed| fixed.expected),
            is_fixed: fixed.is_some(),
            half_width: (high - low) / 2.0,
            encloses: low <= trials_low && trials_high <= high,
        })
    }

    pub fn outcome(&self) -> Outcome {
        if !self.simulated.has_enough_trials {
            Outcome::TooFewForCoverage
        } else if self.is_fixed {
            self.by_probability()
        } else {
            self.by_ends()
        }
    }

    fn is_contradicted(&self) -> bool {
        self.simulated.contradicts(self.covers, self.expected)
    }

    fn by_probability(&self) -> Outcome {
        if !self.is_contradicted() {
            Outcome::Confirmed
        } else if self.covers > self.expected {
            Outcome::OnTheSafeSide
        } else {
            Outcome::NotConfirmed
        }
    }

    fn by_ends(&self) -> Outcome {
        let verdict = &self.verdict;
        let slight_miss = SLIGHT_MISS * (1.0 - self.expected);
        let shortfall = self.expected - self.covers;

        // Where the density is steep, ends within the tolerance can still hold too little.
        if self.is_contradicted() && shortfall > 2.0 * slight_miss {
            Outcome::NotConfirmed
        } else if verdict.decisive && verdict.holds {
            Outcome::Confirmed
        } else if !verdict.decisive && !self.is_contradicted() {
            Outcome::TooFewTrials
        } else if verdict.gap < SLIGHT_GAP * self.half_width && shortfall.abs() < slight_miss {
            Outcome::NearlyConfirmed
        } else if self.encloses {
            Outcome::OnTheSafeSide
        } else {
            Outcome::NotConfirmed
        }
    }
}
