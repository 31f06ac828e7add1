//! Solves a multilateration in any of its modes, on the one adjustment.

use super::frame::placement;
use super::locating::{Layout, Mirror};
use super::start::{self, Method};
use super::study::{Offsets, Stations, Survey};
use crate::adjustment::ranging::{mirror_image, slack};
use crate::adjustment::{
    Adjustment, Axis, Check, Failure, GlobalTest, Meaning, Measurement, ParameterId, PointId,
    Problem, Role, Solver, Stopped, Term, Values,
};
use crate::diagnostic::{Code, Error, Result, name_list};
use crate::linear::Vector;
use crate::report::adjusted::AdjustedPoint;

pub struct Solution {
    pub adjustment: Adjustment,
    pub layout: Layout,
    pub points: Vec<AdjustedPoint>,
    pub by_point: Vec<Vec<usize>>,
    /// One for each line.
    pub checks: Vec<Check>,
    pub redundancy: usize,
    pub test: Option<GlobalTest>,
    pub mirrors: Vec<(usize, Mirror)>,
    /// Targets that lie in the plane of their stations: the direction across it, and how far they could be from it.
    pub flat: Vec<(usize, Vector, f64)>,
    /// How a self-calibration was started, and its frame in words.
    pub calibration: Option<(Method, String)>,
    pub warnings: Vec<String>,
}

impl Survey {
    pub fn given_layout(&self) -> Layout {
        Layout {
            positions: (0..self.given.len())
                .map(|point| self.place(point))
                .collect(),
            offsets: self.stations.iter().map(|station| station.offset).collect(),
        }
    }

    fn points_of(&self, targets: &[usize]) -> impl Iterator<Item = usize> {
        (0..self.stations.len()).chain(targets.iter().copied())
    }

    /// The parameters of the adjustment of all stations and these `targets`: coordinates, then offsets.
    pub fn parameters(&self, layout: &Layout, targets: &[usize]) -> Values {
        self.points_of(targets)
            .flat_map(|point| <[f64; 3]>::from(layout.positions[point]))
            .chain(layout.offsets.iter().copied())
            .collect()
    }

    pub fn update(&self, layout: &mut Layout, targets: &[usize], values: &Values) {
        self.points_of(targets)
            .enumerate()
            .for_each(|(at, point)| layout.positions[point] = values.position(PointId::new(at)));
        layout
            .offsets
            .copy_from_slice(&values.as_ref()[values.len() - self.stations.len()..]);
    }

    /// The distances come first among its observations, in the order of the study's lines.
    pub fn problem(&self, layout: &Layout, targets: &[usize], by_point: &[Vec<usize>]) -> Problem {
        let (mut problem, mut renumbered) =
            (Problem::default(), vec![PointId::new(0); by_point.len()]);
        for point in self.points_of(targets) {
            let role = |axis: usize| match self.stations.get(point) {
                _ if axis >= self.dimension => Role::Fixed,
                _ if self.mode == Stations::Unknown => Role::Datum,
                Some(station) if station.u[axis] == 0.0 => Role::Fixed,
                _ => Role::Free,
            };
            renumbered[point] = problem.add_point(layout.positions[point], [0, 1, 2].map(role));
        }
        let points = problem.points().count();
        for (at, station) in self.stations.iter().enumerate() {
            let free = (self.offsets == Offsets::Estimated && !by_point[at].is_empty())
                || station.offset_u > 0.0;
            problem.add_parameter(
                layout.offsets[at],
                if free { Role::Free } else { Role::Fixed },
            );
        }
        for line in self
            .lines
            .iter()
            .filter(|line| !by_point[line.target].is_empty())
        {
            let offset =
                (self.offsets != Offsets::None).then_some(ParameterId::other(points, line.station));
            problem.observe(
                Measurement::Distance {
                    from: PointId::new(line.station),
                    to: renumbered[line.target],
                    rise: 0.0,
                    offset,
                },
                line.value,
                line.u,
            );
        }
        // A calibrated offset is one observation, so its error is shared by all the station's distances.
        for (at, station) in self.stations.iter().enumerate() {
            let coordinates = (0..3).map(|axis| {
                (
                    PointId::new(at).coordinate(Axis::ALL[axis]),
                    self.place(at)[axis],
                    station.u[axis],
                )
            });
            for (parameter, value, u) in coordinates
                .chain([(
                    ParameterId::other(points, at),
                    station.offset,
                    station.offset_u,
                )])
                .filter(|known| known.2 > 0.0)
            {
                problem.observe(Measurement::parameter(parameter), value, u);
            }
        }
        problem
    }

