//! Puts a network to the adjustment, and its failures into words.

use super::kind::Kind;
use super::loci::{Place, azimuth, heading};
use super::study::{Sight, Survey};
use super::{heights, start};
use crate::adjustment::{
    Adjustment, Check, Correlated, Failure, GlobalTest, Measurement, Problem, Role,
};
use crate::diagnostic::{Code, Error, Result, name_list};
use crate::linear::{Vector, order_by};
use crate::report::adjusted::AdjustedPoint;
use nalgebra::DMatrix;

const EARTH_RADIUS: f64 = 6_371_000.0;

pub struct Solution {
    pub adjustment: Adjustment,
    /// The sight behind each of the adjustment's observations.
    pub sights: Vec<usize>,
    pub checks: Vec<Check>,
    pub critical: f64,
    pub points: Vec<AdjustedPoint>,
    /// What the stated uncertainties are multiplied by, if the study scales them by the residuals.
    pub scale: Option<f64>,
    pub test: Option<GlobalTest>,
    /// Points that the observations would also allow elsewhere, with that place.
    pub mirrors: Vec<(usize, Vector)>,
}

/// Points that had to be guessed, each with the other place that fits as well.
type Alternatives = Vec<(usize, Vector)>;

impl Survey {
    /// What a sight measures, and what must be taken from its value first. Orientations follow the points.
    pub fn measurement(
        &self,
        sight: &Sight,
        positions: &dyn Fn(usize) -> Vector,
    ) -> (Measurement, f64) {
        let Sight { from, to, rise, .. } = *sight;
        let curvature = |k: f64| {
            (1.0 - k) * (positions(to) - positions(from)).xy().norm() / (2.0 * EARTH_RADIUS)
        };
        match sight.kind {
            Kind::Direction => (
                Measurement::Direction {
                    from,
                    to,
                    orientation: Some(3 * self.points.len() + sight.set),
                },
                0.0,
            ),
            Kind::Azimuth => (
                Measurement::Direction {
                    from,
                    to,
                    orientation: None,
                },
                0.0,
            ),
            Kind::Angle => (
                Measurement::Angle {
                    at: from,
                    back: sight.back,
                    fore: to,
                },
                0.0,
            ),
            Kind::Distance => (Measurement::Horizontal { from, to }, 0.0),
            Kind::SlopeDistance => (
                Measurement::Distance {
                    from,
                    to,
                    rise,
                    offset: None,
                },
                0.0,
            ),
            Kind::Zenith => (
                Measurement::Zenith { from, to, rise },
                self.refraction.map_or(0.0, curvature),
            ),
            Kind::Difference(axis) => (
                Measurement::difference(from, to, axis),
                if axis == 2 { rise } else { 0.0 },
            ),
            Kind::Coordinate(axis) => (Measurement::parameter(3 * from + axis), 0.0),
        }
    }

    /// The errors of setting up, at both ends, are treated as independent from sight to sight.
    fn uncertainty(&self, sight: &Sight, positions: &[Vector]) -> f64 {
        let length = |to: usize| (positions[to] - positions[sight.from]).norm().max(1e-9);
        let of_one_end = match sight.kind {
            _ if !sight.needs_centring => 0.0,
            Kind::Angle => {
                self.centring * length(sight.to).recip().hypot(length(sight.back).recip())
            }
            Kind::Direction | Kind::Azimuth => self.centring / length(sight.to),
            Kind::Zenith => self.setup_height / length(sight.to),
            Kind::Distance | Kind::SlopeDistance => self.centring,
            _ => 0.0,
        };
        sight
            .u
            .at(length(sight.to))
            .hypot(std::f64::consts::SQRT_2 * of_one_end)
            .max(1e-15)
    }

