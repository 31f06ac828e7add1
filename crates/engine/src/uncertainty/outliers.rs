//! Finds the few values that stand apart from all the others.
//!
//! Grubbs's test alone would fire on most skewed or heavy-tailed samples. So there must also be a
//! gap, and unless it is gross, the others must show no such tail.

use super::statistics::{Moments, sample_quantile, sort, student_quantile};
use crate::linear::order_by;

/// Fewer others than this say too little about their scatter.
const FEWEST_OTHERS: usize = 3;
/// Outliers hide each other, so several are tested together: one for so many values.
const VALUES_FOR_EACH_SUSPECT: usize = 10;
const MOST_SUSPECTS: usize = 3;
/// Beyond a gross gap there may be more: one for so many values.
const VALUES_FOR_EACH_GROSS_SUSPECT: usize = 4;
const MOST_GROSS_SUSPECTS: usize = 20;
/// Of Grubbs's test, on both sides together. ISO 5725-2 speaks of an outlier at this level.
const SIGNIFICANCE: f64 = 0.01;
/// A suspect is so many times as far from the median as the furthest of the others.
const CLEAR_GAP: f64 = 1.5;
/// Even a tail that falls as the third power leaves such a gap in under 2 % of samples.
const GROSS_GAP: f64 = 4.0;
/// In standard errors. Normal values have more skewness, or more kurtosis, in 5 % of samples.
const NORMAL_SHAPE: f64 = 1.65;

/// Their places among the `values`, the furthest first.
pub fn outliers(values: &[f64]) -> Vec<usize> {
    let mut sorted = values.to_vec();
    sort(&mut sorted);
    let median = sample_quantile(&sorted, 0.5);

    let mut order = order_by(values.len(), &|index| -(values[index] - median).abs());
    let deviations: Vec<f64> = order.iter().map(|&index| values[index] - median).collect();

    let most = (values.len() / VALUES_FOR_EACH_SUSPECT).clamp(1, MOST_SUSPECTS);
    let most_gross = (values.len() / VALUES_FOR_EACH_GROSS_SUSPECT).clamp(1, MOST_GROSS_SUSPECTS);
    let count = (1..=most_gross).rev().find(|&count| {
        let least_gap = if count <= most { CLEAR_GAP } else { GROSS_GAP };
        stands_apart(
            deviations[count - 1],
            &deviations[count..],
            median,
            least_gap,
        )
    });
    order.truncate(count.unwrap_or(0));
    order
}

/// All are counted from the `median`, and the furthest of the `others` is first.
fn stands_apart(suspect: f64, others: &[f64], median: f64, least_gap: f64) -> bool {
    if others.len() < FEWEST_OTHERS {
        return false;
    }
    // Beside values that are all equal, a suspect may be one step of a display away.
    if others[0] == 0.0 {
        return median != 0.0 && (suspect / median).abs() > GROSS_GAP;
    }
    let gap = (suspect / others[0]).abs();
    if gap < least_gap {
        return false;
    }

    let n = others.len() as f64;
    let moments = Moments::of(others);
    let t = student_quantile(1.0 - SIGNIFICANCE / 2.0 / (n + 1.0), n - 1.0);
    let is_far = (suspect - moments.mean).abs() > t * moments.sd * (1.0 + 1.0 / n).sqrt();
    is_far && (gap > GROSS_GAP || !has_long_tail(moments, n, suspect.signum()))
}

/// Whether `n` values reach further to this `side` than normal ones would.
fn has_long_tail(moments: Moments, n: f64, side: f64) -> bool {
    let skewness_variance = 6.0 * (n - 2.0) / ((n + 1.0) * (n + 3.0));
    let kurtosis_mean = -6.0 / (n + 1.0);
    let kurtosis_variance =
        24.0 * n * (n - 2.0) * (n - 3.0) / ((n + 1.0).powi(2) * (n + 3.0) * (n + 5.0));

    side * moments.skewness > NORMAL_SHAPE * skewness_variance.sqrt()
        || moments.kurtosis - kurtosis_mean > NORMAL_SHAPE * kurtosis_variance.sqrt()
}
