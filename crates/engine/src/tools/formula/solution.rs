//! A solved formula study: the budget of each result, and the correlations between results.

use super::fields::OUTPUT;
use super::study::Worksheet;
use crate::diagnostic::Result;
use crate::study::{COMMON, Node};
use crate::tools::Context;
use crate::uncertainty::budget::{Budget, covariance_matrix};
use crate::uncertainty::estimate::Estimate;
use crate::uncertainty::monte_carlo::Run;
use nalgebra::DMatrix;

pub struct Formula {
    pub(super) sheet: Worksheet,
    /// One for each output.
    pub(super) budgets: Vec<Budget>,
    /// Between the outputs.
    pub(super) covariance: DMatrix<f64>,
    /// A fixed k, which the sweep is stated at too.
    pub(super) coverage_factor: Option<f64>,
}

/// Two outputs, by their indices.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub first: usize,
    pub second: usize,
}

impl Pair {
    /// The place of two different outputs among [`Formula::pairs`].
    fn index(self) -> usize {
        let earlier = self.first.min(self.second);
        let later = self.first.max(self.second);
        later * (later - 1) / 2 + earlier
    }

    /// The correlation where it needs no covariance. `scale` is the product of the two standard
    /// deviations.
    fn trivial_correlation(self, scale: f64) -> Option<f64> {
        if self.first == self.second {
            Some(1.0)
        } else {
            (scale == 0.0).then_some(0.0)
        }
    }
}

impl Formula {
    pub fn new(study: &Node) -> Result<Self> {
        let sheet = Worksheet::read(study)?;

        let mut budgets = Vec::new();
        for (index, output) in sheet.outputs.iter().enumerate() {
            let budget = Budget::new(&sheet.model, &sheet.inputs, index).map_err(|error| {
                let formula = OUTPUT.formula.pointer(&output.path);
                error.prefixed(&output.name).within(&formula)
            })?;
            budgets.push(budget);
        }

        let each_budget: Vec<&Budget> = budgets.iter().collect();
        Ok(Self {
            covariance: covariance_matrix(&each_budget, &sheet.inputs),
            coverage_factor: study.optional(&COMMON.coverage_factor)?,
            sheet,
            budgets,
        })
    }

    pub(super) fn output_names(&self) -> Vec<&str> {
        let outputs = self.sheet.outputs.iter();
        outputs.map(|output| output.name.as_str()).collect()
    }

    /// One for each output.
    pub(super) fn estimates(&self, context: &Context) -> Vec<Estimate> {
        let mut estimates = Vec::new();
        for (index, budget) in self.budgets.iter().enumerate() {
            let output = &self.sheet.outputs[index];
            let mut estimate = context.estimate(budget, index);

            // Only the verdict on limits asks.
            if output.lower_limit.or(output.upper_limit).is_some() {
                estimate.is_unreliable = budget.doubt(&output.name, &output.unit).is_some();
            }
            estimates.push(estimate);
        }
        estimates
    }

    /// Each pair once, as the sampler lists them.
    pub(super) fn pairs(&self) -> Vec<Pair> {
        let mut pairs = Vec::new();
        for second in 0..self.budgets.len() {
            for first in 0..second {
                pairs.push(Pair { first, second });
            }
        }
        pairs
    }

    /// By the budgets.
    pub(super) fn correlation(&self, pair: Pair) -> f64 {
        let scale = self.budgets[pair.first].u * self.budgets[pair.second].u;
        if let Some(correlation) = pair.trivial_correlation(scale) {
            return correlation;
        }
        (self.covariance[(pair.first, pair.second)] / scale).clamp(-1.0, 1.0)
    }
}

/// By Monte Carlo; `None` until the run has it.
pub(super) fn simulated_correlation(run: &Run, pair: Pair) -> Option<f64> {
    let scale = run.moments(pair.first)?.sd * run.moments(pair.second)?.sd;
    if let Some(correlation) = pair.trivial_correlation(scale) {
        return Some(correlation);
    }
    Some((run.covariance(pair.index())? / scale).clamp(-1.0, 1.0))
}
