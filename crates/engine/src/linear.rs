//! Dense linear algebra. Everything goes through nalgebra's dynamic matrices and these few decompositions, because
//! each further matrix size or decomposition adds its own copy of the code to the download.

use nalgebra::{DMatrix, DVector};

/// A position; the third coordinate is zero in a plane.
pub type Vector = nalgebra::Vector3<f64>;

/// Eigenvalues, largest first, and the eigenvectors as columns in the same order. NaN if the matrix is not finite.
pub fn symmetric_eigen(matrix: DMatrix<f64>) -> (Vec<f64>, DMatrix<f64>) {
    let size = matrix.nrows();
    let finite = size > 0 && matrix.iter().all(|entry| entry.is_finite());
    let Some(eigen) = finite
        .then(|| matrix.try_symmetric_eigen(f64::EPSILON, 200 * size))
        .flatten()
    else {
        return (vec![f64::NAN; size], DMatrix::identity(size, size));
    };
    let order = order_by(size, &|index| -eigen.eigenvalues[index]);
    let vectors = DMatrix::from_fn(size, size, |row, column| {
        eigen.eigenvectors[(row, order[column])]
    });
    (
        order
            .iter()
            .map(|&index| eigen.eigenvalues[index])
            .collect(),
        vectors,
    )
}

/// The indices below `count`, by rising key; ties keep their order.
pub fn order_by(count: usize, key: &dyn Fn(usize) -> f64) -> Vec<usize> {
    let mut keyed: Vec<(f64, usize)> = (0..count).map(|index| (key(index), index)).collect();
    keyed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    keyed.into_iter().map(|(_, index)| index).collect()
}

/// The inverse of a symmetric matrix, or `None` unless it is safely positive definite.
pub fn inverse(matrix: &DMatrix<f64>) -> Option<DMatrix<f64>> {
    let factor = matrix.clone().cholesky()?;
    let lower = factor.l_dirty();
    (0..matrix.nrows())
        .all(|at| lower[(at, at)].powi(2) > 1e-13 * matrix[(at, at)])
        .then(|| factor.inverse())
}

/// W with WᵀW = C⁻¹, which turns errors of covariance C into independent ones of unit variance.
pub fn whitener(covariance: &DMatrix<f64>) -> Option<DMatrix<f64>> {
    Some(inverse(covariance)?.cholesky()?.l().transpose())
}

/// R with RRᵀ = C, also for a singular C. Negative eigenvalues count as zero.
pub fn square_root(covariance: DMatrix<f64>) -> DMatrix<f64> {
    let (values, vectors) = symmetric_eigen(covariance);
    DMatrix::from_fn(values.len(), values.len(), |row, column| {
        vectors[(row, column)] * values[column].max(0.0).sqrt()
    })
}

/// The least-squares solution of `design`·x = `values` with its cofactor matrix; `None` if it is not unique.
pub fn least_squares(design: &DMatrix<f64>, values: &[f64]) -> Option<(Vec<f64>, DMatrix<f64>)> {
    let transposed = design.transpose();
    let cofactors = inverse(&(&transposed * design))?;
    let solution = &cofactors * (transposed * DVector::from_column_slice(values));
    Some((solution.as_slice().to_vec(), cofactors))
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

pub fn column_vector(matrix: &DMatrix<f64>, column: usize) -> Vector {
    Vector::from_fn(|axis, _| {
        if axis < matrix.nrows() {
            matrix[(axis, column)]
        } else {
            0.0
        }
    })
}
