//! Where everything goes: the plot area within the picture, and data within the plot area.

use super::axis::{Room, Tick, widest_label};
use super::camera::{Camera, Screen};
use super::figure::{Figure, Projection};
use super::fit;
use super::geometry::{Bounds, Interval, Point, X, Y, Z, bounds_of};
use super::legend::Legend;
use super::pixel::{Pixel, Rectangle, Size};

/// Margins about the plot area, in pixels.
const BELOW_LEGEND: f64 = 8.0;
const LEFT_MARGIN: f64 = 58.0;
const BOTTOM_MARGIN: f64 = 42.0;
const RIGHT_MARGIN: f64 = 14.0;
const COLOUR_BAR_MARGIN: f64 = 84.0;
/// To the left of and below a scene in space, whose axes are within the area.
const SCENE_MARGIN: f64 = 4.0;

/// What the left margin needs besides the labels of its ticks, in pixels.
const BESIDE_TICK_LABELS: f64 = 30.0;
/// The picture is at least this many times as wide as its left margin.
const LEFT_MARGINS_IN_WIDTH: f64 = 2.5;
/// However small the picture, the plot area is taken to have this many pixels each way.
const LEAST_AREA_SIDE: f64 = 10.0;

/// The narrowest and the widest view, relative to the size of the data.
const NARROWEST_VIEW: f64 = 1e-11;
const WIDEST_VIEW: f64 = 1e6;

/// The layout of a figure in a picture of some size, as a camera sees it.
#[derive(Clone, Debug)]
pub struct Frame {
    /// Of the whole picture.
    pub size: Size,
    /// The part of the picture that shows data.
    pub area: Rectangle,
    /// What the area shows. In space, these are coordinates on the screen's plane.
    pub bounds: Bounds,
    /// The least and most of the data along each axis.
    pub(super) data: [Interval; 3],
    pub(super) legend: Legend,
    /// Only in space.
    screen: Option<Screen>,
    /// Whether x runs to the left, and whether y runs down.
    reversed: [bool; 2],
}

impl Frame {
    pub fn new(figure: &Figure, camera: &Camera, size: Size) -> Self {
        let is_in_space = figure.projection == Projection::Space;
        let data = [X, Y, Z].map(|axis| fit::data_range(figure, axis));
        let legend = Legend::new(figure, size.width);
        let area = plot_area(figure, &legend, size);
        let bounds = camera
            .bounds
            .unwrap_or_else(|| fit::first_bounds(figure, data, usable_size(&area)));

        let mut frame = Self {
            size,
            area,
            bounds,
            data,
            legend,
            screen: is_in_space.then(|| Screen::new(camera, &figure.axes[Z], data)),
            reversed: [X, Y].map(|axis| figure.axes[axis].reversed && !is_in_space),
        };
        if !is_in_space {
            frame.area.left = frame.left_margin(figure);
        }
        frame.equalise_scales(figure);
        frame
    }

    /// Wide enough for the labels of the y axis.
    fn left_margin(&self, figure: &Figure) -> f64 {
        let mut trial = self.clone();
        trial.equalise_scales(figure);

        let needed = widest_label(&trial.ticks(figure, Y)) + BESIDE_TICK_LABELS;
        let most = self.size.width / LEFT_MARGINS_IN_WIDTH;
        needed.max(LEFT_MARGIN).min(most)
    }

    /// Widens the bounds of a map or a scene until a pixel is as much across as it is up.
    fn equalise_scales(&mut self, figure: &Figure) {
        if figure.projection == Projection::Chart {
            return;
        }

        let Size { width, height } = self.area_size();
        let half_grain = self.grain().max(self.vertical_grain()) / 2.0;
        self.bounds = bounds_of(
            Interval::about(self.shown(X).middle(), half_grain * width),
            Interval::about(self.shown(Y).middle(), half_grain * height),
        );
    }

    pub fn area_size(&self) -> Size {
        usable_size(&self.area)
    }

    /// What the area shows of the x or the y axis.
    pub(super) fn shown(&self, axis: usize) -> Interval {
        Interval::of_bounds(self.bounds, axis)
    }

