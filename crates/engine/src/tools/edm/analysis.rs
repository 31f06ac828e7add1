//! What the session asks of a calibration.

use super::budgets::CONSTANT_OUTPUT;
use super::solved::Edm;
use crate::diagnostic::{Result, Warning};
use crate::report::result::to_json;
use crate::report::{Report, Section};
use crate::study::{Node, Settings};
use crate::tools::analysis::{Analysis, Context};
use crate::uncertainty::monte_carlo::Sampler;
use crate::uncertainty::sampling::ModelSampler;
use serde_json::Value;

pub fn analyse(study: &Node, settings: &Settings) -> Result<Box<dyn Analysis>> {
    Ok(Box::new(Edm::solve(super::study::read(study, settings)?)?))
}

impl Analysis for Edm {
    fn warnings(&self) -> Vec<Warning> {
        super::warnings::of(self)
    }

    fn result(&self, context: &Context) -> Value {
        to_json(&super::result::of(self, context))
    }

    fn sections(&self, context: &Context) -> Vec<Section> {
        super::report::sections(self, context)
    }

    /// Only the constant is simulated.
    fn sampler(&self, settings: &Settings) -> Option<Box<dyn Sampler>> {
        if !self.has_uncertainty() {
            return None;
        }

        Some(Box::new(ModelSampler::new(
            &self.propagation.model.only(&[CONSTANT_OUTPUT]),
            &self.propagation.inputs,
            Vec::new(),
            settings.plan?.truncation,
        )))
    }

    fn document(&self, id: &str, context: &Context) -> Option<Report> {
        super::documents::document(self, id, context)
    }
}
