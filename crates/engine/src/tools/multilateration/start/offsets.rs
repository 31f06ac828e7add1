//! A start for estimated offsets of stations that have positions. The offsets can bend to hold
//! targets on the wrong side of the stations, so the search descends from several starts, and tries
//! each target on its other side.

use super::search::sample_targets;
use crate::adjustment::ranging::{self, mirror_image};
use crate::adjustment::{PointId, Solver, Stopped};
use crate::diagnostic::Result;
use crate::linear::{Vector, order_by};
use crate::tools::multilateration::equations::Selection;
use crate::tools::multilateration::failure::explain;
use crate::tools::multilateration::layout::Layout;
use crate::tools::multilateration::locating::{INDISTINGUISHABLE, defies_hint, locate};
use crate::tools::multilateration::survey::Survey;
use sigmafix_kernels::random::Stream;

const RANDOM_STARTS: usize = 8;
const MOST_ITERATIONS: usize = 100;
/// After a descent, targets are located afresh with its offsets at most so many times.
const MOST_ROUNDS: usize = 4;
/// The targets are tried on their other sides in at most so many of the best minima.
const MOST_EXPLORED: usize = 3;
/// Larger problems get fewer descents: about this many distances in all.
const SEARCH_BUDGET: usize = 6000;
/// Two values of χ² this close belong to one minimum, or to exact mirror images.
const SAME_FIT: f64 = 1e-3;
/// A second layout within this much χ² of the best, 4σ, fits about as well.
const ABOUT_AS_WELL: f64 = 16.0;

/// What the search found. In each layout only the sampled `targets` are adjusted.
pub struct Found {
    pub best: Layout,
    /// Those that fit about as well, and agree as well with the study's hints.
    pub rivals: Vec<Layout>,
    pub targets: Vec<PointId>,
}

struct Minimum {
    layout: Layout,
    squares: f64,
    is_explored: bool,
}

struct Search<'a> {
    survey: &'a Survey,
    sample: Selection,
    solver: Solver,
    stations: Vec<Vector>,
    descents_left: usize,
    /// The best first.
    minima: Vec<Minimum>,
}

/// `first` has its targets located with the offsets as given. `None` if no descent converges.
pub fn find(survey: &Survey, all: &Selection, first: &Layout) -> Result<Option<Found>> {
    let sample = all.narrowed_to(survey, &sample_targets(survey, all));
    let problem = sample.problem(survey, first);
    let mut search = Search {
        descents_left: (SEARCH_BUDGET / problem.observations.len()).max(3),
        solver: Solver::new(problem).map_err(|failure| explain(survey, failure))?,
        stations: survey.given_stations(),
        minima: Vec::new(),
        survey,
        sample,
    };

    search.descend(first.clone());
    for side in [-1.0, 1.0] {
        search.descend(search.on_one_side(first, side));
    }
    let mut stream = Stream::new(1, 0);
    for _ in 0..RANDOM_STARTS {
        search.descend(search.on_random_sides(first, &mut stream));
    }
    for _ in 0..MOST_EXPLORED {
        search.try_other_sides();
    }
    Ok(search.choose())
}

