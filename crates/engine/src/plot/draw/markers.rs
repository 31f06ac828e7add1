//! Markers: their symbols now, and their labels for later.

use super::drawing::{Drawing, Label, Placement};
use super::painter::{OPAQUE, Pen};
use crate::plot::layer::{Marker, Symbol};
use crate::plot::palette::Ink;
use crate::plot::pixel::{Pixel, Rectangle};

/// More labels than this in view would hide the picture.
const MOST_LABELS: usize = 60;
/// More markers than this in view are drawn as plain dots.
const MOST_SYMBOLS: usize = 300;

/// Radii, in pixels.
const SYMBOL_RADIUS: f64 = 5.5;
const FIXED_CIRCLE_RADIUS: f64 = 3.0;
const DOT_RADIUS: f64 = 1.5;

/// The rim of paper about a symbol, in pixels.
const HALO: f64 = 1.5;
/// The width of the arms of a cross, in pixels.
const CROSS_WIDTH: f64 = 2.0;

impl<'a> Drawing<'a> {
    pub fn markers(&mut self, markers: &'a [Marker], symbol: Symbol, ink: Ink) {
        let in_view = self.in_view(markers, Placement::BesideSymbol);

        if in_view.len() > MOST_SYMBOLS {
            let centres: Vec<Pixel> = in_view.iter().map(|label| label.anchor).collect();
            self.painter.discs(&centres, DOT_RADIUS, ink, OPAQUE);
        } else {
            let radius = symbol_radius(markers, symbol);
            for label in &in_view {
                self.symbol(symbol, label.anchor, ink, radius);
            }
        }

        self.keep_labels(in_view);
    }

    /// Markers that have no symbol.
    pub fn bare_labels(&mut self, markers: &'a [Marker]) {
        let in_view = self.in_view(markers, Placement::Centred);
        self.keep_labels(in_view);
    }

    /// A label for each marker within the plot area, even if it has no text.
    fn in_view(&self, markers: &'a [Marker], placement: Placement) -> Vec<Label<'a>> {
        markers
            .iter()
            .map(|marker| Label {
                text: &marker.label,
                anchor: self.frame.pixel(marker.place),
                placement,
            })
            .filter(|label| self.frame.area.contains(label.anchor))
            .collect()
    }

    fn keep_labels(&mut self, in_view: Vec<Label<'a>>) {
        if in_view.len() <= MOST_LABELS {
            let with_text = in_view.into_iter().filter(|label| !label.text.is_empty());
            self.labels.extend(with_text);
        }
    }

    pub fn symbol(&mut self, symbol: Symbol, centre: Pixel, ink: Ink, radius: f64) {
        let halo = Pen::solid(Ink::Paper, CROSS_WIDTH + HALO);
        self.shape(symbol, centre, radius + HALO, halo);
        self.shape(symbol, centre, radius, Pen::solid(ink, CROSS_WIDTH));
    }

    /// A cross is drawn with the pen, and the other shapes are filled with its ink.
    fn shape(&mut self, symbol: Symbol, centre: Pixel, radius: f64, pen: Pen) {
        let square =
            Rectangle::between(centre.moved(-radius, -radius), centre.moved(radius, radius));

        match symbol {
            Symbol::Circle => self.painter.discs(&[centre], radius, pen.ink, OPAQUE),
            Symbol::Square => self.painter.rectangle(square, pen.ink, OPAQUE),
            Symbol::Triangle => {
                let corners = [
                    centre.moved(0.0, -1.5 * radius),
                    centre.moved(1.3 * radius, radius),
                    centre.moved(-1.3 * radius, radius),
                ];
                self.painter.polygon(&corners, pen.ink, OPAQUE);
            }
            Symbol::Cross => {
                let [top_left, top_right, bottom_right, bottom_left] = square.corners();
                let arms = [vec![top_left, bottom_right], vec![bottom_left, top_right]];
                self.painter.lines(&arms, pen);
            }
        }
    }
}

/// Circles are smaller than other symbols, unless one of them can be dragged.
fn symbol_radius(markers: &[Marker], symbol: Symbol) -> f64 {
    let can_be_dragged = markers.iter().any(|marker| marker.handle.is_some());
    if symbol == Symbol::Circle && !can_be_dragged {
        FIXED_CIRCLE_RADIUS
    } else {
        SYMBOL_RADIUS
    }
}
