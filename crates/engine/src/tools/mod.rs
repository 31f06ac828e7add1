//! The tools. Each folder has a tool's model, the reader of its study, and its report.

pub mod camera;
pub mod edm;
pub mod formula;
pub mod intersection;
pub mod multilateration;
pub mod network;
pub mod sample;
pub mod underwater;

use crate::error::{Result, refuse};
use crate::report::{Report, Section, View};
use crate::study::tables::TableSpec;
use crate::study::{Node, Settings};
use crate::uncertainty::monte_carlo::{Run, Sampler};
use serde_json::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Intersection,
    Multilateration,
    Edm,
    Underwater,
    Camera,
    Sample,
    Formula,
    Network,
}

impl Tool {
    pub const ALL: [Self; 8] = [
        Self::Intersection,
        Self::Multilateration,
        Self::Edm,
        Self::Underwater,
        Self::Camera,
        Self::Sample,
        Self::Formula,
        Self::Network,
    ];

    /// As in study files, routes and the command line.
    pub fn id(self) -> &'static str {
        match self {
            Self::Intersection => "intersection",
            Self::Multilateration => "multilateration",
            Self::Edm => "edm",
            Self::Underwater => "underwater",
            Self::Camera => "camera",
            Self::Sample => "sample",
            Self::Formula => "formula",
            Self::Network => "network",
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Intersection => "Bearing intersection",
            Self::Multilateration => "Multilateration",
            Self::Edm => "Total-station calibration",
            Self::Underwater => "Underwater positioning test",
            Self::Camera => "Camera resolution",
            Self::Sample => "Johnson-curve intervals",
            Self::Formula => "Your own formula",
            Self::Network => "Survey network",
        }
    }

    pub fn tables(self) -> &'static [&'static TableSpec] {
        match self {
            Self::Intersection => &intersection::TABLES,
            Self::Multilateration => &multilateration::TABLES,
            Self::Edm => &edm::TABLES,
            Self::Underwater => &underwater::TABLES,
            Self::Camera => &camera::TABLES,
            Self::Sample => &sample::TABLES,
            Self::Formula => &formula::TABLES,
            Self::Network => &network::TABLES,
        }
    }

    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|tool| tool.id() == id)
    }

    pub fn of(study: &Value) -> Result<Self> {
        Node::root(study)
            .get("tool")
            .choice(&Self::ALL.map(|tool| (tool.id(), tool)))
    }

    pub const fn analyser(self) -> Analyser {
        match self {
            Self::Intersection => |study, _| Ok(Box::new(intersection::Intersection::new(study)?)),
            Self::Multilateration => {
                |study, _| Ok(Box::new(multilateration::Multilateration::new(study)?))
            }
            Self::Edm => |study, _| Ok(Box::new(edm::Edm::new(study)?)),
            Self::Underwater => |study, _| Ok(Box::new(underwater::Underwater::new(study)?)),
            Self::Camera => |study, _| Ok(Box::new(camera::Camera::new(study)?)),
            Self::Sample => |study, settings| Ok(Box::new(sample::Sample::new(study, settings)?)),
            Self::Formula => |study, _| Ok(Box::new(formula::Formula::new(study)?)),
            Self::Network => |study, _| Ok(Box::new(network::Network::new(study)?)),
        }
    }
}

/// Reads and solves a study of one tool.
pub type Analyser = fn(&Node, &Settings) -> Result<Box<dyn Analysis>>;

/// What a result or a report is made from, besides the analysis itself.
pub struct Context<'a> {
    pub study: &'a Value,
    pub settings: &'a Settings,
    pub run: Option<&'a Run>,
    /// The rows of the sweep that are in.
    pub sweep: &'a [Option<Vec<f64>>],
    pub view: &'a View,
}

impl<'a> Context<'a> {
    /// The run and an output of it, as [`crate::uncertainty::estimate::Estimate::new`] takes them.
    pub fn trials(&self, output: usize) -> Option<(&'a Run, usize)> {
        self.run.map(|run| (run, output))
    }
}

/// Many small simulations, each of which gives one row.
pub struct Sweep {
    pub rows: usize,
    /// A guess at the seconds of work in all.
    pub seconds: f64,
    /// Sweeps with the same key have the same rows, so those outlive an edit to something else.
    pub key: Vec<f64>,
}

/// A solved study.
pub trait Analysis {
    fn warnings(&self) -> Vec<String>;

    /// A JSON object in SI units. The session adds the common fields.
    fn result(&self, context: &Context) -> Value;

    /// The first section is the answer; the session adds the warnings to it.
    fn sections(&self, context: &Context) -> Vec<Section>;

    fn sampler(&self, _settings: &Settings) -> Option<Box<dyn Sampler>> {
        None
    }

    fn sweep(&self, _settings: &Settings) -> Option<Sweep> {
        None
    }

    fn sweep_row(&self, _settings: &Settings, _row: usize) -> Vec<f64> {
        Vec::new()
    }

    /// Writes into `study` that the thing with this `handle` was dragged.
    fn move_handle(&self, _study: &mut Value, _handle: &str, _to: [f64; 2], _grain: f64) {}

    fn command(&self, _study: &mut Value, command: &str) -> Result<()> {
        refuse!("This tool has no command “{command}”.")
    }

    /// A printable document of the tool's own, besides the common report.
    fn document(&self, _id: &str, _context: &Context) -> Option<Report> {
        None
    }

    /// The name and text of a file of the tool's own.
    fn download(&self, _id: &str, _context: &Context) -> Option<(String, String)> {
        None
    }
}

/// Serialises a part of a result. Our own types always can be.
pub(crate) fn json(part: &impl serde::Serialize) -> Value {
    serde_json::to_value(part).unwrap_or(Value::Null)
}
