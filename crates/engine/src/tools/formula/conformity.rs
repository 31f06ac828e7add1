//! The probability that the true value of a result lies within its limits (JCGM 106).

use super::outputs::Output;
use crate::quantity::rounding;
use crate::report::{Block, Tone};
use crate::uncertainty::estimate::{Estimate, Rule};
use crate::uncertainty::statistics::student_cdf;
use std::f64::consts::TAU;

/// An interval that misses less than this share of what it may is wider than its distribution.
const SHARE_OF_ALLOWED_MISSES: f64 = 0.9;
/// Stands for an absent limit, in standard uncertainties.
const FARTHEST_LIMIT: f64 = 1e9;
/// A value within this share of a limit is on it, but for the rounding of their units.
const ROUNDING: f64 = 2.0 * f64::EPSILON;
/// The limits of a direction are repeated so many turns to each side of the nearest.
const TURNS_EACH_WAY: i32 = 2;

/// No probability is shown as nearer than this to 0 or 1.
const SMALLEST_SHOWN: f64 = 0.001;
/// What none of n trials shows may still have a probability of about this over n.
const UNSEEN_TRIALS: f64 = 3.0;

pub struct Conformity {
    pub probability: f64,
    basis: Basis,
    /// The smallest probability that the basis can tell from none.
    resolution: f64,
    /// Whether it rests on a budget that is in doubt.
    is_unreliable: bool,
    guard: Option<Guard>,
}

/// The distribution that the probability is read from.
#[derive(Clone, Copy, PartialEq)]
enum Basis {
    MonteCarlo,
    Budget,
    Student,
}

/// The interval at a fixed k, beside the limits.
struct Guard {
    k: f64,
    covers: f64,
    is_within: bool,
}

/// Values that conform, with both ends included.
struct Zone {
    lower: f64,
    upper: f64,
}

impl Conformity {
    /// `None` if the output has no limit.
    pub fn of(output: &Output, estimate: &Estimate) -> Option<Self> {
        output.lower_limit.or(output.upper_limit)?;
        let zones = zones(output, estimate);
        let basis = Basis::of(estimate);
        let probability: f64 = zones
            .iter()
            .map(|zone| zone.probability(estimate, basis))
            .sum();

        let trials = estimate
            .monte_carlo
            .as_ref()
            .filter(|_| basis == Basis::MonteCarlo);
        let unseen = trials.map_or(0.0, |simulated| UNSEEN_TRIALS / simulated.trials as f64);
        let guard = estimate.fixed.map(|fixed| Guard {
            k: estimate.k,
            covers: fixed.covers,
            is_within: zones.iter().any(|zone| zone.encloses(estimate)),
        });

        Some(Self {
            probability: probability.min(1.0),
            basis,
            resolution: unseen.max(SMALLEST_SHOWN),
            is_unreliable: estimate.is_unreliable && basis != Basis::MonteCarlo,
            guard,
        })
    }

    /// The verdict on the result called `name`: good if it conforms with the `coverage`
    /// probability. With a fixed k, its interval must lie within the limits.
    pub fn note(&self, name: &str, coverage: f64) -> Block {
        let least = self.resolution;
        let shown = match self.probability {
            p if p > 1.0 - least => format!("over {}", rounding::percent(1.0 - least, 1)),
            p if p < least => format!("under {}", rounding::percent(least, 1)),
            p => rounding::percent(p, 1),
        };
        let basis = match self.basis {
            Basis::MonteCarlo => "Monte Carlo",
            Basis::Budget => "the budget's distribution",
            Basis::Student => "Student's t",
        };
        let text =
            format!("The probability that {name} conforms to its limits is {shown}, by {basis}.");

        if self.is_unreliable {
            let text =
                format!("{text} The budget is unreliable here: run Monte Carlo to judge it.");
            return Block::Note(Tone::Warning, text);
        }
        let Some(guard) = &self.guard else {
            return Block::verdict(self.probability >= coverage, text);
        };

        let place = if guard.is_within {
            "lies"
        } else {
            "does not lie"
        };
        let k = rounding::plain(guard.k);
        Block::verdict(
            guard.is_within && self.probability >= coverage.min(guard.covers) - least,
            format!("{text} Its interval at k = {k} {place} within them."),
        )
    }
}

impl Basis {
    fn of(estimate: &Estimate) -> Self {
        let has_trials = estimate.monte_carlo.is_some();
        if has_trials && (estimate.is_unreliable || !is_widened_by_stated_dof(estimate)) {
            Self::MonteCarlo
        } else if estimate.linearised.is_some() && !is_widened_by_stated_dof(estimate) {
            Self::Budget
        } else {
            Self::Student
        }
    }
}

impl Zone {
    fn new(lower: f64, upper: f64) -> Self {
        Self {
            lower: lower - ROUNDING * lower.abs(),
            upper: upper + ROUNDING * upper.abs(),
        }
    }

    fn probability(&self, estimate: &Estimate, basis: Basis) -> f64 {
        match estimate.distribution() {
            Some(distribution) if basis != Basis::Student => {
                distribution.between(self.lower, self.upper)
            }
            _ => student_below(estimate, self.upper) - student_below(estimate, self.lower),
        }
    }

    fn encloses(&self, estimate: &Estimate) -> bool {
        self.lower <= estimate.value - estimate.expanded
            && estimate.value + estimate.expanded <= self.upper
    }
}

/// What the limits allow. For a direction that is the arc from the lower up to the upper one, in
/// each turn near the value. A single limit marks no arc, and is taken as it stands.
fn zones(output: &Output, estimate: &Estimate) -> Vec<Zone> {
    let lower = output.lower_limit.unwrap_or(f64::NEG_INFINITY);
    let upper = output.upper_limit.unwrap_or(f64::INFINITY);

    // Limits such as 350° to 10° make a direction of any angle.
    let turn = if lower > upper {
        Some(TAU)
    } else {
        estimate.turn
    };
    let Some(turn) = turn.filter(|_| (upper - lower).is_finite()) else {
        return vec![Zone::new(lower, upper)];
    };
    if upper - lower >= turn {
        return vec![Zone::new(f64::NEG_INFINITY, f64::INFINITY)];
    }

    let width = (upper - lower).rem_euclid(turn);
    let nearest = ((estimate.value - lower) / turn).round();
    let starts =
        (-TURNS_EACH_WAY..=TURNS_EACH_WAY).map(|step| lower + (nearest + f64::from(step)) * turn);
    starts
        .map(|start| Zone::new(start, start + width))
        .collect()
}

/// A stated `dof` widens the stated interval but not the distribution, so then only t agrees with
/// that interval.
fn is_widened_by_stated_dof(estimate: &Estimate) -> bool {
    let student = estimate.interval(Rule::Student);
    let Some(covers) = student.and_then(|interval| interval.covers) else {
        return false;
    };
    estimate.has_stated_dof && 1.0 - covers < SHARE_OF_ALLOWED_MISSES * (1.0 - estimate.coverage)
}

fn student_below(estimate: &Estimate, limit: f64) -> f64 {
    let t = (limit - estimate.value) / estimate.u;
    student_cdf(t.clamp(-FARTHEST_LIMIT, FARTHEST_LIMIT), estimate.dof)
}
