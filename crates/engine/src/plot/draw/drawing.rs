//! A figure while it is being drawn. The files beside this one each add a part of the picture.

use super::painter::Painter;
use crate::plot::figure::Figure;
use crate::plot::frame::Frame;
use crate::plot::geometry::{Point, X, xy};
use crate::plot::pixel::Pixel;

pub struct Drawing<'a> {
    pub painter: Painter<'a>,
    pub figure: &'a Figure,
    pub frame: &'a Frame,
    /// Kept until last so that nothing covers them.
    pub labels: Vec<Label<'a>>,
}

/// The text of a marker that is in view.
#[derive(Clone, Copy)]
pub struct Label<'a> {
    pub text: &'a str,
    /// Where its marker is.
    pub anchor: Pixel,
    pub placement: Placement,
}

#[derive(Clone, Copy)]
pub enum Placement {
    BesideSymbol,
    Centred,
}

impl Drawing<'_> {
    pub fn pixels(&self, points: &[Point]) -> Vec<Pixel> {
        points
            .iter()
            .map(|&point| self.frame.pixel(point))
            .collect()
    }

    /// The ends of a line right across the plot, at `value` on the x or the y axis.
    pub fn line_across(&self, axis: usize, value: f64) -> Vec<Pixel> {
        let [left, bottom, right, top] = self.frame.bounds;
        let ends = if axis == X {
            [xy(value, bottom), xy(value, top)]
        } else {
            [xy(left, value), xy(right, value)]
        };
        self.pixels(&ends)
    }
}