    fn start_positions(&self, chosen: &[(usize, Vector)]) -> Result<(Vec<Vector>, Alternatives)> {
        let mut given: Vec<[Option<f64>; 3]> =
            self.points.iter().map(|point| point.given).collect();
        for sight in self.used().filter(|_| !self.is_plan) {
            if let Kind::Coordinate(axis) = sight.kind {
                given[sight.from][axis].get_or_insert(sight.value);
            }
        }
        chosen.iter().for_each(|(point, place)| {
            given[*point][..2].copy_from_slice(&[Some(place.x), Some(place.y)])
        });
        let lacking = |missing: &dyn Fn(usize) -> bool, advice: &str| {
            let points: Vec<usize> = (0..given.len()).filter(|&point| missing(point)).collect();
            points.first().map_or(Ok(()), |&first| {
                Err(self.fault_at(first, advice.replace("{}", &self.list(&points))))
            })
        };
        if self.is_plan {
            let unplaced = |point: usize| {
                (0..3).any(|axis| {
                    self.points[point].observed[axis / 2] && given[point][axis].is_none()
                })
            };
            lacking(
                &unplaced,
                "No observation has a value, so this is a plan, and a plan needs coordinates for {}. Give those, or \
                 the values.",
            )?;
        }
        let start = start::find(
            self,
            &given
                .iter()
                .map(|own| Some(Place::new(own[0]?, own[1]?)))
                .collect::<Vec<_>>(),
        );
        let undetermined = "Undetermined: the observations do not lead to {}. Add one, check the names, or give rough coordinates.";
        lacking(
            &|point| self.points[point].observed[0] && start.places[point].is_none(),
            undetermined,
        )?;
        let mut positions: Vec<Vector> = start
            .places
            .iter()
            .zip(&given)
            .map(|(place, given)| place.unwrap_or_default().push(given[2].unwrap_or(0.0)))
            .collect();
        let mut mirrors = heights::find(
            self,
            &mut positions,
            &mut given.iter().map(|own| own[2].is_some()).collect::<Vec<_>>(),
        );
        // A guess in plan no longer stands if slope distances have placed the point since.
        let standing = start
            .guesses
            .iter()
            .filter(|guess| start.places[guess.0] == Some(positions[guess.0].xy()));
        mirrors.extend(standing.map(|&(point, other)| (point, other.push(positions[point].z))));
        Ok((positions, mirrors))
    }

    fn problem(&self, positions: &[Vector]) -> (Problem, Vec<usize>) {
        let mut problem = Problem::default();
        for (point, &position) in self.points.iter().zip(positions) {
            problem.add_point(
                position,
                [0, 0, 1].map(|part| {
                    if point.observed[part] {
                        point.roles[part]
                    } else {
                        Role::Fixed
                    }
                }),
            );
        }
        let mut pulls = vec![None; self.sets.len()];
        for sight in self.used().filter(|sight| sight.kind == Kind::Direction) {
            *pulls[sight.set].get_or_insert(Place::zeros()) += heading(
                azimuth(positions[sight.from].xy(), positions[sight.to].xy()) - sight.value,
            );
        }
        for pull in pulls {
            problem.add_parameter(
                azimuth(Place::zeros(), pull.unwrap_or_default()),
                if pull.is_some() {
                    Role::Free
                } else {
                    Role::Fixed
                },
            );
        }
        let mut sights = order_by(self.sights.len(), &|at| {
            self.sights[at].group.map_or(-1.0, |group| group.0 as f64)
        });
        sights.retain(|&at| !self.sights[at].left_out);
        for sight in sights.iter().map(|&at| &self.sights[at]) {
            let (measurement, reduction) = self.measurement(sight, &|point| positions[point]);
            let value = if self.is_plan {
                measurement.predict(&problem.start, |_, _| {})
            } else {
                sight.value - reduction
            };
            problem.observe(measurement, value, self.uncertainty(sight, positions));
        }
        let (group_of, mut first) = (|at: &usize| self.sights[*at].group, 0);
        for members in sights
            .chunk_by(|a, b| group_of(a).map(|group| group.0) == group_of(b).map(|group| group.0))
        {
            if let Some((group, _)) = group_of(&members[0]) {
                let (u, place) = (
                    |at: usize| problem.observations[first + at].u,
                    |at: usize| group_of(&members[at]).map_or(0, |group| group.1),
                );
                let covariance = DMatrix::from_fn(members.len(), members.len(), |a, b| {
                    u(a) * u(b) * self.correlations[group][(place(a), place(b))]
                });
                problem.correlated.push(Correlated { first, covariance });
            }
            first += members.len();
        }
        (problem, sights)
    }

    pub fn list(&self, points: &[usize]) -> String {
        name_list(
            &points
                .iter()
                .map(|&point| &self.names.list[point])
                .collect::<Vec<_>>(),
        )
    }

    /// An error at the point's own row, or else at its first observation.
    fn fault_at(&self, point: usize, message: String) -> Error {
        let first_sight = || {
            self.sights
                .iter()
                .find(|sight| [sight.from, sight.to, sight.back].contains(&point))
                .map(Sight::path)
        };
        Error::at(
            Code::Unsorted,
            self.points[point]
                .path
                .clone()
                .or_else(first_sight)
                .unwrap_or_default(),
            message,
        )
    }

