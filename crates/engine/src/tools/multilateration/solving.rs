//! Solves a multilateration in any of its modes, on the one adjustment.

use super::equations::Selection;
use super::failure::{self, explain};
use super::fields::STUDY;
use super::frame;
use super::layout::Layout;
use super::locating::{Mirror, locate};
use super::solution::{Calibration, FlatTarget, Solution};
use super::start::{self, Method, offsets};
use super::survey::Survey;
use crate::adjustment::ranging::slack;
use crate::adjustment::{
    Adjustment, Axis, Failure, GlobalTest, Measurement, PointId, Solver, Term,
};
use crate::diagnostic::{Code, Result, Warning};
use crate::linear::Vector;
use crate::quantity::rounding;
use crate::report::adjusted::AdjustedPoint;

const MOST_JOINT_ITERATIONS: usize = 100;
/// A rival solution is another if it moves a target by so many radial uncertainties.
const ELSEWHERE: f64 = 3.0;
/// A degenerate layout still fits. Above this χ² for each line, a blunder has driven the points
/// apart.
const GROSS_MISFIT: f64 = 100.0;
/// What the frame makes zero comes out as rounding noise, below this many metres.
const ROUNDING_NOISE: f64 = 1e-13;

pub fn solve(survey: &Survey) -> Result<Solution> {
    let mut draft = Draft::new(survey);
    failure::check_planned_places(survey)?;
    failure::check_sight_lines(survey, &draft.selection)?;

    let mut method = None;
    let mut searched = None;
    if survey.is_self_calibration() {
        failure::check_counts(survey, &draft.selection)?;
        method = Some(draft.start_self_calibration()?);
    } else {
        draft.place_targets(&survey.given)?;
        if survey.is_joint() && !survey.is_plan {
            searched = draft.start_offsets()?;
        }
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

    let mut solution = draft.finish(mirrors)?;
    let doubt = searched.and_then(|found| doubt(survey, &solution, &found));
    solution.warnings.extend(doubt);
    Ok(solution)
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

    /// Finds the offsets, and places the targets again with them.
    fn start_offsets(&mut self) -> Result<Option<offsets::Found>> {
        let survey = self.survey;
        let Some(found) = offsets::find(survey, &self.selection, &self.layout)? else {
            return Ok(None);
        };

        self.layout = found.best.clone();
        if found.targets.len() < survey.target_count() {
            self.place_targets(&survey.given)?;
            for &target in &found.targets {
                self.layout.positions[target] = found.best.positions[target];
            }
        }
        Ok(Some(found))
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
        let gross_squares = GROSS_MISFIT * survey.lines.len() as f64;
        let joint_squares = self.solver.as_ref().map_or(0.0, Solver::squares);
        let flat_targets = self.flat_targets();
        let solver = match self.solver.take().filter(|_| flat_targets.is_empty()) {
            Some(solver) => solver,
            None => self.new_solver(&flat_targets)?,
        };

        let start = self.selection.values(survey, &self.layout);
        let adjustment = Adjustment::finish(solver, start).map_err(|failure| match failure {
            Failure::Undetermined(_) if joint_squares > gross_squares => {
                explain(survey, Failure::NoConvergence)
            }
            _ => explain(survey, failure),
        })?;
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

/// Warns if a rival of the search for offsets puts a target elsewhere, unless that target is named
/// for its mirror solution already.
fn doubt(survey: &Survey, solution: &Solution, found: &offsets::Found) -> Option<Warning> {
    for rival in &found.rivals {
        let moved = found.targets.iter().find(|&&target| {
            let shift = rival.positions[target] - found.best.positions[target];
            let is_named = solution
                .mirror_of(target)
                .is_some_and(|mirror| !mirror.is_hinted);
            !is_named && shift.norm() > ELSEWHERE * solution.points[target].radial_u()
        });
        if let Some(&target) = moved {
            let message = format!(
                "The solution is in doubt: with other offsets, {} could be {} from here and fit \
                 about as well. Say which side the targets are on, give rough positions, or \
                 measure more targets.",
                survey.name(target),
                rounding::length((rival.positions[target] - found.best.positions[target]).norm())
            );
            let path = STUDY.offsets.pointer("");
            return Some(Warning::at(Code::DoubtfulMinimum, path, message));
        }
    }
    None
}

fn adjusted_points(adjustment: &Adjustment, dimension: usize) -> Vec<AdjustedPoint> {
    let mut points = AdjustedPoint::all_of(adjustment, dimension, None);
    for point in &mut points {
        for coordinate in point.position.as_mut_slice() {
            if coordinate.abs() < ROUNDING_NOISE {
                *coordinate = 0.0;
            }
        }
    }
    points
}
