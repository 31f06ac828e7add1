//! Looks for the best minimum of a network that lacks rough coordinates: from the ordinary start,
//! and then from many that are partly random.

use super::equations::Equations;
use super::failure::explain;
use super::screening;
use super::start::{self, Mirror, Start};
use super::survey::Survey;
use crate::adjustment::{Adjustment, GlobalTest, PointId};
use crate::diagnostic::{Code, Result};
use crate::linear::Vector;

/// Each other side that is tried costs a whole adjustment.
const MOST_MIRRORS_TRIED: usize = 12;
/// A fit is bad if its variance factor is this many times the global test's limit.
const BAD_FIT: f64 = 4.0;
/// The other side is taken if it leaves less than this share of χ².
const CLEARLY_BETTER: f64 = 0.5;
/// Larger networks get fewer random starts: about this many observations in all …
const SEARCH_BUDGET: usize = 20_000;
const MOST_STARTS: usize = 200;
/// … and a tenth of that to check a solution that fits.
const CHECKING_SHARE: usize = 10;
/// Fewer starts than this are not worth their time.
const FEWEST_STARTS: usize = 8;
/// So many of the best minima that they lead to are adjusted with the true weights.
const MOST_ADJUSTED: usize = 5;
/// Two values of χ² this close belong to one minimum, or to exact mirror images.
const SAME_FIT: f64 = 1e-2;
/// A second solution within this much χ² of the best, 4σ, fits about as well …
const ABOUT_AS_WELL: f64 = 16.0;
/// … and is another if it moves a point by so many radial uncertainties.
const ELSEWHERE: f64 = 3.0;
/// A random start that fits badly counts only if so many reach the same minimum.
const HITS_IF_BAD: usize = 3;
/// A point has run away if its radial u is over this share of its longest sight.
const RUN_AWAY: f64 = 0.5;

pub struct Found {
    pub adjustment: Adjustment,
    pub mirrors: Vec<Mirror>,
    /// Random starts alone led to it, and they do not vouch for it.
    pub is_in_doubt: bool,
}

/// One that random starts led to.
struct Minimum {
    adjustment: Adjustment,
    hits: usize,
}

pub fn best(survey: &Survey, equations: &Equations) -> Result<Found> {
    let ordinary = with_best_sides(survey, equations);
    let mut minima = random_minima(survey, equations, random_starts(survey, &ordinary));
    let Some(best) = minima.first() else {
        return ordinary;
    };
    let is_bad = fits_badly(&best.adjustment);

    let mut found = match ordinary {
        // A blunder fits badly from every start, and the ordinary one shows best which it is.
        Ok(found) if is_bad || found.adjustment.squares < best.adjustment.squares + SAME_FIT => {
            found
        }
        Ok(beaten) => replace(survey, beaten, minima.remove(0).adjustment),
        Err(error) if is_bad && best.hits < HITS_IF_BAD => return Err(error),
        Err(_) => Found {
            is_in_doubt: is_bad || (best.hits == 1 && best.adjustment.defect == 0),
            adjustment: minima.remove(0).adjustment,
            mirrors: Vec::new(),
        },
    };

    if found.mirrors.is_empty() && !is_bad {
        let mut others = minima.iter();
        let rival = others.find_map(|other| rival(survey, &found.adjustment, &other.adjustment));
        found.mirrors.extend(rival);
    }
    Ok(found)
}

/// A free network keeps the mirrors of its ordinary start, as [`rival`] finds none in it.
fn replace(survey: &Survey, beaten: Found, adjustment: Adjustment) -> Found {
    let mirrors = if adjustment.defect > 0 {
        beaten.mirrors
    } else {
        Vec::from_iter(rival(survey, &adjustment, &beaten.adjustment))
    };
    Found {
        adjustment,
        mirrors,
        is_in_doubt: false,
    }
}

/// A guess between two places may look open at first, and prove wrong only in the adjustment.
/// While the fit is bad, the other place of each guess is tried.
fn with_best_sides(survey: &Survey, equations: &Equations) -> Result<Found> {
    let mut chosen: Vec<Mirror> = Vec::new();
    let mut tried: Vec<PointId> = Vec::new();
    let mut best = adjust(survey, equations, start::find(survey, &chosen)?)?;

    while tried.len() < MOST_MIRRORS_TRIED && fits_badly(&best.adjustment) {
        let mut mirrors = best.mirrors.iter();
        let Some(&mirror) = mirrors.find(|mirror| !tried.contains(&mirror.point)) else {
            break;
        };
        tried.push(mirror.point);
        chosen.push(mirror);

        match start::find(survey, &chosen).and_then(|start| adjust(survey, equations, start)) {
            Ok(other) if other.adjustment.squares < CLEARLY_BETTER * best.adjustment.squares => {
                best = other
            }
            _ => chosen.truncate(chosen.len() - 1),
        }
    }
    Ok(best)
}

