//! The result of an intersection, as programs read it.

use super::model::EastNorth;
use super::solution::{Fix, Intersection};
use crate::linear::rows;
use crate::report::result::ByName;
use crate::tools::Context;
use crate::uncertainty::budget::covariance_matrix;
use crate::uncertainty::estimate::Estimate;
use crate::uncertainty::region::Ellipse;
use serde::Serialize;

/// The result has the covariance between all targets only up to this many, as it grows with their
/// square.
const MOST_JOINT_TARGETS: usize = 100;

#[derive(Serialize)]
pub struct IntersectionResult<'a> {
    points: ByName<'a, PointResult<'a>>,
    /// Of east and north of each target in turn.
    #[serde(skip_serializing_if = "Option::is_none")]
    covariance: Option<Vec<Vec<f64>>>,
}

#[derive(Serialize)]
struct PointResult<'a> {
    east: Estimate,
    north: Estimate,
    position: [f64; 2],
    covariance: Vec<Vec<f64>>,
    /// The root sum of squares of the coordinates' standard uncertainties.
    radial_u: f64,
    ellipse: Ellipse,
    /// Between the two rays that cross most squarely.
    crossing_angle: f64,
    /// Each bearing's azimuth to the fix less the measured one.
    residuals: &'a [f64],
    #[serde(skip_serializing_if = "Option::is_none")]
    monte_carlo: Option<SimulatedPoint>,
}

#[derive(Serialize)]
struct SimulatedPoint {
    /// The trials' counterpart of `radial_u`.
    mrse: f64,
    trials: u64,
    covariance: [[f64; 2]; 2],
}

impl<'a> IntersectionResult<'a> {
    pub fn of(intersection: &'a Intersection, context: &Context) -> Self {
        let targets = &intersection.survey.targets;
        let points = intersection.fixes.iter().enumerate().map(|(target, fix)| {
            let name = targets[target].name.as_str();
            (name, PointResult::of(target, fix, context))
        });
        Self {
            points: points.collect(),
            covariance: joint_covariance(intersection),
        }
    }
}

fn joint_covariance(intersection: &Intersection) -> Option<Vec<Vec<f64>>> {
    if intersection.fixes.len() > MOST_JOINT_TARGETS {
        return None;
    }

    let mut budgets = Vec::new();
    for fix in &intersection.fixes {
        budgets.push(&fix.budgets.east);
        budgets.push(&fix.budgets.north);
    }
    let covariance = covariance_matrix(&budgets, &intersection.survey.inputs);
    Some(rows(&covariance))
}

impl<'a> PointResult<'a> {
    fn of(target: usize, fix: &'a Fix, context: &Context) -> Self {
        let estimates = fix.estimates(context);
        let monte_carlo = SimulatedPoint::of(target, &estimates, context);
        Self {
            east: estimates.east,
            north: estimates.north,
            position: fix.position().into_array(),
            covariance: rows(&fix.covariance),
            radial_u: fix.radial_u(),
            ellipse: fix.ellipse(),
            crossing_angle: fix.geometry.crossing_angle,
            residuals: &fix.geometry.residuals,
            monte_carlo,
        }
    }
}

impl SimulatedPoint {
    fn of(target: usize, estimates: &EastNorth<Estimate>, context: &Context) -> Option<Self> {
        let east = estimates.east.monte_carlo.as_ref()?;
        let north = estimates.north.monte_carlo.as_ref()?;
        let cross = context.run?.covariance(target)?;
        Some(Self {
            mrse: east.u.hypot(north.u),
            trials: east.trials,
            covariance: [[east.u.powi(2), cross], [cross, north.u.powi(2)]],
        })
    }
}