impl Search<'_> {
    fn image(&self, position: Vector) -> Vector {
        mirror_image(&self.stations, position, self.survey.dimension)
    }

    /// With all targets on the side of the stations' plane that the sign of `side` names.
    fn on_one_side(&self, layout: &Layout, side: f64) -> Layout {
        let dimension = self.survey.dimension;
        let normal =
            ranging::PrincipalAxes::of_points(&self.stations, dimension).directions[dimension - 1];

        let mut layout = layout.clone();
        for &target in &self.sample.targets {
            let image = self.image(layout.positions[target]);
            if side * (image - layout.positions[target]).dot(&normal) > 0.0 {
                layout.positions[target] = image;
            }
        }
        layout
    }

    fn on_random_sides(&self, layout: &Layout, stream: &mut Stream) -> Layout {
        let mut layout = layout.clone();
        for &target in &self.sample.targets {
            if stream.below(2) == 0 {
                layout.positions[target] = self.image(layout.positions[target]);
            }
        }
        layout
    }

    /// Records each minimum that it passes.
    fn descend(&mut self, mut layout: Layout) {
        if self.descents_left == 0 {
            return;
        }
        self.descents_left -= 1;

        for _ in 0..MOST_ROUNDS {
            let mut values = self.sample.values(self.survey, &layout);
            let stopped = self.solver.minimise(&mut values, MOST_ITERATIONS);
            self.sample.update(self.survey, &mut layout, &values);

            let is_known = stopped == Stopped::Converged && !self.record(&layout);
            if is_known || !self.move_stuck_targets(&mut layout) {
                return;
            }
        }
    }

    /// Returns whether it is new.
    fn record(&mut self, layout: &Layout) -> bool {
        let squares = self.solver.squares();
        let is_known = self.minima.iter().any(|known| {
            (known.squares - squares).abs() < SAME_FIT
                && self.defiance(&known.layout) <= self.defiance(layout)
        });
        if !is_known {
            let rank = self
                .minima
                .partition_point(|known| known.squares <= squares + SAME_FIT);
            let minimum = Minimum {
                layout: layout.clone(),
                squares,
                is_explored: false,
            };
            self.minima.insert(rank, minimum);
        }
        !is_known
    }

    /// Moves each target that, with these offsets, belongs on its other side. Returns whether there
    /// were any.
    fn move_stuck_targets(&self, layout: &mut Layout) -> bool {
        let survey = self.survey;
        let mut has_moved = false;
        for &target in &self.sample.targets {
            let lines = &self.sample.lines_at[target];
            let ranges = layout.ranges(survey, target, lines);
            let squares = ranging::squares(&ranges, layout.positions[target]);
            if let Ok(located) = locate(survey, target, lines, layout, survey.given[target])
                && ranging::squares(&ranges, located.position) < squares - SAME_FIT
            {
                layout.positions[target] = located.position;
                has_moved = true;
            }
        }
        has_moved
    }

    /// In the best minimum that has not had its turn, if that is still in the running.
    fn try_other_sides(&mut self) {
        let limit = self.limit(INDISTINGUISHABLE);
        let mut minima = self.minima.iter_mut();
        let Some(minimum) = minima.find(|known| !known.is_explored && known.squares < limit) else {
            return;
        };
        minimum.is_explored = true;

        let layout = minimum.layout.clone();
        for target in self.sample.targets.clone() {
            let mut trial = layout.clone();
            trial.positions[target] = self.other_side(&layout, target);
            self.descend(trial);
        }
    }

    /// The target's other minimum with these offsets, or else its mirror image.
    fn other_side(&self, layout: &Layout, target: PointId) -> Vector {
        let position = layout.positions[target];
        let ranges = layout.ranges(self.survey, target, &self.sample.lines_at[target]);
        match ranging::locate(&ranges, self.survey.dimension)[..] {
            [first, second] => {
                let [near, far] = [first, second].map(|side| (side.position - position).norm());
                if near < far { second } else { first }.position
            }
            _ => self.image(position),
        }
    }

    /// The χ² that is this `margin` above the least, which widens if the fit is bad.
    fn limit(&self, margin: f64) -> f64 {
        let least = self.minima.first().map_or(0.0, |best| best.squares);
        let observations = self.solver.problem().observations.len();
        let redundancy = observations.saturating_sub(self.solver.unknowns()).max(1);
        least + margin * (least / redundancy as f64).max(1.0)
    }

    /// How many targets are not on the side that the study says.
    fn defiance(&self, layout: &Layout) -> usize {
        let targets = self.sample.targets.iter();
        targets
            .filter(|&&target| {
                let position = layout.positions[target];
                defies_hint(self.survey, target, position, self.image(position))
            })
            .count()
    }

    /// Among the minima that the distances cannot rule out, the hints choose.
    fn choose(self) -> Option<Found> {
        let limit = self.limit(INDISTINGUISHABLE);
        let minima = self.minima.iter();
        let defiances: Vec<usize> = minima
            .take_while(|minimum| minimum.squares < limit)
            .map(|minimum| self.defiance(&minimum.layout))
            .collect();
        let order = order_by(defiances.len(), &|index| defiances[index] as f64);
        let (&chosen, others) = order.split_first()?;

        let margin = self.limit(ABOUT_AS_WELL) - self.limit(0.0);
        let mut rivals = Vec::new();
        for &other in others {
            let excess = self.minima[other].squares - self.minima[chosen].squares;
            if defiances[other] == defiances[chosen] && excess < margin {
                rivals.push(self.minima[other].layout.clone());
            }
        }
        Some(Found {
            best: self.minima[chosen].layout.clone(),
            rivals,
            targets: self.sample.targets,
        })
    }
}
