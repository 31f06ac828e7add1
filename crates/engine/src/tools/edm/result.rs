//! The result of a calibration.

use super::baseline::Baseline;
use super::fit::{Fit, FittedTerm, TermKind};
use super::hypotheses::{self, Hypothesis, Test};
use super::solved::Edm;
use crate::report::result::ByName;
use crate::tools::analysis::Context;
use crate::uncertainty::estimate::Estimate;
use serde::Serialize;

#[derive(Serialize)]
pub struct EdmResult<'a> {
    /// What to add to each reading.
    constant: CorrectionResult,
    lines: Vec<LineResult<'a>>,
    /// Whether every line as read is within the maker's limit; null with nothing to judge by.
    conforms: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fit: Option<FitResult<'a>>,
    /// Without references, each pillar's position along the baseline.
    #[serde(skip_serializing_if = "Option::is_none")]
    pillars: Option<ByName<'a, f64>>,
    /// Without references, the statistical tests that could be made.
    #[serde(skip_serializing_if = "Option::is_none")]
    tests: Option<TestsResult>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum CorrectionResult {
    Budgeted(Box<Estimate>),
    /// A constant that nothing checks. Its `u` is null.
    Unchecked {
        value: f64,
        u: (),
    },
    /// The correction of a line that has no reference, and so no budget.
    Adjusted {
        value: f64,
    },
}

#[derive(Serialize)]
struct LineResult<'a> {
    name: &'a str,
    /// How many there are.
    readings: usize,
    /// Of the readings as entered.
    mean: f64,
    /// The mean air correction that is applied.
    air: f64,
    /// The mean reduction to the horizontal that is applied.
    slope: f64,
    reduced: f64,
    reference: Option<f64>,
    correction: CorrectionResult,
    /// An index among the line's readings.
    suspect_reading: Option<usize>,
}

#[derive(Serialize)]
struct FitResult<'a> {
    constant: &'a FittedTerm,
    #[serde(skip_serializing_if = "Option::is_none")]
    scale: Option<&'a FittedTerm>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sine_1: Option<&'a FittedTerm>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cosine_1: Option<&'a FittedTerm>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sine_2: Option<&'a FittedTerm>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cosine_2: Option<&'a FittedTerm>,
    /// The experimental standard deviation of one line.
    s: Option<f64>,
    dof: usize,
    /// The variance of the constant as a multiple of that of one line.
    cofactor: f64,
}

#[derive(Default, Serialize)]
struct TestsResult {
    #[serde(skip_serializing_if = "Option::is_none")]
    precision: Option<Test>,
    #[serde(skip_serializing_if = "Option::is_none")]
    population: Option<Test>,
    #[serde(skip_serializing_if = "Option::is_none")]
    constant: Option<Test>,
}

pub fn of<'a>(edm: &'a Edm, context: &Context) -> EdmResult<'a> {
    let failing = edm.failing_lines(0.0, context.settings.coverage);
    EdmResult {
        constant: constant(edm, context),
        lines: (0..edm.calibration.lines.len())
            .map(|index| line(edm, index, context))
            .collect(),
        conforms: failing.map(|lines| lines.is_empty()),
        fit: edm.fit().map(fit),
        pillars: edm.baseline().map(|baseline| pillars(edm, baseline)),
        tests: edm.baseline().map(|_| tests(edm)),
    }
}

fn constant(edm: &Edm, context: &Context) -> CorrectionResult {
    if edm.has_uncertainty() {
        CorrectionResult::Budgeted(Box::new(edm.constant_estimate(context)))
    } else {
        let value = edm.propagation.constant.value;
        CorrectionResult::Unchecked { value, u: () }
    }
}

fn line<'a>(edm: &'a Edm, index: usize, context: &Context) -> LineResult<'a> {
    let line = &edm.calibration.lines[index];
    let correction = if edm.calibration.has_references {
        let mut estimate = edm.line_estimate(index, context);
        // It is no part of the JSON, and too large to hold for thousands of lines at once.
        estimate.linearised = None;
        CorrectionResult::Budgeted(Box::new(estimate))
    } else {
        let value = edm.correction(index, context.settings.coverage).value;
        CorrectionResult::Adjusted { value }
    };

    LineResult {
        name: &line.name,
        readings: line.readings.len(),
        mean: line.mean_of(|reading| reading.raw),
        air: line.mean_of(|reading| reading.air),
        slope: line.mean_of(|reading| reading.slope),
        reduced: line.distance(),
        reference: line.reference,
        correction,
        suspect_reading: edm.suspect_reading(line),
    }
}

fn fit(fit: &Fit) -> FitResult<'_> {
    FitResult {
        constant: fit.constant(),
        scale: fit.term(TermKind::Scale),
        sine_1: fit.term(TermKind::Sine1),
        cosine_1: fit.term(TermKind::Cosine1),
        sine_2: fit.term(TermKind::Sine2),
        cosine_2: fit.term(TermKind::Cosine2),
        s: fit.s,
        dof: fit.adjustment.redundancy,
        cofactor: fit.cofactor(fit.constant()),
    }
}

fn pillars<'a>(edm: &'a Edm, baseline: &Baseline) -> ByName<'a, f64> {
    let names = edm.calibration.pillars.list.iter().enumerate();
    names
        .map(|(pillar, name)| (name.as_str(), baseline.position(pillar)))
        .collect()
}

fn tests(edm: &Edm) -> TestsResult {
    let mut result = TestsResult::default();
    for test in hypotheses::tests(edm) {
        match test.hypothesis {
            Hypothesis::Precision => result.precision = Some(test),
            Hypothesis::Population => result.population = Some(test),
            Hypothesis::Constant => result.constant = Some(test),
        }
    }
    result
}
