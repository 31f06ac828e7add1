//! The one least-squares adjustment, for multilateration, baselines and survey networks.
//!
//! The normal equations are sparse and are eliminated in a minimum-degree order. Targets that see only stations go
//! first, block by block, so the cost grows linearly with their number.

mod covariance;
mod datum;
mod measurement;
pub mod ranging;
pub mod registration;
mod resampling;
mod residuals;
mod solver;

pub use measurement::Measurement;
pub use resampling::{Outputs, Resampler};
pub use residuals::{Check, GlobalTest};
pub use solver::{Solver, Stopped};

use crate::linear::Vector;
use covariance::Cofactors;
use nalgebra::DMatrix;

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

/// The parameters are x, y and z of each point in turn, followed by any others.
#[derive(Clone, Debug, Default)]
pub struct Problem {
    pub points: usize,
    pub start: Vec<f64>,
    pub roles: Vec<Role>,
    pub observations: Vec<Observation>,
    pub correlated: Vec<Correlated>,
}

impl Problem {
    /// Points come before any other parameter.
    pub fn add_point(&mut self, position: Vector, roles: [Role; 3]) -> usize {
        self.start.extend(position.iter());
        self.roles.extend(roles);
        self.points += 1;
        self.points - 1
    }

    pub fn add_parameter(&mut self, value: f64, role: Role) -> usize {
        self.start.push(value);
        self.roles.push(role);
        self.start.len() - 1
    }

    pub fn observe(&mut self, measurement: Measurement, value: f64, u: f64) {
        self.observations.push(Observation {
            measurement,
            value,
            u,
        });
    }
}

#[inline]
pub fn position(values: &[f64], point: usize) -> Vector {
    Vector::new(
        values[3 * point],
        values[3 * point + 1],
        values[3 * point + 2],
    )
}

/// Why there is no result. Each tool puts it in its own words.
#[derive(Clone, Debug)]
pub enum Failure {
    /// These parameters can change without any observation noticing.
    Undetermined(Vec<usize>),
    /// The whole can shift, turn or scale, as named.
    NoDatum(Vec<&'static str>),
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

pub struct Adjustment {
    solver: Solver,
    cofactors: Cofactors,
    pub values: Vec<f64>,
    /// The weighted sum of squared residuals.
    pub squares: f64,
    pub redundancy: usize,
    /// How many shifts, turns and scalings the observations leave open.
    pub defect: usize,
}

impl Adjustment {
    pub fn solve(problem: Problem) -> Result<Self, Failure> {
        let start = problem.start.clone();
        Self::finish(Solver::new(problem)?, start)
    }

    /// Adjusts from `start`, which in a free network also sets the frame.
    pub fn finish(mut solver: Solver, start: Vec<f64>) -> Result<Self, Failure> {
        let mut values = start.clone();
        solver.hold_datum(&values);
        for round in 0..20 {
            let stopped = solver.minimise(&mut values, 300);
            solver.check_determined(&values, stopped)?;
            let datum = solver.datum(&values)?;
            let shift = datum.shift(&values, &start);
            // What a shift leaves undone is of second order, and the next round takes it up.
            if round == 19
                || shift
                    .iter()
                    .zip(&values)
                    .all(|(shift, value)| shift.abs() <= 1e-9 + 1e-15 * value.abs())
            {
                let (squares, defect) = (solver.squares(), datum.defect());
                let redundancy = (solver.problem().observations.len() + defect)
                    .saturating_sub(solver.unknowns());
                return Ok(Self {
                    cofactors: Cofactors::new(&solver, datum),
                    solver,
                    values,
                    squares,
                    redundancy,
                    defect,
                });
            }
            values
                .iter_mut()
                .zip(shift)
                .for_each(|(value, shift)| *value -= shift);
        }
        Err(Failure::NoConvergence)
    }

    pub fn problem(&self) -> &Problem {
        self.solver.problem()
    }

    pub fn position(&self, point: usize) -> Vector {
        position(&self.values, point)
    }

    /// The estimated variance of unit weight; `None` without redundancy.
    pub fn variance_factor(&self) -> Option<f64> {
        (self.redundancy > 0).then(|| self.squares / self.redundancy as f64)
    }

    /// From the stated uncertainties, not scaled by the variance factor.
    pub fn covariance(&self, parameters: &[usize]) -> DMatrix<f64> {
        self.cofactors.block(&self.solver, parameters)
    }

    pub fn point_covariance(&self, point: usize, dimension: usize) -> DMatrix<f64> {
        self.covariance(&[3 * point, 3 * point + 1, 3 * point + 2][..dimension])
    }

    /// The covariance of the vector from one point to another.
    pub fn relative_covariance(&self, from: usize, to: usize, dimension: usize) -> DMatrix<f64> {
        let joint = self.covariance(
            &[from, to]
                .iter()
                .flat_map(|point| 3 * point..3 * point + dimension)
                .collect::<Vec<_>>(),
        );
        let entry = |a: usize, b: usize| {
            joint[(a, b)] + joint[(a + dimension, b + dimension)]
                - joint[(a, b + dimension)]
                - joint[(a + dimension, b)]
        };
        DMatrix::from_fn(dimension, dimension, entry)
    }

    /// What a measurement would read, and its standard uncertainty √(gᵀCg).
    pub fn predict(&self, measurement: &Measurement) -> (f64, f64) {
        let (mut parameters, mut slopes) = (Vec::new(), Vec::new());
        let value = measurement.predict(&self.values, |parameter, slope| {
            parameters.push(parameter);
            slopes.push(slope);
        });
        let covariance = self.covariance(&parameters);
        let terms = slopes.iter().enumerate().flat_map(|(a, first)| {
            slopes
                .iter()
                .enumerate()
                .map(move |(b, second)| (a, b, first * second))
        });
        (
            value,
            terms
                .map(|(a, b, product)| product * covariance[(a, b)])
                .sum::<f64>()
                .max(0.0)
                .sqrt(),
        )
    }
}
