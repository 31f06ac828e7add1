//! Where everything goes: the plot area within the picture, and data within the plot area.

use super::{Axis, Bounds, Figure, Layer, Mark, Point, Projection, extent, round_down};
use crate::quantity::rounding;

/// Pixels here are CSS pixels; the painter scales them for the screen.
pub type Pixel = (f64, f64);

pub const FONT_SIZE: f64 = 12.0;
pub const LINE_HEIGHT: f64 = 17.0;
pub const SWATCH: f64 = 22.0;

/// Estimated, since the same layout must serve an SVG with no fonts at hand.
pub fn text_width(text: &str) -> f64 {
    0.58 * FONT_SIZE * text.chars().count() as f64
}

/// What the user has done to the view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// `None` fits the data.
    pub bounds: Option<Bounds>,
    pub yaw: f64,
    pub pitch: f64,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            bounds: None,
            yaw: -0.55,
            pitch: 0.42,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Frame {
    pub size: Pixel,
    /// Left, top, right, bottom.
    pub area: [f64; 4],
    /// What the area shows. In space, these are coordinates on the screen's plane.
    pub bounds: Bounds,
    /// The least and most of the data along each axis.
    pub(super) data: [(f64, f64); 3],
    /// Each named layer's index and place.
    pub(super) legend: Vec<(usize, Pixel)>,
    /// In space: the directions of the screen's right and up.
    screen: Option<[Point; 2]>,
    reversed: [bool; 2],
}

impl Frame {
    pub fn new(figure: &Figure, camera: &Camera, size: Pixel) -> Self {
        let (legend, legend_bottom) = lay_out_legend(figure, size.0);
        let data = [0, 1, 2].map(|axis| data_extent(figure, axis));
        let right = size.0
            - if figure.colour_bar.is_some() {
                84.0
            } else {
                14.0
            };
        let reversed =
            [0, 1].map(|axis| figure.axes[axis].reversed && figure.projection != Projection::Space);
        let area = [58.0, legend_bottom + 8.0, right, size.1 - 42.0];
        let mut frame = Self {
            size,
            area,
            bounds: [0.0; 4],
            data,
            legend,
            screen: None,
            reversed,
        };
        if figure.projection == Projection::Space {
            let ((sin_yaw, cos_yaw), (sin_pitch, cos_pitch)) =
                (camera.yaw.sin_cos(), camera.pitch.sin_cos());
            // Turning about x puts a downward z in place without mirroring the scene.
            let flip = if figure.axes[2].reversed { -1.0 } else { 1.0 };
            let up = [
                sin_yaw * sin_pitch,
                flip * cos_yaw * sin_pitch,
                flip * cos_pitch,
            ];
            frame.screen = Some([[cos_yaw, -flip * sin_yaw, 0.0], up]);
            (frame.area[0], frame.area[3]) = (4.0, size.1 - 4.0);
        }
        frame.bounds = camera.bounds.unwrap_or_else(|| frame.fit(figure));
        if figure.projection == Projection::Chart || figure.projection == Projection::Map {
            let mut trial = frame.clone();
            trial.equalise(figure);
            let widest = trial
                .ticks(&figure.axes[1], 1)
                .iter()
                .map(|tick| text_width(&tick.1))
                .fold(0.0, f64::max);
            frame.area[0] = (widest + 30.0).max(58.0).min(size.0 / 2.5);
        }
        frame.equalise(figure);
        frame
    }

    fn fit(&self, figure: &Figure) -> Bounds {
        if self.screen.is_some() {
            let radius = 0.52
                * self
                    .data
                    .iter()
                    .map(|(low, high)| (high - low).powi(2))
                    .sum::<f64>()
                    .sqrt();
            // The axes' labels need about this many pixels, to the left and below.
            let (width, height) = self.area_size();
            let (left, below) = (2.0 * radius * 44.0 / width, 2.0 * radius * 40.0 / height);
            return [
                -radius - left,
                -0.92 * radius - below,
                radius,
                0.92 * radius,
            ];
        }
        let filled = figure
            .layers
            .iter()
            .any(|layer| layer.framed && matches!(layer.mark, Mark::Field(_)));
        let margin = match figure.projection {
            _ if filled => 0.0,
            _ if figure.follows_view => 0.35,
            Projection::Map => 0.1,
            _ => 0.05,
        };
        let [(left, right), (bottom, top)] =
            [0, 1].map(
                |axis| match (self.data[axis], figure.axes[axis].categories.len()) {
                    ((low, high), 0) => (low - margin * (high - low), high + margin * (high - low)),
                    (_, count) => (-0.6, count as f64 - 0.4),
                },
            );
        [left, bottom, right, top]
    }

