//! Local survey networks in two and three dimensions, on the same adjustment as multilateration.

mod columns;
mod dxf;
pub mod fields;
mod heights;
mod kind;
mod loci;
mod map;
mod report;
mod solution;
mod start;
mod study;

pub use columns::{OBSERVATIONS, POINTS, SET};
pub use kind::is_angle;

use super::{Analysis, Context, json};
use crate::adjustment::{Outputs, Resampler};
use crate::diagnostic::{Code, Result, refuse};
use crate::quantity::rounding;
use crate::report::Section;
use crate::report::adjusted::global_test_warning;
use crate::study::edit::{set, snapped};
use crate::study::tables::TableSpec;
use crate::study::{Node, Settings};
use crate::uncertainty::monte_carlo::Sampler;
use crate::uncertainty::region::{Ellipse, region_factor};
use kind::Kind;
use serde_json::{Map, Value, json};
use solution::Solution;
use study::Survey;

pub static TABLES: [&TableSpec; 2] = [&POINTS, &OBSERVATIONS];

/// One search leaves out no more than this, so that too small an uncertainty cannot eat the network.
const MOST_BLUNDERS: usize = 10;
/// Over this length, the Earth's curvature less refraction passes 3 mm in height.
const LONG_SIGHT: f64 = 210.0;

pub struct Network {
    survey: Survey,
    solution: Solution,
    /// Each pair of points with an observation in plan between them.
    lines: Vec<[usize; 2]>,
}

impl Network {
    pub fn new(study: &Node) -> Result<Self> {
        let survey = Survey::read(study)?;
        let pairs = survey
            .used()
            .filter(|sight| sight.kind.involves()[0])
            .flat_map(|sight| [[sight.from, sight.to], [sight.from, sight.back]]);
        let mut keys: Vec<u64> = pairs
            .filter(|[a, b]| a != b)
            .map(|[a, b]| (a.min(b) as u64) << 32 | a.max(b) as u64)
            .collect();
        keys.sort_unstable();
        keys.dedup();
        Ok(Self {
            solution: Solution::new(&survey)?,
            lines: keys
                .into_iter()
                .map(|key| [(key >> 32) as usize, key as u32 as usize])
                .collect(),
            survey,
        })
    }

    /// Whether the point has a value for this coordinate at all: a levelled point may have no plan position.
    fn has_coordinate(&self, point: usize, axis: usize) -> bool {
        self.survey.points[point].observed[axis / 2]
            || self.survey.points[point].given[axis].is_some()
    }

    fn suspect_warning(&self) -> Option<String> {
        let (solution, worst) = (&self.solution, self.solution.worst_suspect()?);
        let flagged = solution
            .checks
            .iter()
            .filter(|check| check.size() > solution.critical)
            .count();
        let (what, size) = (
            self.survey
                .describe(&self.survey.sights[solution.sights[worst]]),
            rounding::decimals(solution.checks[worst].size(), 1),
        );
        let others = if flagged > 1 {
            format!(
                " In all {flagged} are flagged, some perhaps only because of it: leave out one at a time."
            )
        } else {
            String::new()
        };
        Some(format!(
            "Suspect: {what}, with a standardised residual of {size}.{others}"
        ))
    }
}

impl Analysis for Network {
    fn warnings(&self) -> Vec<crate::diagnostic::Warning> {
        let texts = (|| -> Vec<String> {
            let Self {
                survey, solution, ..
            } = self;
            let mirror = |&(point, other): &(usize, crate::linear::Vector)| {
                let place: Vec<String> = other
                    .iter()
                    .take(survey.dimension())
                    .map(|&coordinate| rounding::decimals(coordinate, 3))
                    .collect();
                format!(
                    "{} has a mirror solution near ({}) that fits as well. Give it rough coordinates to choose.",
                    survey.names.list[point],
                    place.join(", ")
                )
            };
            let mut warnings: Vec<String> = solution.mirrors.iter().map(mirror).collect();
            warnings.extend(
                global_test_warning(solution.test, solution.scale.is_some())
                    .map(|warning| warning.message)
                    .into_iter()
                    .chain(self.suspect_warning()),
            );
            let angles = survey
                .used()
                .filter(|sight| sight.kind.is_angle())
                .map(|sight| sight.value);
            warnings.extend(
                crate::quantity::angle::doubt_beyond_a_turn(angles).map(|warning| warning.message),
            );
            let is_idle = |point: &usize| {
                survey.points[*point].observed == [false; 2]
                    && survey.points[*point].roles[0] != crate::adjustment::Role::Fixed
            };
            let idle: Vec<usize> = (0..survey.points.len()).filter(is_idle).collect();
            warnings
                .extend((!idle.is_empty()).then(|| {
                    format!("Not observed, and so not adjusted: {}.", survey.list(&idle))
                }));
            if survey.scaled && solution.scale.is_none() && !survey.is_plan {
                warnings.push(
                "With no redundancy the residuals cannot scale the uncertainties, so the stated ones are used.".into(),
            );
            }
            let is_long = |sight: &study::Sight| {
                (solution.points[sight.to].position - solution.points[sight.from].position).norm()
                    > LONG_SIGHT
            };
            if survey.refraction.is_none()
                && survey
                    .used()
                    .any(|sight| sight.kind == Kind::Zenith && is_long(sight))
            {
                warnings.push(
                "Some zenith angles span over 210 m, where the Earth's curvature passes 3 mm. Unless they are already \
                 reduced, give a coefficient of refraction."
                    .into(),
            );
            }
            warnings
        })();
        texts
            .into_iter()
            .map(|text| crate::diagnostic::Warning::new(crate::diagnostic::Code::Unsorted, text))
            .collect()
    }

