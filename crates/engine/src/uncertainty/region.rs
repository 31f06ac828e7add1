//! Coverage regions of several quantities (JCGM 102 6.5): ellipses and ellipsoids.

use super::statistics::{chi_square_quantile, fisher_quantile};
use crate::linear::{Eigen, Vector, column_vector, symmetric_eigen};
use nalgebra::DMatrix;
use serde::Serialize;
use std::f64::consts::PI;

/// A variance estimated with more degrees of freedom than this counts as known.
const MANY_DOF: f64 = 1e4;
/// A semi-axis with no more than this share of the longest has no length.
const FLAT_AXIS: f64 = 1e-7;

/// What turns the standard ellipse or ellipsoid into one that holds the probability `coverage`.
pub fn region_factor(coverage: f64, dimension: usize) -> f64 {
    chi_square_quantile(coverage, dimension as f64).sqrt()
}

/// The same when the covariance is scaled by a variance estimated with `dof` degrees of freedom.
pub fn estimated_region_factor(coverage: f64, dimension: usize, dof: f64) -> f64 {
    if dof > MANY_DOF {
        return region_factor(coverage, dimension);
    }

    let dimension = dimension as f64;
    (dimension * fisher_quantile(coverage, dimension, dof)).sqrt()
}

/// The standard (1σ) ellipse of the first two coordinates.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Ellipse {
    pub major: f64,
    pub minor: f64,
    /// Of the major axis, clockwise from the second axis (north), from 0 to π.
    pub azimuth: f64,
}

impl Ellipse {
    pub fn of(covariance: &DMatrix<f64>) -> Self {
        Self::from_entries(covariance[(0, 0)], covariance[(0, 1)], covariance[(1, 1)])
    }

    /// From the variances in `east` and `north`, and their covariance `cross`.
    pub fn from_entries(east: f64, cross: f64, north: f64) -> Self {
        // The eigenvalues are mean ± radius.
        let mean = (east + north) / 2.0;
        let radius = ((east - north) / 2.0).hypot(cross);
        let azimuth = (0.5 * (2.0 * cross).atan2(north - east)).rem_euclid(PI);

        Self {
            major: (mean + radius).max(0.0).sqrt(),
            minor: (mean - radius).max(0.0).sqrt(),
            azimuth,
        }
    }

    /// The major, then the minor.
    pub fn semi_axes(self) -> [Vector; 2] {
        let (sine, cosine) = self.azimuth.sin_cos();
        [
            Vector::new(sine, cosine, 0.0) * self.major,
            Vector::new(cosine, -sine, 0.0) * self.minor,
        ]
    }
}

/// The standard ellipsoid of a covariance in two or three dimensions, which may be singular.
#[derive(Clone, Debug)]
pub struct Ellipsoid {
    /// Semi-axes, longest first.
    pub lengths: Vec<f64>,
    pub directions: Vec<Vector>,
}

impl Ellipsoid {
    pub fn of(covariance: &DMatrix<f64>) -> Self {
        let Eigen { values, vectors } = symmetric_eigen(covariance.clone());
        Self {
            directions: (0..values.len())
                .map(|axis| column_vector(&vectors, axis))
                .collect(),
            lengths: values
                .into_iter()
                .map(|variance| variance.max(0.0).sqrt())
                .collect(),
        }
    }

    pub fn semi_axis(&self, axis: usize) -> Vector {
        self.directions[axis] * self.lengths[axis]
    }

    /// An offset from the centre along each axis, in units of that semi-axis; zero along an axis of
    /// no length.
    pub fn standardise(&self, offset: Vector) -> Vector {
        Vector::from_fn(|axis, _| match self.lengths.get(axis) {
            Some(&length) if length > FLAT_AXIS * self.lengths[0] => {
                offset.dot(&self.directions[axis]) / length
            }
            _ => 0.0,
        })
    }
}
