//! What the session asks of a sample.

use super::result::SampleResult;
use super::study::Sample;
use crate::diagnostic::{Result, Warning};
use crate::report::Section;
use crate::report::result::to_json;
use crate::study::{Node, Settings};
use crate::tools::{Analysis, Context};
use crate::uncertainty::monte_carlo::Sampler;
use serde_json::Value;

pub fn analyse(study: &Node, settings: &Settings) -> Result<Box<dyn Analysis>> {
    Ok(Box::new(Sample::new(study, settings)?))
}

impl Analysis for Sample {
    fn warnings(&self) -> Vec<Warning> {
        self.warnings.clone()
    }

    fn result(&self, context: &Context) -> Value {
        to_json(&SampleResult::new(self, context.run))
    }

    fn sections(&self, context: &Context) -> Vec<Section> {
        self.report(context)
    }

    fn sampler(&self, _: &Settings) -> Option<Box<dyn Sampler>> {
        Some(Box::new(self.experiment.clone()?))
    }
}
