//! One point from its distances to known ones, with no start value, and with its mirror image if
//! that fits too.

use crate::linear::{Vector, centroid, column_vector, symmetric_eigen};
use nalgebra::{DMatrix, Matrix3};

/// A point whose squared height above the centres' plane is under this share of their spread is as
/// good as in it.
const IN_THE_PLANE: f64 = 1e-6;
/// Beyond this condition number an inverse is mostly rounding error.
const WORST_CONDITION: f64 = 1e13;
const MOST_STEPS: usize = 100;
/// The share of χ² that a further step must promise to gain.
const WORTH_A_STEP: f64 = 1e-12;
const FIRST_DAMPING: f64 = 1e-6;
/// The curvature counts only if the other axes leave at least this share of it.
const LEAST_FREE_BEND: f64 = 1e-6;
/// An axis this much weaker than the strongest has no information at all.
const NO_STRENGTH: f64 = 1e-11;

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

/// A direction in which ranges fix a point only through their curvature, as they do across the
/// plane of the centres.
#[derive(Clone, Copy, Debug)]
pub struct Slack {
    pub direction: Vector,
    /// How far the point can move that way before χ² rises by one.
    pub reach: f64,
}

/// The eigenvalues of a symmetric matrix, largest first, and its eigenvectors.
pub struct PrincipalAxes {
    /// For a set of points, the sums of squares along each direction.
    pub sizes: Vec<f64>,
    pub directions: Vec<Vector>,
}

impl PrincipalAxes {
    pub fn of_points(points: &[Vector], dimension: usize) -> Self {
        let centre = centroid(points);
        let scatter: Matrix3<f64> = points
            .iter()
            .map(|point| (point - centre) * (point - centre).transpose())
            .sum();
        Self::of_matrix(&scatter, dimension)
    }

    fn of_matrix(matrix: &Matrix3<f64>, dimension: usize) -> Self {
        let eigen = symmetric_eigen(DMatrix::from_fn(dimension, dimension, |row, column| {
            matrix[(row, column)]
        }));
        Self {
            directions: (0..dimension)
                .map(|axis| column_vector(&eigen.vectors, axis))
                .collect(),
            sizes: eigen.values,
        }
    }

    /// How many of the sizes are more than rounding errors.
    fn rank(&self) -> usize {
        let noise = 1e-12 * self.sizes[0] + 1e-24;
        self.sizes.iter().filter(|&&size| size > noise).count()
    }
}

pub fn squares(ranges: &[Range], point: Vector) -> f64 {
    ranges
        .iter()
        .map(|range| ((point - range.centre).norm() - range.distance).powi(2) / range.variance)
        .sum()
}

/// How many directions the points really extend in.
pub fn span(points: &[Vector], dimension: usize) -> usize {
    PrincipalAxes::of_points(points, dimension).rank()
}

/// `point` reflected in the plane, or in two dimensions the line, that best fits `centres`.
pub fn mirror_image(centres: &[Vector], point: Vector, dimension: usize) -> Vector {
    let normal = PrincipalAxes::of_points(centres, dimension).directions[dimension - 1];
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
    let mut total_information = information.trace();
    if dimension == 2 {
        covariance[(2, 2)] = 0.0;
        total_information -= 1.0;
    }

    let condition = covariance.trace() * total_information;
    (condition > 0.0 && condition < WORST_CONDITION).then_some(covariance)
}

/// The local minima, best first: one, or two on either side of the centres. None if the centres lie
/// on one line (coincide, in two dimensions).
pub fn locate(ranges: &[Range], dimension: usize) -> Vec<Minimum> {
    let centres: Vec<Vector> = ranges.iter().map(|range| range.centre).collect();
    let axes = PrincipalAxes::of_points(&centres, dimension);
    if ranges.len() < dimension || axes.rank() < dimension - 1 {
        return Vec::new();
    }

    // The starts are not quite in the plane, where the gradient has no way out of it.
    let guess = LinearGuess::new(ranges, centroid(&centres), &axes);
    let least_height_squared = IN_THE_PLANE * axes.sizes[0];
    let rise =
        axes.directions[dimension - 1] * guess.height_squared.max(least_height_squared).sqrt();
    let mut best = refine(ranges, guess.foot - rise, dimension);
    let mut other = refine(ranges, guess.foot + rise, dimension);
    if other.squares < best.squares {
        std::mem::swap(&mut best, &mut other);
    }

    // A point in the plane is approached from either side only slowly, as χ² is flat there to
    // fourth order.
    if guess.height_squared < least_height_squared {
        let in_plane = refine(ranges, guess.foot, dimension);
        if in_plane.squares <= best.squares + 1e-9 {
            return vec![in_plane];
        }
    }

    let least_variance = ranges
        .iter()
        .map(|range| range.variance)
        .fold(f64::INFINITY, f64::min);
    let are_distinct = (best.position - other.position).norm_squared() > least_variance;
    if are_distinct {
        vec![best, other]
    } else {
        vec![best]
    }
}

