//! What the session asks of a formula study.

use super::result::FormulaResult;
use super::solution::Formula;
use crate::diagnostic::{Result, Warning};
use crate::report::inputs::understood;
use crate::report::result::to_json;
use crate::report::{Fact, Section};
use crate::study::{Node, Settings};
use crate::tools::{Analysis, Context};
use crate::uncertainty::monte_carlo::Sampler;
use crate::uncertainty::sampling::ModelSampler;
use serde_json::Value;

pub fn analyse(study: &Node, _: &Settings) -> Result<Box<dyn Analysis>> {
    Ok(Box::new(Formula::new(study)?))
}

impl Analysis for Formula {
    fn warnings(&self) -> Vec<Warning> {
        self.all_warnings()
    }

    fn result(&self, context: &Context) -> Value {
        to_json(&FormulaResult::new(self, context))
    }

    fn sections(&self, context: &Context) -> Vec<Section> {
        self.report(context)
    }

    fn understood(&self) -> Vec<Fact> {
        self.sheet.inputs.list.iter().map(understood).collect()
    }

    fn sampler(&self, settings: &Settings) -> Option<Box<dyn Sampler>> {
        let truncation = settings.plan?.truncation;
        let pairs = self.pairs().into_iter();
        let pairs = pairs.map(|pair| (pair.first, pair.second)).collect();

        let inputs = &self.sheet.inputs;
        let model = self
            .sheet
            .model
            .unwrapped(&|input| inputs.list[input].value);
        let sampler = ModelSampler::new(&model, inputs, pairs, truncation);
        Some(Box::new(sampler))
    }
}
