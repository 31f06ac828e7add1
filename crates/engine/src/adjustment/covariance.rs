//! Any block of the covariance of the parameters, without forming the whole: S·Q·Sᵀ, with Q known
//! on the factor's pattern and S of low rank.

use super::datum::Datum;
use super::ids::{ParameterId, Values};
use super::motions::Motion;
use super::solver::Solver;
use nalgebra::DMatrix;
use sigmafix_kernels::sparse::SelectedInverse;

pub struct Cofactors {
    /// Q, by column, in the frame of the held coordinates.
    pub inverse: SelectedInverse,
    pub datum: Datum,
    /// The columns of H = Q·Bᵀ − G·(B·Q·Bᵀ)/2, which make S·Q·Sᵀ = Q − G·Hᵀ − H·Gᵀ.
    corrections: Vec<Motion>,
}

impl Cofactors {
    pub fn new(solver: &Solver, datum: Datum) -> Self {
        Self {
            inverse: solver.factor.selected_inverse(),
            corrections: datum
                .gauges
                .iter()
                .map(|gauge| correction(solver, &datum, gauge))
                .collect(),
            datum,
        }
    }

    /// Fixed parameters get zeros.
    pub fn block(&self, solver: &Solver, parameters: &[ParameterId]) -> DMatrix<f64> {
        let mut block = DMatrix::zeros(parameters.len(), parameters.len());
        for (row, &first) in parameters.iter().enumerate() {
            let Some(first_column) = solver.design.column(first) else {
                continue;
            };

            // An entry off the factor's pattern costs a solve, which then serves the whole row.
            let mut row_of_inverse = None;
            for (column, &second) in parameters[..=row].iter().enumerate() {
                let Some(second_column) = solver.design.column(second) else {
                    continue;
                };
                let in_held_frame = match self.inverse.get(first_column, second_column) {
                    Some(entry) => entry,
                    None => {
                        row_of_inverse.get_or_insert_with(|| inverse_row(solver, first))[second]
                    }
                };

                let mut entry = in_held_frame - self.change_of_frame(first, second);
                if first == second {
                    entry = entry.max(0.0);
                }
                block[(row, column)] = entry;
                block[(column, row)] = entry;
            }
        }
        block
    }

    /// An entry of G·Hᵀ + H·Gᵀ.
    fn change_of_frame(&self, first: ParameterId, second: ParameterId) -> f64 {
        let pairs = self.datum.motions.iter().zip(&self.corrections);
        pairs
            .map(|(motion, correction)| {
                motion[first] * correction[second] + correction[first] * motion[second]
            })
            .sum()
    }
}

/// The column of H that belongs to this row of B.
fn correction(solver: &Solver, datum: &Datum, gauge: &Motion) -> Motion {
    let product = times_inverse(solver, gauge);
    let mut correction = product.clone();
    for (motion, other_gauge) in datum.motions.iter().zip(&datum.gauges) {
        correction.add_scaled(-other_gauge.dot(&product) / 2.0, motion);
    }
    correction
}

fn inverse_row(solver: &Solver, parameter: ParameterId) -> Values {
    let mut unit_vector = solver.problem().start.filled_with(0.0);
    unit_vector[parameter] = 1.0;
    times_inverse(solver, &unit_vector)
}

/// Q·`vector`.
fn times_inverse(solver: &Solver, vector: &Values) -> Values {
    let mut by_column: Vec<f64> = solver
        .design
        .parameters
        .iter()
        .map(|&parameter| vector[parameter])
        .collect();
    solver.factor.solve(&mut by_column);
    solver.design.by_parameter(&by_column)
}
