//! A solved intersection: each target's position and its budgets.

use super::estimator::Iteration;
use super::geometry::Geometry;
use super::model::EastNorth;
use super::study::read_survey;
use super::survey::Survey;
use crate::diagnostic::Result;
use crate::study::Node;
use crate::tools::Context;
use crate::uncertainty::budget::{Budget, covariance_matrix};
use crate::uncertainty::estimate::Estimate;
use crate::uncertainty::model::Model;
use crate::uncertainty::region::Ellipse;
use nalgebra::DMatrix;

pub struct Intersection {
    pub(super) survey: Survey,
    pub(super) model: Model,
    /// One for each of the survey's targets.
    pub(super) fixes: Vec<Fix>,
}

pub struct Fix {
    pub geometry: Geometry,
    /// Where its coordinates are among the outputs of the model.
    pub outputs: EastNorth<usize>,
    pub budgets: EastNorth<Budget>,
    pub covariance: DMatrix<f64>,
}

impl Intersection {
    pub fn new(study: &Node) -> Result<Self> {
        let survey = read_survey(study)?;
        let mut geometries = Vec::new();
        for target in &survey.targets {
            geometries.push(Geometry::of(&survey, target)?);
        }

        let model = trace(&survey, &geometries);
        let mut fixes = Vec::new();
        for (index, geometry) in geometries.into_iter().enumerate() {
            let target = &survey.targets[index];
            let fix = Fix::new(&survey, &model, index, geometry)
                .map_err(|error| error.prefixed(&target.name).within(target.path()))?;
            fixes.push(fix);
        }

        Ok(Self {
            survey,
            model,
            fixes,
        })
    }
}

/// The model whose outputs are east and north of each target in turn.
fn trace(survey: &Survey, geometries: &[Geometry]) -> Model {
    Model::trace(survey.inputs.list.len(), &|inputs| {
        let mut outputs = Vec::new();
        for (target, geometry) in survey.targets.iter().zip(geometries) {
            let rays = survey.rays(target, &|input| inputs[input]);
            let fix = geometry.estimator.fix(&rays, Iteration::FOR_A_BUDGET);
            outputs.extend(fix.into_array());
        }
        outputs
    })
}

impl Fix {
    fn new(survey: &Survey, model: &Model, target: usize, geometry: Geometry) -> Result<Self> {
        let outputs = EastNorth {
            east: 2 * target,
            north: 2 * target + 1,
        };
        let east = Budget::new(model, &survey.inputs, outputs.east)?;
        let north = Budget::new(model, &survey.inputs, outputs.north)?;

        Ok(Self {
            geometry,
            outputs,
            covariance: covariance_matrix(&[&east, &north], &survey.inputs),
            budgets: EastNorth { east, north },
        })
    }

    pub fn position(&self) -> EastNorth<f64> {
        EastNorth {
            east: self.budgets.east.value,
            north: self.budgets.north.value,
        }
    }

    pub fn radial_u(&self) -> f64 {
        self.covariance.trace().sqrt()
    }

    /// The standard (1σ) ellipse.
    pub fn ellipse(&self) -> Ellipse {
        Ellipse::of(&self.covariance)
    }

    pub fn estimates(&self, context: &Context) -> EastNorth<Estimate> {
        let EastNorth { east, north } = &self.budgets;
        EastNorth {
            east: context.estimate(east, self.outputs.east),
            north: context.estimate(north, self.outputs.north),
        }
    }
}
