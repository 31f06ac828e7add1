//! Puts a survey to the adjustment: each sight's equation, reduction and weight.

use super::kind::{Kind, SetUp};
use super::start::{Place, azimuth, heading};
use super::survey::{Sight, Survey};
use crate::adjustment::{Axis, Measurement, Observation, ParameterId, Problem, Role, Values};
use crate::linear::{Vector, order_by};
use nalgebra::DMatrix;
use std::f64::consts::SQRT_2;

const EARTH_RADIUS: f64 = 6_371_000.0;
/// These floors keep a weight finite where points coincide, so that the adjustment can name them.
const SHORTEST_SIGHT: f64 = 1e-9;
const LEAST_U: f64 = 1e-15;

/// A survey's sights in the order of the adjustment's observations.
pub struct Equations<'a> {
    survey: &'a Survey,
    /// The indices of the sights in use: the independent ones first, then each group together.
    pub order: Vec<usize>,
}

impl<'a> Equations<'a> {
    pub fn new(survey: &'a Survey) -> Self {
        let sights = &survey.sights;
        let mut order = order_by(sights.len(), &|index| {
            sights[index].group().map_or(-1.0, |group| group as f64)
        });
        order.retain(|&index| !sights[index].left_out);
        Self { survey, order }
    }

    /// The problem that starts from `positions`, with every reduction and weight evaluated there.
    pub fn problem(&self, positions: &[Vector]) -> Problem {
        let survey = self.survey;
        let mut problem = Problem::default();
        for (point, &position) in survey.points.iter().zip(positions) {
            let roles = Axis::ALL.map(|axis| {
                if point.observed.along(axis) {
                    point.roles.along(axis)
                } else {
                    Role::Fixed
                }
            });
            problem.add_point(position, roles);
        }
        for orientation in start_orientations(survey, positions) {
            let role = if orientation.is_some() {
                Role::Free
            } else {
                Role::Fixed
            };
            problem.add_parameter(orientation.unwrap_or(0.0), role);
        }

        for &index in &self.order {
            let mut observation = observation(survey, &survey.sights[index], &problem.start);
            if survey.is_plan {
                observation.value = observation.measurement.value_at(&problem.start);
            }
            problem.observations.push(observation);
        }

        self.correlate(&mut problem);
        problem
    }

    fn correlate(&self, problem: &mut Problem) {
        let sights = &self.survey.sights;
        let mut first = 0;
        for members in self
            .order
            .chunk_by(|&one, &next| sights[one].group() == sights[next].group())
        {
            if let Some(group) = sights[members[0]].group() {
                let covariance = self.covariance(group, members, &problem.observations[first..]);
                problem.correlate(first, covariance);
            }
            first += members.len();
        }
    }

    /// `members` are those of the group's sights that are in use, and `observations` start with
    /// theirs.
    fn covariance(
        &self,
        group: usize,
        members: &[usize],
        observations: &[Observation],
    ) -> DMatrix<f64> {
        let memberships = members
            .iter()
            .filter_map(|&index| self.survey.sights[index].membership);
        let places: Vec<usize> = memberships.map(|membership| membership.place).collect();
        let correlation = &self.survey.correlations[group];
        DMatrix::from_fn(members.len(), members.len(), |row, column| {
            observations[row].u
                * observations[column].u
                * correlation[(places[row], places[column])]
        })
    }
}

/// The sight as the adjustment takes it, reduced and weighted for points at `values`.
pub fn observation(survey: &Survey, sight: &Sight, values: &Values) -> Observation {
    let Sight {
        from,
        to,
        back,
        rise,
        ..
    } = *sight;
    let mut reduction = 0.0;
    let measurement = match sight.kind {
        Kind::Direction | Kind::Azimuth => {
            let orientation = sight
                .set
                .map(|set| ParameterId::other(survey.points.len(), set));
            Measurement::Direction {
                from,
                to,
                orientation,
            }
        }
        Kind::Angle => Measurement::Angle {
            at: from,
            back,
            fore: to,
        },
        Kind::Distance => Measurement::Horizontal { from, to },
        Kind::SlopeDistance => Measurement::Distance {
            from,
            to,
            rise,
            offset: None,
        },
        Kind::Zenith => {
            if let Some(refraction) = survey.refraction {
                let level = (values.position(to) - values.position(from)).xy().norm();
                reduction = (1.0 - refraction) * level / (2.0 * EARTH_RADIUS);
            }
            Measurement::Zenith { from, to, rise }
        }
        Kind::EastDifference => Measurement::difference(from, to, Axis::X),
        Kind::NorthDifference => Measurement::difference(from, to, Axis::Y),
        Kind::HeightDifference => {
            reduction = rise;
            Measurement::difference(from, to, Axis::Z)
        }
        Kind::East => Measurement::parameter(from.coordinate(Axis::X)),
        Kind::North => Measurement::parameter(from.coordinate(Axis::Y)),
        Kind::Height => Measurement::parameter(from.coordinate(Axis::Z)),
    };
    Observation {
        measurement,
        value: sight.value - reduction,
        u: uncertainty(survey, sight, values),
    }
}

/// The errors of setting up, at both ends, are treated as independent from sight to sight.
fn uncertainty(survey: &Survey, sight: &Sight, values: &Values) -> f64 {
    let station = values.position(sight.from);
    let [length, backsight] = [sight.to, sight.back].map(|target| {
        (values.position(target) - station)
            .norm()
            .max(SHORTEST_SIGHT)
    });

    let set_up = if sight.has_common_u {
        sight.kind.traits().set_up
    } else {
        SetUp::Unaffected
    };
    let of_one_end = match set_up {
        SetUp::Unaffected => 0.0,
        SetUp::Along => survey.centring,
        SetUp::Across => survey.centring / length,
        SetUp::AcrossBoth => survey.centring * length.recip().hypot(backsight.recip()),
        SetUp::Heights => survey.setup_height / length,
    };
    sight.u.at(length).hypot(SQRT_2 * of_one_end).max(LEAST_U)
}

/// The azimuth of each set's zero, as a mean on the circle; `None` for a set that is wholly left
/// out.
fn start_orientations(survey: &Survey, positions: &[Vector]) -> Vec<Option<f64>> {
    let mut sums: Vec<Option<Place>> = vec![None; survey.set_stations.len()];
    for sight in survey.used() {
        if let Some(set) = sight.set {
            let zero = azimuth(positions[sight.from].xy(), positions[sight.to].xy()) - sight.value;
            *sums[set].get_or_insert(Place::zeros()) += heading(zero);
        }
    }
    sums.into_iter()
        .map(|sum| Some(azimuth(Place::zeros(), sum?)))
        .collect()
}
