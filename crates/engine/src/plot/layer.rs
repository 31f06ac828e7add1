//! The layers of a figure: each is one kind of mark in one ink.

use super::field::Field;
use super::geometry::Point;
use super::palette::Ink;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Symbol {
    Circle,
    Triangle,
    Square,
    Cross,
}

/// A labelled point.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Marker {
    pub place: Point,
    pub label: String,
    /// Set if it can be dragged: what the tool calls it.
    pub handle: Option<String>,
}

impl Marker {
    pub fn new(place: impl Into<Point>, label: &str) -> Self {
        Self {
            place: place.into(),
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

/// What a layer draws. Widths and radii are in pixels.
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
    Field(Field),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layer {
    pub mark: Mark,
    pub ink: Ink,
    /// Its name in the legend; empty if it is not listed.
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
