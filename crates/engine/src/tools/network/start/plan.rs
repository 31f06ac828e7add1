//! Start coordinates in plan. Points are placed one by one from those already known. Where that
//! gets stuck, a part is built in a frame of its own and then fitted to the rest.

use super::frame::{CLEARLY_WORSE, Frame, Guess};
use super::graph::{AZIMUTHS, Graph};
use super::loci::Place;
use super::similarity::{Common, Similarity};
use crate::adjustment::PointId;
use crate::tools::network::survey::Survey;

/// Each frame that is tried may grow over the whole network.
const MOST_SEEDS: usize = 40;

pub struct PlanStart {
    /// `None` for a point that the observations do not lead to.
    pub places: Vec<Option<Place>>,
    pub guesses: Vec<Guess>,
}

/// `known` has the place of each point that has one already.
pub fn find(survey: &Survey, known: Vec<Option<Place>>) -> PlanStart {
    let is_complete = survey
        .points
        .iter()
        .zip(&known)
        .all(|(point, place)| place.is_some() || !point.observed.plan);
    if is_complete {
        return PlanStart {
            places: known,
            guesses: Vec::new(),
        };
    }

    let graph = Graph::new(survey);
    let mut frame = Frame::of_network(&graph, known);
    while extend(&graph, &mut frame) {}
    PlanStart {
        places: frame.places,
        guesses: frame.guesses,
    }
}

/// Grows the frame until it is stuck, and then takes the surest way on. Returns false if there is
/// none.
fn extend(graph: &Graph, frame: &mut Frame) -> bool {
    let could_guess = frame.grow().is_some();

    let mut unattached: Vec<Frame> = Vec::new();
    for seed in seeds(graph, frame) {
        if unattached.iter().any(|local| local.has(seed)) {
            continue;
        }
        let Some(local) = Frame::around(graph, seed) else {
            continue;
        };

        // Guesses in a frame of its own are no better than guesses here.
        let is_worth_it = !could_guess || local.guesses.is_empty();
        if is_worth_it && is_attached(frame, &local) && merge(frame, &local) {
            return true;
        }
        unattached.push(local);
    }

    if could_guess {
        frame.grow_with_guesses();
        return true;
    }

    // A free network has nothing to attach to, so its largest part sets the frame.
    let is_floating = graph
        .wanted
        .iter()
        .filter(|&&point| frame.has(point))
        .count()
        < 2;
    let largest = unattached
        .iter()
        .max_by_key(|local| local.places.iter().flatten().count());
    is_floating && largest.is_some_and(|local| merge(frame, local))
}

/// The points to build frames around. Those with a distance come first, as their frames are to
/// scale.
fn seeds(graph: &Graph, frame: &Frame) -> Vec<PointId> {
    let unplaced = graph
        .wanted
        .iter()
        .copied()
        .filter(|&point| !frame.has(point));
    let measured = unplaced
        .clone()
        .filter(|&point| !graph.distances[point].is_empty());
    let only_sighted = unplaced.filter(|&point| graph.distances[point].is_empty());
    measured.chain(only_sighted).take(MOST_SEEDS).collect()
}

fn common_points(frame: &Frame, local: &Frame) -> Vec<Common> {
    let places = local.places.iter().zip(&frame.places);
    places
        .filter_map(|(&local, &known)| {
            Some(Common {
                local: local?,
                known: known?,
            })
        })
        .collect()
}

/// Whether two common points, or one and an azimuth, say where the local frame lies.
fn is_attached(frame: &Frame, local: &Frame) -> bool {
    match common_points(frame, local).len() {
        0 => false,
        1 => local.orientations[AZIMUTHS].is_some(),
        _ => true,
    }
}

/// Carries the points of `local` over by the similarity that fits the common ones. Returns whether
/// any was new.
fn merge(frame: &mut Frame, local: &Frame) -> bool {
    let common = common_points(frame, local);
    let turn_to_north = local.orientations[AZIMUTHS].unwrap_or(0.0);
    let mut similarity = Similarity::fit(&common, false, turn_to_north);
    let mut guesses = local.guesses.as_slice();

    // The first guess of a frame only chooses between it and its mirror image, which three common
    // points settle.
    if common.len() > 2 && !guesses.is_empty() {
        let mirrored = Similarity::fit(&common, true, turn_to_north);
        let misfit = similarity.misfit(&common);
        let mirrored_misfit = mirrored.misfit(&common);
        if misfit > CLEARLY_WORSE * mirrored_misfit {
            similarity = mirrored;
            guesses = &guesses[1..];
        } else if mirrored_misfit > CLEARLY_WORSE * misfit {
            guesses = &guesses[1..];
        }
    }

    let mut has_grown = false;
    for point in PointId::all(local.places.len()) {
        if let Some(place) = local.places[point]
            && !frame.has(point)
        {
            frame.settle(point, similarity.apply(place));
            has_grown = true;
        }
    }
    for guess in guesses {
        frame.guesses.push(Guess {
            point: guess.point,
            other_place: similarity.apply(guess.other_place),
        });
    }
    has_grown
}
