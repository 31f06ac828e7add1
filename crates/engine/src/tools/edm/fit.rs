//! Equal-weight least squares on the lines, with a t test of each term and a τ test of each line.

use crate::adjustment::{Adjustment, Measurement, ParameterId};
use crate::uncertainty::statistics::{coverage_factor, student_cdf};
use serde::Serialize;

/// The weights are equal, so any nominal uncertainty gives the same result.
pub const NOMINAL_U: f64 = 1e-3;
/// That of the statistical tests, whatever the study's coverage.
pub const CONFIDENCE: f64 = 0.95;
/// Residuals below this share of the nominal uncertainty are rounding error alone, and single out
/// nothing.
const ROUNDING_ERROR: f64 = 1e-6;

/// What a correction can be made of. The number of a cyclic term is its harmonic.
#[derive(Clone, Copy, PartialEq)]
pub enum TermKind {
    Constant,
    Scale,
    Sine1,
    Cosine1,
    Sine2,
    Cosine2,
}

impl TermKind {
    pub fn label(self) -> &'static str {
        match self {
            Self::Constant => "constant",
            Self::Scale => "scale",
            Self::Sine1 => "sine 1",
            Self::Cosine1 => "cosine 1",
            Self::Sine2 => "sine 2",
            Self::Cosine2 => "cosine 2",
        }
    }
}

/// A term that is to be fitted, and its parameter in the adjustment.
#[derive(Clone, Copy)]
pub struct Unknown {
    pub kind: TermKind,
    pub parameter: ParameterId,
}

#[derive(Serialize)]
pub struct FittedTerm {
    #[serde(skip)]
    pub kind: TermKind,
    #[serde(skip)]
    parameter: ParameterId,
    pub value: f64,
    pub u: Option<f64>,
    /// Two-sided, of so large a value by chance.
    pub probability: Option<f64>,
    pub significant: bool,
}

/// A value, and its uncertainty as the residuals estimate it.
pub struct Fitted {
    pub value: f64,
    pub u: Option<f64>,
}

pub struct Fit {
    /// It has one observation for each line, in their order.
    pub adjustment: Adjustment,
    /// The experimental standard deviation of one line; `None` without redundancy.
    pub s: Option<f64>,
    /// The constant is first.
    pub terms: Vec<FittedTerm>,
    /// The lines that the τ test singles out.
    pub suspects: Vec<usize>,
}

impl Fit {
    pub fn new(adjustment: Adjustment, unknowns: &[Unknown]) -> Self {
        let variance_factor = adjustment.variance_factor();
        let mut fit = Self {
            s: variance_factor.map(|factor| factor.sqrt() * NOMINAL_U),
            terms: Vec::new(),
            suspects: suspect_lines(&adjustment),
            adjustment,
        };

        for &unknown in unknowns {
            fit.terms.push(fit.tested(unknown));
        }
        fit
    }

    fn tested(&self, Unknown { kind, parameter }: Unknown) -> FittedTerm {
        let Fitted { value, u } = self.predict(&Measurement::parameter(parameter));
        let is_testable = testable_scatter(&self.adjustment).is_some();
        let t = u.filter(|_| is_testable).map(|u| value.abs() / u);

        FittedTerm {
            kind,
            parameter,
            value,
            u,
            probability: t.map(|t| 2.0 * student_cdf(-t, self.dof())),
            significant: t.is_some_and(|t| t > coverage_factor(CONFIDENCE, self.dof())),
        }
    }

    pub fn dof(&self) -> f64 {
        self.adjustment.redundancy as f64
    }

    pub fn constant(&self) -> &FittedTerm {
        &self.terms[0]
    }

    pub fn term(&self, kind: TermKind) -> Option<&FittedTerm> {
        self.terms.iter().find(|term| term.kind == kind)
    }

    pub fn predict(&self, measurement: &Measurement) -> Fitted {
        let nominal = self.adjustment.predict(measurement);
        Fitted {
            value: nominal.value,
            u: self.s.map(|s| s * nominal.u / NOMINAL_U),
        }
    }

    /// Q: the variance of a term as a multiple of that of one line.
    pub fn cofactor(&self, term: &FittedTerm) -> f64 {
        self.adjustment.covariance(&[term.parameter])[(0, 0)] / NOMINAL_U.powi(2)
    }
}

/// The scatter of one line as a multiple of the nominal uncertainty, if there is any to test by.
fn testable_scatter(adjustment: &Adjustment) -> Option<f64> {
    let scatter = adjustment.variance_factor()?.sqrt();
    (scatter > ROUNDING_ERROR).then_some(scatter)
}

fn suspect_lines(adjustment: &Adjustment) -> Vec<usize> {
    let Some(scatter) = testable_scatter(adjustment) else {
        return Vec::new();
    };

    let checks = adjustment.checks();
    let critical = adjustment.critical_tau();
    (0..checks.len())
        .filter(|&line| checks[line].size() / scatter > critical)
        .collect()
}
