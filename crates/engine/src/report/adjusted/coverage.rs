//! The factors that turn standard uncertainties into stated intervals and regions.

use crate::study::Settings;
use crate::uncertainty::region::estimated_region_factor;
use crate::uncertainty::statistics::{coverage_factor, student_cdf};

/// A probability is shown to no more decimals than this, and never as certain.
const MOST_DECIMALS: f64 = 6.0;

/// The interval of one coordinate.
pub struct Expansion {
    pub k: f64,
    /// The probability that it really holds.
    pub coverage: f64,
}

impl Expansion {
    /// By the study's own k if it has one. `dof` is infinite unless the residuals set the scale.
    pub fn new(settings: &Settings, dof: f64) -> Self {
        match settings.coverage_factor {
            Some(k) => Self {
                k,
                coverage: rounded(2.0 * student_cdf(k, dof) - 1.0),
            },
            None => Self {
                k: coverage_factor(settings.coverage, dof),
                coverage: settings.coverage,
            },
        }
    }
}

/// To a tenth of a per cent, or to two digits of what is left outside: 95.4 % and 99.73 %.
fn rounded(coverage: f64) -> f64 {
    let decimals = (1.0 - (1.0 - coverage).log10().floor()).clamp(3.0, MOST_DECIMALS);
    let steps = 10f64.powi(decimals as i32);
    (steps * coverage).round().min(steps - 1.0) / steps
}

/// How many times its standard ellipsoid a point's region is. That depends on the number of
/// directions in which the point is free.
#[derive(Clone, Copy)]
pub struct RegionFactors {
    by_rank: [f64; 3],
}

impl RegionFactors {
    pub fn new(coverage: f64, dof: f64) -> Self {
        Self {
            by_rank: [1, 2, 3].map(|rank| estimated_region_factor(coverage, rank, dof)),
        }
    }

    pub(super) fn of_rank(self, rank: usize) -> f64 {
        self.by_rank[rank.max(1) - 1]
    }
}
