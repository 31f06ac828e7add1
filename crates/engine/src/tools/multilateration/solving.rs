//! Solves a multilateration in any of its modes, on the one adjustment.

use super::equations::Selection;
use super::failure::{self, explain};
use super::frame;
use super::layout::Layout;
use super::locating::{Mirror, locate};
use super::solution::{Calibration, FlatTarget, Solution};
use super::start::{self, Method};
use super::survey::Survey;
use crate::adjustment::ranging::{mirror_image, slack};
use crate::adjustment::{Adjustment, Axis, GlobalTest, Measurement, PointId, Solver, Stopped};
use crate::adjustment::{Term, Values};
use crate::diagnostic::{Result, Warning};
use crate::linear::Vector;
use crate::report::adjusted::AdjustedPoint;

const MOST_JOINT_ITERATIONS: usize = 100;
/// Each trial of another side is a whole adjustment, so a study with more targets gets none.
const MOST_TARGETS_TRIED: usize = 200;
const MOST_TRIAL_ITERATIONS: usize = 30;
/// A fit is bad if χ² is above this for each line.
const BAD_FIT: f64 = 3.0;
/// The other side is taken if it brings χ² under this share of what it was.
const CLEARLY_BETTER: f64 = 0.9;
/// What the frame makes zero comes out as rounding noise, below this many metres.
const ROUNDING_NOISE: f64 = 1e-13;

pub fn solve(survey: &Survey) -> Result<Solution> {
    let mut draft = Draft::new(survey);
    failure::check_sight_lines(survey, &draft.selection)?;

    let mut method = None;
    if survey.is_self_calibration() {
        failure::check_counts(survey, &draft.selection)?;
        method = Some(draft.start_self_calibration()?);
    } else {
        draft.place_targets(&survey.given)?;
    }

    // Only with stations and offsets in place can a target's side be judged.
    if survey.is_joint() {
        draft.adjust_jointly()?;
    }
    if let Some(method) = method {
        draft.move_into_frame(method)?;
    }
    let rough = std::mem::take(&mut draft.rough);
    let mirrors = draft.place_targets(&rough)?;

    draft.finish(mirrors)
}

/// A solution in the making.
struct Draft<'a> {
    survey: &'a Survey,
    selection: Selection,
    layout: Layout,
    /// The given positions, in the frame that the layout is in.
    rough: Vec<Option<Vector>>,
    /// That of the joint adjustment, kept so that the final one need not set up another.
    solver: Option<Solver>,
    calibration: Option<Calibration>,
    warnings: Vec<Warning>,
}

impl<'a> Draft<'a> {
    fn new(survey: &'a Survey) -> Self {
        Self {
            survey,
            selection: Selection::all(survey),
            layout: Layout::given(survey),
            rough: survey.given.clone(),
            solver: None,
            calibration: None,
            warnings: Vec::new(),
        }
    }

    /// Finds the stations, in a frame of the search's own, and places the targets from them.
    fn start_self_calibration(&mut self) -> Result<Method> {
        let survey = self.survey;
        let start = start::find(survey, &self.selection)?;
        self.layout = start.layout;
        self.warnings.extend(start.doubt);

        let from_given = frame::from_given(survey, &self.layout, &|point| self.is_placed(point));
        for rough in &mut self.rough {
            *rough = from_given
                .zip(*rough)
                .map(|(pose, given)| pose.apply(given));
        }

        // A target with no rough position stays on the side where the search put it.
        let mut sides = self.rough.clone();
        for target in survey.target_ids().filter(|&target| self.is_placed(target)) {
            sides[target].get_or_insert(self.layout.positions[target]);
        }
        self.place_targets(&sides)?;
        Ok(start.method)
    }

    /// The search leaves the targets that it did not use where they were.
    fn is_placed(&self, point: PointId) -> bool {
        let survey = self.survey;
        survey.is_plan
            || survey.is_station(point)
            || self.layout.positions[point] != survey.given_position(point)
    }

    /// Locates each target on its own. Where two sides fit, it takes the one nearer to `rough`.
    fn place_targets(&mut self, rough: &[Option<Vector>]) -> Result<Vec<Mirror>> {
        let mut mirrors = Vec::new();
        for target in self.survey.target_ids() {
            let lines = &self.selection.lines_at[target];
            let located = locate(self.survey, target, lines, &self.layout, rough[target])?;
            self.layout.positions[target] = located.position;
            mirrors.extend(located.mirror);
        }
        Ok(mirrors)
    }

