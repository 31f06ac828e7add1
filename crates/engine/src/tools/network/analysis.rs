//! What the session asks of a network.

use super::dxf::DXF_DOWNLOAD;
use super::fields::POINT;
use super::solved::Network;
use super::{blunders, study};
use crate::adjustment::{Outputs, Resampler};
use crate::diagnostic::{Result, Warning};
use crate::report::Section;
use crate::report::adjusted::AdjustedPoint;
use crate::report::result::to_json;
use crate::study::edit::{set, snapped};
use crate::study::{Node, Settings};
use crate::tools::analysis::{Analysis, Context, Download};
use crate::uncertainty::monte_carlo::Sampler;
use serde_json::Value;

pub fn analyse(study: &Node, _: &Settings) -> Result<Box<dyn Analysis>> {
    Ok(Box::new(Network::solve(study::read(study)?)?))
}

impl Analysis for Network {
    fn warnings(&self) -> Vec<Warning> {
        super::warnings::of(self)
    }

    fn result(&self, context: &Context) -> Value {
        to_json(&super::result::of(self, context))
    }

    fn sections(&self, context: &Context) -> Vec<Section> {
        super::report::sections(self, context)
    }

    fn sampler(&self, _: &Settings) -> Option<Box<dyn Sampler>> {
        let parameters = AdjustedPoint::simulated_parameters(&self.solution.points);
        if parameters.is_empty() {
            return None;
        }

        let outputs = Outputs {
            parameters,
            derived: Vec::new(),
        };
        let adjustment = &self.solution.adjustment;
        Some(Box::new(match self.solution.scale {
            Some(scale) => Resampler::scaled_by_residuals(adjustment, outputs, scale),
            None => Resampler::new(adjustment, outputs, 1.0),
        }))
    }

    /// In a plan, `handle` is the index of a point.
    fn move_handle(&self, study: &mut Value, handle: &str, [east, north]: [f64; 2], grain: f64) {
        let point = handle
            .parse()
            .ok()
            .and_then(|index: usize| self.survey.points.get(index));
        if let Some(row) = point.and_then(|point| point.path.as_ref()) {
            set(study, &POINT.east.pointer(row), snapped(east, grain).into());
            set(
                study,
                &POINT.north.pointer(row),
                snapped(north, grain).into(),
            );
        }
    }

    /// The search for blunders is its only command.
    fn command(&self, study: &mut Value, _: &str) -> Result<()> {
        blunders::search(self, study)
    }

    fn download(&self, id: &str, _: &Context) -> Option<Download> {
        (id == DXF_DOWNLOAD).then(|| Download {
            name: "points.dxf".into(),
            text: super::dxf::drawing(self),
        })
    }
}
