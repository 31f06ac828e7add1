//! Joins what is given, the start in plan and the start in height.

use super::heights::{self, Mirror};
use super::loci::Place;
use super::{plan, scatter};
use crate::adjustment::{Axis, PointId};
use crate::diagnostic::{Code, Error, Result};
use crate::linear::Vector;
use crate::tools::network::kind::{Kind, Reading};
use crate::tools::network::survey::Survey;
use sigmafix_kernels::random::Stream;

pub struct Start {
    pub positions: Vec<Vector>,
    pub mirrors: Vec<Mirror>,
}

/// East, north and height, as far as they are known.
type Known = [Option<f64>; 3];

/// Each of `chosen` puts its point, in plan, on the side that an earlier start did not take.
pub fn find(survey: &Survey, chosen: &[Mirror]) -> Result<Start> {
    let known = known_coordinates(survey, chosen);
    if survey.is_plan {
        check_plan_is_placed(survey, &known)?;
    }

    let in_plan = plan::find(survey, known_places(&known));
    check_all_are_reached(survey, &in_plan.places)?;
    let Start {
        positions,
        mut mirrors,
    } = with_heights(survey, &in_plan.places, &known, &mut || false);

    // A guess in plan no longer stands if slope distances have placed the point since.
    for guess in in_plan.guesses {
        let position = positions[guess.point];
        if in_plan.places[guess.point] == Some(position.xy()) {
            mirrors.push(Mirror {
                point: guess.point,
                position: guess.other_place.push(position.z),
            });
        }
    }
    Ok(Start { positions, mirrors })
}

/// One of many starts that differ by chance. It reaches every point, and names no mirrors.
pub fn at_random(survey: &Survey, stream: &mut Stream) -> Start {
    let known = known_coordinates(survey, &[]);
    let places = scatter::find(survey, known_places(&known), stream);
    let start = with_heights(survey, &places, &known, &mut || stream.below(2) == 0);
    Start {
        mirrors: Vec::new(),
        ..start
    }
}

/// Whether starts can differ at all. They cannot if every point has coordinates, or only lacks a
/// height that follows from a difference.
pub fn leaves_a_choice(survey: &Survey) -> bool {
    let known = known_coordinates(survey, &[]);
    survey.used().any(|sight| {
        sight.points().into_iter().any(|point| {
            let [east, _, height] = known[point];
            (east.is_none() && sight.kind.traits().involves.plan)
                || (height.is_none() && sight.kind == Kind::SlopeDistance)
        })
    })
}

fn known_places(known: &[Known]) -> Vec<Option<Place>> {
    known
        .iter()
        .map(|&[east, north, _]| Some(Place::new(east?, north?)))
        .collect()
}

fn with_heights(
    survey: &Survey,
    places: &[Option<Place>],
    known: &[Known],
    takes_mirror: &mut dyn FnMut() -> bool,
) -> Start {
    let mut positions = Vec::new();
    let mut has_height = Vec::new();
    for (place, [.., height]) in places.iter().zip(known) {
        positions.push(place.unwrap_or_default().push(height.unwrap_or(0.0)));
        has_height.push(height.is_some());
    }
    let mirrors = heights::find(survey, &mut positions, has_height, takes_mirror);
    Start { positions, mirrors }
}

fn known_coordinates(survey: &Survey, chosen: &[Mirror]) -> Vec<Known> {
    let mut known: Vec<Known> = survey.points.iter().map(|point| point.given).collect();

    for sight in survey.used() {
        if let Reading::Coordinate(axis) = sight.kind.traits().reading
            && !survey.is_plan
        {
            known[sight.from][axis.index()].get_or_insert(sight.value);
        }
    }
    for mirror in chosen {
        let [east, north, _] = &mut known[mirror.point];
        *east = Some(mirror.position.x);
        *north = Some(mirror.position.y);
    }
    known
}

fn check_plan_is_placed(survey: &Survey, known: &[Known]) -> Result<()> {
    let unplaced = survey.points_where(&|point| {
        let observed = survey.points[point].observed;
        Axis::ALL
            .into_iter()
            .any(|axis| observed.along(axis) && known[point][axis.index()].is_none())
    });
    let Some(&first) = unplaced.first() else {
        return Ok(());
    };

    let message = format!(
        "No observation has a value, so this is a plan, and a plan needs coordinates for {}. Give \
         those, or the values.",
        survey.list(&unplaced)
    );
    Err(Error::at(Code::Missing, survey.path_of(first), message))
}

fn check_all_are_reached(survey: &Survey, places: &[Option<Place>]) -> Result<()> {
    let unreached: Vec<PointId> =
        survey.points_where(&|point| survey.points[point].observed.plan && places[point].is_none());
    let Some(&first) = unreached.first() else {
        return Ok(());
    };

    let message = format!(
        "Undetermined: the observations do not lead to {}. Add one, check the names, or give \
         rough coordinates.",
        survey.list(&unreached)
    );
    Err(Error::at(
        Code::Undetermined,
        survey.path_of(first),
        message,
    ))
}