    pub fn explain(&self, failure: Failure) -> Error {
        let points = self.names.list.len();
        Error::at(Code::Unsorted,
            "/stations",
            match failure {
                Failure::Undetermined(parameters) => {
                    let name = |at: &ParameterId| match at.meaning(points) { Meaning::Coordinate(point, _) => self.name(point.index()).into(), Meaning::Other(station) => format!("the offset of {}", self.name(station)) };
                    let mut names: Vec<String> = parameters.iter().map(name).collect();
                    names.dedup();
                    format!(
                        "The layout is degenerate: the distances do not determine {}. Add targets, and spread targets \
                         and stations out of any one line or plane.",
                        name_list(&names)
                    )
                }
                Failure::NoDatum(_) => "The layout is degenerate: the targets can turn about the stations. Add a \
                                        station off their line."
                    .into(),
                Failure::Coincident(line) => match self.lines.get(line) {
                    Some(line) => format!(
                        "{} falls exactly on station {}. Move one of them.",
                        self.name(line.target),
                        self.name(line.station)
                    ),
                    None => "Two points coincide. Move one of them.".into(),
                },
                Failure::NoConvergence | Failure::Covariance(_) => "The adjustment did not converge. Look for a \
                                                                    blunder among the distances, give rough \
                                                                    positions, or spread the layout."
                    .into(),
                Failure::TooLarge => Failure::TOO_LARGE.into(),
            },
        )
    }

    /// Noise can make a degenerate self-calibration solvable on paper. It shows as stations so uncertain that the
    /// curvature of the spheres, which the covariance ignores, far exceeds the noise.
    fn check_firm(&self, points: &[AdjustedPoint]) -> Result<()> {
        let bearable = self
            .lines
            .iter()
            .map(|line| 10.0 * line.u * line.value.abs())
            .sum::<f64>()
            / self.lines.len() as f64;
        let loose: Vec<ParameterId> = (0..self.stations.len())
            .filter(|&at| points[at].covariance.trace() > bearable)
            .map(|at| PointId::new(at).coordinate(Axis::X))
            .collect();
        if self.mode == Stations::Unknown && !loose.is_empty() {
            Err(self.explain(Failure::Undetermined(loose)))
        } else {
            Ok(())
        }
    }

    /// Estimated offsets can bend to hold a target on the wrong side of nearly coplanar stations. While the fit is
    /// bad, each target is tried on the other side.
    fn try_other_sides(&self, solver: &mut Solver, values: &mut Values) {
        const MOST_TRIED: usize = 200;
        let stations: Vec<Vector> = (0..self.stations.len())
            .map(|station| values.position(PointId::new(station)))
            .collect();
        let (mut best, plausible) = (solver.squares(), 3.0 * self.lines.len() as f64);
        for target in self
            .targets()
            .filter(|_| self.targets().len() <= MOST_TRIED)
        {
            if best <= plausible {
                break;
            }
            let (mut trial, image) = (
                values.clone(),
                mirror_image(
                    &stations,
                    values.position(PointId::new(target)),
                    self.dimension,
                ),
            );
            trial.set_position(PointId::new(target), image);
            if solver.minimise(&mut trial, 30) == Stopped::Converged
                && solver.squares() < 0.9 * best
            {
                (best, *values) = (solver.squares(), trial);
            }
        }
    }

    fn place_targets(
        &self,
        layout: &mut Layout,
        by_point: &[Vec<usize>],
        rough: &dyn Fn(usize) -> Option<Vector>,
    ) -> Result<Vec<(usize, Mirror)>> {
        let mut mirrors = Vec::new();
        for target in self.targets() {
            let (position, mirror) =
                self.locate(target, &by_point[target], layout, rough(target))?;
            layout.positions[target] = position;
            mirrors.extend(mirror.map(|mirror| (target, mirror)));
        }
        Ok(mirrors)
    }
}

