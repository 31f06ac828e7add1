//! The result of a network.

use super::solved::Network;
use crate::adjustment::{Axis, Check, GlobalTest, PointId};
use crate::report::adjusted::{PointResult, RegionFactors};
use crate::report::result::ByName;
use crate::study::field::Choices;
use crate::tools::analysis::Context;
use crate::uncertainty::region::Ellipse;
use serde::Serialize;

#[derive(Serialize)]
pub struct NetworkResult<'a> {
    planned: bool,
    redundancy: usize,
    datum_defect: usize,
    variance_factor: Option<f64>,
    /// Whether the uncertainties are scaled by the residuals.
    scaled: bool,
    global_test: Option<GlobalTest>,
    points: ByName<'a, PointResult>,
    relative: Vec<Relative<'a>>,
    residuals: Vec<Residual<'a>>,
}

#[derive(Serialize)]
struct Relative<'a> {
    between: [&'a str; 2],
    ellipse: Ellipse,
}

#[derive(Serialize)]
struct Residual<'a> {
    #[serde(flatten)]
    check: Check,
    kind: &'static str,
    /// Its index among the study's observations; null for the coordinate of an uncertain point.
    row: Option<usize>,
    suspect: bool,
    from: &'a str,
    to: &'a str,
}

pub fn of<'a>(network: &'a Network, context: &Context) -> NetworkResult<'a> {
    let Network {
        survey,
        solution,
        lines,
    } = network;
    let factors = RegionFactors::new(context.settings.coverage, solution.dof());
    let points = survey
        .point_ids()
        .map(|id| (survey.name(id), point(network, id, context, factors)));
    let relative = lines.iter().map(|&line| Relative {
        between: [survey.name(line.from), survey.name(line.to)],
        ellipse: network.relative_ellipse(line),
    });

    NetworkResult {
        planned: survey.is_plan,
        redundancy: solution.adjustment.redundancy,
        datum_defect: solution.adjustment.defect,
        variance_factor: solution.test.map(|test| test.variance_factor),
        scaled: solution.scale.is_some(),
        global_test: solution.test,
        points: points.collect(),
        relative: relative.collect(),
        residuals: (0..solution.checks.len())
            .map(|observation| residual(network, observation))
            .collect(),
    }
}

fn point(network: &Network, id: PointId, context: &Context, factors: RegionFactors) -> PointResult {
    let mut result = network.solution.points[id].result(context.run, factors);
    for (axis, coordinate) in Axis::ALL.into_iter().zip(&mut result.position) {
        if !network.survey.points[id].has_coordinate(axis) {
            *coordinate = None;
        }
    }
    result
}

fn residual(network: &Network, observation: usize) -> Residual<'_> {
    let sight = network.sight(observation);
    Residual {
        check: network.solution.checks[observation],
        kind: sight.kind.name(),
        row: sight.row,
        suspect: network.solution.is_suspect(observation),
        from: network.survey.name(sight.from),
        to: network.survey.name(sight.to),
    }
}