fn adjust(survey: &Survey, equations: &Equations, start: Start) -> Result<Found> {
    let adjustment = Adjustment::solve_restating(equations.problem(&start.positions), &|values| {
        let adjusted: Vec<Vector> = survey
            .point_ids()
            .map(|point| values.position(point))
            .collect();
        equations.problem(&adjusted)
    })
    .map_err(|failure| explain(survey, failure, &equations.order))?;

    Ok(Found {
        adjustment,
        mirrors: start.mirrors,
        is_in_doubt: false,
    })
}

/// With no redundancy, a true solution leaves nothing over.
fn fits_badly(adjustment: &Adjustment) -> bool {
    match GlobalTest::new(adjustment.squares, adjustment.redundancy) {
        Some(test) => test.variance_factor > BAD_FIT * test.high,
        None => adjustment.squares > 1.0,
    }
}

/// How many are worth trying after the `ordinary` one.
fn random_starts(survey: &Survey, ordinary: &Result<Found>) -> usize {
    let affordable = (SEARCH_BUDGET / survey.sights.len()).min(MOST_STARTS);
    let starts = match ordinary {
        _ if survey.is_plan || !start::leaves_a_choice(survey) => 0,
        Ok(found) if fits_badly(&found.adjustment) => affordable,
        Ok(_) => (SEARCH_BUDGET / CHECKING_SHARE / survey.sights.len()).min(affordable / 5),
        Err(error) => match error.code {
            Code::Undetermined | Code::NoConvergence | Code::Coincident => affordable,
            _ => 0,
        },
    };
    if starts < FEWEST_STARTS { 0 } else { starts }
}

/// The best first.
fn random_minima(survey: &Survey, equations: &Equations, starts: usize) -> Vec<Minimum> {
    let candidates = screening::candidates(survey, equations, starts);
    let mut minima: Vec<Minimum> = Vec::new();
    for candidate in candidates.into_iter().take(MOST_ADJUSTED) {
        let start = Start {
            positions: candidate.positions,
            mirrors: Vec::new(),
        };
        if let Ok(Found { adjustment, .. }) = adjust(survey, equations, start)
            && is_firm(survey, &adjustment)
        {
            let hits = candidate.hits;
            let rank =
                minima.partition_point(|known| known.adjustment.squares <= adjustment.squares);
            minima.insert(rank, Minimum { adjustment, hits });
        }
    }
    minima
}

/// Rays that do not meet fit ever better as their point runs away, which is no solution.
fn is_firm(survey: &Survey, adjustment: &Adjustment) -> bool {
    let mut longest_sights = vec![0.0; survey.points.len()];
    for sight in survey.used() {
        for target in [sight.to, sight.back] {
            let length = (adjustment.position(target) - adjustment.position(sight.from)).norm();
            for end in [sight.from, target] {
                longest_sights[end] = length.max(longest_sights[end]);
            }
        }
    }

    survey.point_ids().all(|point| {
        let longest = longest_sights[point];
        longest == 0.0 || radial_u(adjustment, point) <= RUN_AWAY * longest
    })
}

fn radial_u(adjustment: &Adjustment, point: PointId) -> f64 {
    adjustment.point_covariance(point, 3).trace().sqrt()
}

/// The point that `other` moves most, if that is another solution and fits about as well. Those of
/// a free network each have their own frame, and cannot be compared so.
fn rival(survey: &Survey, best: &Adjustment, other: &Adjustment) -> Option<Mirror> {
    let variance_factor = best.variance_factor().unwrap_or(1.0).max(1.0);
    if best.defect > 0 || other.squares - best.squares > ABOUT_AS_WELL * variance_factor {
        return None;
    }

    let mut rival = None;
    let mut largest_move = ELSEWHERE * variance_factor.sqrt();
    for point in survey.point_ids() {
        let position = other.position(point);
        let size = (position - best.position(point)).norm() / radial_u(best, point);
        if size > largest_move {
            largest_move = size;
            rival = Some(Mirror { point, position });
        }
    }
    rival
}
