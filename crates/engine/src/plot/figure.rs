//! A figure, and the words in which a tool builds one.

use super::axis::Axis;
use super::colour_bar::ColourBar;
use super::geometry::{Point, X, Y, Z, xy};
use super::layer::{Layer, Mark, Marker, Symbol};
use super::palette::Ink;
use serde::{Deserialize, Serialize};

/// Widths of lines and radii of dots, in pixels.
const LINE_WIDTH: f32 = 2.0;
const ERROR_BAR_WIDTH: f32 = 1.5;
const DOT_RADIUS: f32 = 3.5;
const CROWDED_DOT_RADIUS: f32 = 1.5;
const CLOUD_RADIUS: f32 = 1.0;

const CLOUD_OPACITY: f32 = 0.4;
/// More dots than this are a crowd, and are drawn smaller.
const MOST_LARGE_DOTS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Projection {
    Chart,
    /// Equal scales on both axes.
    Map,
    /// Three axes at equal scales, rotatable.
    Space,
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
    /// An empty figure. The `labels` are those of the x, y and z axes, as far as it has them.
    pub fn new(
        id: &str,
        title: impl Into<String>,
        projection: Projection,
        labels: &[&str],
    ) -> Self {
        Self {
            id: id.into(),
            title: title.into(),
            caption: String::new(),
            hint: String::new(),
            projection,
            axes: labelled_axes(labels),
            layers: Vec::new(),
            colour_bar: None,
            pick: None,
            select: None,
            follows_view: false,
            small: false,
        }
    }

    /// Adds a layer over those that are there.
    pub fn add(&mut self, ink: Ink, mark: Mark) -> &mut Layer {
        self.layers.push_mut(Layer {
            mark,
            ink,
            legend: String::new(),
            framed: true,
        })
    }

    pub fn lines(&mut self, ink: Ink, width: f32, paths: Vec<Vec<Point>>) -> &mut Layer {
        let lines = Mark::Lines {
            paths,
            width,
            dashed: false,
        };
        self.add(ink, lines)
    }

    pub fn line(&mut self, ink: Ink, path: Vec<Point>) -> &mut Layer {
        self.lines(ink, LINE_WIDTH, vec![path])
    }

    pub fn areas(&mut self, ink: Ink, opacity: f32, outlines: Vec<Vec<Point>>) -> &mut Layer {
        self.add(ink, Mark::Areas { outlines, opacity })
    }

    /// Monte Carlo trials, or other points too many to tell apart.
    pub fn cloud(&mut self, ink: Ink, points: Vec<Point>) -> &mut Layer {
        let cloud = Mark::Dots {
            points,
            radius: CLOUD_RADIUS,
            opacity: CLOUD_OPACITY,
            values: Vec::new(),
        };
        self.add(ink, cloud)
    }

    pub fn dots(&mut self, ink: Ink, points: Vec<Point>) -> &mut Layer {
        let radius = if points.len() > MOST_LARGE_DOTS {
            CROWDED_DOT_RADIUS
        } else {
            DOT_RADIUS
        };
        let dots = Mark::Dots {
            points,
            radius,
            opacity: 1.0,
            values: Vec::new(),
        };
        self.add(ink, dots)
    }

    pub fn markers(&mut self, ink: Ink, symbol: Symbol, markers: Vec<Marker>) -> &mut Layer {
        self.add(ink, Mark::Markers { symbol, markers })
    }

    pub fn guide(&mut self, ink: Ink, axis: usize, value: f64) -> &mut Layer {
        self.add(ink, Mark::Guide { axis, value })
    }

    /// Points with a vertical bar, each given as x, y and the bar's half-length.
    pub fn error_bars(&mut self, ink: Ink, bars: &[(f64, f64, f64)]) -> &mut Layer {
        let mut strokes = Vec::new();
        let mut centres = Vec::new();
        for &(x, y, half_length) in bars {
            strokes.push(vec![xy(x, y - half_length), xy(x, y + half_length)]);
            centres.push(xy(x, y));
        }

        self.lines(ink, ERROR_BAR_WIDTH, strokes);
        self.dots(ink, centres)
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

fn labelled_axes(labels: &[&str]) -> [Axis; 3] {
    [X, Y, Z].map(|axis| Axis {
        label: labels.get(axis).copied().unwrap_or("").into(),
        ..Axis::default()
    })
}
