//! The rows of a budget.

use crate::quantity::Unit;
use crate::uncertainty::distribution::Shape;
use crate::uncertainty::input::{Group, Source};
use serde::Serialize;

/// What one error component does to the output.
#[derive(Clone, Debug, Serialize)]
pub struct Row {
    pub input: String,
    pub component: String,
    /// Of the input.
    pub value: f64,
    pub distribution: &'static str,
    pub u: f64,
    pub dof: f64,
    pub kurtosis: f64,
    pub sensitivity: f64,
    /// (f(x + u) − f(x − u))/2u, after Zhu (2020).
    pub finite_step_sensitivity: f64,
    /// Sensitivity times u, with its sign.
    pub contribution: f64,
    /// Of the variance. It includes the row's half of each covariance, so it can be negative.
    pub share: f64,
    #[serde(skip)]
    pub unit: Unit,
    #[serde(skip)]
    pub source: Source,
}

impl Row {
    /// Whether u is only the scale of the t that Monte Carlo draws, as for a mean of readings.
    pub fn is_drawn_wider(&self) -> bool {
        self.dof.is_finite() && self.distribution == Shape::Student { dof: self.dof }.name()
    }

    pub fn label(&self) -> String {
        if self.component.is_empty() {
            self.input.clone()
        } else {
            format!("{}, {}", self.input, self.component)
        }
    }
}

/// Zero for a component that has no row.
pub(super) fn contribution(rows: &[Row], source: Source) -> f64 {
    rows.iter()
        .find(|row| row.source == source)
        .map_or(0.0, |row| row.contribution)
}

/// The contribution of each member of `group`, in its order.
pub(super) fn contributions(rows: &[Row], group: &Group) -> Vec<f64> {
    group
        .members
        .iter()
        .map(|&member| contribution(rows, member))
        .collect()
}

/// The sum of a group's `contributions`, each times its correlation with `member`.
pub(super) fn correlated_sum(group: &Group, member: usize, contributions: &[f64]) -> f64 {
    contributions
        .iter()
        .enumerate()
        .map(|(other, contribution)| group.correlation[(member, other)] * contribution)
        .sum()
}
