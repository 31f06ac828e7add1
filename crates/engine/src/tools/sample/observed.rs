//! Intervals that hold a given share of observed values, by several rules, each with its bootstrap uncertainty.

use crate::diagnostic::Result;
use crate::uncertainty::johnson::{Curve, Family};
use crate::uncertainty::statistics::{
    Moments, coverage_factor, normal_quantile, sample_quantile, sort, standard_deviation,
};
use serde::Serialize;
use sigmafix_kernels::random::Stream;

pub const RESAMPLES: usize = 200;
/// Four parameters cannot be told from fewer values, or fewer distinct ones.
pub const FEWEST_FOR_A_CURVE: usize = 8;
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

#[derive(Clone, Copy, Serialize)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
    pub u_low: f64,
    pub u_high: f64,
    /// The share of the values within it.
    pub holds: f64,
}

pub struct Observed {
    pub sorted: Vec<f64>,
    pub moments: Moments,
    /// By the place on the β₁–β₂ plane.
    pub family: Family,
    pub through_quantiles: Option<Curve>,
    pub through_all: Option<Curve>,
    pub intervals: Vec<(Rule, Interval)>,
    /// Whether the sample has values beyond both ends of the interval.
    pub reaches_tails: bool,
    pub heavily_tied: bool,
}

/// The order statistics that are fitted and plotted, and their normal scores (Blom 1958).
pub fn order_statistics(sorted: &[f64], most: usize) -> (Vec<f64>, Vec<f64>) {
    let (count, kept) = (sorted.len(), sorted.len().min(most));
    let ranks = (0..kept).map(|at| (2 * at as u64 + 1) * count as u64 / (2 * kept as u64));
    ranks
        .map(|rank| {
            (
                sorted[rank as usize],
                normal_quantile((rank as f64 + 0.625) / (count as f64 + 0.25)),
            )
        })
        .unzip()
}

pub fn share_within(sorted: &[f64], (low, high): (f64, f64)) -> f64 {
    sorted
        .partition_point(|&value| value <= high)
        .saturating_sub(sorted.partition_point(|&value| value < low)) as f64
        / sorted.len() as f64
}

pub fn four_quantile_curve(sorted: &[f64], coverage: f64) -> Result<Curve> {
    Curve::through_quantiles(&|p| sample_quantile(sorted, p), coverage)
}

fn all_values_curve(sorted: &[f64], family: Family) -> Result<Curve> {
    let (values, scores) = order_statistics(sorted, MOST_FITTED);
    Curve::through_order_statistics(&values, &scores, family)
}

impl Observed {
    /// There are at least three values, not all equal.
    pub fn new(mut sorted: Vec<f64>, coverage: f64, seed: u64) -> Self {
        sort(&mut sorted);
        let (moments, count) = (Moments::of(&sorted), sorted.len());
        let runs: Vec<usize> = sorted.chunk_by(|a, b| a == b).map(<[f64]>::len).collect();
        let heavily_tied = count >= FEWEST_FOR_A_CURVE
            && (runs.len() < FEWEST_FOR_A_CURVE.min(count / 2 + 1)
                || runs.iter().any(|&run| 2 * run > count));
        let (smooth, reaches_tails) = (
            count >= FEWEST_FOR_A_CURVE && !heavily_tied,
            count as f64 * (1.0 - coverage) >= 2.0 - 1e-9,
        );
        let family = Family::from_moments(moments.skewness.powi(2), moments.kurtosis + 3.0);
        let mut observed = Self {
            through_quantiles: (smooth && reaches_tails)
                .then(|| four_quantile_curve(&sorted, coverage).ok())
                .flatten(),
            through_all: smooth
                .then(|| all_values_curve(&sorted, family).ok())
                .flatten(),
            intervals: Vec::new(),
            sorted,
            moments,
            family,
            reaches_tails,
            heavily_tied,
        };
        observed.bootstrap(coverage, seed);
        observed
    }

    fn bootstrap(&mut self, coverage: f64, seed: u64) {
        let count = self.sorted.len() as f64;
        let (normal, prediction) = (
            normal_quantile(0.5 + coverage / 2.0),
            coverage_factor(coverage, count - 1.0) * (1.0 + 1.0 / count).sqrt(),
        );
        let ends = |sorted: &[f64]| {
            let moments = Moments::of(sorted);
            let about_mean =
                |k: f64| Some((moments.mean - k * moments.sd, moments.mean + k * moments.sd));
            let quantiles = (
                sample_quantile(sorted, 0.5 - coverage / 2.0),
                sample_quantile(sorted, 0.5 + coverage / 2.0),
            );
            let family = Family::from_moments(moments.skewness.powi(2), moments.kurtosis + 3.0);
            [
                (Rule::Normal, about_mean(normal)),
                (Rule::Student, about_mean(prediction)),
                (Rule::Quantiles, self.reaches_tails.then_some(quantiles)),
                (
                    Rule::Johnson,
                    self.through_quantiles.map(|_| {
                        four_quantile_curve(sorted, coverage)
                            .map_or(quantiles, |curve| curve.interval(coverage))
                    }),
                ),
                (
                    Rule::JohnsonAll,
                    self.through_all
                        .and_then(|_| all_values_curve(sorted, family).ok())
                        .map(|curve| curve.interval(coverage)),
                ),
            ]
        };
        let mut stream = Stream::new(seed, 0);
        let replicas: Vec<_> = (0..RESAMPLES)
            .map(|_| ends(&resample(&self.sorted, &mut stream)))
            .collect();
        let interval = |(at, (rule, own)): (usize, (Rule, Option<(f64, f64)>))| {
            let ((low, high), (lows, highs)): (_, (Vec<f64>, Vec<f64>)) = (
                own?,
                replicas.iter().filter_map(|replica| replica[at].1).unzip(),
            );
            // The curve meets the quantiles only to rounding, which must not drop a value from the count.
            let slack = 1e-9 * (high - low);
            let holds = share_within(&self.sorted, (low - slack, high + slack));
            (lows.len() > 1).then(|| {
                (
                    rule,
                    Interval {
                        low,
                        high,
                        u_low: standard_deviation(&lows),
                        u_high: standard_deviation(&highs),
                        holds,
                    },
                )
            })
        };
        self.intervals = ends(&self.sorted)
            .into_iter()
            .enumerate()
            .filter_map(interval)
            .collect();
    }

    pub fn curve(&self) -> Option<Curve> {
        self.through_quantiles.or(self.through_all)
    }

    /// The interval to report. A curve fitted to a sample that does not reach the tails covers too little, so such
    /// a sample gets Student's.
    pub fn stated(&self) -> (Rule, Interval) {
        let find = |wanted: Rule| self.intervals.iter().find(|own| own.0 == wanted).copied();
        find(Rule::Johnson)
            .or(find(Rule::Quantiles))
            .unwrap_or(self.intervals[1])
    }
}

/// Drawing how often each value recurs gives the resample already sorted.
fn resample(sorted: &[f64], stream: &mut Stream) -> Vec<f64> {
    let mut repeats = vec![0usize; sorted.len()];
    (0..sorted.len()).for_each(|_| repeats[stream.below(sorted.len())] += 1);
    sorted
        .iter()
        .zip(repeats)
        .flat_map(|(&value, repeats)| std::iter::repeat_n(value, repeats))
        .collect()
}
