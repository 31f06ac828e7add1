//! The outer loop of an adjustment, and its result.

use super::covariance::Cofactors;
use super::datum::Datum;
use super::ids::{ParameterId, PointId, Values};
use super::measurement::Measurement;
use super::problem::{Failure, Problem};
use super::solver::Solver;
use crate::linear::Vector;
use nalgebra::DMatrix;

/// Each round leaves undone only what is of second order, so two or three are usual.
const MOST_ROUNDS: usize = 20;
const MOST_ITERATIONS: usize = 300;

pub struct Adjustment {
    pub(super) solver: Solver,
    pub(super) cofactors: Cofactors,
    pub values: Values,
    /// The weighted sum of squared residuals.
    pub squares: f64,
    pub redundancy: usize,
    /// How many shifts, turns and scalings the observations leave open.
    pub defect: usize,
}

/// What a measurement would read.
#[derive(Clone, Copy, Debug)]
pub struct Prediction {
    pub value: f64,
    /// Its standard uncertainty, √(gᵀCg).
    pub u: f64,
}

/// States the same observations again, with their reductions and uncertainties evaluated at these
/// values.
type Restate<'a> = &'a dyn Fn(&Values) -> Problem;

impl Adjustment {
    pub fn solve(problem: Problem) -> Result<Self, Failure> {
        let start = problem.start.clone();
        Self::finish(Solver::new(problem)?, start)
    }

    /// For observations whose reductions or uncertainties depend on where the points are. `restate`
    /// gives the problem at the adjusted values, and it is solved again until that changes nothing,
    /// so the start leaves no trace.
    pub fn solve_restating(problem: Problem, restate: Restate) -> Result<Self, Failure> {
        let start = problem.start.clone();
        Self::iterate(Solver::new(problem)?, start.clone(), Some(restate))
            // A gross blunder can leave the points where their weights make no sense. Those at the
            // start still let the tests name it.
            .or_else(|_| Self::solve(restate(&start)))
    }

    /// Adjusts from `start`, which in a free network also sets the frame.
    pub fn finish(solver: Solver, start: Values) -> Result<Self, Failure> {
        Self::iterate(solver, start, None)
    }

    fn iterate(
        mut solver: Solver,
        start: Values,
        restate: Option<Restate>,
    ) -> Result<Self, Failure> {
        let mut values = start.clone();
        solver.hold_datum(&values);

        let mut rounds_left = MOST_ROUNDS;
        loop {
            let stopped = solver.minimise(&mut values, MOST_ITERATIONS);
            solver.check_determined(&values, stopped)?;

            let datum = Datum::new(solver.problem(), &values)?;
            let shift = datum.shift(&values, &start);
            rounds_left -= 1;
            if rounds_left == 0 {
                return Ok(Self::new(solver, datum, values));
            }

            let is_revised = match restate {
                Some(restate) => solver.revise(restate(&values))?,
                None => false,
            };
            if !is_revised && is_negligible(&shift, &values) {
                return Ok(Self::new(solver, datum, values));
            }
            values.add_scaled(-1.0, &shift);
        }
    }

    fn new(solver: Solver, datum: Datum, values: Values) -> Self {
        let defect = datum.defect();
        let conditions = solver.problem().observations.len() + defect;
        Self {
            squares: solver.squares(),
            redundancy: conditions.saturating_sub(solver.unknowns()),
            cofactors: Cofactors::new(&solver, datum),
            solver,
            values,
            defect,
        }
    }

    pub fn problem(&self) -> &Problem {
        self.solver.problem()
    }

    pub fn position(&self, point: PointId) -> Vector {
        self.values.position(point)
    }

    /// The estimated variance of unit weight; `None` without redundancy.
    pub fn variance_factor(&self) -> Option<f64> {
        (self.redundancy > 0).then(|| self.squares / self.redundancy as f64)
    }

    /// From the stated uncertainties, not scaled by the variance factor.
    pub fn covariance(&self, parameters: &[ParameterId]) -> DMatrix<f64> {
        self.cofactors.block(&self.solver, parameters)
    }

    pub fn point_covariance(&self, point: PointId, dimension: usize) -> DMatrix<f64> {
        self.covariance(&Vec::from_iter(point.coordinates(dimension)))
    }

    /// The covariance of the vector from one point to another.
    pub fn relative_covariance(
        &self,
        from: PointId,
        to: PointId,
        dimension: usize,
    ) -> DMatrix<f64> {
        let both = from.coordinates(dimension).chain(to.coordinates(dimension));
        let joint = self.covariance(&Vec::from_iter(both));
        DMatrix::from_fn(dimension, dimension, |row, column| {
            joint[(row, column)] + joint[(row + dimension, column + dimension)]
                - joint[(row, column + dimension)]
                - joint[(row + dimension, column)]
        })
    }

    pub fn predict(&self, measurement: &Measurement) -> Prediction {
        let mut parameters = Vec::new();
        let mut slopes = Vec::new();
        let value = measurement.predict(&self.values, &mut |parameter, slope| {
            parameters.push(parameter);
            slopes.push(slope);
        });

        let covariance = self.covariance(&parameters);
        let mut variance = 0.0;
        for (row, row_slope) in slopes.iter().enumerate() {
            for (column, column_slope) in slopes.iter().enumerate() {
                variance += row_slope * column_slope * covariance[(row, column)];
            }
        }
        Prediction {
            value,
            u: f64::max(variance, 0.0).sqrt(),
        }
    }
}

/// Whether no change is above a nanometre, or above the rounding of a large coordinate.
fn is_negligible(shift: &Values, values: &Values) -> bool {
    shift
        .iter()
        .zip(values.iter())
        .all(|(change, value)| change.abs() <= 1e-9 + 1e-15 * value.abs())
}
