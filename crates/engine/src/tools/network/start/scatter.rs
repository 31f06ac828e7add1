//! A start in plan that is partly left to chance. It needs no point that can be placed before the
//! others, and it does not always make the same choices.

use super::frame::Frame;
use super::graph::Graph;
use super::loci::{self, Locus, Place, heading};
use crate::adjustment::PointId;
use crate::tools::network::survey::Survey;
use sigmafix_kernels::random::Stream;
use std::f64::consts::TAU;

/// More loci than this do not bring a point's turn forward.
const ENOUGH_LOCI: usize = 3;
/// Chance adds up to so many loci to a point's claim to be next.
const LUCK: f64 = 1.2;
/// The share of points that are put by two of their loci alone.
const BY_TWO_LOCI: f64 = 0.3;
/// A random length is within this many powers of ten of the network's size.
const DECADES: f64 = 3.0;
/// The size in metres of a network that has fewer than two points yet.
const ARBITRARY_SIZE: f64 = 100.0;
/// A random line often misses a locus, so this many are tried.
const MOST_CUTS: usize = 8;

/// `known` has the place of each point that has one already.
pub fn find(survey: &Survey, known: Vec<Option<Place>>, stream: &mut Stream) -> Vec<Option<Place>> {
    let graph = Graph::new(survey);
    let mut frame = Frame::of_network(&graph, known);
    while let Some(point) = next_point(&graph, &frame, stream) {
        let loci = frame.loci(point);
        let place = crossing(&loci, stream).unwrap_or_else(|| anywhere(&frame, &loci, stream));
        frame.settle(point, place);
    }
    frame.places
}

/// Mostly one of those with the most loci.
fn next_point(graph: &Graph, frame: &Frame, stream: &mut Stream) -> Option<PointId> {
    let mut next = None;
    let mut best_claim = -1.0;
    for &point in graph.wanted.iter().filter(|&&point| !frame.has(point)) {
        let claim = frame.loci(point).len().min(ENOUGH_LOCI) as f64 + LUCK * stream.uniform();
        if claim > best_claim {
            best_claim = claim;
            next = Some(point);
        }
    }
    next
}

fn crossing(loci: &[Locus], stream: &mut Stream) -> Option<Place> {
    if loci.len() > 2 && stream.uniform() < BY_TWO_LOCI {
        let first = stream.below(loci.len());
        let second = (first + 1 + stream.below(loci.len() - 1)) % loci.len();
        if let Some(place) = crossing(&[loci[first], loci[second]], stream) {
            return Some(place);
        }
    }

    let fix = loci::fix(loci)?;
    let rival = fix.rival.filter(|_| stream.below(2) == 0);
    Some(rival.unwrap_or(fix.place))
}

/// On one of its loci, if it has any.
fn anywhere(frame: &Frame, loci: &[Locus], stream: &mut Stream) -> Place {
    let placed: Vec<Place> = frame.places.iter().flatten().copied().collect();
    let near = match placed.len() {
        0 => Place::zeros(),
        count => placed[stream.below(count)],
    };
    let reaches = placed.iter().map(|place| (place - near).norm());
    let size = Some(reaches.fold(0.0, f64::max)).filter(|&size| size > 0.0);

    let exponent = DECADES * (2.0 * stream.uniform() - 1.0).powi(3);
    let length = size.unwrap_or(ARBITRARY_SIZE) * 10f64.powf(exponent);
    let on_locus = match loci.len() {
        0 => None,
        count => along(loci[stream.below(count)], length, stream),
    };
    on_locus.unwrap_or_else(|| near + heading(TAU * stream.uniform()) * length)
}

/// A random place on a locus; on a ray, at this `length`.
fn along(locus: Locus, length: f64, stream: &mut Stream) -> Option<Place> {
    match locus {
        Locus::Ray { from, azimuth } => Some(from + heading(azimuth) * length),
        Locus::Circle { centre, radius } => Some(centre + heading(TAU * stream.uniform()) * radius),
        Locus::Arc { back, fore, angle } => (0..MOST_CUTS).find_map(|_| {
            // By the law of sines, in the triangle that a line of sight to `back` closes.
            let to_back = TAU * stream.uniform();
            let [first, second] = [to_back, to_back + angle].map(heading);
            let reach = (back - fore).perp(&second) / first.perp(&second);
            let place = back - first * reach;
            (reach > 0.0 && reach.is_finite() && (fore - place).dot(&second) > 0.0).then_some(place)
        }),
    }
}
