//! What the session asks of a multilateration.

use super::fields::STATION;
use super::map::Handle;
use super::solution::Solution;
use super::solved::Solved;
use super::survey::Survey;
use super::{failure, planning, report, result, solving, study, warnings};
use crate::adjustment::Resampler;
use crate::diagnostic::{Error, Result, Warning};
use crate::report::Section;
use crate::report::result::to_json;
use crate::study::edit::{set, snapped};
use crate::study::{Node, Settings};
use crate::tools::analysis::{Analysis, Context};
use crate::uncertainty::monte_carlo::Sampler;
use serde_json::Value;

/// Improved positions are rounded to about this share of the box's diagonal.
const GRAIN_OF_BOX: f64 = 1e-3;

struct Multilateration {
    survey: Survey,
    /// Only a plan is kept without one, so that its layout can be mended.
    solution: Result<Solution>,
}

pub fn analyse(study: &Node, _: &Settings) -> Result<Box<dyn Analysis>> {
    let survey = study::read(study)?;
    match solving::solve(&survey) {
        Err(error) if !survey.is_plan => Err(failure::with_doubtful_unit(&survey, error)),
        solution => Ok(Box::new(Multilateration { survey, solution })),
    }
}

impl Multilateration {
    fn solved(&self) -> std::result::Result<Solved<'_>, &Error> {
        Ok(Solved {
            survey: &self.survey,
            solution: self.solution.as_ref()?,
        })
    }
}

impl Analysis for Multilateration {
    fn warnings(&self) -> Vec<Warning> {
        let mut warnings = match self.solved() {
            Ok(solved) => warnings::of(solved),
            Err(error) => vec![warnings::of_failed_plan(error)],
        };
        warnings.extend_from_slice(&self.survey.warnings);
        warnings
    }

    fn result(&self, context: &Context) -> Value {
        match self.solved() {
            Ok(solved) => to_json(&result::of(solved, context)),
            Err(_) => to_json(&result::FAILED_PLAN),
        }
    }

    fn sections(&self, context: &Context) -> Vec<Section> {
        match self.solved() {
            Ok(solved) => report::sections(solved, context),
            Err(_) => report::sections_of_failed_plan(&self.survey, context),
        }
    }

    fn sampler(&self, _: &Settings) -> Option<Box<dyn Sampler>> {
        let solved = self.solved().ok()?;
        let adjustment = &solved.solution.adjustment;
        Some(Box::new(Resampler::new(adjustment, solved.outputs(), 1.0)))
    }

    fn move_handle(&self, study: &mut Value, handle: &str, [across, up]: [f64; 2], grain: f64) {
        let Some(handle) = Handle::named(handle) else {
            return;
        };
        let Some(station) = self.survey.stations.get(handle.station.index()) else {
            return;
        };

        let position = STATION.position.pointer(&station.path);
        for (axis, coordinate) in [(handle.across, across), (handle.up, up)] {
            let pointer = format!("{position}/{}", axis.index());
            set(study, &pointer, snapped(coordinate, grain).into());
        }
    }

    /// Improving the layout is its only command.
    fn command(&self, study: &mut Value, _: &str) -> Result<()> {
        let survey = &self.survey;
        let improved = planning::improve(survey)?;
        let grain = GRAIN_OF_BOX * survey.planning.room.map_or(1.0, |room| room.diagonal());

        for (station, position) in survey.stations.iter().zip(improved) {
            let coordinates: Vec<f64> = position.as_slice()[..survey.dimension]
                .iter()
                .map(|&coordinate| snapped(coordinate, grain))
                .collect();
            set(
                study,
                &STATION.position.pointer(&station.path),
                coordinates.into(),
            );
        }
        Ok(())
    }
}