    fn equalise(&mut self, figure: &Figure) {
        if figure.projection != Projection::Chart {
            let ([left, bottom, right, top], (width, height)) = (self.bounds, self.area_size());
            let half_grain = ((right - left) / width).max((top - bottom) / height) / 2.0;
            let (x, y) = ((left + right) / 2.0, (bottom + top) / 2.0);
            self.bounds = [
                x - half_grain * width,
                y - half_grain * height,
                x + half_grain * width,
                y + half_grain * height,
            ];
        }
    }

    pub fn area_size(&self) -> Pixel {
        (
            (self.area[2] - self.area[0]).max(10.0),
            (self.area[3] - self.area[1]).max(10.0),
        )
    }

    /// The data in one pixel across.
    pub fn grain(&self) -> f64 {
        (self.bounds[2] - self.bounds[0]) / self.area_size().0
    }

    pub fn pixel(&self, point: Point) -> Pixel {
        let along = |direction: Point| {
            (0..3)
                .map(|at| direction[at] * (point[at] - (self.data[at].0 + self.data[at].1) / 2.0))
                .sum()
        };
        let flat = self
            .screen
            .map_or([point[0], point[1]], |directions| directions.map(along));
        let [across, up] = [0, 1].map(|axis| {
            self.oriented(
                axis,
                (flat[axis] - self.bounds[axis]) / (self.bounds[axis + 2] - self.bounds[axis]),
            )
        });
        (
            self.area[0] + across * self.area_size().0,
            self.area[3] - up * self.area_size().1,
        )
    }

    fn oriented(&self, axis: usize, share: f64) -> f64 {
        if self.reversed[axis] {
            1.0 - share
        } else {
            share
        }
    }

    /// The inverse of [`Self::pixel`], in the coordinates of `bounds`.
    pub fn place(&self, (x, y): Pixel) -> [f64; 2] {
        let shares = [
            (x - self.area[0]) / self.area_size().0,
            (self.area[3] - y) / self.area_size().1,
        ];
        [0, 1].map(|axis| {
            self.bounds[axis]
                + self.oriented(axis, shares[axis]) * (self.bounds[axis + 2] - self.bounds[axis])
        })
    }

    pub fn contains(&self, (x, y): Pixel) -> bool {
        (self.area[0]..=self.area[2]).contains(&x) && (self.area[1]..=self.area[3]).contains(&y)
    }

    /// The bounds after the picture is dragged from one pixel to another.
    pub fn panned(&self, from: Pixel, to: Pixel) -> Bounds {
        let (from, to) = (self.place(from), self.place(to));
        std::array::from_fn(|side| self.bounds[side] + from[side % 2] - to[side % 2])
    }

    /// The bounds `factor` times as wide, with `about` staying in place; unchanged beyond what floats resolve.
    pub fn zoomed(&self, about: Pixel, factor: f64) -> Bounds {
        let fixed = self.place(about);
        let bounds: Bounds = std::array::from_fn(|side| {
            fixed[side % 2] + factor * (self.bounds[side] - fixed[side % 2])
        });
        let usable = |axis: usize| {
            let (span, (low, high)) = (bounds[axis + 2] - bounds[axis], self.data[axis]);
            span > 1e-11 * fixed[axis].abs().max(high - low)
                && span < 1e6 * (high - low).max(self.data[1 - axis].1 - self.data[1 - axis].0)
        };
        if usable(0) && usable(1) {
            bounds
        } else {
            self.bounds
        }
    }

