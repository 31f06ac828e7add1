//! The rules that give a coverage interval, and which of them a result is stated by.

use crate::uncertainty::budget::Budget;
use crate::uncertainty::convolution::convolve;
use crate::uncertainty::distribution::{Distribution, Shape};
use crate::uncertainty::monte_carlo::Cumulative;
use crate::uncertainty::statistics::coverage_factor;
use serde::Serialize;

/// With more degrees of freedom than this, u itself is no longer in doubt.
const WELL_KNOWN_DOF: f64 = 1e3;

/// An interval holds its probability if it is off by less than this share of what lies outside:
/// from 94.5 % to 95.5 %, for 95 %.
pub const SLIGHT_MISS: f64 = 0.1;

/// A skewness below this moves the ends of a 95 % interval by less than a hundredth of u.
const SLIGHT_SKEWNESS: f64 = 0.02;

/// Its serde name, such as `monte_carlo`, is its key in results. Its label is only for people.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Rule {
    Normal,
    Student,
    Kurtosis,
    Convolution,
    /// The value ± U that holds the probability of a skewed convolution.
    Centred,
    Johnson,
    MonteCarlo,
    Shortest,
    /// A factor that the user fixed.
    Given,
}

impl Rule {
    pub fn label(self) -> &'static str {
        match self {
            Self::Normal => "Normal",
            Self::Student => "Student",
            Self::Kurtosis => "Kurtosis",
            Self::Convolution => "Convolution",
            Self::Centred => "Centred",
            Self::Johnson => "Johnson",
            Self::MonteCarlo => "Monte Carlo",
            Self::Shortest => "Shortest",
            Self::Given => "Given k",
        }
    }
}

/// The rule by which a result is stated, and its factor: Student's while u itself is in doubt, else
/// the kurtosis method. Where that would not hold the probability, it is the convolution's.
pub fn stated_factor(budget: &Budget, coverage: f64) -> (Rule, f64) {
    let student = coverage_factor(coverage, budget.dof);
    let usual_rule = if budget.dof.is_infinite() {
        Rule::Normal
    } else {
        Rule::Student
    };

    let terms = match &budget.terms {
        Some(terms) if budget.u > 0.0 && budget.kurtosis != 0.0 => terms,
        _ => return (usual_rule, student),
    };
    if budget.dof <= WELL_KNOWN_DOF && !shapes_defeat(terms, student * budget.u, coverage) {
        return (usual_rule, student);
    }

    let sum = convolve(terms, coverage);
    if is_skewed(budget) {
        return (
            Rule::Centred,
            sum.half_width_about(0.0, coverage) / budget.u,
        );
    }
    match kurtosis_factor(budget, coverage) {
        Ok(k) if shortfall(&sum, k * budget.u, coverage).abs() < SLIGHT_MISS => (Rule::Kurtosis, k),
        _ => (
            Rule::Convolution,
            convolution_factor(&sum, budget.u, coverage),
        ),
    }
}

/// Whether the shapes of the `terms` leave Student's interval, of this `half_width`, too narrow.
/// A t counts as normal here, since the effective degrees of freedom already answer for it.
fn shapes_defeat(terms: &[Distribution], half_width: f64, coverage: f64) -> bool {
    let shapes: Vec<Distribution> = terms
        .iter()
        .map(|&term| match term.shape() {
            Shape::Student { .. } => Distribution::normal(term.scale()),
            _ => term,
        })
        .collect();

    shapes.iter().any(|term| term.shape() != Shape::Normal)
        && shortfall(&convolve(&shapes, coverage), half_width, coverage) > SLIGHT_MISS
}

/// What an interval about zero lacks of the `coverage`, as a share of what may lie outside it.
fn shortfall(sum: &Cumulative, half_width: f64, coverage: f64) -> f64 {
    (coverage - sum.between(-half_width, half_width)) / (1.0 - coverage)
}

/// Whether skewed terms matter to the linearised result. They count whichever way they lean.
pub(super) fn is_skewed(budget: &Budget) -> bool {
    let terms = budget.terms.iter().flatten();
    let skewness = terms.map(|term| term.shape().skewness() * (term.scale() / budget.u).powi(3));
    skewness.sum::<f64>() > SLIGHT_SKEWNESS
}

/// The kurtosis method (Botsiura 2024, eq. 34), or why it does not apply.
pub(super) fn kurtosis_factor(budget: &Budget, coverage: f64) -> Result<f64, &'static str> {
    let Some(fit) = KurtosisFit::for_coverage(coverage) else {
        return Err("It is defined for 95 % and 95.45 % only.");
    };
    if budget.correlated {
        return Err("It needs independent inputs.");
    }
    if is_skewed(budget) {
        return Err("It needs symmetric distributions.");
    }
    let eta = budget.kurtosis;
    if budget.dof <= 4.0 || !eta.is_finite() {
        return Err("There is no kurtosis at 4 degrees of freedom or fewer.");
    }

    if eta <= 0.0 {
        return Ok(fit.cubic * eta.powi(3) + 0.1 * eta + fit.normal);
    }

    // Student's t of the same kurtosis, scaled to unit variance.
    let dof = 6.0 / eta + 4.0;
    Ok(coverage_factor(coverage, dof) * ((3.0 + eta) / (3.0 + 2.0 * eta)).sqrt())
}

/// The coefficients of k = cubic·η³ + 0.1·η + normal, for an excess kurtosis η of zero or less.
struct KurtosisFit {
    cubic: f64,
    normal: f64,
}

impl KurtosisFit {
    fn for_coverage(coverage: f64) -> Option<Self> {
        if (coverage - 0.95).abs() < 1e-9 {
            Some(Self {
                cubic: 0.1085,
                normal: 1.96,
            })
        } else if (coverage - 0.9545).abs() < 1e-6 {
            Some(Self {
                cubic: 0.12,
                normal: 2.0,
            })
        } else {
            None
        }
    }
}

/// The factor of the `sum` of a budget's terms, which is symmetric about zero.
pub(super) fn convolution_factor(sum: &Cumulative, u: f64, coverage: f64) -> f64 {
    let (low, high) = sum.symmetric(coverage);
    (high - low) / 2.0 / u
}
