//! The uncertainty budget: the law of propagation of uncertainty (JCGM 100 clause 5 and annex G).

use super::distribution::{Distribution, Shape};
use super::input::{Group, Inputs, Source};
use super::model::Model;
use crate::diagnostic::{Code, Result, Warning, refuse};
use crate::quantity::{Unit, rounding};
use nalgebra::DMatrix;
use serde::Serialize;

#[derive(Clone, Debug, Serialize)]
pub struct Row {
    pub input: String,
    pub component: String,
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
    pub fn label(&self) -> String {
        if self.component.is_empty() {
            self.input.clone()
        } else {
            format!("{}, {}", self.input, self.component)
        }
    }
}

#[derive(Clone, Debug)]
pub struct Budget {
    pub value: f64,
    pub u: f64,
    /// Effective degrees of freedom; may be infinite.
    pub dof: f64,
    /// Excess kurtosis; infinite if a component has none, and meaningless if `correlated`.
    pub kurtosis: f64,
    pub rows: Vec<Row>,
    pub correlated: bool,
    /// The independent terms of the linearised model; `None` if correlations leave it without such terms.
    pub terms: Option<Vec<Distribution>>,
    /// u with the next terms of the Taylor series (JCGM 100 5.1.2, note), which assume independent normal inputs.
    higher_order_u: f64,
    /// Inputs by which the model has no derivative. Their finite-step sensitivity stands in.
    kinks: Vec<String>,
}

impl Budget {
    pub fn new(model: &Model, inputs: &Inputs, output: usize) -> Result<Self> {
        let model = model.only(&[output]);
        let (value, gradient) = model.gradient(&|input| inputs.list[input].value);
        if !value.is_finite() {
            refuse!(
                Code::Unsorted,
                "It has no finite value at these inputs. Look for a division by zero, or a root or logarithm of a \
                 negative number."
            );
        }
        let (mut rows, mut kinks, mut higher_order) = (Vec::new(), Vec::new(), 0.0);
        for &(index, slope) in &gradient {
            let input = &inputs.list[index];
            let step = input.u();
            let moved = |by: f64| {
                model.gradient(&|at| inputs.list[at].value + if at == index { by } else { 0.0 })
            };
            let (above, below) = (moved(step), moved(-step));
            let finite_step = if step > 0.0 {
                (above.0 - below.0) / (2.0 * step)
            } else {
                slope
            };
            let sensitivity = if slope.is_finite() {
                slope
            } else {
                finite_step
            };
            if step > 0.0 && !sensitivity.is_finite() {
                refuse!(
                    Code::Unsorted,
                    "Its sensitivity to {} is undefined at this value, so no budget can be made.",
                    input.name
                );
            } else if step > 0.0 && !slope.is_finite() {
                kinks.push(input.name.clone());
            }
            for (at, &(other, slope)) in gradient.iter().enumerate() {
                let (up, down) = (above.1[at].1, below.1[at].1);
                let term = ((up - down).powi(2) / 8.0 + slope * (up + down - 2.0 * slope))
                    * inputs.list[other].u().powi(2);
                higher_order += if term.is_finite() { term } else { 0.0 };
            }
            rows.extend(
                input
                    .components
                    .iter()
                    .enumerate()
                    .map(|(at, component)| Row {
                        input: input.name.clone(),
                        component: component.name.clone(),
                        value: input.value,
                        distribution: component.distribution.shape().name(),
                        u: component.u,
                        dof: component.dof,
                        kurtosis: component.distribution.shape().kurtosis(),
                        sensitivity,
                        finite_step_sensitivity: finite_step,
                        contribution: if component.u > 0.0 {
                            sensitivity * component.u
                        } else {
                            0.0
                        },
                        share: 0.0,
                        unit: input.unit.clone(),
                        source: (index, at),
                    }),
            );
        }
        let mut budget = Self::combine(value, rows, inputs);
        if !budget.u.is_finite() {
            refuse!(
                Code::Unsorted,
                "Its uncertainty is too large to compute with."
            );
        }
        budget.higher_order_u = (budget.u.powi(2) + higher_order).abs().sqrt();
        budget.kinks = kinks;
        Ok(budget)
    }

