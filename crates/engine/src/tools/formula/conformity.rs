//! The probability that the true value of a result lies within its limits (JCGM 106).

use super::outputs::Output;
use crate::quantity::rounding;
use crate::report::Block;
use crate::uncertainty::estimate::{Estimate, Rule};
use crate::uncertainty::statistics::student_cdf;

/// With more degrees of freedom, Student's interval is hardly widened.
const MANY_DEGREES_OF_FREEDOM: f64 = 100.0;
/// An interval that misses less than this share of what it may is wider than its distribution.
const SHARE_OF_ALLOWED_MISSES: f64 = 0.9;
/// Stands for an absent limit, in standard uncertainties.
const FARTHEST_LIMIT: f64 = 1e9;

pub struct Conformity {
    pub probability: f64,
    basis: Basis,
}

/// The distribution that the probability is read from.
#[derive(Clone, Copy)]
enum Basis {
    MonteCarlo,
    Budget,
    Student,
}

impl Conformity {
    /// `None` if the output has no limit.
    pub fn of(output: &Output, estimate: &Estimate) -> Option<Self> {
        if output.lower_limit.is_none() && output.upper_limit.is_none() {
            return None;
        }
        let lower = output.lower_limit.unwrap_or(f64::MIN);
        let upper = output.upper_limit.unwrap_or(f64::MAX);

        Some(match estimate.distribution() {
            Some(distribution) if !is_widened_by_stated_dof(estimate) => Self {
                probability: distribution.between(lower, upper),
                basis: match estimate.monte_carlo {
                    Some(_) => Basis::MonteCarlo,
                    None => Basis::Budget,
                },
            },
            _ => Self {
                probability: student_below(estimate, upper) - student_below(estimate, lower),
                basis: Basis::Student,
            },
        })
    }

    /// The verdict on the result called `name`: good if it conforms with the `coverage`
    /// probability.
    pub fn note(&self, name: &str, coverage: f64) -> Block {
        let shown = match self.probability {
            p if p > 0.999 => "over 99.9 %".into(),
            p if p < 0.001 => "under 0.1 %".into(),
            p => rounding::percent(p, 1),
        };
        let basis = match self.basis {
            Basis::MonteCarlo => "Monte Carlo",
            Basis::Budget => "the budget's distribution",
            Basis::Student => "Student's t",
        };

        Block::verdict(
            self.probability >= coverage,
            format!("The probability that {name} conforms to its limits is {shown}, by {basis}."),
        )
    }
}

/// A stated `dof` widens the stated interval but not the distribution, so then only t agrees with
/// that interval.
fn is_widened_by_stated_dof(estimate: &Estimate) -> bool {
    let student = estimate.interval(Rule::Student);
    let Some(covers) = student.and_then(|interval| interval.covers) else {
        return false;
    };
    estimate.dof < MANY_DEGREES_OF_FREEDOM
        && 1.0 - covers < SHARE_OF_ALLOWED_MISSES * (1.0 - estimate.coverage)
}

fn student_below(estimate: &Estimate, limit: f64) -> f64 {
    let t = (limit - estimate.value) / estimate.u;
    student_cdf(t.clamp(-FARTHEST_LIMIT, FARTHEST_LIMIT), estimate.dof)
}
