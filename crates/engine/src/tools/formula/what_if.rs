//! Questions asked of a solved formula: sweeps, the uncertainty needed for a target, and conformity.

use super::Formula;
use crate::uncertainty::budget::Budget;
use crate::uncertainty::estimate::{Estimate, Rule, stated_factor};
use crate::uncertainty::input::Component;
use crate::uncertainty::statistics::student_cdf;
use serde::Serialize;

#[derive(Serialize)]
pub struct SweepStep {
    pub input: f64,
    pub value: f64,
    pub u: f64,
    pub expanded: f64,
}

#[derive(Serialize)]
pub struct Requirement {
    pub input: String,
    #[serde(skip)]
    pub index: usize,
    pub u: f64,
    /// The largest u of this input that meets the target, the others staying as they are; `None` if none does.
    pub required_u: Option<f64>,
}

impl Formula {
    /// Steps at which the formula has no budget are left out.
    pub(super) fn sweep_of(&self, output: usize, coverage: f64) -> Vec<SweepStep> {
        let (Some((swept, steps)), mut inputs) = (&self.sheet.sweep, self.sheet.inputs.clone())
        else {
            return Vec::new();
        };
        let step = |input: &crate::uncertainty::input::Input| {
            inputs.list[*swept] = input.clone();
            let budget = Budget::new(&self.sheet.model, &inputs, output).ok()?;
            Some(SweepStep {
                input: input.value,
                value: budget.value,
                u: budget.u,
                expanded: budget.u * stated_factor(&budget, coverage).1,
            })
        };
        steps.iter().filter_map(step).collect()
    }

    /// For each input that the output responds to. The variance is a quadratic in that input's u, correlations
    /// included, so the budget without it settles the matter.
    pub(super) fn requirements(&self, output: usize) -> Vec<Requirement> {
        let Some(target) = self.sheet.outputs[output].target_u else {
            return Vec::new();
        };
        let slopes = self
            .sheet
            .model
            .only(&[output])
            .gradient(&|at| self.sheet.inputs.list[at].value)
            .1;
        let requirement = |&(index, slope): &(usize, f64)| {
            let (input, variance) = (
                &self.sheet.inputs.list[index],
                self.budgets[output].u.powi(2),
            );
            let mut inputs = self.sheet.inputs.clone();
            inputs.list[index].components = input
                .components
                .iter()
                .map(|component: &Component| component.scaled(0.0))
                .collect();
            let rest = Budget::new(&self.sheet.model, &inputs, output)
                .ok()?
                .u
                .powi(2);
            let half_linear = if input.u() > 0.0 {
                (variance - rest - (slope * input.u()).powi(2)) / input.u() / 2.0
            } else {
                0.0
            };
            let root = ((half_linear.powi(2) + slope * slope * (target * target - rest)).sqrt()
                - half_linear)
                / (slope * slope);
            Some(Requirement {
                input: input.name.clone(),
                index,
                u: input.u(),
                required_u: Some(root).filter(|&root| root >= 0.0),
            })
        };
        slopes
            .iter()
            .filter(|(_, slope)| slope.is_normal())
            .filter_map(requirement)
            .collect()
    }

    /// The probability that the true value lies within the limits (JCGM 106), and what it is read from.
    pub(super) fn conformity(
        &self,
        output: usize,
        estimate: &Estimate,
    ) -> Option<(f64, &'static str)> {
        let [lower, upper] = Some(self.sheet.outputs[output].limits)
            .filter(|limits| limits.iter().any(Option::is_some))?;
        let (lower, upper) = (lower.unwrap_or(f64::MIN), upper.unwrap_or(f64::MAX));
        let below = |limit: f64| {
            student_cdf(
                ((limit - estimate.value) / estimate.u).clamp(-1e9, 1e9),
                estimate.dof,
            )
        };
        // A stated `dof` widens the stated interval but not the distribution, so then only t agrees with that interval.
        let student = estimate
            .interval(Rule::Student)
            .and_then(|interval| interval.covers);
        let doubted = estimate.dof < 100.0
            && student.is_some_and(|covers| 1.0 - covers < 0.9 * (1.0 - estimate.coverage));
        Some(match estimate.distribution().filter(|_| !doubted) {
            Some(trials) if estimate.monte_carlo.is_some() => {
                (trials.between(lower, upper), "Monte Carlo")
            }
            Some(linearised) => (
                linearised.between(lower, upper),
                "the budget's distribution",
            ),
            None => (below(upper) - below(lower), "Student's t"),
        })
    }
}