    fn explain(&self, failure: Failure, sights: &[usize]) -> Error {
        match failure {
            Failure::Undetermined(parameters) => {
                let mut points: Vec<usize> = parameters
                    .iter()
                    .map(|&at| {
                        at.checked_sub(3 * self.points.len())
                            .map_or(at / 3, |set| self.sets[set])
                    })
                    .collect();
                points.dedup();
                let what = if parameters.iter().all(|at| at % 3 == 2) {
                    "height"
                } else {
                    "position"
                };
                let message = format!(
                    "Undetermined: the observations do not fix the {what} of {}. Add an observation there, or fix or \
                     remove the point.",
                    self.list(&points)
                );
                self.fault_at(points.first().copied().unwrap_or(0), message)
            }
            Failure::NoDatum(motions) => Error::at(
                Code::Unsorted,
                "/datum",
                format!(
                    "The datum is missing: the whole network can still {}. Fix more points, or adjust it as a free \
                     network.",
                    name_list(&motions)
                ),
            ),
            Failure::Coincident(at) => {
                let sight = &self.sights[sights[at]];
                Error::at(
                    Code::Unsorted,
                    sight.path(),
                    format!(
                        "The points of {} coincide, or lie straight above each other. Check their coordinates.",
                        self.describe(sight)
                    ),
                )
            }
            Failure::Covariance(at) => Error::at(
                Code::Unsorted,
                self.sights[sights[at]].path(),
                "The correlations of this group contradict each other: their matrix is not positive definite.",
            ),
            Failure::NoConvergence => Error::at(
                Code::Unsorted,
                "/observations",
                "The adjustment did not converge. Look for a gross error: a wrong name or unit, or swapped east and \
                 north.",
            ),
            Failure::TooLarge => Error::at(Code::Unsorted, "/observations", Failure::TOO_LARGE),
        }
    }
}

impl Solution {
    /// A guess between two places may look open at first, and prove wrong only in the adjustment. While the fit is
    /// bad, the other place of each guess is tried.
    pub fn new(survey: &Survey) -> Result<Self> {
        const MOST_TRIED: usize = 12;
        let (mut best, mut chosen, mut tried) =
            (Self::starting_with(survey, &[])?, Vec::new(), Vec::new());
        while tried.len() < MOST_TRIED
            && best
                .test
                .is_some_and(|test| test.variance_factor > 4.0 * test.high)
        {
            let Some(&guess) = best.mirrors.iter().find(|guess| !tried.contains(&guess.0)) else {
                break;
            };
            tried.push(guess.0);
            let trial = Self::starting_with(survey, &[&chosen[..], &[guess]].concat());
            if let Some(better) = trial
                .ok()
                .filter(|trial| trial.adjustment.squares < 0.5 * best.adjustment.squares)
            {
                chosen.push(guess);
                best = better;
            }
        }
        Ok(best)
    }

    fn starting_with(survey: &Survey, chosen: &[(usize, Vector)]) -> Result<Self> {
        let (positions, mirrors) = survey.start_positions(chosen)?;
        let (problem, sights) = survey.problem(&positions);
        let adjustment =
            Adjustment::solve(problem).map_err(|failure| survey.explain(failure, &sights))?;
        let scale = adjustment
            .variance_factor()
            .filter(|_| survey.scaled && !survey.is_plan)
            .map(f64::sqrt);
        let (dimension, mut checks) = (survey.dimension(), adjustment.checks());
        for (check, scale) in checks.iter_mut().zip(scale.iter().cycle()) {
            check.standardised = check
                .standardised
                .map(|size| if *scale > 1e-6 { size / scale } else { 0.0 });
            check.minimal_detectable_error =
                check.minimal_detectable_error.map(|size| size * scale);
        }
        let mut outputs = (0..).step_by(dimension);
        let point = |point: usize| {
            let covariance =
                adjustment.point_covariance(point, dimension) * scale.unwrap_or(1.0).powi(2);
            AdjustedPoint {
                position: adjustment.position(point),
                output: (covariance.trace() > 0.0).then(|| outputs.next()).flatten(),
                covariance,
            }
        };
        Ok(Self {
            points: (0..survey.points.len()).map(point).collect(),
            critical: if scale.is_some() {
                adjustment.critical_tau()
            } else {
                adjustment.critical_value()
            },
            test: GlobalTest::new(adjustment.squares, adjustment.redundancy)
                .filter(|_| !survey.is_plan),
            adjustment,
            sights,
            checks,
            scale,
            mirrors,
        })
    }

    /// The observation with the largest standardised residual, if that is too large.
    pub fn worst_suspect(&self) -> Option<usize> {
        (0..self.checks.len())
            .filter(|&at| self.checks[at].size() > self.critical)
            .max_by(|&a, &b| self.checks[a].size().total_cmp(&self.checks[b].size()))
    }

    /// With uncertainties scaled by the residuals, intervals widen as Student's do.
    pub fn dof(&self) -> f64 {
        self.scale
            .map_or(f64::INFINITY, |_| self.adjustment.redundancy as f64)
    }

    pub fn relative_covariance(&self, [from, to]: [usize; 2]) -> DMatrix<f64> {
        self.adjustment.relative_covariance(from, to, 2) * self.scale.unwrap_or(1.0).powi(2)
    }
}