    fn adjust_jointly(&mut self) -> Result<()> {
        let survey = self.survey;
        let mut solver = self.new_solver(&[])?;
        let mut values = self.selection.values(survey, &self.layout);
        solver.hold_datum(&values);
        solver.minimise(&mut values, MOST_JOINT_ITERATIONS);

        if !survey.is_self_calibration() && survey.target_count() <= MOST_TARGETS_TRIED {
            try_other_sides(survey, &mut solver, &mut values);
        }
        self.selection.update(survey, &mut self.layout, &values);
        self.solver = Some(solver);
        Ok(())
    }

    fn move_into_frame(&mut self, method: Method) -> Result<()> {
        let placement = frame::placement(self.survey, &self.layout, method)?;
        let rough = self.rough.iter_mut().flatten();
        for position in self.layout.positions.iter_mut().chain(rough) {
            *position = placement.pose.apply(*position);
        }

        self.warnings.extend(placement.warning);
        self.calibration = Some(Calibration {
            method,
            frame: placement.description,
        });
        Ok(())
    }

    fn flat_targets(&self) -> Vec<FlatTarget> {
        let survey = self.survey;
        let mut flat_targets = Vec::new();
        for target in survey.target_ids() {
            let lines = &self.selection.lines_at[target];
            let ranges = self.layout.ranges(survey, target, lines);
            if let Some(slack) = slack(&ranges, self.layout.positions[target], survey.dimension) {
                flat_targets.push(FlatTarget { target, slack });
            }
        }
        flat_targets
    }

    /// Across the plane of its stations a target has no linear uncertainty. A weak observation
    /// gives it the reach that the curvature of the spheres allows, in place of an infinite one.
    fn new_solver(&self, flat_targets: &[FlatTarget]) -> Result<Solver> {
        let mut problem = self.selection.problem(self.survey, &self.layout);
        for &FlatTarget { target, slack } in flat_targets {
            let terms = Axis::ALL
                .map(|axis| Term::new(slack.direction[axis.index()], target.coordinate(axis)));
            let across = slack.direction.dot(&self.layout.positions[target]);
            problem.observe(Measurement::Linear(terms.into()), across, slack.reach);
        }
        Solver::new(problem).map_err(|failure| explain(self.survey, failure))
    }

    /// The final adjustment, with its covariances and tests.
    fn finish(mut self, mirrors: Vec<Mirror>) -> Result<Solution> {
        let survey = self.survey;
        let flat_targets = self.flat_targets();
        let solver = match self.solver.take().filter(|_| flat_targets.is_empty()) {
            Some(solver) => solver,
            None => self.new_solver(&flat_targets)?,
        };

        let start = self.selection.values(survey, &self.layout);
        let adjustment =
            Adjustment::finish(solver, start).map_err(|failure| explain(survey, failure))?;
        self.selection
            .update(survey, &mut self.layout, &adjustment.values);

        let points = adjusted_points(&adjustment, survey.dimension);
        if survey.is_self_calibration() {
            failure::check_firm(survey, &points)?;
        }

        let mut checks = adjustment.checks();
        checks.truncate(survey.lines.len());
        let redundancy = adjustment.redundancy.saturating_sub(flat_targets.len());
        Ok(Solution {
            test: GlobalTest::new(adjustment.squares, redundancy).filter(|_| !survey.is_plan),
            adjustment,
            selection: self.selection,
            layout: self.layout,
            points,
            checks,
            redundancy,
            mirrors,
            flat_targets,
            calibration: self.calibration,
            warnings: self.warnings,
        })
    }
}

/// Estimated offsets can bend to hold a target on the wrong side of nearly coplanar stations. While
/// the fit is bad, each target is tried on the other side.
fn try_other_sides(survey: &Survey, solver: &mut Solver, values: &mut Values) {
    let stations: Vec<Vector> = survey
        .station_ids()
        .map(|station| values.position(station))
        .collect();

    let mut least_squares = solver.squares();
    for target in survey.target_ids() {
        if least_squares <= BAD_FIT * survey.lines.len() as f64 {
            break;
        }

        let image = mirror_image(&stations, values.position(target), survey.dimension);
        let mut trial = values.clone();
        trial.set_position(target, image);
        let stopped = solver.minimise(&mut trial, MOST_TRIAL_ITERATIONS);
        if stopped == Stopped::Converged && solver.squares() < CLEARLY_BETTER * least_squares {
            least_squares = solver.squares();
            *values = trial;
        }
    }
}

fn adjusted_points(adjustment: &Adjustment, dimension: usize) -> Vec<AdjustedPoint> {
    let mut points = AdjustedPoint::all_of(adjustment, dimension, 1.0);
    for point in &mut points {
        for coordinate in point.position.as_mut_slice() {
            if coordinate.abs() < ROUNDING_NOISE {
                *coordinate = 0.0;
            }
        }
    }
    points
}
