//! The three statistical tests of a calibration without reference lengths.

use super::fit::CONFIDENCE;
use super::solved::Edm;
use crate::uncertainty::statistics::{chi_square_quantile, coverage_factor, fisher_quantile};
use serde::Serialize;

/// Where a two-sided test at [`CONFIDENCE`] has its upper limit.
const UPPER_QUANTILE: f64 = 0.975;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Hypothesis {
    Precision,
    Population,
    Constant,
}

impl Hypothesis {
    pub const COUNT: usize = 3;

    fn question(self) -> &'static str {
        match self {
            Self::Precision => "Is s within the stated σ?",
            Self::Population => "Does s match the earlier s?",
            Self::Constant => "Does the constant match the expected one?",
        }
    }
}

/// A statistic and the limits within which it passes, at 95 %.
#[derive(Clone, Copy, Serialize)]
pub struct Test {
    #[serde(rename = "id")]
    pub hypothesis: Hypothesis,
    pub question: &'static str,
    pub statistic: f64,
    pub low: f64,
    pub high: f64,
    pub passed: bool,
}

impl Test {
    fn new(hypothesis: Hypothesis, statistic: f64, low: f64, high: f64) -> Self {
        Self {
            hypothesis,
            question: hypothesis.question(),
            statistic,
            low,
            high,
            passed: (low..=high).contains(&statistic),
        }
    }
}

/// Those of the three tests for which the study gives what to compare with.
pub fn tests(edm: &Edm) -> Vec<Test> {
    let mut tests = Vec::new();
    let Some(baseline) = edm.baseline() else {
        return tests;
    };
    let Some(s) = baseline.fit.s else {
        return tests;
    };
    let dof = baseline.fit.dof();

    if let Some(sigma) = edm.calibration.stated_sigma {
        let most = sigma * (chi_square_quantile(CONFIDENCE, dof) / dof).sqrt();
        tests.push(Test::new(Hypothesis::Precision, s, 0.0, most));
    }

    if let Some(earlier) = edm.calibration.earlier_s {
        let ratio = fisher_quantile(UPPER_QUANTILE, dof, dof).sqrt();
        tests.push(Test::new(
            Hypothesis::Population,
            s,
            earlier / ratio,
            earlier * ratio,
        ));
    }

    let constant = baseline.fit.constant();
    let expected = edm.calibration.expected_constant;
    let reach = coverage_factor(CONFIDENCE, dof) * constant.u.unwrap_or(0.0);
    tests.push(Test::new(
        Hypothesis::Constant,
        constant.value,
        expected - reach,
        expected + reach,
    ));
    tests
}
