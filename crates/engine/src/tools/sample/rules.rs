//! The rules that give an interval for single values from a sorted sample.

use crate::diagnostic::Result;
use crate::uncertainty::johnson::{Curve, Family};
use crate::uncertainty::statistics::{Moments, coverage_factor, normal_quantile, sample_quantile};
use serde::Serialize;

/// The fit to all order statistics uses at most this many, evenly spread by rank.
const MOST_FITTED: usize = 120;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Rule {
    Normal,
    Student,
    Quantiles,
    Johnson,
    JohnsonAll,
}

impl Rule {
    pub fn label(self) -> &'static str {
        match self {
            Self::Normal => "Normal rule",
            Self::Student => "Student (prediction)",
            Self::Quantiles => "Sample quantiles",
            Self::Johnson => "Johnson, four quantiles",
            Self::JohnsonAll => "Johnson, all values",
        }
    }
}

/// Applies the rules to samples of one size, at one coverage.
pub struct Estimator {
    coverage: f64,
    normal_factor: f64,
    prediction_factor: f64,
}

impl Estimator {
    pub fn new(count: usize, coverage: f64) -> Self {
        let count = count as f64;
        let student = coverage_factor(coverage, count - 1.0);
        Self {
            coverage,
            normal_factor: normal_factor(coverage),
            prediction_factor: student * (1.0 + 1.0 / count).sqrt(),
        }
    }

    /// The interval by this `rule`, from the `sorted` values and their `moments`; `None` if its
    /// curve does not fit.
    pub fn ends(&self, rule: Rule, sorted: &[f64], moments: Moments) -> Option<Ends> {
        let coverage = self.coverage;
        Some(match rule {
            Rule::Normal => Ends::about_mean(moments, self.normal_factor),
            Rule::Student => Ends::about_mean(moments, self.prediction_factor),
            Rule::Quantiles => Ends::of_quantiles(sorted, coverage),
            Rule::Johnson => match four_quantile_curve(sorted, coverage) {
                Ok(curve) => Ends::of_curve(&curve, coverage),
                // The curve would have passed through them.
                Err(_) => Ends::of_quantiles(sorted, coverage),
            },
            Rule::JohnsonAll => {
                let curve = all_values_curve(sorted, Betas::of(moments).family()).ok()?;
                Ends::of_curve(&curve, coverage)
            }
        })
    }
}

pub fn normal_factor(coverage: f64) -> f64 {
    normal_quantile(0.5 + coverage / 2.0)
}

#[derive(Clone, Copy)]
pub struct Ends {
    pub low: f64,
    pub high: f64,
}

impl Ends {
    /// The mean, plus and minus `factor` standard deviations.
    pub fn about_mean(moments: Moments, factor: f64) -> Self {
        let reach = factor * moments.sd;
        Self {
            low: moments.mean - reach,
            high: moments.mean + reach,
        }
    }

    fn of_quantiles(sorted: &[f64], coverage: f64) -> Self {
        Self {
            low: sample_quantile(sorted, 0.5 - coverage / 2.0),
            high: sample_quantile(sorted, 0.5 + coverage / 2.0),
        }
    }

    pub fn of_curve(curve: &Curve, coverage: f64) -> Self {
        let (low, high) = curve.interval(coverage);
        Self { low, high }
    }

    /// The share of the values that lie between the ends, or on them.
    pub fn share_of(self, sorted: &[f64]) -> f64 {
        let up_to_high = sorted.partition_point(|&value| value <= self.high);
        let below_low = sorted.partition_point(|&value| value < self.low);
        up_to_high.saturating_sub(below_low) as f64 / sorted.len() as f64
    }
}

/// A place on the β₁–β₂ plane.
#[derive(Clone, Copy)]
pub struct Betas {
    /// The squared skewness.
    pub beta1: f64,
    /// The kurtosis, which is 3 for a normal distribution.
    pub beta2: f64,
}

impl Betas {
    pub fn of(moments: Moments) -> Self {
        Self {
            beta1: moments.skewness.powi(2),
            beta2: moments.kurtosis + 3.0,
        }
    }

    pub fn family(self) -> Family {
        Family::from_moments(self.beta1, self.beta2)
    }
}

/// The order statistics that are fitted and plotted.
pub struct OrderStatistics {
    pub values: Vec<f64>,
    /// The normal score of each (Blom 1958).
    pub scores: Vec<f64>,
}

impl OrderStatistics {
    /// At most so many of the values, evenly spread by rank.
    pub fn of(sorted: &[f64], most: usize) -> Self {
        let count = sorted.len() as u64;
        let kept = sorted.len().min(most);

        let mut values = Vec::with_capacity(kept);
        let mut scores = Vec::with_capacity(kept);
        for slice in 0..kept as u64 {
            let rank = (2 * slice + 1) * count / (2 * kept as u64);
            let level = (rank as f64 + 0.625) / (count as f64 + 0.25);
            values.push(sorted[rank as usize]);
            scores.push(normal_quantile(level));
        }
        Self { values, scores }
    }
}

pub fn four_quantile_curve(sorted: &[f64], coverage: f64) -> Result<Curve> {
    Curve::through_quantiles(&|p| sample_quantile(sorted, p), coverage)
}

pub fn all_values_curve(sorted: &[f64], family: Family) -> Result<Curve> {
    let fitted = OrderStatistics::of(sorted, MOST_FITTED);
    Curve::through_order_statistics(&fitted.values, &fitted.scores, family)
}
