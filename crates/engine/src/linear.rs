//! Dense linear algebra. Everything goes through nalgebra's dynamic matrices and these few
//! decompositions, because each further matrix size or decomposition adds its own copy of the code
//! to the download.

use nalgebra::{DMatrix, DVector};

/// A position; the third coordinate is zero in a plane.
pub type Vector = nalgebra::Vector3<f64>;

/// A pivot under this share of its diagonal entry is rounding error, and the matrix singular.
const LEAST_PIVOT: f64 = 1e-13;
const ITERATIONS_FOR_AN_EIGENVALUE: usize = 200;

pub struct Eigen {
    /// Largest first.
    pub values: Vec<f64>,
    /// As columns, in the same order.
    pub vectors: DMatrix<f64>,
}

/// The values are NaN if the matrix is not finite.
pub fn symmetric_eigen(matrix: DMatrix<f64>) -> Eigen {
    let size = matrix.nrows();
    let is_usable = size > 0 && matrix.iter().all(|entry| entry.is_finite());
    let found = is_usable
        .then(|| matrix.try_symmetric_eigen(f64::EPSILON, ITERATIONS_FOR_AN_EIGENVALUE * size));
    let Some(eigen) = found.flatten() else {
        return Eigen {
            values: vec![f64::NAN; size],
            vectors: DMatrix::identity(size, size),
        };
    };

    let order = order_by(size, &|index| -eigen.eigenvalues[index]);
    Eigen {
        values: order
            .iter()
            .map(|&index| eigen.eigenvalues[index])
            .collect(),
        vectors: DMatrix::from_fn(size, size, |row, column| {
            eigen.eigenvectors[(row, order[column])]
        }),
    }
}

/// The indices below `count`, by rising key; ties keep their order. Every ordering goes through
/// this one sort, as each further use of the standard one adds several kilobytes to the download.
pub fn order_by(count: usize, key: &dyn Fn(usize) -> f64) -> Vec<usize> {
    struct Keyed {
        key: f64,
        index: usize,
    }

    let mut keyed: Vec<Keyed> = (0..count)
        .map(|index| Keyed {
            key: key(index),
            index,
        })
        .collect();
    keyed.sort_unstable_by(|a, b| a.key.total_cmp(&b.key).then(a.index.cmp(&b.index)));
    keyed.into_iter().map(|item| item.index).collect()
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    sigmafix_kernels::sums::cross(a, 0.0, b, 0.0)
}

/// The inverse of a symmetric matrix, or `None` unless it is safely positive definite.
pub fn inverse(matrix: &DMatrix<f64>) -> Option<DMatrix<f64>> {
    let factor = matrix.clone().cholesky()?;
    let lower = factor.l_dirty();
    let is_safe =
        (0..matrix.nrows()).all(|row| lower[(row, row)].powi(2) > LEAST_PIVOT * matrix[(row, row)]);
    is_safe.then(|| factor.inverse())
}

/// W with WᵀW = C⁻¹, which turns errors of covariance C into independent ones of unit variance.
pub fn whitener(covariance: &DMatrix<f64>) -> Option<DMatrix<f64>> {
    Some(inverse(covariance)?.cholesky()?.l().transpose())
}

/// R with RRᵀ = C, also for a singular C. Negative eigenvalues count as zero.
pub fn square_root(covariance: DMatrix<f64>) -> DMatrix<f64> {
    let Eigen { values, vectors } = symmetric_eigen(covariance);
    DMatrix::from_fn(values.len(), values.len(), |row, column| {
        vectors[(row, column)] * values[column].max(0.0).sqrt()
    })
}

pub struct LeastSquares {
    pub solution: Vec<f64>,
    /// (AᵀA)⁻¹.
    pub cofactors: DMatrix<f64>,
}

/// The least-squares solution of `design`·x = `values`; `None` if it is not unique.
pub fn least_squares(design: &DMatrix<f64>, values: &[f64]) -> Option<LeastSquares> {
    let transposed = design.transpose();
    let cofactors = inverse(&(&transposed * design))?;
    let solution = &cofactors * (transposed * DVector::from_column_slice(values));
    Some(LeastSquares {
        solution: solution.as_slice().to_vec(),
        cofactors,
    })
}

pub fn rows(matrix: &DMatrix<f64>) -> Vec<Vec<f64>> {
    (0..matrix.nrows())
        .map(|row| {
            (0..matrix.ncols())
                .map(|column| matrix[(row, column)])
                .collect()
        })
        .collect()
}

pub fn centroid(points: &[Vector]) -> Vector {
    points.iter().sum::<Vector>() / points.len().max(1) as f64
}

/// A vector from its first two or three coordinates.
pub fn padded(coordinates: &[f64]) -> Vector {
    Vector::from_fn(|axis, _| coordinates.get(axis).copied().unwrap_or(0.0))
}

/// A column of two or three rows as a vector.
pub fn column_vector(matrix: &DMatrix<f64>, column: usize) -> Vector {
    Vector::from_fn(|axis, _| {
        if axis < matrix.nrows() {
            matrix[(axis, column)]
        } else {
            0.0
        }
    })
}
