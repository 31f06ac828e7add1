//! The rules that give a coverage interval, and which of them a result is stated by.

use crate::uncertainty::budget::Budget;
use crate::uncertainty::convolution::convolve;
use crate::uncertainty::monte_carlo::Cumulative;
use crate::uncertainty::statistics::coverage_factor;
use serde::Serialize;

/// With more degrees of freedom than this, u itself is no longer in doubt.
const WELL_KNOWN_DOF: f64 = 1e3;

/// Its serde name, such as `monte_carlo`, is its key in results. Its label is only for people.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Rule {
    Normal,
    Student,
    Kurtosis,
    Convolution,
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
            Self::Johnson => "Johnson",
            Self::MonteCarlo => "Monte Carlo",
            Self::Shortest => "Shortest",
            Self::Given => "Given k",
        }
    }
}

/// The rule by which a result is stated, and its factor: Student's while u itself is in doubt, else
/// the kurtosis method where it applies, else the convolution.
pub fn stated_factor(budget: &Budget, coverage: f64) -> (Rule, f64) {
    let shape_matters = budget.dof > WELL_KNOWN_DOF && budget.kurtosis != 0.0 && budget.u > 0.0;
    if shape_matters {
        if let Ok(k) = kurtosis_factor(budget, coverage) {
            return (Rule::Kurtosis, k);
        }
        if let Some(terms) = &budget.terms {
            let k = convolution_factor(&convolve(terms, coverage), budget.u, coverage);
            return (Rule::Convolution, k);
        }
    }

    let rule = if budget.dof.is_infinite() {
        Rule::Normal
    } else {
        Rule::Student
    };
    (rule, coverage_factor(coverage, budget.dof))
}

/// The kurtosis method (Botsiura 2024, eq. 34), or why it does not apply.
pub(super) fn kurtosis_factor(budget: &Budget, coverage: f64) -> Result<f64, &'static str> {
    let Some(fit) = KurtosisFit::for_coverage(coverage) else {
        return Err("It is defined for 95 % and 95.45 % only.");
    };
    if budget.correlated {
        return Err("It needs independent inputs.");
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
    let (_, high) = sum.symmetric(coverage);
    high / u
}
