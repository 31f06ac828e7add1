//! A result as a person would write it, and what dominates its uncertainty.

use super::quantity::Scalar;
use crate::quantity::{Unit, rounding};
use crate::report::Block;

/// A probability is shown to a tenth of a per cent up to the first of these, and to a hundredth up
/// to the second. Beyond that it is rounded down, unless it is certain.
const LIKELY: f64 = 0.99;
const NEARLY_CERTAIN: f64 = 0.9999;
/// Distributions are tabulated out to a tail of about a tenth of this.
const NO_TAIL: f64 = 1e-8;

pub fn answer(name: &str, value: f64, expanded: f64, k: f64, coverage: f64, unit: &Unit) -> Block {
    let result = format!("{name} = {}", rounding::plus_minus(value, expanded, unit));
    let detail = if expanded > 0.0 {
        let k = rounding::decimals(k, 2);
        format!("(k = {k}, {})", rounding::probability(coverage))
    } else {
        "(the budget gives no uncertainty)".into()
    };
    Block::Answer(result, detail)
}

impl Scalar<'_> {
    pub fn answer(&self) -> Block {
        let estimate = self.estimate;
        answer(
            self.name,
            estimate.value,
            estimate.expanded,
            estimate.k,
            self.promised_coverage(),
            &self.unit,
        )
    }

    /// The probability asked for, or what a fixed k really covers, rounded for display.
    pub(super) fn promised_coverage(&self) -> f64 {
        match self.estimate.fixed.map(|fixed| fixed.covers) {
            None => self.estimate.coverage,
            Some(covers) if covers > 1.0 - NO_TAIL => 1.0,
            Some(covers) if covers > LIKELY => ((1e4 * covers).round() / 1e4).min(NEARLY_CERTAIN),
            Some(covers) => (1e3 * covers).round() / 1e3,
        }
    }

    /// A sentence that names the input with the largest share.
    pub fn dominant(&self) -> Option<String> {
        let rows = self.estimate.budget.iter();
        let largest = rows
            .filter(|row| row.share > 0.0)
            .max_by(|first, second| first.share.total_cmp(&second.share))?;

        let name = self.name;
        let input = largest.label();
        if largest.share <= 1.0 {
            let share = rounding::percent(largest.share, 0);
            Some(format!(
                "The largest contribution to {name} is from {input} ({share} of the variance)."
            ))
        } else {
            Some(format!(
                "The largest contribution to {name} is from {input}."
            ))
        }
    }
}
