//! Lays out the legend in lines along the top of the picture.

use super::figure::Figure;
use super::pixel::{Pixel, text_width};

/// Pixels from the start of an entry to its text, which hold a sample of its mark.
pub const SWATCH: f64 = 22.0;

const FIRST_PLACE: Pixel = Pixel::new(10.0, 12.0);
const LINE_HEIGHT: f64 = 17.0;
const ENTRY_GAP: f64 = 10.0;
/// Where a legend with no entries ends.
const BOTTOM_IF_EMPTY: f64 = 4.0;

#[derive(Clone, Debug)]
pub struct Legend {
    pub entries: Vec<Entry>,
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// The index of the layer that it names.
    pub layer: usize,
    /// Its left end, halfway up its line.
    pub place: Pixel,
}

impl Legend {
    /// An entry for each named layer, in a picture of this `width`.
    pub fn new(figure: &Figure, width: f64) -> Self {
        let mut entries = Vec::new();
        let mut place = FIRST_PLACE;
        for (index, layer) in figure.layers.iter().enumerate() {
            if layer.legend.is_empty() {
                continue;
            }

            let needed = SWATCH + text_width(&layer.legend);
            let starts_line = place.x == FIRST_PLACE.x;
            if !starts_line && place.x + needed > width {
                place = Pixel::new(FIRST_PLACE.x, place.y + LINE_HEIGHT);
            }

            entries.push(Entry {
                layer: index,
                place,
            });
            place.x += needed + ENTRY_GAP;
        }
        Self { entries }
    }

    pub fn bottom(&self) -> f64 {
        match self.entries.last() {
            Some(last) => last.place.y + LINE_HEIGHT / 2.0,
            None => BOTTOM_IF_EMPTY,
        }
    }
}
