//! How well the observations agree, and how well they check each other (Baarda 1968).

use super::Adjustment;
use crate::uncertainty::statistics::{chi_square_quantile, normal_quantile, student_quantile};
use nalgebra::{DMatrix, DVector};
use serde::Serialize;

/// The shift of a standardised residual that a test at 0.1 % finds four times in five.
const DETECTABLE: f64 = 4.13;
/// Below this redundancy number nothing else checks an observation.
const UNCHECKED: f64 = 1e-5;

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
    pub fn new(squares: f64, redundancy: usize) -> Option<Self> {
        let dof = (redundancy > 0).then_some(redundancy as f64)?;
        let (variance_factor, [low, high]) = (
            squares / dof,
            [0.025, 0.975].map(|p| chi_square_quantile(p, dof) / dof),
        );
        Some(Self {
            variance_factor,
            low,
            high,
            passed: (low..=high).contains(&variance_factor),
        })
    }
}

impl Check {
    /// `weight` is that of the test statistic, `weighted` the weighted residual.
    fn new(residual: f64, redundancy: f64, weighted: f64, weight: f64) -> Self {
        let checked = redundancy > UNCHECKED && weight > 0.0;
        Self {
            residual,
            redundancy: if checked { redundancy } else { 0.0 },
            standardised: checked.then(|| weighted / weight.sqrt()),
            minimal_detectable_error: checked.then(|| DETECTABLE / weight.sqrt()),
        }
    }

    pub fn size(&self) -> f64 {
        self.standardised.map_or(0.0, f64::abs)
    }
}

impl Adjustment {
    /// An entry of the hat matrix A·Q·Aᵀ, for rows that share a pattern.
    fn leverage(&self, a: usize, b: usize) -> f64 {
        let (design, slopes) = (&self.solver.design, &self.solver.slopes);
        let (columns, first, second) = (
            design.list(a),
            &slopes[design.span(a)],
            &slopes[design.span(b)],
        );
        let mut sum = 0.0;
        for i in 0..columns.len() {
            for j in 0..=i {
                let product = if i == j {
                    first[i] * second[i]
                } else {
                    first[i] * second[j] + first[j] * second[i]
                };
                sum += product
                    * self
                        .cofactors
                        .inverse
                        .get(columns[i] as usize, columns[j] as usize)
                        .unwrap_or(0.0);
            }
        }
        sum
    }

    /// One for each observation, by the stated uncertainties.
    pub fn checks(&self) -> Vec<Check> {
        let observations = &self.problem().observations;
        let independent = |(row, own): (usize, &super::Observation)| {
            let residual = own
                .measurement
                .gap(own.measurement.predict(&self.values, |_, _| {}), own.value);
            let (redundancy, weight) = ((1.0 - self.leverage(row, row)).min(1.0), own.u.powi(-2));
            Check::new(residual, redundancy, residual * weight, redundancy * weight)
        };
        let mut checks: Vec<Check> = observations.iter().enumerate().map(independent).collect();
        for ((first, whitener), block) in
            self.solver.whiteners.iter().zip(&self.problem().correlated)
        {
            let size = whitener.nrows();
            let projector = DMatrix::from_fn(size, size, |a, b| {
                f64::from(a == b) - self.leverage(first + a, first + b)
            });
            let weights = whitener.transpose() * projector * whitener;
            let weighted = whitener.transpose()
                * DVector::from_column_slice(&self.solver.misclosures[*first..first + size]);
            let shares = &block.covariance * &weights;
            for (at, check) in checks[*first..first + size].iter_mut().enumerate() {
                *check = Check::new(
                    check.residual,
                    shares[(at, at)],
                    -weighted[at],
                    weights[(at, at)],
                );
            }
        }
        checks
    }

    /// The standardised residual above which an observation is suspect: 3.29 (0.1 %), or more among so many
    /// observations that chance alone would give such a value.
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
        (0.05 / self.problem().observations.len() as f64).min(0.001)
    }
}
