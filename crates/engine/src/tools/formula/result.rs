//! The result of a formula study, in SI units.

use super::conformity::Conformity;
use super::fit::FitResult;
use super::solution::{Formula, Pair, simulated_correlation};
use super::sweep::SweepStep;
use super::target::Requirement;
use crate::report::result::ByName;
use crate::tools::Context;
use crate::uncertainty::estimate::Estimate;
use serde::Serialize;

/// A row and a column for each output, in the study's order. An entry that is not known yet is
/// null.
type Matrix = Vec<Vec<Option<f64>>>;

#[derive(Serialize)]
pub struct FormulaResult<'a> {
    outputs: ByName<'a, OutputResult>,
    covariance: Matrix,
    correlation: Matrix,
    #[serde(skip_serializing_if = "Option::is_none")]
    monte_carlo: Option<MonteCarloResult>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fits: Vec<FitResult<'a>>,
}

#[derive(Serialize)]
struct OutputResult {
    #[serde(flatten)]
    estimate: Estimate,
    /// The SI unit that its numbers are in, whatever the report shows.
    unit: String,
    /// The probability that it lies within its limits, if it has any.
    #[serde(skip_serializing_if = "Option::is_none")]
    conformity: Option<f64>,
    /// What its target uncertainty asks of each input, if it has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    requirements: Option<Vec<Requirement>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sweep: Option<Vec<SweepStep>>,
}

#[derive(Serialize)]
struct MonteCarloResult {
    correlation: Matrix,
}

impl<'a> FormulaResult<'a> {
    pub fn new(formula: &'a Formula, context: &Context) -> Self {
        let mut outputs = Vec::new();
        for (index, estimate) in formula.estimates(context).into_iter().enumerate() {
            let name = formula.sheet.outputs[index].name.as_str();
            outputs.push((name, OutputResult::new(formula, index, estimate)));
        }

        let size = outputs.len();
        Self {
            outputs: outputs.into_iter().collect(),
            covariance: matrix(size, &|pair| {
                Some(formula.covariance[(pair.first, pair.second)])
            }),
            correlation: matrix(size, &|pair| Some(formula.correlation(pair))),
            fits: formula.sheet.fits.iter().map(FitResult::new).collect(),
            monte_carlo: context.run.map(|run| MonteCarloResult {
                correlation: matrix(size, &|pair| simulated_correlation(run, pair)),
            }),
        }
    }
}

impl OutputResult {
    fn new(formula: &Formula, index: usize, estimate: Estimate) -> Self {
        let output = &formula.sheet.outputs[index];
        let conformity = Conformity::of(output, &estimate);
        let sweep = formula.sweep_of(index, estimate.coverage);

        Self {
            estimate,
            unit: output.unit.dimension.si_symbol(),
            conformity: conformity.map(|conformity| conformity.probability),
            requirements: formula.requirements(index),
            sweep: sweep.map(|sweep| sweep.steps),
        }
    }
}

fn matrix(size: usize, entry: &dyn Fn(Pair) -> Option<f64>) -> Matrix {
    let mut rows = Vec::new();
    for first in 0..size {
        let row = (0..size).map(|second| entry(Pair { first, second }));
        rows.push(row.collect());
    }
    rows
}
