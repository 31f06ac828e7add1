//! The labels of markers, each on a patch of paper where there is room for it.

use super::drawing::{Drawing, Label, Placement};
use super::painter::Align;
use crate::plot::palette::Ink;
use crate::plot::pixel::{Pixel, Rectangle, text_width};

/// A patch is this many pixels wider than its text.
const PADDING: f64 = 4.0;
const HALF_HEIGHT: f64 = 7.0;
const PATCH_OPACITY: f64 = 0.75;

/// Pixels from the centre of a symbol to the near end of its label: sideways, and up or down.
const ASIDE: f64 = 8.0;
const RISE: f64 = 10.0;

impl Drawing<'_> {
    /// Later layers win where labels would overlap.
    pub fn labels(&mut self) {
        let mut taken = Vec::new();
        for label in self.labels.iter().rev() {
            let width = text_width(label.text) + PADDING;
            let Some(patch) = self.free_patch(label, width, &taken) else {
                continue;
            };

            let centre = Pixel::new(patch.left + width / 2.0, patch.top + HALF_HEIGHT);
            self.painter.rectangle(patch, Ink::Paper, PATCH_OPACITY);
            self.painter
                .text(label.text, centre, Ink::Text, Align::Centre);
            taken.push(patch);
        }
    }

    /// The first of the label's places that is not taken, and does not pass the area's right edge.
    fn free_patch(&self, label: &Label, width: f64, taken: &[Rectangle]) -> Option<Rectangle> {
        let Pixel { x, y } = label.anchor;
        let left_ends: &[Pixel] = match label.placement {
            Placement::BesideSymbol => &[
                Pixel::new(x + ASIDE, y - RISE),
                Pixel::new(x - ASIDE - width, y - RISE),
                Pixel::new(x + ASIDE, y + RISE),
            ],
            Placement::Centred => &[Pixel::new(x - width / 2.0, y)],
        };

        for left_end in left_ends {
            let patch = Rectangle::between(
                left_end.moved(0.0, -HALF_HEIGHT),
                left_end.moved(width, HALF_HEIGHT),
            );
            let is_taken = taken.iter().any(|other| patch.overlaps(other));
            if patch.right <= self.frame.area.right && !is_taken {
                return Some(patch);
            }
        }
        None
    }
}
