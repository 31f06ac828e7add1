//! The data: each layer by its kind of mark.

use super::drawing::Drawing;
use super::painter::Pen;
use super::surface::Image;
use crate::plot::field::Field;
use crate::plot::geometry::{Point, xy};
use crate::plot::layer::{Layer, Mark};
use crate::plot::palette::{Rgb, viridis};
use crate::plot::pixel::{Pixel, Rectangle};

/// A few dozen shades look continuous, and can be drawn a shade at a time.
const DOT_SHADES: usize = 48;

impl<'a> Drawing<'a> {
    pub fn layer(&mut self, layer: &'a Layer) {
        let ink = layer.ink;
        match layer.mark {
            Mark::Lines {
                ref paths,
                width,
                dashed,
            } => {
                let width = width.into();
                self.lines(paths, Pen { ink, width, dashed });
            }
            Mark::Areas {
                ref outlines,
                opacity,
            } => {
                for outline in outlines {
                    let outline = self.pixels(outline);
                    self.painter.polygon(&outline, ink, opacity.into());
                }
            }
            Mark::Dots {
                ref points,
                radius,
                opacity,
                ref values,
            } => {
                if values.is_empty() {
                    let centres = self.pixels(points);
                    self.painter
                        .discs(&centres, radius.into(), ink, opacity.into());
                } else {
                    self.shaded_dots(points, values, radius.into(), opacity.into());
                }
            }
            Mark::Markers {
                symbol,
                ref markers,
            } => self.markers(markers, symbol, ink),
            Mark::Labels(ref markers) => self.bare_labels(markers),
            Mark::Guide { axis, value } => {
                let line = self.line_across(axis, value);
                self.painter.lines(&[line], Pen::guide(ink));
            }
            Mark::Field(ref field) => self.field(field),
        }
    }

    fn lines(&mut self, paths: &[Vec<Point>], pen: Pen) {
        let paths: Vec<Vec<Pixel>> = paths.iter().map(|path| self.pixels(path)).collect();
        self.painter.lines(&paths, pen);
    }

    /// Dots in the colours of their values. One with no value is left out.
    fn shaded_dots(&mut self, points: &[Point], values: &[f32], radius: f64, opacity: f64) {
        let bar = self.figure.colour_bar.as_ref();
        let last_shade = (DOT_SHADES - 1) as f64;

        let mut centres_by_shade = vec![Vec::new(); DOT_SHADES];
        for (&point, &value) in points.iter().zip(values) {
            if value.is_finite() {
                let share = bar.map_or(0.0, |bar| bar.share(value.into()));
                let shade = (share.clamp(0.0, 1.0) * last_shade).round() as usize;
                centres_by_shade[shade].push(self.frame.pixel(point));
            }
        }

        for (shade, centres) in centres_by_shade.iter().enumerate() {
            let colour = viridis(shade as f64 / last_shade);
            self.painter
                .coloured_discs(centres, radius, colour, opacity);
        }
    }

    fn field(&mut self, field: &Field) {
        let [left, bottom, right, top] = field.bounds;
        let top_left = self.frame.pixel(xy(left, top));
        let bottom_right = self.frame.pixel(xy(right, bottom));

        let from_the_top = field.values.chunks(field.columns).rev().flatten();
        let image = Image {
            cells: from_the_top.map(|&value| self.colour_of(value)).collect(),
            columns: field.columns,
            smooth: field.smooth,
        };
        self.painter
            .image(Rectangle::between(top_left, bottom_right), &image);
    }

    fn colour_of(&self, value: f32) -> Option<Rgb> {
        let bar = self.figure.colour_bar.as_ref()?;
        value.is_finite().then(|| viridis(bar.share(value.into())))
    }
}
