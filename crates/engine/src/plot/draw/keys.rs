//! The keys to a figure: its legend and its colour bar.

use super::drawing::Drawing;
use super::painter::{Align, Pen};
use super::surface::Image;
use crate::plot::colour_bar::ColourBar;
use crate::plot::layer::{Layer, Mark, Symbol};
use crate::plot::legend::SWATCH;
use crate::plot::palette::{Ink, viridis};
use crate::plot::pixel::{Pixel, Rectangle};
use crate::quantity::rounding;

/// The sample of a mark in the legend, in pixels.
const SAMPLE_LENGTH: f64 = 16.0;
const SAMPLE_HALF_HEIGHT: f64 = 5.0;
const THINNEST_SAMPLE: f64 = 1.5;
const THICKEST_SAMPLE: f64 = 3.0;
const SAMPLE_SYMBOL_RADIUS: f64 = 4.0;
const SAMPLE_DOT_RADIUS: f64 = 2.5;
/// The sample of an area is at least this opaque.
const FAINTEST_SAMPLE: f64 = 0.25;

/// Pixels from the plot area to the colour bar, and from there to its right side and its numbers.
const BAR_GAP: f64 = 8.0;
const BAR_WIDTH: f64 = 10.0;
const BAR_TO_NUMBERS: f64 = 14.0;
/// Pixels from the picture's bottom to the bar, at least, and from its right edge to the bar's
/// label.
const BAR_CLEARANCE: f64 = 14.0;
const BAR_LABEL_INSET: f64 = 10.0;
const BAR_SHADES: i32 = 64;
/// The significant digits of the bar's numbers, at most.
const BAR_DIGITS: usize = 6;

impl Drawing<'_> {
    pub fn legend(&mut self) {
        for entry in &self.frame.legend.entries {
            let layer = &self.figure.layers[entry.layer];
            self.sample(layer, entry.place);

            let anchor = entry.place.moved(SWATCH, 0.0);
            self.painter
                .text(&layer.legend, anchor, Ink::Text, Align::Left);
        }
    }

    /// A sample of the layer's mark, to the right of `start`.
    fn sample(&mut self, layer: &Layer, start: Pixel) {
        let ink = layer.ink;
        let middle = start.moved(SAMPLE_LENGTH / 2.0, 0.0);
        let end = start.moved(SAMPLE_LENGTH, 0.0);

        match layer.mark {
            Mark::Lines { width, dashed, .. } => {
                let width = f64::from(width).clamp(THINNEST_SAMPLE, THICKEST_SAMPLE);
                self.painter.line(&[start, end], Pen { ink, width, dashed });
            }
            Mark::Guide { .. } => self.painter.line(&[start, end], Pen::guide(ink)),
            Mark::Areas { opacity, .. } => {
                let patch = Rectangle::between(
                    start.moved(0.0, -SAMPLE_HALF_HEIGHT),
                    end.moved(0.0, SAMPLE_HALF_HEIGHT),
                );
                let opacity = f64::from(opacity).max(FAINTEST_SAMPLE);
                self.painter.rectangle(patch, ink, opacity);
            }
            Mark::Markers { symbol, .. } => self.symbol(symbol, middle, ink, SAMPLE_SYMBOL_RADIUS),
            Mark::Dots { .. } | Mark::Labels(_) | Mark::Field(_) => {
                self.symbol(Symbol::Circle, middle, ink, SAMPLE_DOT_RADIUS);
            }
        }
    }

    pub fn colour_bar(&mut self, bar: &ColourBar) {
        let area = self.frame.area;
        let picture = self.frame.size;
        let left = area.right + BAR_GAP;
        let strip = Rectangle {
            left,
            top: area.top,
            right: left + BAR_WIDTH,
            bottom: area.bottom.min(picture.height - BAR_CLEARANCE),
        };
        self.painter.image(strip, &all_shades());

        for tick in bar.ticks() {
            let number = rounding::plain(rounding::to_digits(tick, BAR_DIGITS));
            let anchor = Pixel {
                x: strip.left + BAR_TO_NUMBERS,
                y: strip.bottom - bar.share(tick) * strip.height(),
            };
            self.painter.text(&number, anchor, Ink::Muted, Align::Left);
        }

        let anchor = Pixel::new(picture.width - BAR_LABEL_INSET, strip.centre().y);
        self.painter
            .text(&bar.label, anchor, Ink::Text, Align::Upright);
    }
}

/// One column of the scale's colours, with the highest at the top.
fn all_shades() -> Image {
    let cells = (0..BAR_SHADES)
        .rev()
        .map(|shade| Some(viridis(f64::from(shade) / f64::from(BAR_SHADES - 1))))
        .collect();
    Image {
        cells,
        columns: 1,
        smooth: true,
    }
}
