//! How well the observations agree, and how well they check each other (Baarda 1968).

use super::problem::Correlated;
use super::solution::Adjustment;
use crate::uncertainty::statistics::{chi_square_quantile, normal_quantile, student_quantile};
use nalgebra::{DMatrix, DVector};
use serde::Serialize;

/// The shift of a standardised residual that a test at 0.1 % finds four times in five.
const DETECTABLE: f64 = 4.13;
/// Below this redundancy number nothing else checks an observation.
const UNCHECKED: f64 = 1e-5;
/// The chance that one good observation is called suspect is at most this …
const LEVEL_FOR_ONE: f64 = 0.001;
/// … and the chance that any is, at most this.
const LEVEL_FOR_ALL: f64 = 0.05;

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Check {
    /// Adjusted less observed.
    pub residual: f64,
    /// The share of an error in this observation that shows in its own residual.
    pub redundancy: f64,
    pub standardised: Option<f64>,
    pub minimal_detectable_error: Option<f64>,
}

/// The two-sided χ² test of the variance factor, at 95 %.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct GlobalTest {
    pub variance_factor: f64,
    pub low: f64,
    pub high: f64,
    pub passed: bool,
}

impl GlobalTest {
    /// `None` without redundancy.
    pub fn new(squares: f64, redundancy: usize) -> Option<Self> {
        if redundancy == 0 {
            return None;
        }

        let dof = redundancy as f64;
        let variance_factor = squares / dof;
        let low = chi_square_quantile(0.025, dof) / dof;
        let high = chi_square_quantile(0.975, dof) / dof;
        Some(Self {
            variance_factor,
            low,
            high,
            passed: (low..=high).contains(&variance_factor),
        })
    }
}

impl Check {
    /// `variance` is that of the weighted residual.
    fn new(residual: f64, redundancy: f64, weighted_residual: f64, variance: f64) -> Self {
        let is_checked = redundancy > UNCHECKED && variance > 0.0;
        Self {
            residual,
            redundancy: if is_checked { redundancy } else { 0.0 },
            standardised: is_checked.then(|| weighted_residual / variance.sqrt()),
            minimal_detectable_error: is_checked.then(|| DETECTABLE / variance.sqrt()),
        }
    }

    /// Of the standardised residual; zero for an observation that nothing checks.
    pub fn size(&self) -> f64 {
        self.standardised.map_or(0.0, f64::abs)
    }
}

impl Adjustment {
    /// One for each observation, by the stated uncertainties.
    pub fn checks(&self) -> Vec<Check> {
        let problem = self.problem();
        let mut checks: Vec<Check> = (0..problem.observations.len())
            .map(|row| self.check_alone(row))
            .collect();
        for (block, whitener) in problem.correlated.iter().zip(&self.solver.whiteners) {
            self.check_together(block, whitener, &mut checks[block.rows()]);
        }
        checks
    }

    fn check_alone(&self, row: usize) -> Check {
        let observation = &self.problem().observations[row];
        let adjusted = observation.measurement.value_at(&self.values);
        let residual = observation.measurement.gap(adjusted, observation.value);
        let redundancy = (1.0 - self.leverage(row, row)).min(1.0);
        let weight = observation.u.powi(-2);
        Check::new(residual, redundancy, residual * weight, redundancy * weight)
    }

    /// Corrects the `checks` of a block for its correlations. Their residuals stand.
    fn check_together(&self, block: &Correlated, whitener: &DMatrix<f64>, checks: &mut [Check]) {
        let projector = DMatrix::from_fn(checks.len(), checks.len(), |row, column| {
            f64::from(row == column) - self.leverage(block.first + row, block.first + column)
        });
        let weighted_covariance = whitener.transpose() * projector * whitener;
        let redundancies = &block.covariance * &weighted_covariance;

        let misclosures = DVector::from_column_slice(&self.solver.misclosures[block.rows()]);
        let weighted_misclosures = whitener.transpose() * misclosures;
        for (row, check) in checks.iter_mut().enumerate() {
            *check = Check::new(
                check.residual,
                redundancies[(row, row)],
                -weighted_misclosures[row],
                weighted_covariance[(row, row)],
            );
        }
    }

    /// An entry of the hat matrix A·Q·Aᵀ, for rows that share their columns.
    fn leverage(&self, first_row: usize, second_row: usize) -> f64 {
        let pattern = &self.solver.design.pattern;
        let columns = pattern.list(first_row);
        let first = &self.solver.slopes[pattern.span(first_row)];
        let second = &self.solver.slopes[pattern.span(second_row)];

        let mut sum = 0.0;
        for i in 0..columns.len() {
            for j in 0..=i {
                let product = if i == j {
                    first[i] * second[i]
                } else {
                    first[i] * second[j] + first[j] * second[i]
                };
                let cofactor = self
                    .cofactors
                    .inverse
                    .get(columns[i] as usize, columns[j] as usize);
                sum += product * cofactor.unwrap_or(0.0);
            }
        }
        sum
    }

    /// The standardised residual above which an observation is suspect: 3.29 (0.1 %), or more among
    /// so many observations that chance alone would give such a value.
    pub fn critical_value(&self) -> f64 {
        normal_quantile(1.0 - self.test_level() / 2.0)
    }

    /// The same for residuals standardised by the estimated variance (Pope's τ).
    pub fn critical_tau(&self) -> f64 {
        let dof = self.redundancy as f64;
        if dof < 2.0 {
            return f64::INFINITY;
        }

        let t = student_quantile(1.0 - self.test_level() / 2.0, dof - 1.0);
        t * (dof / (dof - 1.0 + t * t)).sqrt()
    }

    fn test_level(&self) -> f64 {
        (LEVEL_FOR_ALL / self.problem().observations.len() as f64).min(LEVEL_FOR_ONE)
    }
}