    /// The places and labels of the ticks along the first or second axis.
    pub(super) fn ticks(&self, axis: &Axis, index: usize) -> Vec<(f64, String)> {
        let (low, high) = (self.bounds[index], self.bounds[index + 2]);
        let room = |widest: f64| {
            if index == 0 {
                self.area_size().0 / (widest + 14.0)
            } else {
                self.area_size().1 / 16.0
            }
        };
        if !axis.categories.is_empty() {
            let widest = axis
                .categories
                .iter()
                .map(|name| text_width(name))
                .fold(0.0, f64::max);
            let every = ((high - low - 0.5) / room(widest - 8.0)).ceil().max(1.0) as usize;
            let named = axis
                .categories
                .iter()
                .enumerate()
                .step_by(every)
                .map(|(at, name)| (at as f64, name.clone()));
            return named
                .filter(|tick| (low..=high).contains(&tick.0))
                .collect();
        }
        let labelled = |most: f64| -> Vec<(f64, String)> {
            let (places, step) = ticks(
                low,
                high,
                if axis.logarithmic && high - low > 1.5 {
                    most.min(high - low)
                } else {
                    most
                },
            );
            places
                .into_iter()
                .map(|value| (value, axis.format(value, step)))
                .collect()
        };
        let widest = labelled(8.0)
            .iter()
            .map(|tick| text_width(&tick.1))
            .fold(24.0, f64::max);
        labelled(
            room(widest)
                .min(if index == 0 {
                    10.0
                } else {
                    self.area_size().1 / 32.0
                })
                .max(2.0),
        )
    }
}

impl Axis {
    /// `value`, to the digit of `step`.
    pub fn format(&self, value: f64, step: f64) -> String {
        match self.logarithmic {
            true if value.fract() == 0.0 => rounding::plain(10f64.powf(value)),
            true => rounding::significant(10f64.powf(value), 2),
            false => rounding::at_place(value, rounding::last_place(step, 1)),
        }
    }
}

/// Round values from `low` to `high`, no more than about `most`, and their step.
pub fn ticks(low: f64, high: f64, most: f64) -> (Vec<f64>, f64) {
    let least = (high - low) / most;
    let step = if round_down(least) < least {
        round_down(2.5 * round_down(least))
    } else {
        least
    };
    let first = (low / step).ceil();
    (
        (0..40)
            .map(|at| (first + f64::from(at)) * step)
            .take_while(|&tick| tick <= high)
            .collect(),
        step,
    )
}

fn data_extent(figure: &Figure, axis: usize) -> (f64, f64) {
    let of_layer = |layer: &Layer| match &layer.mark {
        Mark::Lines { paths, .. }
        | Mark::Areas {
            outlines: paths, ..
        } => extent(paths.iter().flatten().map(|point| point[axis])),
        Mark::Dots { points, .. } => extent(points.iter().map(|point| point[axis])),
        Mark::Markers { markers, .. } | Mark::Labels(markers) => {
            extent(markers.iter().map(|marker| marker.at[axis]))
        }
        Mark::Guide { axis: own, value } => extent((*own == axis).then_some(*value)),
        Mark::Field(field) => extent([field.bounds[axis % 2], field.bounds[axis % 2 + 2]]),
    };
    let (low, high) = extent(
        figure
            .layers
            .iter()
            .filter(|layer| layer.framed)
            .map(of_layer)
            .flat_map(<[f64; 2]>::from),
    );
    let least = if figure.projection == Projection::Chart {
        0.01 * low.abs()
    } else {
        0.0
    };
    match high - low {
        span if span > 1e-14 * low.abs() => (low, high),
        0.0.. if least > 0.0 => (low - least, high + least),
        0.0.. => (low - 1e-6, high + 1e-6),
        _ => (0.0, 1.0),
    }
}

fn lay_out_legend(figure: &Figure, width: f64) -> (Vec<(usize, Pixel)>, f64) {
    let (mut places, mut x, mut y) = (Vec::new(), 10.0, 12.0);
    for (index, layer) in figure
        .layers
        .iter()
        .enumerate()
        .filter(|(_, layer)| !layer.legend.is_empty())
    {
        let needed = SWATCH + text_width(&layer.legend);
        if x > 10.0 && x + needed > width {
            (x, y) = (10.0, y + LINE_HEIGHT);
        }
        places.push((index, (x, y)));
        x += needed + 10.0;
    }
    let bottom = if places.is_empty() {
        4.0
    } else {
        y + LINE_HEIGHT / 2.0
    };
    (places, bottom)
}
