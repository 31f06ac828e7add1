//! Where rays meet. Azimuths run clockwise from north.

use crate::uncertainty::model::{Binary, Real};
use nalgebra::DMatrix;

/// From the closed-form start, these reach the least-squares point, and its derivatives, to rounding error.
const GAUSS_NEWTON_STEPS: usize = 4;

#[derive(Clone, Copy, Debug)]
pub struct Ray<T> {
    pub east: T,
    pub north: T,
    pub azimuth: T,
}

impl<T: Real> Ray<T> {
    /// How far a point lies along the ray, and how far to its right.
    pub fn offsets(self, [east, north]: [T; 2]) -> (T, T) {
        let ((sine, cosine), east, north) =
            (self.azimuth.sin_cos(), east - self.east, north - self.north);
        (east * sine + north * cosine, east * cosine - north * sine)
    }

    /// The azimuth to a point less the ray's own.
    pub fn misclosure(self, point: [T; 2]) -> T {
        let (along, across) = self.offsets(point);
        across.binary(Binary::Atan2, along)
    }
}

/// East and north of the fix. A trial in which it falls behind a station fails.
///
/// With more than two rays, `whitener` turns their angular errors into independent ones of unit variance.
pub fn fix<T: Real>(rays: &[Ray<T>], whitener: &DMatrix<f64>) -> [T; 2] {
    if let [first, second] = *rays {
        return crossing(first, second);
    }
    let mut point = nearest_point(rays);
    for _ in 0..GAUSS_NEWTON_STEPS {
        let rows: Vec<[T; 3]> = (rays.iter())
            .map(|ray| {
                let (east, north) = (point[0] - ray.east, point[1] - ray.north);
                let square = east * east + north * north;
                [north / square, -east / square, -ray.misclosure(point)]
            })
            .collect();
        let whitened = (0..rays.len()).map(|row| {
            let weights = rows
                .iter()
                .enumerate()
                .filter(|&(column, _)| whitener[(row, column)] != 0.0);
            weights.fold([point[0].constant(0.0); 3], |sum, (column, own)| {
                [0, 1, 2].map(|at| sum[at] + own[at] * whitener[(row, column)])
            })
        });
        let step = least_squares(&whitened.collect::<Vec<_>>());
        point = [point[0] + step[0], point[1] + step[1]];
    }
    [
        rays.iter().fold(point[0], |east, ray| {
            east.where_positive(ray.offsets(point).0)
        }),
        point[1],
    ]
}

/// Unlike the paper's cotangents, this form holds on the axes too.
fn crossing<T: Real>(first: Ray<T>, second: Ray<T>) -> [T; 2] {
    let ((sin_1, cos_1), (sin_2, cos_2)) = (first.azimuth.sin_cos(), second.azimuth.sin_cos());
    let (east, north, sin_between) = (
        second.east - first.east,
        second.north - first.north,
        sin_1 * cos_2 - cos_1 * sin_2,
    );
    let along_first = (east * cos_2 - north * sin_2) / sin_between;
    let sign_along_second = (east * cos_1 - north * sin_1) * sin_between;
    let along = along_first
        .where_positive(along_first)
        .where_positive(sign_along_second);
    [first.east + along * sin_1, first.north + along * cos_1]
}

/// The point nearest to all the lines, whichever side of the stations it lies on.
pub fn nearest_point<T: Real>(rays: &[Ray<T>]) -> [T; 2] {
    let origin = [rays[0].east, rays[0].north];
    let row = |ray: &Ray<T>| {
        let (sine, cosine) = ray.azimuth.sin_cos();
        [cosine, -sine, -ray.offsets(origin).1]
    };
    let shift = least_squares(&rays.iter().map(row).collect::<Vec<_>>());
    [origin[0] + shift[0], origin[1] + shift[1]]
}

/// Solves rows of a·x + b·y = c.
fn least_squares<T: Real>(rows: &[[T; 3]]) -> [T; 2] {
    let sum = |i: usize, j: usize| {
        rows.iter()
            .fold(rows[0][0].constant(0.0), |sum, row| sum + row[i] * row[j])
    };
    let (aa, ab, bb, ac, bc) = (sum(0, 0), sum(0, 1), sum(1, 1), sum(0, 2), sum(1, 2));
    let determinant = aa * bb - ab * ab;
    [
        (ac * bb - bc * ab) / determinant,
        (bc * aa - ac * ab) / determinant,
    ]
}

/// A station, with the variances of its coordinates and of a bearing from it.
#[derive(Clone, Copy)]
pub struct Observer {
    pub at: [f64; 2],
    pub variances: [f64; 2],
    pub bearing_variance: f64,
}

/// The radial standard uncertainty that a point would have if every observer took one bearing to it.
pub fn radial_uncertainty(observers: &[Observer], east: f64, north: f64) -> f64 {
    let (mut ee, mut en, mut nn) = (0.0, 0.0, 0.0);
    for observer in observers {
        let (e, n) = (east - observer.at[0], north - observer.at[1]);
        let square = e * e + n * n;
        let weight = 1.0
            / (observer.bearing_variance * square * square
                + n * n * observer.variances[0]
                + e * e * observer.variances[1]);
        (ee, en, nn) = (
            ee + weight * n * n,
            en - weight * e * n,
            nn + weight * e * e,
        );
    }
    ((ee + nn) / (ee * nn - en * en)).sqrt()
}
