//! A multilateration with its solution, from which its result and its report are made.

use super::solution::Solution;
use super::survey::{Between, Survey};
use crate::adjustment::{Outputs, ParameterId, PointId};
use crate::linear::Vector;
use crate::quantity::rounding;
use crate::report::adjusted::{self, AdjustedPoint};
use crate::uncertainty::monte_carlo::Run;

/// The coverage factor of both distances in an Eₙ.
pub const EN_FACTOR: f64 = 2.0;

#[derive(Clone, Copy)]
pub struct Solved<'a> {
    pub survey: &'a Survey,
    pub solution: &'a Solution,
}

/// The distance between two adjusted points.
pub struct ComputedDistance {
    pub value: f64,
    /// By the full covariance.
    pub u: f64,
    /// Eₙ against a direct measurement.
    pub en: Option<f64>,
}

impl ComputedDistance {
    /// `None` if there is nothing to compare with.
    pub fn agrees(&self) -> Option<bool> {
        self.en.map(|en| en.abs() <= 1.0)
    }
}

impl<'a> Solved<'a> {
    pub fn targets(self) -> &'a [AdjustedPoint] {
        &self.solution.points[self.survey.stations.len()..]
    }

    pub fn weakest_target(self) -> PointId {
        self.survey.nth_target(adjusted::weakest(self.targets()))
    }

    pub fn offset_u(self, station: PointId) -> f64 {
        let parameter = self.offset_parameter(station);
        self.solution.adjustment.covariance(&[parameter])[(0, 0)].sqrt()
    }

    fn offset_parameter(self, station: PointId) -> ParameterId {
        self.solution
            .selection
            .offset_parameter(self.survey, station)
    }

    pub fn distance(self, between: &Between) -> ComputedDistance {
        let computed = self.solution.adjustment.predict(&between.measurement());
        let en = between.direct.map(|direct| {
            (computed.value - direct.value) / (EN_FACTOR * computed.u.hypot(direct.u))
        });
        ComputedDistance {
            value: computed.value,
            u: computed.u,
            en: en.filter(|en| en.is_finite()),
        }
    }

    /// "(1.20, 3.40)": a position that `point` has or might have, to the digits that its
    /// uncertainty warrants.
    pub fn in_words(self, position: Vector, point: PointId) -> String {
        let u = self.solution.points[point].radial_u();
        let coordinates: Vec<String> = position.as_slice()[..self.survey.dimension]
            .iter()
            .map(|&coordinate| rounding::matching(coordinate, u))
            .collect();
        format!("({})", coordinates.join(", "))
    }

    /// Monte Carlo's outputs: the coordinates of the adjusted points, the offsets, and the
    /// distances between points.
    pub fn outputs(self) -> Outputs {
        let mut parameters = AdjustedPoint::simulated_parameters(&self.solution.points);
        for station in PointId::all(self.survey.offset_count()) {
            parameters.push(self.offset_parameter(station));
        }
        Outputs {
            parameters,
            derived: self
                .survey
                .between
                .iter()
                .map(Between::measurement)
                .collect(),
        }
    }

    pub fn simulated_offset_u(self, station: PointId, run: Option<&Run>) -> Option<f64> {
        self.simulated_u(station.index(), run)
    }

    /// `pair` is an index into the survey's `between`.
    pub fn simulated_distance_u(self, pair: usize, run: Option<&Run>) -> Option<f64> {
        self.simulated_u(self.survey.offset_count() + pair, run)
    }

    /// Monte Carlo's u of the output at `index` among those that follow the coordinates.
    fn simulated_u(self, index: usize, run: Option<&Run>) -> Option<f64> {
        let mut points = self.solution.points.iter().rev();
        let coordinate_count = points.find_map(|point| point.output)? + self.survey.dimension;
        Some(run?.moments(coordinate_count + index)?.sd)
    }
}
