//! An axis, and the ticks for which it has room.

use super::geometry::Interval;
use super::pixel::text_width;
use super::scale::Scale;
use crate::quantity::rounding;
use serde::{Deserialize, Serialize};

/// Pixels between the labels of a horizontal axis.
const LABEL_GAP: f64 = 14.0;
/// Names may stand this many pixels closer together than numbers.
const NAMES_CLOSER_BY: f64 = 8.0;
/// A number is given at least this many pixels.
const NARROWEST_NUMBER: f64 = 24.0;
/// Pixels for each label of a vertical axis.
const LABEL_HEIGHT: f64 = 16.0;
/// Pixels from one number to the next on a vertical axis, at least.
const NUMBER_SPACING: f64 = 32.0;
const MOST_NUMBERS_ACROSS: f64 = 10.0;
const FEWEST_NUMBERS: f64 = 2.0;
/// So many numbers are tried first, to learn how wide they are.
const TRIAL_NUMBERS: f64 = 8.0;
/// A logarithmic axis that shows more decades than this has ticks only at powers of ten.
const FEW_DECADES: f64 = 1.5;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    pub label: String,
    /// Coordinates are powers of ten.
    pub logarithmic: bool,
    /// Names for the positions 0, 1, 2, …
    pub categories: Vec<String>,
    /// It runs the other way: downwards, or to the left.
    pub reversed: bool,
}

pub struct Tick {
    pub value: f64,
    pub label: String,
}

/// Which way an axis runs in the picture, and for how many pixels.
#[derive(Clone, Copy)]
pub enum Room {
    Horizontal(f64),
    Vertical(f64),
}

impl Room {
    /// How many labels of this width fit.
    fn labels(self, width: f64) -> f64 {
        match self {
            Self::Horizontal(length) => length / (width + LABEL_GAP),
            Self::Vertical(length) => length / LABEL_HEIGHT,
        }
    }

    /// How many numbers of this width to show.
    fn numbers(self, width: f64) -> f64 {
        let most = match self {
            Self::Horizontal(_) => MOST_NUMBERS_ACROSS,
            Self::Vertical(length) => length / NUMBER_SPACING,
        };
        self.labels(width).min(most).max(FEWEST_NUMBERS)
    }
}

impl Axis {
    /// `value`, to the digit of `step`.
    pub fn format(&self, value: f64, step: f64) -> String {
        if !self.logarithmic {
            rounding::at_place(value, rounding::last_place(step, 1))
        } else if value.fract() == 0.0 {
            rounding::plain(10f64.powf(value))
        } else {
            rounding::significant(10f64.powf(value), 2)
        }
    }

    /// The ticks within the `shown` part of the axis.
    pub(super) fn ticks(&self, shown: Interval, room: Room) -> Vec<Tick> {
        if !self.categories.is_empty() {
            return self.named_ticks(shown, room);
        }

        let trial = self.numbered_ticks(shown, TRIAL_NUMBERS);
        let width = widest_label(&trial).max(NARROWEST_NUMBER);
        self.numbered_ticks(shown, room.numbers(width))
    }

    /// Every category, or every second or third if they do not all fit.
    fn named_ticks(&self, shown: Interval, room: Room) -> Vec<Tick> {
        let widths = self.categories.iter().map(|name| text_width(name));
        let fitting = room.labels(widths.fold(0.0, f64::max) - NAMES_CLOSER_BY);
        let stride = ((shown.length() - 0.5) / fitting).ceil().max(1.0) as usize;

        let mut ticks = Vec::new();
        for (index, name) in self.categories.iter().enumerate().step_by(stride) {
            let value = index as f64;
            if shown.contains(value) {
                let label = name.clone();
                ticks.push(Tick { value, label });
            }
        }
        ticks
    }

    fn numbered_ticks(&self, shown: Interval, mut most: f64) -> Vec<Tick> {
        if self.logarithmic && shown.length() > FEW_DECADES {
            most = most.min(shown.length());
        }

        let Scale { values, step } = Scale::within(shown, most);
        values
            .into_iter()
            .map(|value| Tick {
                value,
                label: self.format(value, step),
            })
            .collect()
    }
}

/// In pixels; zero if there are no ticks.
pub fn widest_label(ticks: &[Tick]) -> f64 {
    let widths = ticks.iter().map(|tick| text_width(&tick.label));
    widths.fold(0.0, f64::max)
}
