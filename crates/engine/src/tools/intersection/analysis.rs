//! What an intersection offers to a session.

use super::drag::Handle;
use super::fields::STUDY;
use super::model::EastNorth;
use super::result::IntersectionResult;
use super::solution::{Fix, Intersection};
use super::survey::{Survey, Target};
use crate::diagnostic::{Code, Result, Warning, name_list};
use crate::quantity::Unit;
use crate::quantity::angle::doubt_beyond_a_turn;
use crate::report::Section;
use crate::report::result::to_json;
use crate::study::edit::snapped;
use crate::study::{Node, Settings};
use crate::tools::{Analysis, Context};
use crate::uncertainty::budget::Budget;
use crate::uncertainty::monte_carlo::Sampler;
use crate::uncertainty::sampling::{ModelSampler, unreachable_correlations};
use serde_json::Value;
use std::iter::once;

pub fn analyse(study: &Node, _: &Settings) -> Result<Box<dyn Analysis>> {
    Ok(Box::new(Intersection::new(study)?))
}

impl Analysis for Intersection {
    fn warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if let Some(warning) = unreachable_correlations(&self.survey.inputs) {
            warnings.push(warning.within(&STUDY.correlations.pointer("")));
        }
        warnings.extend(missing_errors(&self.survey));
        warnings.extend(angle_beyond_a_turn(&self.survey));

        for (target, fix) in self.survey.targets.iter().zip(&self.fixes) {
            warnings.extend_from_slice(&fix.geometry.warnings);
            warnings.extend(nonlinear_fix(target, fix));
        }
        warnings
    }

    fn result(&self, context: &Context) -> Value {
        to_json(&IntersectionResult::of(self, context))
    }

    fn sections(&self, context: &Context) -> Vec<Section> {
        self.report(context)
    }

    fn sampler(&self, settings: &Settings) -> Option<Box<dyn Sampler>> {
        let truncation = settings.plan?.truncation;

        // The run keeps the covariance of each of these pairs, under the target's index.
        let pairs = self
            .fixes
            .iter()
            .map(|fix| (fix.outputs.east, fix.outputs.north))
            .collect();
        let sampler = ModelSampler::new(&self.model, &self.survey.inputs, pairs, truncation);
        Some(Box::new(sampler))
    }

    fn move_handle(&self, study: &mut Value, handle: &str, [east, north]: [f64; 2], grain: f64) {
        let to = EastNorth {
            east: snapped(east, grain),
            north: snapped(north, grain),
        };
        if let Some(handle) = Handle::parse(handle) {
            self.drag(study, handle, to);
        }
    }
}

fn missing_errors(survey: &Survey) -> Option<Warning> {
    let missing = &survey.missing_errors;
    let first = missing.first()?;
    let kinds: Vec<&str> = missing.iter().map(|error| error.kind).collect();
    let message = format!(
        "No error is given for {} at some station, so it counts as exact there.",
        name_list(&kinds)
    );
    Some(Warning::at(Code::TakenAsExact, &first.path, message))
}

fn angle_beyond_a_turn(survey: &Survey) -> Option<Warning> {
    let mut bearings = survey.targets.iter().flat_map(|target| &target.bearings);
    bearings.find_map(|bearing| {
        let doubt = doubt_beyond_a_turn(once(survey.angle_of(bearing).value))?;
        Some(doubt.within(&bearing.azimuth_path()))
    })
}

/// At most one for a target, though both its budgets may be in doubt.
fn nonlinear_fix(target: &Target, fix: &Fix) -> Option<Warning> {
    nonlinear_coordinate("E", target, &fix.budgets.east)
        .or_else(|| nonlinear_coordinate("N", target, &fix.budgets.north))
}

fn nonlinear_coordinate(axis: &str, target: &Target, budget: &Budget) -> Option<Warning> {
    let name = format!("{axis} of {}", target.name);
    let doubt = budget.doubt(&name, &Unit::length_for(budget.u))?;
    Some(doubt.within(target.path()))
}
