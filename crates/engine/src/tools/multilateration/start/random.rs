//! Starts from distances alone: many descents from random stations, until the best minimum keeps
//! coming back.

use super::guess::{Guess, Method, Start};
use super::search::Search;
use crate::adjustment::{Axis, PointId};
use crate::diagnostic::{Code, Warning};
use crate::linear::Vector;
use crate::tools::multilateration::fields::STUDY;
use crate::tools::multilateration::layout::Layout;
use crate::tools::multilateration::survey::Survey;
use crate::uncertainty::statistics::mean;
use sigmafix_kernels::random::Stream;

const FEWEST_STARTS: usize = 16;
const MOST_STARTS: usize = 240;
/// Larger problems get fewer starts: about this many distances in all.
const SEARCH_BUDGET: usize = 60_000;
/// The search ends once so many starts have reached the best minimum …
const HITS_IF_PLAUSIBLE: usize = 3;
/// … or so many, if it fits worse than the stated uncertainties allow.
const HITS_IF_IMPLAUSIBLE: usize = 20;
/// A second layout within this much χ² of the best, 4σ, fits about as well.
const ABOUT_AS_WELL: f64 = 16.0;
/// Layouts are the same if their stations' distances agree within this many times the finest u …
const SAME_WITHIN: f64 = 2.0;
/// … among so many of the first lines.
const LINES_FOR_FINEST_U: usize = 100;

struct Minimum {
    start: Start,
    /// How many starts reached it.
    hits: usize,
}

pub fn best_start(search: &mut Search) -> Option<Start> {
    let most_starts =
        (SEARCH_BUDGET / search.observation_count()).clamp(FEWEST_STARTS, MOST_STARTS);
    let mut stream = Stream::new(1, 0);

    // The best first.
    let mut minima = Vec::new();
    for starts in 1..=most_starts {
        let guess = random_guess(search, &mut stream);
        if let Some(start) = search.descend(&guess) {
            record(search.survey, &mut minima, start);
        }
        if starts >= FEWEST_STARTS && is_settled(search, &minima) {
            break;
        }
    }

    let mut minima = minima.into_iter();
    let mut best = minima.next()?;
    best.start.doubt = doubt(search, &best, minima.next());
    Some(best.start)
}

fn random_guess(search: &Search, stream: &mut Stream) -> Guess {
    let stations = search.survey.station_ids();
    Guess {
        method: Method::Distances,
        stations: stations
            .map(|station| random_position(search, station, stream))
            .collect(),
        rough: Vec::new(),
    }
}

/// In a random direction from the targets, about as far away as the station's distances say.
fn random_position(search: &Search, station: PointId, stream: &mut Stream) -> Vector {
    let survey = search.survey;
    let distances: Vec<f64> = search.sample.lines_at[station]
        .iter()
        .map(|&line| survey.stated_length(&survey.lines[line]))
        .collect();

    let mut direction = Vector::zeros();
    for axis in Axis::first(survey.dimension) {
        direction[axis.index()] = stream.normal();
    }
    direction.normalize() * mean(&distances).abs() * (0.5 + 0.5 * stream.uniform())
}

fn record(survey: &Survey, minima: &mut Vec<Minimum>, start: Start) {
    let known = minima
        .iter_mut()
        .find(|known| have_same_stations(survey, &known.start.layout, &start.layout));
    match known {
        Some(known) => known.hits += 1,
        None => {
            let rank = minima.partition_point(|known| known.start.squares <= start.squares);
            minima.insert(rank, Minimum { start, hits: 1 });
        }
    }
}

/// Each layout has a frame of its own, so only the distances between stations can be compared.
fn have_same_stations(survey: &Survey, first: &Layout, second: &Layout) -> bool {
    let lines = survey.lines.iter().take(LINES_FOR_FINEST_U);
    let finest_u = lines.map(|line| line.u).fold(f64::INFINITY, f64::min);

    survey.station_ids().all(|to| {
        PointId::all(to.index()).all(|from| {
            (first.distance(from, to) - second.distance(from, to)).abs() < SAME_WITHIN * finest_u
        })
    })
}

fn is_settled(search: &Search, minima: &[Minimum]) -> bool {
    match minima.first() {
        Some(best) if search.is_plausible(best.start.squares) => best.hits >= HITS_IF_PLAUSIBLE,
        Some(best) => best.hits >= HITS_IF_IMPLAUSIBLE,
        None => false,
    }
}

fn doubt(search: &Search, best: &Minimum, second: Option<Minimum>) -> Option<Warning> {
    let squares = best.start.squares;
    let variance_factor = (squares / search.redundancy.max(1) as f64).max(1.0);
    let has_rival = second
        .is_some_and(|second| second.start.squares - squares < ABOUT_AS_WELL * variance_factor);

    let reason = if search.redundancy == 0 {
        "with no redundancy, several layouts can fit exactly"
    } else if has_rival {
        "a different layout fits about as well"
    } else if !search.is_plausible(squares) {
        "even the best layout found fits worse than the stated uncertainty allows"
    } else if best.hits == 1 {
        "only one of many starts reached it"
    } else {
        return None;
    };
    let message = format!(
        "The solution from distances alone is in doubt: {reason}. Give rough station positions, or \
         measure more targets."
    );
    Some(Warning::at(
        Code::DoubtfulMinimum,
        STUDY.stations.pointer(""),
        message,
    ))
}
