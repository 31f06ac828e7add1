//! The two-step closed form of Guillory (2022), eq. 17 to 31.

use crate::adjustment::ranging::Range;
use crate::linear::{LeastSquares, Vector, inverse, least_squares, padded};
use nalgebra::DMatrix;

/// The point at these ranges. It needs centres that span the whole space.
pub fn locate(ranges: &[Range], dimension: usize) -> Option<Vector> {
    // Step two takes square roots, so the origin is moved until every coordinate is well above
    // zero.
    let first = &ranges[0];
    let from_first = step_one(ranges, first.centre, dimension)?;
    let first_guess = first.centre + padded(&from_first.solution[1..]);
    let origin = first_guess - padded(&[first.distance; 3][..dimension]);

    let position = origin + step_two(&step_one(ranges, origin, dimension)?, dimension)?;
    position.sum().is_finite().then_some(position)
}

/// Treats |T|² as a further unknown, which makes the equations linear. It comes first, before T's
/// coordinates.
fn step_one(ranges: &[Range], origin: Vector, dimension: usize) -> Option<LeastSquares> {
    let mut design = DMatrix::zeros(ranges.len(), dimension + 1);
    let mut sides = Vec::new();
    for (row, range) in ranges.iter().enumerate() {
        let weight = 1.0 / (2.0 * range.distance * range.variance.sqrt());
        let centre = range.centre - origin;

        design[(row, 0)] = weight;
        for axis in 0..dimension {
            design[(row, axis + 1)] = weight * (-2.0 * centre[axis]);
        }
        sides.push(weight * (range.distance.powi(2) - centre.norm_squared()));
    }
    least_squares(&design, &sides)
}

/// Adjusts the squares of the coordinates so that they add up to step one's |T|².
fn step_two(step_one: &LeastSquares, dimension: usize) -> Option<Vector> {
    let (&norm_squared, coordinates) = step_one.solution.split_first()?;

    let mut slopes = vec![1.0];
    slopes.extend(coordinates.iter().map(|coordinate| 2.0 * coordinate));
    let covariance = DMatrix::from_fn(dimension + 1, dimension + 1, |row, column| {
        slopes[row] * step_one.cofactors[(row, column)] * slopes[column]
    });
    let design = DMatrix::from_fn(dimension + 1, dimension, |row, column| {
        f64::from(row == 0 || row == column + 1)
    });
    let weighted = design.transpose() * inverse(&covariance)?;
    let gain = inverse(&(&weighted * design))? * weighted;

    // Solving for corrections to the squares keeps their digits: only the first equation has a
    // misclosure.
    let squares = coordinates.iter().map(|coordinate| coordinate * coordinate);
    let misclosure = norm_squared - squares.sum::<f64>();
    let mut position = Vector::zeros();
    for (axis, coordinate) in coordinates.iter().enumerate() {
        position[axis] = (coordinate.powi(2) + gain[(axis, 0)] * misclosure).sqrt();
    }
    Some(position)
}
