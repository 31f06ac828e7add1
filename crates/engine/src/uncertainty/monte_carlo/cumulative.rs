//! A distribution function, linear between points, and the intervals read from it (JCGM 101 7.7).

use crate::uncertainty::statistics::root_between;
use sigmafix_kernels::histogram::Bin;

/// The shortest interval is sought in so many steps of its lower tail.
const SEARCH_STEPS: u32 = 500;

#[derive(Clone, Debug)]
pub struct Cumulative {
    values: Vec<f64>,
    /// The probability below each of the `values`.
    levels: Vec<f64>,
}

impl Cumulative {
    /// Both lists rise and have the same length, at least one.
    pub fn from_points(values: Vec<f64>, levels: Vec<f64>) -> Self {
        Self { values, levels }
    }

    /// From bins in order, of which there is at least one unless an atom is added next.
    pub fn from_bins(bins: impl Iterator<Item = Bin>) -> Self {
        let mut values = Vec::new();
        let mut levels = Vec::new();
        let mut total = 0.0;
        for bin in bins {
            if values.last() != Some(&bin.low) {
                values.push(bin.low);
                levels.push(total);
            }
            total += bin.weight;
            values.push(bin.high);
            levels.push(total);
        }

        for level in &mut levels {
            *level /= total;
        }
        Self { values, levels }
    }

    pub fn shifted(mut self, by: f64) -> Self {
        for value in &mut self.values {
            *value += by;
        }
        self
    }

    /// Gives `value` this `share` of the probability, and scales the rest to make room.
    pub(super) fn add_atom(&mut self, value: f64, share: f64) {
        let below = if self.values.is_empty() {
            0.0
        } else {
            self.below(value)
        };
        let place = self.values.partition_point(|&point| point < value);
        for _ in 0..2 {
            self.values.insert(place, value);
            self.levels.insert(place, below);
        }

        for (index, level) in self.levels.iter_mut().enumerate() {
            *level *= 1.0 - share;
            if index > place {
                *level += share;
            }
        }
    }

    pub fn quantile(&self, p: f64) -> f64 {
        interpolate(&self.levels, &self.values, p)
    }

    pub fn below(&self, value: f64) -> f64 {
        interpolate(&self.values, &self.levels, value)
    }

    /// The probability from `low` to `high`, both included.
    pub fn between(&self, low: f64, high: f64) -> f64 {
        self.below(high.next_up()) - self.below(low)
    }

    /// The ends that leave equal probabilities outside.
    pub fn symmetric(&self, coverage: f64) -> (f64, f64) {
        (
            self.quantile(0.5 - coverage / 2.0),
            self.quantile(0.5 + coverage / 2.0),
        )
    }

    /// The half-width of the interval about `centre` that holds the probability `coverage`.
    pub fn half_width_about(&self, centre: f64, coverage: f64) -> f64 {
        let (low, high) = self.symmetric(coverage);
        let excess = &|half: f64| self.between(centre - half, centre + half) - coverage;
        root_between(excess, 0.0, (centre - low).max(high - centre))
    }

    /// The nearest ends that hold the probability `coverage`.
    pub fn shortest(&self, coverage: f64) -> (f64, f64) {
        let mut best_low = self.quantile(0.0);
        let mut best_high = self.quantile(coverage);

        for step in 1..=SEARCH_STEPS {
            let tail = (1.0 - coverage) * f64::from(step) / f64::from(SEARCH_STEPS);
            let low = self.quantile(tail);
            let high = self.quantile(tail + coverage);
            if high - low < best_high - best_low {
                best_low = low;
                best_high = high;
            }
        }
        (best_low, best_high)
    }
}

/// The line through the points of `xs` and `ys`, which stays level beyond them.
fn interpolate(xs: &[f64], ys: &[f64], x: f64) -> f64 {
    let after = xs.partition_point(|&point| point < x);
    if after == 0 {
        return ys[0];
    }

    let before = after - 1;
    if after == xs.len() {
        return ys[before];
    }
    ys[before] + (ys[after] - ys[before]) * (x - xs[before]) / (xs[after] - xs[before])
}
