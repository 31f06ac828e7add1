//! Tries the ways of starting in turn.

use super::guess::{Guess, Method, Start};
use super::search::Search;
use super::{angles, random};
use crate::diagnostic::{Code, Result};
use crate::tools::multilateration::equations::Selection;
use crate::tools::multilateration::failure;
use crate::tools::multilateration::survey::Survey;

/// A random start replaces a guided one only if its χ² is under this share of the other's.
const CLEARLY_BETTER: f64 = 0.99;

/// The first guided start that fits, or else the best of all.
pub fn find(survey: &Survey, all: &Selection) -> Result<Start> {
    let mut search = Search::new(survey, all)?;

    let mut best: Option<Start> = None;
    let guesses = [angles::guess(survey, all), from_rough_positions(survey)];
    for guess in guesses.iter().flatten() {
        let Some(start) = search.descend(guess) else {
            continue;
        };
        if search.is_plausible(start.squares) {
            return Ok(start);
        }
        if best
            .as_ref()
            .is_none_or(|best| start.squares < best.squares)
        {
            best = Some(start);
        }
    }

    match (random::best_start(&mut search), best) {
        (Some(random), Some(guided)) if random.squares < CLEARLY_BETTER * guided.squares => {
            Ok(random)
        }
        (_, Some(start)) | (Some(start), None) => Ok(start),
        (None, None) => Err(failure::of_layout(
            Code::NoConvergence,
            "The self-calibration did not converge from any start. Give rough station positions, \
             and check the distances for a blunder.",
        )),
    }
}

/// `None` unless every station has one.
fn from_rough_positions(survey: &Survey) -> Option<Guess> {
    let mut stations = survey.station_ids();
    let is_complete = stations.all(|station| survey.given[station].is_some());
    is_complete.then(|| Guess {
        method: Method::RoughPositions,
        stations: survey.given_stations(),
        rough: survey.given.clone(),
    })
}
