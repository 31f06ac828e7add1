//! Where rays meet. Azimuths run clockwise from north.

use crate::uncertainty::model::{Binary, Real};
use nalgebra::DMatrix;

/// From the closed-form start, these reach the least-squares point, and its derivatives, to
/// rounding error.
const GAUSS_NEWTON_STEPS: usize = 4;

/// A position, or anything else that there is one of for each coordinate.
#[derive(Clone, Copy, Debug)]
pub struct EastNorth<T> {
    pub east: T,
    pub north: T,
}

impl<T> EastNorth<T> {
    pub fn into_array(self) -> [T; 2] {
        [self.east, self.north]
    }
}

impl<T: Real> EastNorth<T> {
    pub fn plus(self, shift: Self) -> Self {
        Self {
            east: self.east + shift.east,
            north: self.north + shift.north,
        }
    }

    pub fn minus(self, origin: Self) -> Self {
        Self {
            east: self.east - origin.east,
            north: self.north - origin.north,
        }
    }

    pub fn length_squared(self) -> T {
        self.east * self.east + self.north * self.north
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Ray<T> {
    pub station: EastNorth<T>,
    pub azimuth: T,
}

/// Where a point lies from a ray's station.
pub struct Offsets<T> {
    pub along: T,
    pub to_the_right: T,
}

impl<T: Real> Ray<T> {
    pub fn offsets(self, point: EastNorth<T>) -> Offsets<T> {
        let (sine, cosine) = self.azimuth.sin_cos();
        let EastNorth { east, north } = point.minus(self.station);
        Offsets {
            along: east * sine + north * cosine,
            to_the_right: east * cosine - north * sine,
        }
    }

    /// The azimuth to a point less the ray's own.
    pub fn misclosure(self, point: EastNorth<T>) -> T {
        let offsets = self.offsets(point);
        offsets.to_the_right.binary(Binary::Atan2, offsets.along)
    }

    /// What a shift of `point` must do to bring it onto the ray's line.
    fn offset_equation(self, point: EastNorth<T>) -> Equation<T> {
        let (sine, cosine) = self.azimuth.sin_cos();
        Equation {
            a: cosine,
            b: -sine,
            c: -self.offsets(point).to_the_right,
        }
    }

    /// What a small shift of `point` must do to close the angle.
    fn angle_equation(self, point: EastNorth<T>) -> Equation<T> {
        let line = point.minus(self.station);
        let length_squared = line.length_squared();
        Equation {
            a: line.north / length_squared,
            b: -line.east / length_squared,
            c: -self.misclosure(point),
        }
    }
}

/// Where the rays put their target. A trial in which it falls behind a station fails.
///
/// With more than two rays, `whitener` turns their angular errors into independent ones of unit
/// variance.
pub fn fix<T: Real>(rays: &[Ray<T>], whitener: &DMatrix<f64>) -> EastNorth<T> {
    if let [first, second] = *rays {
        return crossing(first, second);
    }

    let mut point = nearest_point(rays);
    for _ in 0..GAUSS_NEWTON_STEPS {
        let equations: Vec<_> = rays.iter().map(|ray| ray.angle_equation(point)).collect();
        point = point.plus(least_squares(&whitened(&equations, whitener)));
    }

    let mut east = point.east;
    for ray in rays {
        east = east.where_positive(ray.offsets(point).along);
    }
    EastNorth { east, ..point }
}

/// Unlike the paper's cotangents, this form holds on the axes too.
fn crossing<T: Real>(first: Ray<T>, second: Ray<T>) -> EastNorth<T> {
    let (sin_1, cos_1) = first.azimuth.sin_cos();
    let (sin_2, cos_2) = second.azimuth.sin_cos();
    let base = second.station.minus(first.station);
    let sin_between = sin_1 * cos_2 - cos_1 * sin_2;

    let along_first = (base.east * cos_2 - base.north * sin_2) / sin_between;
    let sign_along_second = (base.east * cos_1 - base.north * sin_1) * sin_between;
    let along = along_first
        .where_positive(along_first)
        .where_positive(sign_along_second);

    EastNorth {
        east: first.station.east + along * sin_1,
        north: first.station.north + along * cos_1,
    }
}

/// The point nearest to all the lines, whichever side of the stations it lies on.
pub fn nearest_point<T: Real>(rays: &[Ray<T>]) -> EastNorth<T> {
    let origin = rays[0].station;
    let equations: Vec<_> = rays.iter().map(|ray| ray.offset_equation(origin)).collect();
    origin.plus(least_squares(&equations))
}

/// a·east + b·north = c, for a shift of a point.
#[derive(Clone, Copy)]
struct Equation<T> {
    a: T,
    b: T,
    c: T,
}

/// The product of `whitener` and the equations.
fn whitened<T: Real>(equations: &[Equation<T>], whitener: &DMatrix<f64>) -> Vec<Equation<T>> {
    let zero = equations[0].a.constant(0.0);
    let nothing = Equation {
        a: zero,
        b: zero,
        c: zero,
    };

    let mut sums = vec![nothing; equations.len()];
    for (row, sum) in sums.iter_mut().enumerate() {
        for (column, equation) in equations.iter().enumerate() {
            let weight = whitener[(row, column)];
            if weight != 0.0 {
                sum.a = sum.a + equation.a * weight;
                sum.b = sum.b + equation.b * weight;
                sum.c = sum.c + equation.c * weight;
            }
        }
    }
    sums
}

/// Solves the two normal equations.
fn least_squares<T: Real>(equations: &[Equation<T>]) -> EastNorth<T> {
    let aa = sum_over(equations, |row| row.a * row.a);
    let ab = sum_over(equations, |row| row.a * row.b);
    let bb = sum_over(equations, |row| row.b * row.b);
    let ac = sum_over(equations, |row| row.a * row.c);
    let bc = sum_over(equations, |row| row.b * row.c);

    let determinant = aa * bb - ab * ab;
    EastNorth {
        east: (ac * bb - bc * ab) / determinant,
        north: (bc * aa - ac * ab) / determinant,
    }
}

fn sum_over<T: Real>(equations: &[Equation<T>], term: fn(&Equation<T>) -> T) -> T {
    let zero = equations[0].a.constant(0.0);
    equations.iter().fold(zero, |sum, row| sum + term(row))
}

/// A station, with the variances of its coordinates and of a bearing from it.
#[derive(Clone, Copy)]
pub struct Observer {
    pub position: EastNorth<f64>,
    pub variances: EastNorth<f64>,
    pub bearing_variance: f64,
}

/// The radial standard uncertainty that a point would have if every observer took one bearing to
/// it.
pub fn radial_uncertainty(observers: &[Observer], east: f64, north: f64) -> f64 {
    // The entries of the normal matrix.
    let mut ee = 0.0;
    let mut en = 0.0;
    let mut nn = 0.0;

    for observer in observers {
        let e = east - observer.position.east;
        let n = north - observer.position.north;
        let length_squared = e * e + n * n;
        let variance = observer.bearing_variance * length_squared * length_squared
            + n * n * observer.variances.east
            + e * e * observer.variances.north;

        let weight = 1.0 / variance;
        ee += weight * n * n;
        en -= weight * e * n;
        nn += weight * e * e;
    }

    // The root of the trace of its inverse.
    ((ee + nn) / (ee * nn - en * en)).sqrt()
}
