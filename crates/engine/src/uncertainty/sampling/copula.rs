//! Correlated components of any shape are drawn as correlated normal scores, each then mapped to
//! its own distribution (a Gaussian copula). This finds the correlation that the scores need.

use crate::diagnostic::{Code, Warning, name_list};
use crate::linear::symmetric_eigen;
use crate::uncertainty::distribution::{Distribution, Shape};
use crate::uncertainty::input::{Group, Inputs, Link};
use crate::uncertainty::statistics::{normal_density, root_between};
use nalgebra::DMatrix;

/// A stated correlation counts as reached if it is missed by less than this.
const TOLERANCE: f64 = 0.01;

/// The highest degree in a Hermite series.
const DEGREES: usize = 15;
/// Its coefficients are integrated over the normal scores within ±8, in steps of a tenth.
const REACH_IN_TENTHS: i32 = 80;

/// Says so if the stated correlations cannot be reached by inputs of these shapes.
pub fn unreachable_correlations(inputs: &Inputs) -> Option<Warning> {
    let group = inputs
        .groups()
        .iter()
        .find(|group| !Copula::new(group, inputs).reaches_stated)?;

    let mut names: Vec<&str> = group
        .members
        .iter()
        .map(|&(input, _)| inputs.list[input].name.as_str())
        .collect();
    names.dedup();

    let message = format!(
        "The distributions of {} cannot be correlated as strongly as stated. The budget uses the \
         stated correlations; Monte Carlo uses the nearest that it can draw.",
        name_list(&names)
    );
    Some(Warning::new(Code::InvalidCorrelation, message))
}

pub(super) struct Copula {
    pub score_correlation: DMatrix<f64>,
    /// Whether that gives the components their stated correlations.
    reaches_stated: bool,
}

impl Copula {
    pub fn new(group: &Group, inputs: &Inputs) -> Self {
        let mut copula = Self {
            score_correlation: group.correlation.clone(),
            reaches_stated: true,
        };
        if group.link == Link::Simultaneous {
            return copula;
        }

        let series: Vec<Vec<f64>> = group
            .members
            .iter()
            .map(|&source| hermite_series(inputs.component(source).distribution))
            .collect();
        for row in 0..series.len() {
            for column in 0..row {
                let stated = group.correlation[(row, column)];
                if stated != 0.0 {
                    copula.match_pair(&series, row, column, stated);
                }
            }
        }

        // Pairs that can each be reached may still be impossible together.
        let eigenvalues = symmetric_eigen(copula.score_correlation.clone()).values;
        copula.reaches_stated &= eigenvalues.iter().all(|&value| value > -TOLERANCE);
        copula
    }

    /// Correlates the scores of two members to come nearest to their `stated` correlation.
    fn match_pair(&mut self, series: &[Vec<f64>], row: usize, column: usize, stated: f64) {
        let miss = &|rho| mapped_correlation(&series[row], &series[column], rho) - stated;
        let rho = root_between(miss, -1.0, 1.0);

        self.score_correlation[(row, column)] = rho;
        self.score_correlation[(column, row)] = rho;
        self.reaches_stated &= miss(rho).abs() < TOLERANCE;
    }
}

/// The correlation of two components with these Hermite series. Mehler's formula gives it as a
/// power series in `rho`, that of their scores.
fn mapped_correlation(first: &[f64], second: &[f64], rho: f64) -> f64 {
    let mut sum = 0.0;
    for (a, b) in first.iter().zip(second).rev() {
        sum = (sum + a * b) * rho;
    }
    sum
}

/// The map from a normal score to `distribution`, in orthonormal Hermite polynomials from degree 1,
/// at unit norm.
fn hermite_series(distribution: Distribution) -> Vec<f64> {
    let mut series = vec![0.0; DEGREES];
    let shape = distribution.shape();
    if shape == Shape::Normal || shape.sd().is_infinite() {
        series[0] = 1.0;
        return series;
    }

    for tenths in -REACH_IN_TENTHS..=REACH_IN_TENTHS {
        let z = f64::from(tenths) / 10.0;
        let weighted = distribution.at_normal_score(z) / distribution.scale() * normal_density(z);

        // The polynomials at z, by their three-term recurrence.
        let mut previous = 1.0;
        let mut current = z;
        for (index, coefficient) in series.iter_mut().enumerate() {
            *coefficient += weighted * current;

            let degree = index as f64 + 1.0;
            let next = (z * current - degree.sqrt() * previous) / (degree + 1.0).sqrt();
            previous = current;
            current = next;
        }
    }

    let norm = series.iter().map(|c| c * c).sum::<f64>().sqrt();
    for coefficient in &mut series {
        *coefficient /= norm;
    }
    series
}
