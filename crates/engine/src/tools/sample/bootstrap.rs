//! Intervals with the uncertainty of their ends, from resamples of the values.

use super::rules::{Ends, Estimator, Rule};
use crate::uncertainty::statistics::{Moments, standard_deviation};
use serde::Serialize;
use sigmafix_kernels::random::Stream;

pub const RESAMPLES: usize = 200;
/// A share of an interval's width. A curve meets the quantiles only to rounding, which must not
/// drop a value from the count.
const SLACK: f64 = 1e-9;

#[derive(Clone, Copy, Serialize)]
pub struct Interval {
    #[serde(skip)]
    pub rule: Rule,
    pub low: f64,
    pub high: f64,
    pub u_low: f64,
    pub u_high: f64,
    /// The share of the values within it.
    pub holds: f64,
}

/// The ends that one rule gave over the resamples.
struct Replicas {
    rule: Rule,
    lows: Vec<f64>,
    highs: Vec<f64>,
}

/// The interval by each of the `rules`, in their order. One that fails on nearly every resample is
/// left out.
pub fn intervals(sorted: &[f64], rules: &[Rule], coverage: f64, seed: u64) -> Vec<Interval> {
    let estimator = Estimator::new(sorted.len(), coverage);
    let mut by_rule: Vec<Replicas> = rules.iter().map(|&rule| Replicas::new(rule)).collect();

    let mut stream = Stream::new(seed, 0);
    for _ in 0..RESAMPLES {
        let resampled = resample(sorted, &mut stream);
        let moments = Moments::of(&resampled);
        for replicas in &mut by_rule {
            if let Some(ends) = estimator.ends(replicas.rule, &resampled, moments) {
                replicas.lows.push(ends.low);
                replicas.highs.push(ends.high);
            }
        }
    }

    let moments = Moments::of(sorted);
    let mut intervals = Vec::new();
    for replicas in &by_rule {
        if replicas.lows.len() > 1
            && let Some(ends) = estimator.ends(replicas.rule, sorted, moments)
        {
            intervals.push(replicas.interval(ends, sorted));
        }
    }
    intervals
}

impl Replicas {
    fn new(rule: Rule) -> Self {
        Self {
            rule,
            lows: Vec::new(),
            highs: Vec::new(),
        }
    }

    /// `ends` are those of the `sorted` values themselves.
    fn interval(&self, ends: Ends, sorted: &[f64]) -> Interval {
        let slack = SLACK * (ends.high - ends.low);
        let widened = Ends {
            low: ends.low - slack,
            high: ends.high + slack,
        };

        Interval {
            rule: self.rule,
            low: ends.low,
            high: ends.high,
            u_low: standard_deviation(&self.lows),
            u_high: standard_deviation(&self.highs),
            holds: widened.share_of(sorted),
        }
    }
}

/// Drawing how often each value recurs gives the resample already sorted.
fn resample(sorted: &[f64], stream: &mut Stream) -> Vec<f64> {
    let mut repeats = vec![0usize; sorted.len()];
    for _ in 0..sorted.len() {
        repeats[stream.below(sorted.len())] += 1;
    }

    let mut resampled = Vec::with_capacity(sorted.len());
    for (&value, count) in sorted.iter().zip(repeats) {
        resampled.resize(resampled.len() + count, value);
    }
    resampled
}
