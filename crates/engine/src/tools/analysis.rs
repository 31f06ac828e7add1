//! What every tool does with a study.

use crate::diagnostic::{Code, Result, Warning, refuse};
use crate::report::{Fact, Report, Section, View};
use crate::study::{Node, Settings};
use crate::uncertainty::budget::Budget;
use crate::uncertainty::estimate::Estimate;
use crate::uncertainty::monte_carlo::{Run, Sampler};
use serde_json::Value;

/// Reads and solves a study of one tool. The session has already checked that it has no unknown
/// field at its top.
pub type Analyser = fn(&Node, &Settings) -> Result<Box<dyn Analysis>>;

/// A solved study.
pub trait Analysis {
    fn warnings(&self) -> Vec<Warning>;

    /// The tool's own result struct, in SI units, through
    /// [`to_json`](crate::report::result::to_json). The session adds the common fields.
    fn result(&self, context: &Context) -> Value;

    /// The first section is the answer; the session adds the warnings to it.
    fn sections(&self, context: &Context) -> Vec<Section>;

    /// How each input was [understood](crate::report::inputs::understood), where the user chooses
    /// what the inputs measure.
    fn understood(&self) -> Vec<Fact> {
        Vec::new()
    }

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
        refuse!(Code::Unavailable, "This tool has no command “{command}”.")
    }

    /// A printable document of the tool's own, besides the common report.
    fn document(&self, _id: &str, _context: &Context) -> Option<Report> {
        None
    }

    /// A file of the tool's own.
    fn download(&self, _id: &str, _context: &Context) -> Option<Download> {
        None
    }
}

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
    /// A result as the study asks for it to be stated. `output` is its place among Monte Carlo's.
    pub fn estimate(&self, budget: &Budget, output: usize) -> Estimate {
        let estimate = Estimate::new(budget, self.settings.coverage, self.trials(output));
        match self.settings.coverage_factor {
            Some(k) => estimate.stated_by(Some(k)),
            None => estimate,
        }
    }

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

#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Download {
    pub name: String,
    pub text: String,
}