impl Solution {
    pub fn new(survey: &Survey) -> Result<Self> {
        let (by_point, targets): (_, Vec<usize>) =
            (survey.lines_by_point(), survey.targets().collect());
        survey.check_sight_lines(&by_point)?;
        let (mut layout, mut rough, mut warnings, mut method) = (
            survey.given_layout(),
            survey.given.clone(),
            Vec::new(),
            None,
        );
        if survey.mode == Stations::Unknown {
            survey.check_counts(&by_point)?;
            let start = start::find(survey, &by_point)?;
            // The search leaves the targets that it did not use where they were.
            let is_placed = |point: usize| {
                point < survey.stations.len()
                    || start.layout.positions[point] != survey.place(point)
                    || survey.is_plan
            };
            let to_given = super::frame::from_given(survey, &start.layout.positions, &is_placed);
            let hint = |point: usize| Some(to_given?.apply(survey.given[point]?));
            rough = (0..by_point.len()).map(hint).collect();
            let kept: Vec<Option<Vector>> = (0..by_point.len())
                .map(|point| {
                    rough[point].or(is_placed(point).then(|| start.layout.positions[point]))
                })
                .collect();
            (layout, method) = (start.layout.clone(), Some(start.method));
            survey.place_targets(&mut layout, &by_point, &|target| kept[target])?;
            warnings.extend(start.doubt);
        } else {
            survey.place_targets(&mut layout, &by_point, &|target| rough[target])?;
        }
        let is_joint = survey.mode == Stations::Unknown || survey.offsets == Offsets::Estimated;
        let mut solver = None;
        if is_joint {
            // Only with stations and offsets in place can a target's side be judged.
            let solver = solver.insert(
                Solver::new(survey.problem(&layout, &targets, &by_point))
                    .map_err(|failure| survey.explain(failure))?,
            );
            let mut values = survey.parameters(&layout, &targets);
            solver.hold_datum(&values);
            solver.minimise(&mut values, 100);
            if survey.mode != Stations::Unknown {
                survey.try_other_sides(solver, &mut values);
            }
            survey.update(&mut layout, &targets, &values);
        }
        let mut calibration = None;
        if let Some(method) = method {
            let placed = placement(survey, &layout.positions, method)?;
            layout
                .positions
                .iter_mut()
                .chain(rough.iter_mut().flatten())
                .for_each(|point| *point = placed.pose.apply(*point));
            warnings.extend(placed.warning);
            calibration = Some((method, placed.description));
        }
        let mirrors = survey.place_targets(&mut layout, &by_point, &|target| rough[target])?;
        let in_plane = |&target: &usize| {
            let crate::adjustment::ranging::Slack { direction, reach } = slack(
                &survey.ranges(target, &by_point[target], &layout),
                layout.positions[target],
                survey.dimension,
            )?;
            Some((target, direction, reach))
        };
        let flat: Vec<(usize, Vector, f64)> = targets.iter().filter_map(in_plane).collect();
        let solver = match solver.filter(|_| flat.is_empty()) {
            Some(solver) => solver,
            None => Solver::new(with_bounds(
                survey.problem(&layout, &targets, &by_point),
                &flat,
                &layout,
            ))
            .map_err(|failure| survey.explain(failure))?,
        };
        let adjustment = Adjustment::finish(solver, survey.parameters(&layout, &targets))
            .map_err(|failure| survey.explain(failure))?;
        survey.update(&mut layout, &targets, &adjustment.values);
        let points = adjusted_points(survey, &adjustment);
        survey.check_firm(&points)?;
        let mut checks = adjustment.checks();
        checks.truncate(survey.lines.len());
        let redundancy = adjustment.redundancy.saturating_sub(flat.len());
        Ok(Self {
            points,
            test: GlobalTest::new(adjustment.squares, redundancy).filter(|_| !survey.is_plan),
            adjustment,
            layout,
            by_point,
            checks,
            redundancy,
            mirrors,
            flat,
            calibration,
            warnings,
        })
    }

    pub fn offset_parameter(&self, station: usize) -> ParameterId {
        ParameterId::other(self.points.len(), station)
    }

    pub fn offset_u(&self, station: usize) -> f64 {
        self.adjustment
            .covariance(&[self.offset_parameter(station)])[(0, 0)]
            .sqrt()
    }
}

/// Across the plane of its stations a target has no linear uncertainty. A weak observation gives it the reach that
/// the curvature of the spheres allows, in place of an infinite one.
fn with_bounds(mut problem: Problem, flat: &[(usize, Vector, f64)], layout: &Layout) -> Problem {
    for &(target, direction, reach) in flat {
        let terms = (0..3)
            .map(|axis| {
                Term::new(
                    direction[axis],
                    PointId::new(target).coordinate(Axis::ALL[axis]),
                )
            })
            .collect();
        problem.observe(
            Measurement::Linear(terms),
            direction.dot(&layout.positions[target]),
            reach,
        );
    }
    problem
}

fn adjusted_points(survey: &Survey, adjustment: &Adjustment) -> Vec<AdjustedPoint> {
    let mut outputs = (0..).step_by(survey.dimension);
    let point = |point: usize| {
        let covariance = adjustment.point_covariance(PointId::new(point), survey.dimension);
        // What the frame makes zero comes out as rounding noise.
        let position = adjustment.position(PointId::new(point)).map(|coordinate| {
            if coordinate.abs() < 1e-13 {
                0.0
            } else {
                coordinate
            }
        });
        AdjustedPoint {
            position,
            output: (covariance.trace() > 0.0).then(|| outputs.next()).flatten(),
            covariance,
        }
    };
    (0..survey.names.list.len()).map(point).collect()
}
