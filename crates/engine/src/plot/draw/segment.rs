//! Straight pieces of a line: clipped to the picture, and cut into dashes.

use crate::plot::geometry::Interval;
use crate::plot::pixel::{Pixel, Size};

/// The length of a dash, and that of a dash with its gap, in pixels.
const DASH: f64 = 6.0;
const DASH_PERIOD: f64 = 10.0;

#[derive(Clone, Copy)]
pub struct Segment {
    pub from: Pixel,
    pub to: Pixel,
}

impl Segment {
    pub fn length(&self) -> f64 {
        self.to.distance_to(self.from)
    }

    /// The part within a picture of this size (Liang and Barsky), which keeps far zooms exact and
    /// quick.
    pub fn visible_part(&self, size: Size) -> Option<Self> {
        let across = shares_within(self.from.x, self.to.x, size.width)?;
        let down = shares_within(self.from.y, self.to.y, size.height)?;

        let enter = 0f64.max(across.low).max(down.low);
        let leave = 1f64.min(across.high).min(down.high);
        (enter <= leave).then(|| self.part(enter, leave))
    }

    /// Its dashes, where the line has already `travelled` so many pixels before it.
    pub fn dashes(&self, travelled: f64) -> Vec<Self> {
        let length = self.length();
        let phase = travelled % DASH_PERIOD;
        let starts = (0..)
            .map(|index| f64::from(index) * DASH_PERIOD - phase)
            .take_while(|&start| start < length);

        let mut dashes = Vec::new();
        for start in starts {
            let end = start + DASH;
            if end > 0.0 && length > 0.0 {
                dashes.push(self.part(start.max(0.0) / length, end.min(length) / length));
            }
        }
        dashes
    }

    /// The part between two shares of its length.
    fn part(&self, start: f64, end: f64) -> Self {
        Self {
            from: self.along(start),
            to: self.along(end),
        }
    }

    fn along(&self, share: f64) -> Pixel {
        let Self { from, to } = *self;
        from.moved(share * (to.x - from.x), share * (to.y - from.y))
    }
}

/// The shares of the way from `start` to `end` between which a coordinate lies from 0 to `limit`.
fn shares_within(start: f64, end: f64, limit: f64) -> Option<Interval> {
    let change = end - start;
    if !change.is_finite() {
        return None;
    }
    if change == 0.0 {
        let is_within = (0.0..=limit).contains(&start);
        return is_within.then_some(Interval::new(0.0, 1.0));
    }

    let at_zero = -start / change;
    let at_limit = (limit - start) / change;
    Some(Interval::new(at_zero.min(at_limit), at_zero.max(at_limit)))
}