/// The point as the squared distances give it: its foot in the plane of the centres, and its height
/// from there.
struct LinearGuess {
    foot: Vector,
    height_squared: f64,
}

impl LinearGuess {
    /// Along the centres' principal axes, the equations d² − |c|² = |p|² − 2c·p separate.
    fn new(ranges: &[Range], middle: Vector, axes: &PrincipalAxes) -> Self {
        let excesses: Vec<f64> = ranges
            .iter()
            .map(|range| range.distance.powi(2) - (range.centre - middle).norm_squared())
            .collect();

        let mut from_middle = Vector::zeros();
        let in_plane = axes.sizes.len() - 1;
        for (direction, size) in axes.directions.iter().zip(&axes.sizes).take(in_plane) {
            let terms = ranges.iter().zip(&excesses);
            let moment: f64 = terms
                .map(|(range, excess)| excess * (range.centre - middle).dot(direction))
                .sum();
            from_middle += direction * (-0.5 * moment / size);
        }

        let mean_excess = excesses.iter().sum::<f64>() / ranges.len() as f64;
        Self {
            foot: middle + from_middle,
            height_squared: mean_excess - from_middle.norm_squared(),
        }
    }
}

/// Damped Newton steps. The second derivatives keep them quick also where the point lies in the
/// centres' plane.
pub fn refine(ranges: &[Range], position: Vector, dimension: usize) -> Minimum {
    let mut best = Minimum {
        position,
        squares: squares(ranges, position),
    };
    let mut damping = 0.0;

    for _ in 0..MOST_STEPS {
        if let Some(step) = NewtonStep::at(ranges, best.position, dimension, damping) {
            if step.promised < WORTH_A_STEP * best.squares.max(1.0) {
                break;
            }

            let position = best.position + step.change;
            let squares = squares(ranges, position);
            if squares < best.squares {
                best = Minimum { position, squares };
                damping /= 10.0;
                continue;
            }
        }
        damping = (damping * 10.0).max(FIRST_DAMPING);
    }
    best
}

struct NewtonStep {
    change: Vector,
    /// The fall in χ².
    promised: f64,
}

impl NewtonStep {
    /// `None` where χ² does not curve upwards in every direction, so that the step might climb.
    fn at(ranges: &[Range], position: Vector, dimension: usize, damping: f64) -> Option<Self> {
        let total_weight: f64 = ranges.iter().map(|range| 1.0 / range.variance).sum();
        let mut hessian = Matrix3::identity() * damping * total_weight;
        let mut gradient = Vector::zeros();
        for range in ranges {
            let weight = 1.0 / range.variance;
            let line = position - range.centre;
            let length = line.norm().max(1e-12);
            let along = line / length;
            let ratio = range.distance / length;
            hessian += along * (along.transpose() * (weight * ratio))
                + Matrix3::identity() * (weight * (1.0 - ratio));
            gradient += along * (weight * (range.distance - length));
        }
        if dimension == 2 {
            hessian[(2, 2)] = total_weight;
        }

        let is_positive_definite = hessian[(0, 0)] > 0.0
            && hessian[(0, 0)] * hessian[(1, 1)] > hessian[(0, 1)].powi(2)
            && hessian.determinant() > 0.0;
        let change = hessian.try_inverse().filter(|_| is_positive_definite)? * gradient;
        Some(Self {
            change,
            promised: change.dot(&gradient),
        })
    }
}

/// `None` if the ranges fix the point in every direction by their slopes.
pub fn slack(ranges: &[Range], point: Vector, dimension: usize) -> Option<Slack> {
    let axes = PrincipalAxes::of_matrix(&information(ranges, point, dimension), dimension);
    let direction = axes.directions[dimension - 1];
    let weakest = axes.sizes[dimension - 1];

    // A move of t along `direction` changes each whitened range by its curvature times t².
    let mut pull = Vector::zeros();
    let mut bend = 0.0;
    for range in ranges {
        let line = point - range.centre;
        let u = range.variance.sqrt();
        let curvature = (1.0 - line.normalize().dot(&direction).powi(2)) / (2.0 * line.norm() * u);
        pull += line.normalize() / u * curvature;
        bend += curvature * curvature;
    }

    // Moving along the other axes absorbs part of the curvature.
    let absorbed: f64 = (0..dimension - 1)
        .map(|axis| pull.dot(&axes.directions[axis]).powi(2) / axes.sizes[axis])
        .sum();
    let free_bend = bend - absorbed;
    let reach = free_bend.max(LEAST_FREE_BEND * bend).powf(-0.25);

    let curvature_rules = weakest * reach * reach < 1.0 && free_bend > LEAST_FREE_BEND * bend;
    let has_no_slope = weakest < NO_STRENGTH * axes.sizes[0];
    (curvature_rules || has_no_slope).then_some(Slack { direction, reach })
}