    fn combine(value: f64, mut rows: Vec<Row>, inputs: &Inputs) -> Self {
        // Independent parts as (variance, degrees of freedom): each group is one part (Willink 2007).
        let mut parts: Vec<(f64, f64)> = Vec::new();
        let (mut terms, mut correlated) = (Some(Vec::new()), false);
        let term = |row: &Row| {
            inputs
                .component(row.source)
                .distribution
                .scaled(row.sensitivity)
        };
        for row in rows
            .iter_mut()
            .filter(|row| row.contribution != 0.0 && !inputs.is_grouped(row.source))
        {
            row.share = row.contribution.powi(2);
            parts.push((row.share, row.dof));
            terms.iter_mut().for_each(|terms| terms.push(term(row)));
        }
        for group in inputs.groups() {
            let contributions = contributions(&rows, group);
            let mut members: Vec<&Row> = Vec::new();
            for row in rows.iter_mut().filter(|row| row.contribution != 0.0) {
                if let Some(at) = group
                    .members
                    .iter()
                    .position(|&member| member == row.source)
                {
                    row.share = row.contribution * correlated_sum(group, at, &contributions);
                    members.push(row);
                }
            }
            let Some(&first) = members.first() else {
                continue;
            };
            let variance = members.iter().map(|row| row.share).sum::<f64>().max(0.0);
            // The members' u's may come from the same data, so the doubts in them add linearly, by weight.
            let weight: f64 = members.iter().map(|row| row.share.abs()).sum();
            let doubt: f64 = members
                .iter()
                .map(|row| row.share.abs() / row.dof.sqrt())
                .sum();
            let alike = members.iter().all(|row| row.dof == first.dof) || weight == 0.0;
            parts.push((
                variance,
                if alike {
                    first.dof
                } else {
                    (weight / doubt).powi(2)
                },
            ));
            correlated |= members.len() > 1;
            let joint = if members.len() == 1 {
                Some(term(first))
            } else if group.simultaneous
                || members.iter().all(|row| term(row).shape() == Shape::Normal)
            {
                Distribution::new(term(first).shape(), variance.sqrt()).ok()
            } else {
                None
            };
            terms = terms
                .zip(joint)
                .map(|(terms, joint)| [terms, vec![joint]].concat());
        }
        let variance: f64 = parts.iter().map(|part| part.0).sum::<f64>() + 0.0;
        let relative = |part: f64| if variance > 0.0 { part / variance } else { 0.0 };
        rows.iter_mut()
            .for_each(|row| row.share = relative(row.share));
        let dof = 1.0
            / (parts
                .iter()
                .map(|&(part, dof)| relative(part).powi(2) / dof)
                .sum::<f64>()
                + 0.0);
        let weighted = rows
            .iter()
            .filter(|row| row.share != 0.0)
            .map(|row| row.kurtosis * row.share.powi(2));
        let (u, kurtosis) = (variance.sqrt(), weighted.sum::<f64>() + 0.0);
        Self {
            value,
            u,
            dof,
            kurtosis,
            rows,
            correlated,
            terms,
            higher_order_u: u,
            kinks: Vec::new(),
        }
    }

    /// The covariance with another output of the same inputs.
    pub fn covariance(&self, other: &Self, inputs: &Inputs) -> f64 {
        let independent = self
            .rows
            .iter()
            .filter(|row| !inputs.is_grouped(row.source));
        let mut sum: f64 = independent
            .map(|row| row.contribution * contribution(&other.rows, row.source))
            .sum();
        for group in inputs.groups() {
            let (mine, theirs) = (
                contributions(&self.rows, group),
                contributions(&other.rows, group),
            );
            sum += mine
                .iter()
                .enumerate()
                .map(|(at, mine)| mine * correlated_sum(group, at, &theirs))
                .sum::<f64>();
        }
        sum
    }

    /// Why the first-order budget of the output called `name` should not be trusted, if there is a reason.
    pub fn doubt(&self, name: &str, unit: &Unit) -> Option<Warning> {
        self.doubt_text(name, unit)
            .map(|text| Warning::new(Code::Nonlinear, text))
    }

    fn doubt_text(&self, name: &str, unit: &Unit) -> Option<String> {
        let remedy = "The budget is unreliable here; use the Monte Carlo result.";
        if !self.kinks.is_empty() {
            let kinks = crate::diagnostic::name_list(&self.kinks);
            return Some(format!(
                "{name} has no derivative by {kinks} at this value, so a finite-step sensitivity stands in. {remedy}"
            ));
        }
        if (self.higher_order_u - self.u).abs() <= 0.02 * self.u + 1e-14 * self.value.abs() {
            return None;
        }
        let mut flat: Vec<&str> = self
            .rows
            .iter()
            .filter(|row| row.u > 0.0 && row.sensitivity == 0.0)
            .map(|row| row.input.as_str())
            .collect();
        flat.dedup();
        let cause = match flat.as_slice() {
            [] => format!("{name} is curved within the range of its inputs"),
            flat => format!(
                "{name} has zero sensitivity to {}, which hides second-order effects",
                crate::diagnostic::name_list(flat)
            ),
        };
        let (first, next) = (
            rounding::size(self.u, unit),
            rounding::size(self.higher_order_u, unit),
        );
        Some(format!(
            "{cause}: higher-order terms take u from {first} to about {next}. {remedy}"
        ))
    }
}

pub fn covariance_matrix(budgets: &[&Budget], inputs: &Inputs) -> DMatrix<f64> {
    DMatrix::from_fn(budgets.len(), budgets.len(), |a, b| {
        budgets[a.min(b)].covariance(budgets[a.max(b)], inputs)
    })
}

fn contribution(rows: &[Row], source: Source) -> f64 {
    rows.iter()
        .find(|row| row.source == source)
        .map_or(0.0, |row| row.contribution)
}

fn contributions(rows: &[Row], group: &Group) -> Vec<f64> {
    group
        .members
        .iter()
        .map(|&member| contribution(rows, member))
        .collect()
}

fn correlated_sum(group: &Group, member: usize, contributions: &[f64]) -> f64 {
    contributions
        .iter()
        .enumerate()
        .map(|(other, value)| group.correlation[(member, other)] * value)
        .sum()
}
