//! Multilateration (Guillory 2022): points from distances to stations that are known, uncertain or unknown.

mod columns;
pub mod fields;
mod figures;
mod frame;
mod locating;
mod paper;
mod planning;
mod report;
mod result;
mod solution;
mod start;
mod study;
mod warnings;

pub use columns::{BETWEEN, DISTANCES, STATIONS, TARGETS};

use super::{Analysis, Context};
use crate::adjustment::{Measurement, Outputs, Resampler};
use crate::diagnostic::Result;
use crate::report::Section;
use crate::study::edit::{set, snapped};
use crate::study::tables::TableSpec;
use crate::study::{Node, Settings};
use crate::uncertainty::monte_carlo::Sampler;
use serde_json::Value;
use solution::Solution;
use study::{Offsets, Survey};

pub static TABLES: [&TableSpec; 4] = [&STATIONS, &DISTANCES, &TARGETS, &BETWEEN];

pub struct Multilateration {
    survey: Survey,
    /// Only a plan is kept without one, so that its layout can be mended.
    solution: Result<Solution>,
}

/// A study and its solution.
#[derive(Clone, Copy)]
struct Solved<'a> {
    survey: &'a Survey,
    solution: &'a Solution,
}

impl Multilateration {
    pub fn new(study: &Node) -> Result<Self> {
        let survey = Survey::read(study)?;
        match Solution::new(&survey) {
            Err(error) if !survey.is_plan => Err(error),
            solution => Ok(Self { survey, solution }),
        }
    }

    fn solved(&self) -> Option<Solved<'_>> {
        self.solution.as_ref().ok().map(|solution| Solved {
            survey: &self.survey,
            solution,
        })
    }
}

impl Solved<'_> {
    /// Monte Carlo's outputs: the coordinates of the adjusted points, the offsets, and the distances between points.
    fn outputs(self) -> Outputs {
        let adjusted = self
            .solution
            .points
            .iter()
            .enumerate()
            .filter(|(_, point)| point.output.is_some());
        let coordinates = adjusted.flat_map(|(point, _)| {
            crate::adjustment::PointId::new(point).coordinates(self.survey.dimension)
        });
        let offsets =
            (0..self.offset_count()).map(|station| self.solution.offset_parameter(station));
        let derived = self.survey.between.iter().map(|between| {
            Measurement::distance(
                crate::adjustment::PointId::new(between.points[0]),
                crate::adjustment::PointId::new(between.points[1]),
            )
        });
        Outputs {
            parameters: coordinates.chain(offsets).collect(),
            derived: derived.collect(),
        }
    }

    fn offset_count(self) -> usize {
        if self.survey.offsets == Offsets::None {
            0
        } else {
            self.survey.stations.len()
        }
    }

    /// Monte Carlo's u of the output at `index` among those that follow the coordinates.
    fn simulated_u(self, index: usize, context: &Context) -> Option<f64> {
        let coordinates = self
            .solution
            .points
            .iter()
            .rev()
            .find_map(|point| point.output)?
            + self.survey.dimension;
        Some(context.run?.moments(coordinates + index)?.sd)
    }
}

impl Analysis for Multilateration {
    fn warnings(&self) -> Vec<crate::diagnostic::Warning> {
        let texts = (|| -> Vec<String> {
            let own = match &self.solution {
                Ok(solution) => Solved {
                    survey: &self.survey,
                    solution,
                }
                .warnings(),
                Err(error) => vec![format!("This layout would not work. {}", error.message)],
            };
            [own, self.survey.warnings.clone()].concat()
        })();
        texts
            .into_iter()
            .map(|text| crate::diagnostic::Warning::new(crate::diagnostic::Code::Unsorted, text))
            .collect()
    }

    fn result(&self, context: &Context) -> Value {
        self.solved().map_or_else(
            || serde_json::json!({"planned": true, "points": {}}),
            |solved| solved.result(context),
        )
    }

    fn sections(&self, context: &Context) -> Vec<Section> {
        match self.solved() {
            Some(solved) => solved.report(context),
            None => {
                let stations: Vec<_> = (0..self.survey.stations.len())
                    .map(|station| self.survey.place(station))
                    .collect();
                [Section::new(
                    "answer",
                    "Planned layout",
                    vec![report::improve_button()],
                )]
                .into_iter()
                .chain(figures::slice(&self.survey, &stations, &[], context))
                .collect()
            }
        }
    }

    fn sampler(&self, _: &Settings) -> Option<Box<dyn Sampler>> {
        let solved = self.solved()?;
        Some(Box::new(Resampler::new(
            &solved.solution.adjustment,
            solved.outputs(),
            1.0,
        )))
    }

    /// `handle` is `<station>/<axis across>/<axis up>`.
    fn move_handle(&self, study: &mut Value, handle: &str, to: [f64; 2], grain: f64) {
        let numbers: Vec<usize> = handle
            .split('/')
            .filter_map(|part| part.parse().ok())
            .collect();
        if let [station, across, up] = numbers[..]
            && let Some(station) = self.survey.stations.get(station)
        {
            for (axis, value) in [(across, to[0]), (up, to[1])] {
                set(
                    study,
                    &format!("{}/position/{axis}", station.path),
                    snapped(value, grain).into(),
                );
            }
        }
    }

    fn command(&self, study: &mut Value, _: &str) -> Result<()> {
        let grain = self
            .survey
            .planning
            .room
            .map_or(1e-3, |room| 1e-3 * (room.most - room.least).norm());
        for (station, position) in self
            .survey
            .stations
            .iter()
            .zip(planning::improve(&self.survey)?)
        {
            let coordinates: Vec<f64> = position
                .iter()
                .take(self.survey.dimension)
                .map(|&coordinate| snapped(coordinate, grain))
                .collect();
            set(
                study,
                &format!("{}/position", station.path),
                coordinates.into(),
            );
        }
        Ok(())
    }
}

pub fn analyse(study: &Node, _: &crate::study::Settings) -> Result<Box<dyn Analysis>> {
    Ok(Box::new(Multilateration::new(study)?))
}
