//! Figures as data. Tools describe them; [`draw`] puts one on any plotters back end, so the canvas and an exported
//! SVG share their code.

mod draw;
pub mod field;
mod frame;
mod painter;
mod palette;
mod probe;

pub use draw::{draw, to_svg};
pub use frame::{Camera, Frame};
pub use painter::Surface;
pub use palette::{Ink, Theme};

use crate::linear::Vector;
use serde::{Deserialize, Serialize};

/// The third coordinate matters only in space.
pub type Point = [f64; 3];

/// Least x, least y, most x, most y.
pub type Bounds = [f64; 4];

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Projection {
    Chart,
    /// Equal scales on both axes.
    Map,
    /// Three axes at equal scales, rotatable.
    Space,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    pub label: String,
    /// Coordinates are powers of ten.
    pub logarithmic: bool,
    /// Names for the positions 0, 1, 2, …
    pub categories: Vec<String>,
    /// It runs the other way: downwards, or to the left.
    pub reversed: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ColourBar {
    pub label: String,
    pub low: f64,
    pub high: f64,
    pub logarithmic: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Symbol {
    Circle,
    Triangle,
    Square,
    Cross,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Marker {
    pub at: Point,
    pub label: String,
    /// Set if it can be dragged: what the tool calls it.
    pub handle: Option<String>,
}

impl Marker {
    pub fn new(at: impl Into<Point>, label: &str) -> Self {
        Self {
            at: at.into(),
            label: label.into(),
            handle: None,
        }
    }

    pub fn draggable(self, handle: String) -> Self {
        Self {
            handle: Some(handle),
            ..self
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Mark {
    Lines {
        paths: Vec<Vec<Point>>,
        width: f32,
        dashed: bool,
    },
    Areas {
        outlines: Vec<Vec<Point>>,
        opacity: f32,
    },
    /// With `values`, each dot takes its colour from the colour bar.
    Dots {
        points: Vec<Point>,
        radius: f32,
        opacity: f32,
        values: Vec<f32>,
    },
    Markers {
        symbol: Symbol,
        markers: Vec<Marker>,
    },
    /// Text alone.
    Labels(Vec<Marker>),
    /// A line right across the plot, at `value` on the given axis.
    Guide {
        axis: usize,
        value: f64,
    },
    Field(field::Field),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layer {
    pub mark: Mark,
    pub ink: Ink,
    pub legend: String,
    /// Whether the first view must take it in.
    pub framed: bool,
}

impl Layer {
    pub fn named(&mut self, legend: impl Into<String>) -> &mut Self {
        self.legend = legend.into();
        self
    }

    pub fn unframed(&mut self) -> &mut Self {
        self.framed = false;
        self
    }

    pub fn dashed(&mut self) -> &mut Self {
        if let Mark::Lines { dashed, .. } = &mut self.mark {
            *dashed = true;
        }
        self
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Figure {
    pub id: String,
    pub title: String,
    /// What it shows, in words: the caption, and the text equivalent for a screen reader.
    pub caption: String,
    /// What can be done with it. Shown on the page, and not on paper.
    pub hint: String,
    pub projection: Projection,
    pub axes: [Axis; 3],
    pub layers: Vec<Layer>,
    pub colour_bar: Option<ColourBar>,
    /// Set if a click picks a place: the handle that it moves.
    pub pick: Option<String>,
    /// The view's key that selects a marker by its label on a click.
    pub select: Option<String>,
    /// Its field is computed for the bounds in view, which the page reports under the figure's id.
    pub follows_view: bool,
    /// Shown at half width where there is room.
    pub small: bool,
}

impl Figure {
    pub fn new(
        id: &str,
        title: impl Into<String>,
        projection: Projection,
        labels: &[&str],
    ) -> Self {
        let axis = |at: usize| Axis {
            label: labels.get(at).copied().unwrap_or("").into(),
            ..Axis::default()
        };
        Self {
            id: id.into(),
            title: title.into(),
            caption: String::new(),
            hint: String::new(),
            projection,
            axes: [0, 1, 2].map(axis),
            layers: Vec::new(),
            colour_bar: None,
            pick: None,
            select: None,
            follows_view: false,
            small: false,
        }
    }

    pub fn add(&mut self, ink: Ink, mark: Mark) -> &mut Layer {
        self.layers.push_mut(Layer {
            mark,
            ink,
            legend: String::new(),
            framed: true,
        })
    }

    pub fn lines(&mut self, ink: Ink, width: f32, paths: Vec<Vec<Point>>) -> &mut Layer {
        self.add(
            ink,
            Mark::Lines {
                paths,
                width,
                dashed: false,
            },
        )
    }

    pub fn line(&mut self, ink: Ink, path: Vec<Point>) -> &mut Layer {
        self.lines(ink, 2.0, vec![path])
    }

    pub fn areas(&mut self, ink: Ink, opacity: f32, outlines: Vec<Vec<Point>>) -> &mut Layer {
        self.add(ink, Mark::Areas { outlines, opacity })
    }

    /// Monte Carlo trials, or other points too many to tell apart.
    pub fn cloud(&mut self, ink: Ink, points: Vec<Point>) -> &mut Layer {
        self.add(
            ink,
            Mark::Dots {
                points,
                radius: 1.0,
                opacity: 0.4,
                values: Vec::new(),
            },
        )
    }

    pub fn dots(&mut self, ink: Ink, points: Vec<Point>) -> &mut Layer {
        let radius = if points.len() > 200 { 1.5 } else { 3.5 };
        self.add(
            ink,
            Mark::Dots {
                points,
                radius,
                opacity: 1.0,
                values: Vec::new(),
            },
        )
    }

    pub fn markers(&mut self, ink: Ink, symbol: Symbol, markers: Vec<Marker>) -> &mut Layer {
        self.add(ink, Mark::Markers { symbol, markers })
    }

    pub fn guide(&mut self, ink: Ink, axis: usize, value: f64) -> &mut Layer {
        self.add(ink, Mark::Guide { axis, value })
    }

    /// Points with a vertical bar of the given half-length.
    pub fn error_bars(&mut self, ink: Ink, bars: &[(f64, f64, f64)]) -> &mut Layer {
        self.lines(
            ink,
            1.5,
            bars.iter()
                .map(|&(x, y, half)| vec![xy(x, y - half), xy(x, y + half)])
                .collect(),
        );
        self.dots(ink, bars.iter().map(|&(x, y, _)| xy(x, y)).collect())
    }

    pub fn captioned(self, caption: impl Into<String>) -> Self {
        Self {
            caption: caption.into(),
            ..self
        }
    }

    pub fn hinted(self, hint: &str) -> Self {
        Self {
            hint: hint.into(),
            ..self
        }
    }

    pub fn small(self) -> Self {
        Self {
            small: true,
            ..self
        }
    }
}

pub fn xy(x: f64, y: f64) -> Point {
    [x, y, 0.0]
}

/// `count` + 1 evenly spaced values from `low` to `high`.
pub fn steps(low: f64, high: f64, count: usize) -> impl Iterator<Item = f64> {
    (0..=count).map(move |step| low + (high - low) * step as f64 / count as f64)
}

pub fn curve(low: f64, high: f64, function: &dyn Fn(f64) -> f64) -> Vec<Point> {
    steps(low, high, 200).map(|x| xy(x, function(x))).collect()
}

/// The closed outline of the ellipse with these semi-axes.
pub fn ellipse(centre: Vector, [first, second]: [Vector; 2], corners: usize) -> Vec<Point> {
    steps(0.0, std::f64::consts::TAU, corners)
        .map(|turn| (centre + first * turn.cos() + second * turn.sin()).into())
        .collect()
}

/// The least and the most of the finite values; infinite if there are none.
pub fn extent(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let finite = values.into_iter().filter(|value| value.is_finite());
    finite.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
        (low.min(value), high.max(value))
    })
}

/// The largest of 1, 2 or 5 times a power of ten that is not above `x`.
pub fn round_down(x: f64) -> f64 {
    let power = 10f64.powf((x.log10() + 1e-12).floor());
    power
        * [5.0, 2.0]
            .into_iter()
            .find(|&step| step * power <= x * (1.0 + 1e-12))
            .unwrap_or(1.0)
}

/// A round magnification at which a semi-axis of `largest` takes about a twelfth of a scene of this `size`.
pub fn magnification(size: f64, largest: f64) -> f64 {
    if largest > 0.0 {
        round_down((size / 12.0 / largest).max(1.0))
    } else {
        1.0
    }
}
