//! The axes of a scene in space: a grid under the data, and three scaled edges of their box.

use super::drawing::Drawing;
use super::painter::{Align, Pen};
use super::segment::Segment;
use crate::linear::order_by;
use crate::plot::geometry::{Interval, Point, X, Y, Z};
use crate::plot::palette::Ink;
use crate::plot::pixel::Pixel;
use crate::plot::scale::Scale;

/// An edge gets a tick for every so many pixels of its length, within these limits.
const PIXELS_PER_TICK: f64 = 36.0;
const FEWEST_TICKS: f64 = 1.5;
const MOST_TICKS: f64 = 6.0;
/// An edge that is no more than this share of the longest has no ticks.
const SHORTEST_SCALED_EDGE: f64 = 0.02;

/// Pixels from an edge to the labels of its ticks, and to that of its axis.
const TICK_OFFSET: f64 = 13.0;
const LABEL_OFFSET: f64 = 38.0;
/// Text stands this many times as far to the side of an edge as it would above or below.
const SIDEWAYS_STRETCH: f64 = 1.3;

/// An edge of the box about the data.
struct Edge {
    /// The axis along which it runs.
    axis: usize,
    /// A corner of the box that it passes through.
    corner: Point,
    line: Segment,
    /// Where the middle of the box appears.
    box_middle: Pixel,
}

impl Edge {
    fn centre(&self) -> Pixel {
        self.line.from.halfway_to(self.line.to)
    }

    /// A place on the edge, moved about `offset` pixels away from the box.
    fn outside(&self, place: Pixel, offset: f64) -> Pixel {
        let centre = self.centre();
        let distance = centre.distance_to(self.box_middle).max(1.0);
        place.moved(
            SIDEWAYS_STRETCH * offset * (centre.x - self.box_middle.x) / distance,
            offset * (centre.y - self.box_middle.y) / distance,
        )
    }
}

impl Drawing<'_> {
    pub fn floor(&mut self) {
        let front = self.floor_corner_with_least(&|pixel| -pixel.y);
        let leftmost = self.floor_corner_with_least(&|pixel| pixel.x);

        self.scaled_edge(X, front);
        self.scaled_edge(Y, front);
        self.scaled_edge(Z, leftmost);
    }

    fn floor_corner_with_least(&self, key: &dyn Fn(Pixel) -> f64) -> Point {
        let [x, y, z] = self.frame.data;
        let floor = if self.figure.axes[Z].reversed {
            z.high
        } else {
            z.low
        };
        let corners = [
            [x.low, y.low, floor],
            [x.high, y.low, floor],
            [x.high, y.high, floor],
            [x.low, y.high, floor],
        ];

        let pixels = self.pixels(&corners);
        let order = order_by(corners.len(), &|corner| key(pixels[corner]));
        corners[order[0]]
    }

    fn scaled_edge(&mut self, axis: usize, corner: Point) {
        let data = self.frame.data;
        let edge = Edge {
            axis,
            corner,
            line: self.line_through_box(corner, axis),
            box_middle: self.frame.pixel(data.map(Interval::middle)),
        };

        let longest = data[X].length().max(data[Y].length()).max(data[Z].length());
        if data[axis].length() > SHORTEST_SCALED_EDGE * longest {
            self.edge_ticks(&edge);
        }
        self.painter
            .line(&[edge.line.from, edge.line.to], Pen::AXIS);

        let label = &self.figure.axes[axis].label;
        let anchor = edge.outside(edge.centre(), LABEL_OFFSET);
        self.painter.text(label, anchor, Ink::Text, Align::Centre);
    }

    /// The numbers along an edge and, if it is on the floor, a line of the grid from each.
    fn edge_ticks(&mut self, edge: &Edge) {
        let most = (edge.line.length() / PIXELS_PER_TICK).clamp(FEWEST_TICKS, MOST_TICKS);
        let scale = Scale::within(self.frame.data[edge.axis], most);

        for value in scale.values {
            let tick = with_coordinate(edge.corner, edge.axis, value);
            if edge.axis != Z {
                let other_axis = if edge.axis == X { Y } else { X };
                let line = self.line_through_box(tick, other_axis);
                self.painter.line(&[line.from, line.to], Pen::GRID);
            }

            let label = self.figure.axes[edge.axis].format(value, scale.step);
            let anchor = edge.outside(self.frame.pixel(tick), TICK_OFFSET);
            self.painter.text(&label, anchor, Ink::Muted, Align::Centre);
        }
    }

    /// The line through `point` along `axis`, from one side of the box to the other.
    fn line_through_box(&self, point: Point, axis: usize) -> Segment {
        let Interval { low, high } = self.frame.data[axis];
        Segment {
            from: self.frame.pixel(with_coordinate(point, axis, low)),
            to: self.frame.pixel(with_coordinate(point, axis, high)),
        }
    }
}

fn with_coordinate(mut point: Point, axis: usize, value: f64) -> Point {
    point[axis] = value;
    point
}