    fn result(&self, context: &Context) -> Value {
        let Self {
            survey, solution, ..
        } = self;
        let factor = region_factor(context.settings.coverage, survey.dimension());
        let point = |(at, point): (usize, &crate::report::adjusted::AdjustedPoint)| {
            let mut result = point.result(context.run, factor);
            (0..point.dimension())
                .filter(|&axis| !self.has_coordinate(at, axis))
                .for_each(|axis| result["position"][axis] = Value::Null);
            (survey.names.list[at].clone(), result)
        };
        let residual = |(&sight, check): (&usize, &crate::adjustment::Check)| {
            let (sight, mut row) = (&survey.sights[sight], json(check));
            (row["kind"], row["row"], row["suspect"]) = (
                sight.kind.name().into(),
                sight.row.into(),
                (check.size() > solution.critical).into(),
            );
            (row["from"], row["to"]) = (
                survey.names.list[sight.from].as_str().into(),
                survey.names.list[sight.to].as_str().into(),
            );
            row
        };
        let relative = |&line: &[usize; 2]| {
            json!({
                "between": line.map(|point| &survey.names.list[point]),
                "ellipse": json(&Ellipse::of(&solution.relative_covariance(line))),
            })
        };
        let mut result = json!({
            "planned": survey.is_plan,
            "redundancy": solution.adjustment.redundancy,
            "datum_defect": solution.adjustment.defect,
            "variance_factor": solution.test.map(|test| test.variance_factor),
            "scaled": solution.scale.is_some(),
            "global_test": json(&solution.test),
        });
        result["points"] = solution
            .points
            .iter()
            .enumerate()
            .map(point)
            .collect::<Map<_, _>>()
            .into();
        result["relative"] = self.lines.iter().map(relative).collect();
        result["residuals"] = solution
            .sights
            .iter()
            .zip(&solution.checks)
            .map(residual)
            .collect();
        result
    }

    fn sections(&self, context: &Context) -> Vec<Section> {
        self.report(context)
    }

    fn sampler(&self, _: &Settings) -> Option<Box<dyn Sampler>> {
        let adjusted = self
            .solution
            .points
            .iter()
            .enumerate()
            .filter(|(_, point)| point.output.is_some());
        let parameters: Vec<usize> = adjusted
            .flat_map(|(at, point)| 3 * at..3 * at + point.dimension())
            .collect();
        let outputs = Some(Outputs {
            parameters,
            derived: Vec::new(),
        })
        .filter(|outputs| !outputs.parameters.is_empty())?;
        Some(Box::new(Resampler::new(
            &self.solution.adjustment,
            outputs,
            self.solution.scale.unwrap_or(1.0),
        )))
    }

    /// In a plan, `handle` is the index of a point.
    fn move_handle(&self, study: &mut Value, handle: &str, to: [f64; 2], grain: f64) {
        if let Some(path) = handle
            .parse()
            .ok()
            .and_then(|point: usize| self.survey.points.get(point)?.path.as_ref())
        {
            set(study, &format!("{path}/east"), snapped(to[0], grain).into());
            set(
                study,
                &format!("{path}/north"),
                snapped(to[1], grain).into(),
            );
        }
    }

    /// The blunder search: leave out the worst observation, adjust again, and repeat.
    fn command(&self, study: &mut Value, _: &str) -> Result<()> {
        let (mut survey, mut worst) = (
            self.survey.clone(),
            self.solution
                .worst_suspect()
                .map(|at| self.solution.sights[at]),
        );
        if worst.is_none_or(|sight| survey.sights[sight].row.is_none()) {
            refuse!(
                Code::Unsorted,
                "No observation that can be left out is suspect."
            );
        }
        for _ in 0..MOST_BLUNDERS {
            let Some(sight) = worst.filter(|&sight| survey.sights[sight].row.is_some()) else {
                break;
            };
            survey.sights[sight].left_out = true;
            survey.mark_observed();
            let Ok(solution) = Solution::new(&survey) else {
                break;
            };
            set(
                study,
                &format!("{}/left_out", survey.sights[sight].path()),
                true.into(),
            );
            worst = solution.worst_suspect().map(|at| solution.sights[at]);
        }
        Ok(())
    }

    fn download(&self, id: &str, _: &Context) -> Option<super::Download> {
        match id {
            "dxf" => Some(super::Download {
                name: "points.dxf".into(),
                text: self.dxf(),
            }),
            _ => None,
        }
    }
}

pub fn analyse(study: &Node, _: &crate::study::Settings) -> Result<Box<dyn Analysis>> {
    Ok(Box::new(Network::new(study)?))
}
