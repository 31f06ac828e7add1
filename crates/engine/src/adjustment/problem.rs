//! What an adjustment is given, and why it may have no result.

use super::ids::{Axis, ByParameter, Meaning, ParameterId, PointId, Values};
use super::measurement::Measurement;
use crate::linear::Vector;
use nalgebra::DMatrix;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Fixed,
    Free,
    /// Free, and among the coordinates whose corrections are least if nothing else fixes the frame.
    Datum,
}

#[derive(Clone, Debug)]
pub struct Observation {
    pub measurement: Measurement,
    pub value: f64,
    /// Greater than zero.
    pub u: f64,
}

/// Consecutive observations with a full covariance matrix.
#[derive(Clone, Debug)]
pub struct Correlated {
    pub first: usize,
    pub covariance: DMatrix<f64>,
}

impl Correlated {
    pub fn rows(&self) -> Range<usize> {
        self.first..self.first + self.covariance.nrows()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Problem {
    points: usize,
    pub start: Values,
    pub roles: ByParameter<Role>,
    pub observations: Vec<Observation>,
    /// In the order of their observations.
    pub correlated: Vec<Correlated>,
}

impl Problem {
    /// Points come before any other parameter.
    pub fn add_point(&mut self, position: Vector, roles: [Role; 3]) -> PointId {
        for axis in Axis::ALL {
            self.add_parameter(position[axis.index()], roles[axis.index()]);
        }
        self.points += 1;
        PointId::new(self.points - 1)
    }

    pub fn add_parameter(&mut self, value: f64, role: Role) -> ParameterId {
        self.roles.push(role);
        self.start.push(value)
    }

    pub fn observe(&mut self, measurement: Measurement, value: f64, u: f64) {
        self.observations.push(Observation {
            measurement,
            value,
            u,
        });
    }

    pub fn correlate(&mut self, first: usize, covariance: DMatrix<f64>) {
        self.correlated.push(Correlated { first, covariance });
    }

    pub fn points(&self) -> impl Iterator<Item = PointId> + Clone + use<> {
        PointId::all(self.points)
    }

    pub fn meaning(&self, parameter: ParameterId) -> Meaning {
        parameter.meaning(self.points)
    }

    pub(super) fn is_coordinate(&self, parameter: ParameterId) -> bool {
        parameter < ParameterId::other(self.points, 0)
    }

    pub(super) fn is_fixed(&self, parameter: ParameterId) -> bool {
        self.roles[parameter] == Role::Fixed
    }
}

/// A way in which all points can move together.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Freedom {
    Shift(Axis),
    Turn,
    Tilt,
    Scale,
}

impl Freedom {
    /// As a verb: the network can still …
    pub fn verb(self) -> &'static str {
        match self {
            Self::Shift(Axis::X) => "shift east",
            Self::Shift(Axis::Y) => "shift north",
            Self::Shift(Axis::Z) => "shift in height",
            Self::Turn => "turn",
            Self::Tilt => "tilt",
            Self::Scale => "scale",
        }
    }
}

/// Why there is no result. Each tool puts it in its own words.
#[derive(Clone, Debug)]
pub enum Failure {
    /// These parameters can change without any observation noticing.
    Undetermined(Vec<ParameterId>),
    /// The whole can still move in these ways.
    NoDatum(Vec<Freedom>),
    /// This observation has no direction, because its points coincide.
    Coincident(usize),
    /// The covariance matrix that starts at this observation is not positive definite.
    Covariance(usize),
    NoConvergence,
    TooLarge,
}

impl Failure {
    pub const TOO_LARGE: &str =
        "These points are too densely interconnected to adjust in memory. Split the study.";
}
