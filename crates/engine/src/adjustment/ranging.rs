//! One point from its distances to known ones, with no start value, and with its mirror image if that fits too.

use crate::linear::{Vector, centroid, column_vector, symmetric_eigen};
use nalgebra::{DMatrix, Matrix3};

#[derive(Clone, Copy, Debug)]
pub struct Range {
    pub centre: Vector,
    pub distance: f64,
    pub variance: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Minimum {
    pub position: Vector,
    /// χ² of the distances there.
    pub squares: f64,
}

pub fn squares(ranges: &[Range], point: Vector) -> f64 {
    ranges
        .iter()
        .map(|range| ((point - range.centre).norm() - range.distance).powi(2) / range.variance)
        .sum()
}

/// The principal axes of some points: the sums of squares along them, largest first, and their directions.
pub fn principal_axes(points: &[Vector], dimension: usize) -> (Vec<f64>, Vec<Vector>) {
    let centre = centroid(points);
    let scatter: Matrix3<f64> = points
        .iter()
        .map(|point| (point - centre) * (point - centre).transpose())
        .sum();
    axes_of(&scatter, dimension)
}

fn axes_of(matrix: &Matrix3<f64>, dimension: usize) -> (Vec<f64>, Vec<Vector>) {
    let crate::linear::Eigen { values, vectors } =
        symmetric_eigen(DMatrix::from_fn(dimension, dimension, |a, b| {
            matrix[(a, b)]
        }));
    (
        values,
        (0..dimension)
            .map(|axis| column_vector(&vectors, axis))
            .collect(),
    )
}

/// How many directions the points really extend in.
pub fn span(points: &[Vector], dimension: usize) -> usize {
    let spreads = principal_axes(points, dimension).0;
    spreads
        .iter()
        .filter(|&&spread| spread > 1e-12 * spreads[0] + 1e-24)
        .count()
}

/// `point` reflected in the plane, or in two dimensions the line, that best fits `centres`.
pub fn mirror_image(centres: &[Vector], point: Vector, dimension: usize) -> Vector {
    let normal = principal_axes(centres, dimension).1[dimension - 1];
    point - normal * (2.0 * (point - centroid(centres)).dot(&normal))
}

/// JᵀWJ at `point`. In two dimensions the unused z gets a 1, so that the matrix can be inverted.
pub fn information(ranges: &[Range], point: Vector, dimension: usize) -> Matrix3<f64> {
    let mut sum = Matrix3::from_diagonal(&Vector::new(0.0, 0.0, f64::from(dimension == 2)));
    for range in ranges {
        let line = point - range.centre;
        sum += line * (line.transpose() / (line.norm_squared() * range.variance));
    }
    sum
}

/// (JᵀWJ)⁻¹, with no variance in an unused z; `None` if the ranges do not fix the point.
pub fn covariance(ranges: &[Range], point: Vector, dimension: usize) -> Option<Matrix3<f64>> {
    let information = information(ranges, point, dimension);
    let mut covariance = information.try_inverse()?;
    covariance[(2, 2)] *= f64::from(dimension == 3);
    let conditioning = covariance.trace() * (information.trace() - f64::from(dimension == 2));
    (conditioning > 0.0 && conditioning < 1e13).then_some(covariance)
}

/// The local minima, best first: one, or two on either side of the centres. None if the centres lie on one line
/// (coincide, in two dimensions).
pub fn locate(ranges: &[Range], dimension: usize) -> Vec<Minimum> {
    let centres: Vec<Vector> = ranges.iter().map(|range| range.centre).collect();
    let (middle, (spreads, axes)) = (centroid(&centres), principal_axes(&centres, dimension));
    if ranges.len() < dimension
        || spreads[dimension - 2] <= 1e-12 * spreads[0] + 1e-24
        || spreads[0].is_nan()
    {
        return Vec::new();
    }
    // Along principal axes the equations d² − |c|² = |p|² − 2c·p separate.
    let excess = |range: &Range| range.distance.powi(2) - (range.centre - middle).norm_squared();
    let along = |axis: usize| {
        -0.5 * ranges
            .iter()
            .map(|range| excess(range) * (range.centre - middle).dot(&axes[axis]))
            .sum::<f64>()
            / spreads[axis]
    };
    let foot: Vector = (0..dimension - 1)
        .map(|axis| axes[axis] * along(axis))
        .sum();
    let height_squared =
        ranges.iter().map(excess).sum::<f64>() / ranges.len() as f64 - foot.norm_squared();
    // Not quite in the plane, where the gradient has no way out of it.
    let height = height_squared.max(1e-6 * spreads[0]).sqrt();
    let [first, second] = [-height, height].map(|height| {
        refine(
            ranges,
            middle + foot + axes[dimension - 1] * height,
            dimension,
        )
    });
    let (best, other) = if second.squares < first.squares {
        (second, first)
    } else {
        (first, second)
    };
    // A point in the plane is approached from either side only slowly, as χ² is flat there to fourth order.
    if height_squared < 1e-6 * spreads[0] {
        let level = refine(ranges, middle + foot, dimension);
        if level.squares <= best.squares + 1e-9 {
            return vec![level];
        }
    }
    let finest = ranges
        .iter()
        .map(|range| range.variance)
        .fold(f64::INFINITY, f64::min);
    if (best.position - other.position).norm_squared() > finest {
        vec![best, other]
    } else {
        vec![best]
    }
}

/// Damped Newton steps. The second derivatives keep them quick also where the point lies in the centres' plane.
pub fn refine(ranges: &[Range], mut position: Vector, dimension: usize) -> Minimum {
    let (mut fit, mut damping) = (squares(ranges, position), 0.0);
    let total_weight: f64 = ranges.iter().map(|range| 1.0 / range.variance).sum();
    for _ in 0..100 {
        let (mut hessian, mut gradient) = (
            Matrix3::identity() * damping * total_weight,
            Vector::zeros(),
        );
        for range in ranges {
            let (line, weight) = (position - range.centre, 1.0 / range.variance);
            let length = line.norm().max(1e-12);
            let (unit, ratio) = (line / length, range.distance / length);
            hessian += unit * (unit.transpose() * (weight * ratio))
                + Matrix3::identity() * (weight * (1.0 - ratio));
            gradient += unit * (weight * (range.distance - length));
        }
        if dimension == 2 {
            hessian[(2, 2)] = total_weight;
        }
        let descends = hessian[(0, 0)] > 0.0
            && hessian[(0, 0)] * hessian[(1, 1)] > hessian[(0, 1)].powi(2)
            && hessian.determinant() > 0.0;
        let step = hessian
            .try_inverse()
            .filter(|_| descends)
            .map(|inverse| inverse * gradient);
        if step.is_some_and(|step| step.dot(&gradient) < 1e-12 * fit.max(1.0)) {
            break;
        }
        match step.map(|step| (position + step, squares(ranges, position + step))) {
            Some((trial, better)) if better < fit => {
                (position, fit, damping) = (trial, better, damping / 10.0)
            }
            _ => damping = (damping * 10.0).max(1e-6),
        }
    }
    Minimum {
        position,
        squares: fit,
    }
}

/// A direction in which the ranges fix the point only through their curvature, as they do across the plane of the
/// centres, and how far it can move that way before χ² rises by one.
pub fn undetermined_direction(
    ranges: &[Range],
    point: Vector,
    dimension: usize,
) -> Option<(Vector, f64)> {
    let (strengths, axes) = axes_of(&information(ranges, point, dimension), dimension);
    let weakest = axes[dimension - 1];
    let rows = ranges.iter().map(|range| {
        let (line, u) = (point - range.centre, range.variance.sqrt());
        (
            line.normalize() / u,
            (1.0 - line.normalize().dot(&weakest).powi(2)) / (2.0 * line.norm() * u),
        )
    });
    let (pull, bend) = rows.fold(
        (Vector::zeros(), 0.0),
        |(pull, bend), (slope, curvature)| (pull + slope * curvature, bend + curvature * curvature),
    );
    // Moving along the other axes absorbs part of the curvature.
    let absorbed: f64 = (0..dimension - 1)
        .map(|axis| pull.dot(&axes[axis]).powi(2) / strengths[axis])
        .sum();
    let reach = (bend - absorbed).max(1e-6 * bend).powf(-0.25);
    (strengths[dimension - 1] * reach * reach < 1.0 && bend - absorbed > 1e-6 * bend
        || strengths[dimension - 1] < 1e-11 * strengths[0])
        .then_some((weakest, reach))
}
