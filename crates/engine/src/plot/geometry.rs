//! Points, ranges and outlines in the coordinates of the data.

use crate::linear::Vector;
use std::f64::consts::TAU;

/// The third coordinate matters only in space.
pub type Point = [f64; 3];

/// Least x, least y, most x, most y.
pub type Bounds = [f64; 4];

/// The places of the axes in a [`Point`], and in anything else that is listed by axis.
pub const X: usize = 0;
pub const Y: usize = 1;
pub const Z: usize = 2;

/// The straight pieces that stand for a curve.
const CURVE_PIECES: usize = 200;

/// A stretch of one axis.
#[derive(Clone, Copy, Debug)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    /// The [`extent`] of the values.
    pub fn spanning(values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = extent(values);
        Self { low, high }
    }

    /// What `bounds` cover of the x or the y axis.
    pub fn of_bounds(bounds: Bounds, axis: usize) -> Self {
        let [left, bottom, right, top] = bounds;
        if axis == X {
            Self::new(left, right)
        } else {
            Self::new(bottom, top)
        }
    }

    pub fn about(middle: f64, half_length: f64) -> Self {
        Self::new(middle - half_length, middle + half_length)
    }

    /// Longer by `margin` at each end.
    pub fn widened(self, margin: f64) -> Self {
        Self::new(self.low - margin, self.high + margin)
    }

    pub fn length(self) -> f64 {
        self.high - self.low
    }

    pub fn middle(self) -> f64 {
        (self.low + self.high) / 2.0
    }

    pub fn contains(self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    /// Where `value` lies: 0 at the low end, and 1 at the high.
    pub fn share(self, value: f64) -> f64 {
        (value - self.low) / self.length()
    }

    /// The inverse of [`Self::share`].
    pub fn value(self, share: f64) -> f64 {
        self.low + share * self.length()
    }
}

pub fn bounds_of(x: Interval, y: Interval) -> Bounds {
    [x.low, y.low, x.high, y.high]
}

pub fn xy(x: f64, y: f64) -> Point {
    [x, y, 0.0]
}

/// `count` + 1 evenly spaced values from `low` to `high`.
pub fn steps(low: f64, high: f64, count: usize) -> impl Iterator<Item = f64> {
    (0..=count).map(move |step| low + (high - low) * step as f64 / count as f64)
}

/// The graph of `function` from `low` to `high`.
pub fn curve(low: f64, high: f64, function: &dyn Fn(f64) -> f64) -> Vec<Point> {
    steps(low, high, CURVE_PIECES)
        .map(|x| xy(x, function(x)))
        .collect()
}

/// The closed outline of the ellipse with these semi-axes.
pub fn ellipse(centre: Vector, [first, second]: [Vector; 2], corners: usize) -> Vec<Point> {
    steps(0.0, TAU, corners)
        .map(|turn| (centre + first * turn.cos() + second * turn.sin()).into())
        .collect()
}

/// The least and the most of the finite values; infinite if there are none.
pub fn extent(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let mut low = f64::INFINITY;
    let mut high = f64::NEG_INFINITY;
    for value in values {
        if value.is_finite() {
            low = low.min(value);
            high = high.max(value);
        }
    }
    (low, high)
}
