//! Round numbers, for ticks and magnifications.

use super::geometry::Interval;

/// A number that falls short of a round one by this share has only been rounded.
const ROUNDING: f64 = 1e-12;
/// No scale has more ticks than this, whatever its step.
const MOST_TICKS: i32 = 40;
/// So many of the largest magnified semi-axis would span the scene.
const SEMI_AXES_IN_SCENE: f64 = 12.0;

/// Evenly spaced round values.
pub struct Scale {
    pub values: Vec<f64>,
    pub step: f64,
}

impl Scale {
    /// No more than about `most` values within `range`.
    pub fn within(range: Interval, most: f64) -> Self {
        let step = round_up(range.length() / most);
        let first = (range.low / step).ceil();
        let values = (0..MOST_TICKS)
            .map(|index| (first + f64::from(index)) * step)
            .take_while(|&value| value <= range.high)
            .collect();
        Self { values, step }
    }
}

/// The largest of 1, 2 or 5 times a power of ten that is not above `x`.
pub fn round_down(x: f64) -> f64 {
    let power = 10f64.powf((x.log10() + ROUNDING).floor());
    let multiple = [5.0, 2.0]
        .into_iter()
        .find(|&multiple| multiple * power <= x * (1.0 + ROUNDING))
        .unwrap_or(1.0);
    power * multiple
}

/// The smallest of 1, 2 or 5 times a power of ten that is not below `x`.
fn round_up(x: f64) -> f64 {
    let below = round_down(x);
    if below < x {
        // Each round number is at most 2.5 times the one before.
        round_down(2.5 * below)
    } else {
        x
    }
}

/// A round magnification at which a semi-axis of `largest` takes about a twelfth of a scene of this
/// `size`.
pub fn magnification(size: f64, largest: f64) -> f64 {
    if largest > 0.0 {
        round_down((size / SEMI_AXES_IN_SCENE / largest).max(1.0))
    } else {
        1.0
    }
}
