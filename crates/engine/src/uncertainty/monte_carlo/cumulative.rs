//! A distribution function, linear between points, and the intervals read from it (JCGM 101 7.7).

#[derive(Clone, Debug)]
pub struct Cumulative {
    values: Vec<f64>,
    levels: Vec<f64>,
}

impl Cumulative {
    /// Both lists rise and have the same length, at least one.
    pub fn from_points(values: Vec<f64>, levels: Vec<f64>) -> Self {
        Self { values, levels }
    }

    /// From bins in order, each with its edges and a weight. There is at least one.
    pub fn from_bins(bins: impl Iterator<Item = (f64, f64, f64)>) -> Self {
        let (mut values, mut levels, mut total) = (Vec::new(), Vec::new(), 0.0);
        for (low, high, weight) in bins {
            if values.last() != Some(&low) {
                values.push(low);
                levels.push(total);
            }
            total += weight;
            values.push(high);
            levels.push(total);
        }
        levels.iter_mut().for_each(|level| *level /= total);
        Self { values, levels }
    }

    pub fn shifted(mut self, by: f64) -> Self {
        self.values.iter_mut().for_each(|value| *value += by);
        self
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

    pub fn symmetric(&self, coverage: f64) -> (f64, f64) {
        (
            self.quantile(0.5 - coverage / 2.0),
            self.quantile(0.5 + coverage / 2.0),
        )
    }

    pub fn shortest(&self, coverage: f64) -> (f64, f64) {
        const STEPS: u32 = 500;
        let from = |step: u32| {
            let tail = (1.0 - coverage) * f64::from(step) / f64::from(STEPS);
            (self.quantile(tail), self.quantile(tail + coverage))
        };
        (1..=STEPS).map(from).fold(from(0), |best, next| {
            if next.1 - next.0 < best.1 - best.0 {
                next
            } else {
                best
            }
        })
    }
}

fn interpolate(from: &[f64], to: &[f64], x: f64) -> f64 {
    match from.partition_point(|&point| point < x) {
        0 => to[0],
        after if after == from.len() => to[after - 1],
        after => {
            to[after - 1]
                + (to[after] - to[after - 1]) * (x - from[after - 1])
                    / (from[after] - from[after - 1])
        }
    }
}
