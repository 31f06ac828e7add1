//! The scale on which values become colours.

use super::geometry::Interval;
use super::scale::Scale;
use serde::{Deserialize, Serialize};

/// Values whose ratio is above this get a logarithmic bar.
const LOGARITHMIC_RATIO: f64 = 20.0;
/// A logarithmic bar whose ends have a ratio below this still has evenly spaced ticks.
const NARROW_RATIO: f64 = 4.0;
/// One whose ends have a ratio above this has ticks only at powers of ten.
const WIDE_RATIO: f64 = 300.0;
const MOST_EVEN_TICKS: f64 = 5.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ColourBar {
    pub label: String,
    pub low: f64,
    pub high: f64,
    pub logarithmic: bool,
}

impl ColourBar {
    /// A bar that spans `values`; logarithmic if they are positive and differ more than twentyfold.
    pub fn spanning(label: impl Into<String>, values: &[f32]) -> Self {
        let mut range = range_of(values);
        if range.low > range.high {
            range = Interval::new(0.0, 1.0);
        }

        Self {
            label: label.into(),
            low: range.low,
            high: range.high,
            logarithmic: range.low > 0.0 && range.high > LOGARITHMIC_RATIO * range.low,
        }
    }

    /// Where `value` lies along the bar, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        if self.high <= self.low {
            0.5
        } else if self.logarithmic {
            (value.max(self.low) / self.low).ln() / (self.high / self.low).ln()
        } else {
            self.range().share(value)
        }
    }

    /// The values that are labelled.
    pub fn ticks(&self) -> Vec<f64> {
        if self.high <= self.low {
            vec![self.low]
        } else if !self.logarithmic || self.high < NARROW_RATIO * self.low {
            Scale::within(self.range(), MOST_EVEN_TICKS).values
        } else if self.high > WIDE_RATIO * self.low {
            self.ticks_in_each_decade(&[1.0])
        } else {
            self.ticks_in_each_decade(&[1.0, 2.0, 5.0])
        }
    }

    fn ticks_in_each_decade(&self, multiples: &[f64]) -> Vec<f64> {
        let first_power = self.low.log10().floor() as i32;
        let last_power = self.high.log10().ceil() as i32;

        let mut ticks = Vec::new();
        for power in first_power..=last_power {
            for multiple in multiples {
                let tick = multiple * 10f64.powi(power);
                if self.range().contains(tick) {
                    ticks.push(tick);
                }
            }
        }
        ticks
    }

    fn range(&self) -> Interval {
        Interval::new(self.low, self.high)
    }
}

/// From the least to the most of the finite values.
pub fn range_of(values: &[f32]) -> Interval {
    Interval::spanning(values.iter().map(|&value| f64::from(value)))
}
