//! The grid and the axes of a chart or a map.

use super::drawing::Drawing;
use super::painter::{Align, Pen};
use crate::plot::axis::Tick;
use crate::plot::geometry::{X, Y, xy};
use crate::plot::palette::Ink;
use crate::plot::pixel::{Pixel, text_width};

/// Pixels from the plot area to the labels of the ticks, and to that of the x axis.
const X_TICKS_BELOW: f64 = 12.0;
const Y_TICKS_LEFT: f64 = 6.0;
const X_LABEL_BELOW: f64 = 30.0;
/// Pixels from the picture's left edge to the label of the y axis.
const Y_LABEL_INSET: f64 = 11.0;

impl Drawing<'_> {
    pub fn grid(&mut self) {
        for axis in [X, Y] {
            let ticks = self.frame.ticks(self.figure, axis);
            let lines: Vec<Vec<Pixel>> = ticks
                .iter()
                .map(|tick| self.line_across(axis, tick.value))
                .collect();
            self.painter.lines(&lines, Pen::GRID);
        }
    }

    pub fn axes(&mut self) {
        let area = self.frame.area;
        let [top_left, _, bottom_right, bottom_left] = area.corners();
        self.painter
            .line(&[top_left, bottom_left, bottom_right], Pen::AXIS);

        for tick in self.frame.ticks(self.figure, X) {
            self.x_tick(&tick);
        }
        for tick in self.frame.ticks(self.figure, Y) {
            self.y_tick(&tick);
        }

        let [x_axis, y_axis, _] = &self.figure.axes;
        let below = Pixel::new(area.centre().x, area.bottom + X_LABEL_BELOW);
        let beside = Pixel::new(Y_LABEL_INSET, area.centre().y);
        self.painter
            .text(&x_axis.label, below, Ink::Text, Align::Centre);
        self.painter
            .text(&y_axis.label, beside, Ink::Text, Align::Upright);
    }

    fn x_tick(&mut self, tick: &Tick) {
        let on_axis = self.frame.pixel(xy(tick.value, self.frame.shown(Y).low));
        let last_that_fits = self.frame.size.width - text_width(&tick.label) / 2.0;
        let anchor = Pixel {
            x: on_axis.x.min(last_that_fits),
            y: self.frame.area.bottom + X_TICKS_BELOW,
        };
        self.painter
            .text(&tick.label, anchor, Ink::Muted, Align::Centre);
    }

    fn y_tick(&mut self, tick: &Tick) {
        let on_axis = self.frame.pixel(xy(self.frame.shown(X).low, tick.value));
        let anchor = Pixel::new(self.frame.area.left - Y_TICKS_LEFT, on_axis.y);
        self.painter
            .text(&tick.label, anchor, Ink::Muted, Align::Right);
    }
}
