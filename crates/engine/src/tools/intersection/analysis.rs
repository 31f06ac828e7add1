//! What an intersection offers to a session.

use super::drag::Handle;
use super::fields::STUDY;
use super::model::EastNorth;
use super::result::IntersectionResult;
use super::sampler::sampler;
use super::solution::{Fix, Intersection};
use super::survey::{End, Survey, Target};
use crate::diagnostic::{Code, Result, Warning, name_list};
use crate::quantity::Unit;
use crate::report::Section;
use crate::report::result::to_json;
use crate::study::edit::snapped;
use crate::study::{Node, Settings};
use crate::tools::{Analysis, Context};
use crate::uncertainty::budget::Budget;
use crate::uncertainty::monte_carlo::Sampler;
use crate::uncertainty::sampling::unreachable_correlations;
use serde_json::Value;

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
        warnings.extend_from_slice(&self.survey.warnings);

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
        Some(sampler(self, settings.plan?.truncation))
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
    let place = if survey.has_bearings_taken_at(End::Target) {
        "point"
    } else {
        "station"
    };
    let message = format!(
        "No error is given for {} at some {place}, so it counts as exact there.",
        name_list(&kinds)
    );
    Some(Warning::at(Code::TakenAsExact, &first.path, message))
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
