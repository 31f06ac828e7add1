//! How good each input must be for a result to reach its target uncertainty.

use super::solution::Formula;
use crate::quantity::rounding;
use crate::report::{Block, Cell, View};
use crate::uncertainty::budget::Budget;
use serde::Serialize;

#[derive(Serialize)]
pub struct Requirement {
    pub input: String,
    /// The input's place among the inputs.
    #[serde(skip)]
    pub index: usize,
    /// Its standard uncertainty now.
    pub u: f64,
    /// The largest u of this input that meets the target, the others staying as they are; `None` if
    /// none does.
    pub required_u: Option<f64>,
}

impl Formula {
    /// One for each input that the output responds to; `None` if the output has no target.
    pub(super) fn requirements(&self, output: usize) -> Option<Vec<Requirement>> {
        let target = self.sheet.outputs[output].target_u?;
        let inputs = &self.sheet.inputs.list;
        let model = self.sheet.model.only(&[output]);
        let (_, slopes) = model.gradient(&|input| inputs[input].value);

        let mut requirements = Vec::new();
        for (index, slope) in slopes {
            if slope.is_normal()
                && let Some(rest) = self.variance_without(index, output)
            {
                let u = inputs[index].u();
                let variance = Variance::through(u, self.budgets[output].u, slope, rest);
                requirements.push(Requirement {
                    input: inputs[index].name.clone(),
                    index,
                    u,
                    required_u: variance.largest_u_within(target),
                });
            }
        }
        Some(requirements)
    }

    /// The variance that the output would have if this input were exact.
    fn variance_without(&self, input: usize, output: usize) -> Option<f64> {
        let mut inputs = self.sheet.inputs.clone();
        for component in &mut inputs.list[input].components {
            *component = component.scaled(0.0);
        }

        let budget = Budget::new(&self.sheet.model, &inputs, output).ok()?;
        Some(budget.u.powi(2))
    }

    pub(super) fn requirement_table(&self, output: usize, view: &View) -> Option<Block> {
        let requirements = self.requirements(output)?;
        let output = &self.sheet.outputs[output];
        let target = output.target_u?;
        let title = format!(
            "For u({}) = {}, changing one input only",
            output.name,
            rounding::size(target, &output.unit.for_size(target))
        );

        Some(view.table(
            &format!("target-{}", output.name),
            &title,
            &["Input", "Its u now", "Its u may be at most"],
            requirements.len(),
            &|row| self.requirement_row(&requirements[row]),
        ))
    }

    fn requirement_row(&self, requirement: &Requirement) -> Vec<Cell> {
        let input = &self.sheet.inputs.list[requirement.index];
        let unit = input.unit.for_size(requirement.u);

        let now = Cell::digits(requirement.u / unit.factor, 3).in_unit(&unit);
        let required = match requirement.required_u {
            Some(u) => Cell::digits(u / unit.factor, 3).in_unit(&unit),
            None => Cell::NoNumber("not enough, even if exact".into()),
        };
        vec![Cell::text(&requirement.input), now, required]
    }
}

/// A result's variance as a quadratic in the u of one input, correlations included: `square·u² +
/// 2·half_linear·u + rest`. So the budget without that input settles the matter.
struct Variance {
    square: f64,
    half_linear: f64,
    rest: f64,
}

impl Variance {
    /// The quadratic that gives the present `output_u` at the present `input_u`.
    fn through(input_u: f64, output_u: f64, slope: f64, rest: f64) -> Self {
        let half_linear = if input_u > 0.0 {
            (output_u.powi(2) - rest - (slope * input_u).powi(2)) / input_u / 2.0
        } else {
            0.0
        };
        Self {
            square: slope * slope,
            half_linear,
            rest,
        }
    }

    fn largest_u_within(&self, target: f64) -> Option<f64> {
        let discriminant = self.half_linear.powi(2) + self.square * (target * target - self.rest);
        let root = (discriminant.sqrt() - self.half_linear) / self.square;
        (root >= 0.0).then_some(root)
    }
}
