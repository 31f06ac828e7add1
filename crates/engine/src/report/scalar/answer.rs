//! A result as a person would write it, and what dominates its uncertainty.

use super::quantity::Scalar;
use crate::quantity::{Unit, rounding};
use crate::report::Block;
use crate::uncertainty::estimate::Rule;
use crate::uncertainty::statistics::student_cdf;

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

    /// A given factor promises only the probability that its degrees of freedom allow. That is
    /// rounded to a tenth of a per cent.
    fn promised_coverage(&self) -> f64 {
        let estimate = self.estimate;
        if estimate.stated != Rule::Given {
            return estimate.coverage;
        }

        let coverage = 2.0 * student_cdf(estimate.k, estimate.dof) - 1.0;
        (1e3 * coverage).round() / 1e3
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
