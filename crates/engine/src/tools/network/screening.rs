//! Descends from many random starts, to find the few that are worth a whole adjustment.

use super::equations::Equations;
use super::kind::Reading;
use super::start;
use super::survey::Survey;
use crate::adjustment::{Problem, Solver, Stopped};
use crate::linear::Vector;
use sigmafix_kernels::random::Stream;

/// Every angle counts as good to so many radians, and every distance to this share of its length.
/// Weights that differ widely would make narrow, winding valleys, which are slow to follow.
const EVEN_U: f64 = 1e-3;
const MOST_ITERATIONS: usize = 40;
/// The search ends once so many starts have reached the best minimum, if that fits.
const ENOUGH_HITS: usize = 12;
/// Two minima are one if no point differs by this share of the longest sight.
const SAME_PLACE: f64 = 1e-5;

pub struct Candidate {
    pub positions: Vec<Vector>,
    /// How many starts reached it.
    pub hits: usize,
    /// χ² by the even weights.
    squares: f64,
}

/// The distinct minima that at most so many `starts` lead to, the best first.
pub fn candidates(survey: &Survey, equations: &Equations, starts: usize) -> Vec<Candidate> {
    let mut stream = Stream::new(1, 0);
    let mut candidates = Vec::new();
    for _ in 0..starts {
        let start = start::at_random(survey, &mut stream);
        if let Some(found) = descend(survey, equations, &start.positions) {
            record(survey, &mut candidates, found);
        }

        let best = candidates.first();
        let fitting = survey.sights.len() as f64;
        if best.is_some_and(|best| best.hits >= ENOUGH_HITS && best.squares < fitting) {
            break;
        }
    }
    candidates
}

fn descend(survey: &Survey, equations: &Equations, start: &[Vector]) -> Option<Candidate> {
    let problem = evenly_weighted(survey, equations, start);
    let mut values = problem.start.clone();
    let mut solver = Solver::new(problem).ok()?;
    solver.hold_datum(&values);

    let stopped = solver.minimise(&mut values, MOST_ITERATIONS);
    (stopped == Stopped::Converged).then(|| Candidate {
        positions: survey.point_ids().map(|id| values.position(id)).collect(),
        hits: 1,
        squares: solver.squares(),
    })
}

fn evenly_weighted(survey: &Survey, equations: &Equations, start: &[Vector]) -> Problem {
    let mut problem = equations.problem(start);
    problem.correlated.clear();
    for (observation, &index) in problem.observations.iter_mut().zip(&equations.order) {
        match survey.sights[index].kind.traits().reading {
            Reading::Angle | Reading::ZenithAngle => observation.u = EVEN_U,
            Reading::Distance => observation.u = EVEN_U * observation.value,
            Reading::Length | Reading::Coordinate(_) => {}
        }
    }
    problem
}

fn record(survey: &Survey, candidates: &mut Vec<Candidate>, found: Candidate) {
    let lengths = survey
        .used()
        .map(|sight| (found.positions[sight.to] - found.positions[sight.from]).norm());
    let tolerance = SAME_PLACE * lengths.fold(0.0, f64::max);

    let known = candidates.iter_mut().find(|known| {
        let mut pairs = known.positions.iter().zip(&found.positions);
        pairs.all(|(first, second)| (first - second).norm() < tolerance)
    });
    match known {
        Some(known) => known.hits += 1,
        None => {
            let rank = candidates.partition_point(|known| known.squares <= found.squares);
            candidates.insert(rank, found);
        }
    }
}