    /// The data in one pixel across.
    pub fn grain(&self) -> f64 {
        self.shown(X).length() / self.area_size().width
    }

    /// The data in one pixel up.
    pub fn vertical_grain(&self) -> f64 {
        self.shown(Y).length() / self.area_size().height
    }

    /// The ticks along the x or the y axis.
    pub(super) fn ticks(&self, figure: &Figure, axis: usize) -> Vec<Tick> {
        let room = if axis == X {
            Room::Horizontal(self.area_size().width)
        } else {
            Room::Vertical(self.area_size().height)
        };
        figure.axes[axis].ticks(self.shown(axis), room)
    }

    /// Where `point` appears in the picture.
    pub fn pixel(&self, point: Point) -> Pixel {
        let [x, y] = match &self.screen {
            Some(screen) => screen.project(point),
            None => [point[X], point[Y]],
        };
        let across = self.oriented(X, self.shown(X).share(x));
        let up = self.oriented(Y, self.shown(Y).share(y));

        let Size { width, height } = self.area_size();
        Pixel {
            x: self.area.left + across * width,
            y: self.area.bottom - up * height,
        }
    }

    /// The inverse of [`Self::pixel`], in the coordinates of `bounds`.
    pub fn place(&self, pixel: Pixel) -> [f64; 2] {
        let Size { width, height } = self.area_size();
        let across = (pixel.x - self.area.left) / width;
        let up = (self.area.bottom - pixel.y) / height;

        [
            self.shown(X).value(self.oriented(X, across)),
            self.shown(Y).value(self.oriented(Y, up)),
        ]
    }

    /// A share of the way along an axis, counted from the other end if it is reversed.
    fn oriented(&self, axis: usize, share: f64) -> f64 {
        if self.reversed[axis] {
            1.0 - share
        } else {
            share
        }
    }

    /// The bounds after the picture is dragged from one pixel to another.
    pub fn panned(&self, from: Pixel, to: Pixel) -> Bounds {
        let from = self.place(from);
        let to = self.place(to);

        let [x, y] = [X, Y].map(|axis| {
            let Interval { low, high } = self.shown(axis);
            Interval::new(low + from[axis] - to[axis], high + from[axis] - to[axis])
        });
        bounds_of(x, y)
    }

    /// The bounds `factor` times as wide, with `about` staying in place; unchanged beyond what
    /// floats resolve.
    pub fn zoomed(&self, about: Pixel, factor: f64) -> Bounds {
        let [x, y] = self.place(about);
        match (
            self.zoomed_axis(X, x, factor),
            self.zoomed_axis(Y, y, factor),
        ) {
            (Some(across), Some(up)) => bounds_of(across, up),
            _ => self.bounds,
        }
    }

    /// `None` if it would show too little or too much.
    fn zoomed_axis(&self, axis: usize, fixed: f64, factor: f64) -> Option<Interval> {
        let shown = self.shown(axis);
        let zoomed = Interval {
            low: fixed + factor * (shown.low - fixed),
            high: fixed + factor * (shown.high - fixed),
        };

        let narrowest = NARROWEST_VIEW * fixed.abs().max(self.data[axis].length());
        let widest = WIDEST_VIEW * self.data[X].length().max(self.data[Y].length());
        (narrowest < zoomed.length() && zoomed.length() < widest).then_some(zoomed)
    }
}

/// The picture without its margins, before the left one is fitted to its labels.
fn plot_area(figure: &Figure, legend: &Legend, size: Size) -> Rectangle {
    let mut area = Rectangle {
        left: LEFT_MARGIN,
        top: legend.bottom() + BELOW_LEGEND,
        right: size.width - RIGHT_MARGIN,
        bottom: size.height - BOTTOM_MARGIN,
    };

    if figure.colour_bar.is_some() {
        area.right = size.width - COLOUR_BAR_MARGIN;
    }
    if figure.projection == Projection::Space {
        area.left = SCENE_MARGIN;
        area.bottom = size.height - SCENE_MARGIN;
    }
    area
}

fn usable_size(area: &Rectangle) -> Size {
    Size {
        width: area.width().max(LEAST_AREA_SIDE),
        height: area.height().max(LEAST_AREA_SIDE),
    }
}
