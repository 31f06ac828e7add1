//! Bearing intersection (Botsiura 2024): a point from bearings taken at known stations.

mod drag;
pub mod fields;
mod figures;
mod geometry;
pub mod model;
mod report;
mod study;

pub use study::{BEARINGS, STATIONS};

use super::{Analysis, Context, json};
use crate::diagnostic::{Code, Error, Result, name_list};
use crate::linear::rows;
use crate::quantity::Unit;
use crate::report::Section;
use crate::study::tables::{CORRELATIONS, TableSpec};
use crate::study::{Node, Settings};
use crate::uncertainty::budget::{Budget, covariance_matrix};
use crate::uncertainty::estimate::Estimate;
use crate::uncertainty::model::Model;
use crate::uncertainty::monte_carlo::Sampler;
use crate::uncertainty::region::Ellipse;
use crate::uncertainty::sampling::{ModelSampler, unreachable_correlations};
use geometry::Geometry;
use nalgebra::DMatrix;
use serde_json::Value;
use study::Survey;

pub static TABLES: [&TableSpec; 3] = [&STATIONS, &BEARINGS, &CORRELATIONS];

/// The result has the covariance between all targets only up to this many, as it grows with their square.
const MOST_JOINT_TARGETS: usize = 100;

struct Fix {
    geometry: Geometry,
    /// East and north.
    budgets: [Budget; 2],
    covariance: DMatrix<f64>,
}

impl Fix {
    fn position(&self) -> [f64; 2] {
        [self.budgets[0].value, self.budgets[1].value]
    }
}

pub struct Intersection {
    survey: Survey,
    /// Its outputs are east and north of each target in turn.
    model: Model,
    fixes: Vec<Fix>,
}

impl Intersection {
    pub fn new(study: &Node) -> Result<Self> {
        let survey = Survey::read(study)?;
        let geometries = (0..survey.bearings.len())
            .map(|target| Geometry::of(&survey, target))
            .collect::<Result<Vec<_>>>()?;
        let model = Model::trace(survey.inputs.list.len(), &|inputs| {
            let fix = |(target, geometry): (usize, &Geometry)| {
                model::fix(&survey.rays(target, &|at| inputs[at]), &geometry.whitener)
            };
            geometries.iter().enumerate().flat_map(fix).collect()
        });
        let solve = |(target, geometry): (usize, Geometry)| {
            let named = |error: Error| {
                Error::at(
                    Code::Unsorted,
                    &survey.bearings[target][0].path,
                    format!("{}: {}", survey.targets.list[target], error.message),
                )
            };
            let budget =
                |axis: usize| Budget::new(&model, &survey.inputs, 2 * target + axis).map_err(named);
            let budgets = [budget(0)?, budget(1)?];
            Ok(Fix {
                geometry,
                covariance: covariance_matrix(&budgets.each_ref(), &survey.inputs),
                budgets,
            })
        };
        let fixes = geometries
            .into_iter()
            .enumerate()
            .map(solve)
            .collect::<Result<_>>()?;
        Ok(Self {
            survey,
            model,
            fixes,
        })
    }

    fn estimates(&self, target: usize, context: &Context) -> [Estimate; 2] {
        [0, 1].map(|axis| {
            Estimate::new(
                &self.fixes[target].budgets[axis],
                context.settings.coverage,
                context.trials(2 * target + axis),
            )
        })
    }
}

impl Analysis for Intersection {
    fn warnings(&self) -> Vec<crate::diagnostic::Warning> {
        let texts = (|| -> Vec<String> {
            let mut warnings: Vec<String> = unreachable_correlations(&self.survey.inputs)
                .map(|warning| warning.message)
                .into_iter()
                .collect();
            if !self.survey.missing_errors.is_empty() {
                let kinds = name_list(&self.survey.missing_errors);
                warnings.push(format!(
                    "No error is given for {kinds} at some station, so it counts as exact there."
                ));
            }
            let angles = self
                .survey
                .bearings
                .iter()
                .flatten()
                .map(|bearing| self.survey.inputs.list[bearing.angle].value);
            warnings.extend(
                crate::quantity::angle::doubt_beyond_a_turn(angles).map(|warning| warning.message),
            );
            for (fix, name) in self.fixes.iter().zip(&self.survey.targets.list) {
                warnings.extend(fix.geometry.warnings.iter().cloned());
                let doubt = |(budget, axis): (&Budget, &str)| {
                    budget
                        .doubt(&format!("{axis} of {name}"), &Unit::length_for(budget.u))
                        .map(|warning| warning.message)
                };
                warnings.extend(fix.budgets.iter().zip(["E", "N"]).find_map(doubt));
            }
            warnings
        })();
        texts
            .into_iter()
            .map(|text| crate::diagnostic::Warning::new(crate::diagnostic::Code::Unsorted, text))
            .collect()
    }

    fn result(&self, context: &Context) -> Value {
        let point = |(target, fix): (usize, &Fix)| {
            let [east, north] = self.estimates(target, context);
            let mut point = serde_json::json!({
                "east": json(&east),
                "north": json(&north),
                "position": fix.position(),
                "covariance": rows(&fix.covariance),
                "radial_u": fix.covariance.trace().sqrt(),
                "ellipse": json(&Ellipse::of(&fix.covariance)),
                "crossing_angle": fix.geometry.crossing_angle,
                "residuals": fix.geometry.residuals,
            });
            if let (Some(east), Some(north), Some(cross)) = (
                east.monte_carlo,
                north.monte_carlo,
                context.run.and_then(|run| run.covariance(target)),
            ) {
                let covariance = [[east.u.powi(2), cross], [cross, north.u.powi(2)]];
                point["monte_carlo"] = serde_json::json!({"mrse": east.u.hypot(north.u), "trials": east.trials, "covariance": covariance});
            }
            (self.survey.targets.list[target].clone(), point)
        };
        let mut result = serde_json::json!({"points": Value::Object(self.fixes.iter().enumerate().map(point).collect())});
        if self.fixes.len() <= MOST_JOINT_TARGETS {
            let budgets: Vec<&Budget> = self.fixes.iter().flat_map(|fix| &fix.budgets).collect();
            result["covariance"] = rows(&covariance_matrix(&budgets, &self.survey.inputs)).into();
        }
        result
    }

    fn sections(&self, context: &Context) -> Vec<Section> {
        self.report(context)
    }

    fn sampler(&self, settings: &Settings) -> Option<Box<dyn Sampler>> {
        let pairs = (0..self.fixes.len())
            .map(|target| (2 * target, 2 * target + 1))
            .collect();
        Some(Box::new(ModelSampler::new(
            &self.model,
            &self.survey.inputs,
            pairs,
            settings.plan?.truncation,
        )))
    }

    fn move_handle(&self, study: &mut Value, handle: &str, to: [f64; 2], grain: f64) {
        self.drag(study, handle, to, grain);
    }
}

pub fn analyse(study: &Node, _: &crate::study::Settings) -> Result<Box<dyn Analysis>> {
    Ok(Box::new(Intersection::new(study)?))
}
