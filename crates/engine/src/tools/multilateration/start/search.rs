//! Descends from a guess to the nearest minimum, on a sample of the targets.

use super::guess::{Guess, Method, Start};
use crate::adjustment::{PointId, Solver, Stopped, ranging};
use crate::diagnostic::Result;
use crate::linear::order_by;
use crate::tools::multilateration::equations::Selection;
use crate::tools::multilateration::failure::{datum_defect, explain};
use crate::tools::multilateration::layout::Layout;
use crate::tools::multilateration::locating::locate;
use crate::tools::multilateration::survey::Survey;
use crate::uncertainty::statistics::chi_square_quantile;

/// The search uses only this many targets for each station, so its cost does not grow with the
/// study.
const TARGETS_PER_STATION: usize = 36;
/// The fractional parts of its multiples are spread evenly.
const GOLDEN_SECTION: f64 = 0.618_033_988_75;
/// The stated uncertainties exceed a plausible χ² once in a thousand times.
const PLAUSIBLE_PROBABILITY: f64 = 0.999;
/// A descent that still has stuck points after so many rounds is given up.
const MOST_ROUNDS: usize = 4;
const MOST_GUIDED_ITERATIONS: usize = 300;
const MOST_RANDOM_ITERATIONS: usize = 120;
/// A point is stuck if elsewhere its χ² would be this share of what it is, and less by one more.
const STUCK_SHARE: f64 = 0.8;

pub struct Search<'a> {
    pub survey: &'a Survey,
    pub sample: Selection,
    pub redundancy: usize,
    solver: Solver,
    plausible_squares: f64,
}

impl<'a> Search<'a> {
    pub fn new(survey: &'a Survey, all: &Selection) -> Result<Self> {
        let sample = all.narrowed_to(survey, &sample_targets(survey, all));
        let problem = sample.problem(survey, &Layout::given(survey));
        let conditions = problem.observations.len() + datum_defect(survey.dimension);
        let solver = Solver::new(problem).map_err(|failure| explain(survey, failure))?;

        let redundancy = conditions.saturating_sub(solver.unknowns());
        Ok(Self {
            survey,
            sample,
            redundancy,
            solver,
            plausible_squares: chi_square_quantile(PLAUSIBLE_PROBABILITY, redundancy.max(1) as f64),
        })
    }

    pub fn observation_count(&self) -> usize {
        self.solver.problem().observations.len()
    }

    pub fn is_plausible(&self, squares: f64) -> bool {
        squares <= self.plausible_squares
    }

    /// The minimum that the guess leads to. While the fit is bad, points that have got stuck on the
    /// wrong side are moved over and the descent goes on.
    pub fn descend(&mut self, guess: &Guess) -> Option<Start> {
        let is_guided = guess.method != Method::Distances;
        let most_iterations = if is_guided {
            MOST_GUIDED_ITERATIONS
        } else {
            MOST_RANDOM_ITERATIONS
        };

        let mut layout = self.first_layout(guess)?;
        for _ in 0..MOST_ROUNDS {
            let mut values = self.sample.values(self.survey, &layout);
            self.solver.hold_datum(&values);
            let stopped = self.solver.minimise(&mut values, most_iterations);
            self.sample.update(self.survey, &mut layout, &values);

            let squares = self.solver.squares();
            let fits = self.is_plausible(squares);
            if !fits && self.move_stuck_points(&mut layout) {
                continue;
            }

            // A given layout that fits but does not settle is degenerate, which the full adjustment
            // will name.
            let is_usable = stopped == Stopped::Converged || (is_guided && fits);
            return is_usable.then_some(Start {
                layout,
                method: guess.method,
                squares,
                doubt: None,
            });
        }
        None
    }

    /// The guessed stations, with the targets located from them.
    fn first_layout(&self, guess: &Guess) -> Option<Layout> {
        let mut layout = Layout::given(self.survey);
        layout.positions[..guess.stations.len()].copy_from_slice(&guess.stations);

        for &target in &self.sample.targets {
            let lines = &self.sample.lines_at[target];
            let rough = guess.rough.get(target.index()).copied().flatten();
            let located = locate(self.survey, target, lines, &layout, rough).ok()?;
            layout.positions[target] = located.position;
        }
        Some(layout)
    }

    /// Returns whether there were any.
    fn move_stuck_points(&self, layout: &mut Layout) -> bool {
        let survey = self.survey;
        let targets = self.sample.targets.iter().copied();

        let mut has_moved = false;
        for point in targets.chain(survey.station_ids()) {
            let ranges = layout.ranges(survey, point, &self.sample.lines_at[point]);
            let squares = ranging::squares(&ranges, layout.positions[point]);
            if let Some(best) = ranging::locate(&ranges, survey.dimension).first()
                && best.squares < STUCK_SHARE * squares - 1.0
            {
                layout.positions[point] = best.position;
                has_moved = true;
            }
        }
        has_moved
    }
}

/// Well-seen targets first, and otherwise scattered through the list, which often follows a path.
pub fn sample_targets(survey: &Survey, all: &Selection) -> Vec<PointId> {
    let order = order_by(survey.target_count(), &|place| {
        let line_count = all.lines_at[survey.nth_target(place)].len();
        (place as f64 * GOLDEN_SECTION).fract() - line_count as f64
    });

    let mut targets = Vec::new();
    let mut lines_from = vec![0; survey.stations.len()];
    for place in order {
        let target = survey.nth_target(place);
        let lines = all.lines_at[target].iter();
        let stations = lines.map(|&line| survey.lines[line].station);

        let is_needed = stations
            .clone()
            .any(|station| lines_from[station] < TARGETS_PER_STATION);
        if is_needed {
            for station in stations {
                lines_from[station] += 1;
            }
            targets.push(target);
        }
    }
    targets
}
