//! Any block of the covariance of the parameters, without forming the whole: S·Q·Sᵀ, with Q known on the factor's
//! pattern and S of low rank.

use super::datum::{Datum, Motion, dot};
use super::solver::{NO_COLUMN, Solver};
use nalgebra::DMatrix;
use sigmafix_kernels::sparse::SelectedInverse;

pub struct Cofactors {
    /// Q, by column, in the frame of the held coordinates.
    pub inverse: SelectedInverse,
    pub datum: Datum,
    /// The columns of Q·Bᵀ − G·(B·Q·Bᵀ)/2, which make S·Q·Sᵀ = Q − G·Hᵀ − H·Gᵀ.
    corrections: Vec<Motion>,
}

impl Cofactors {
    pub fn new(solver: &Solver, datum: Datum) -> Self {
        let correction = |gauge: &Motion| {
            let product = times_inverse(solver, gauge);
            let mut correction = product.clone();
            for (motion, other) in datum.motions.iter().zip(&datum.gauges) {
                let half = dot(other, &product) / 2.0;
                correction
                    .iter_mut()
                    .zip(motion)
                    .for_each(|(own, motion)| *own -= half * motion);
            }
            correction
        };
        Self {
            inverse: solver.factor.selected_inverse(),
            corrections: datum.gauges.iter().map(correction).collect(),
            datum,
        }
    }

    pub fn block(&self, solver: &Solver, parameters: &[usize]) -> DMatrix<f64> {
        let mut block = DMatrix::zeros(parameters.len(), parameters.len());
        let free = |&(_, &parameter): &(usize, &usize)| solver.columns[parameter] != NO_COLUMN;
        for (row, &a) in parameters.iter().enumerate().filter(free) {
            let mut whole_row = None;
            for (column, &b) in parameters.iter().enumerate().take(row + 1).filter(free) {
                let solved = || {
                    times_inverse(
                        solver,
                        &(0..solver.columns.len())
                            .map(|at| f64::from(at == a))
                            .collect::<Vec<_>>(),
                    )
                };
                let held = self
                    .inverse
                    .get(solver.columns[a] as usize, solver.columns[b] as usize)
                    .unwrap_or_else(|| whole_row.get_or_insert_with(solved)[b]);
                let moved: f64 = self
                    .datum
                    .motions
                    .iter()
                    .zip(&self.corrections)
                    .map(|(g, h)| g[a] * h[b] + h[a] * g[b])
                    .sum();
                let entry = if a == b {
                    (held - moved).max(0.0)
                } else {
                    held - moved
                };
                (block[(row, column)], block[(column, row)]) = (entry, entry);
            }
        }
        block
    }
}

/// Q·`vector`, both by parameter.
fn times_inverse(solver: &Solver, vector: &[f64]) -> Motion {
    let mut by_column: Vec<f64> = solver
        .parameters
        .iter()
        .map(|&parameter| vector[parameter])
        .collect();
    solver.factor.solve(&mut by_column);
    let mut product = vec![0.0; vector.len()];
    solver.advance(&mut product, &by_column);
    product
}
