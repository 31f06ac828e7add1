//! One step of least squares for a point, on plain or traced numbers.

use super::model::{EastNorth, Line, Offsets};
use super::weights::Weights;
use crate::uncertainty::model::Real;

/// One linear equation for each ray: its misclosure, and how that changes as the point shifts.
pub struct Equations<T> {
    by_east: Vec<T>,
    by_north: Vec<T>,
    misclosures: Vec<T>,
}

impl<T: Real> Equations<T> {
    fn with_room(count: usize) -> Self {
        Self {
            by_east: Vec::with_capacity(count),
            by_north: Vec::with_capacity(count),
            misclosures: Vec::with_capacity(count),
        }
    }

    /// Of the angles at `point`. `misclosure` gives the angle of a point's offsets.
    pub fn of_angles(
        lines: &[Line<T>],
        point: EastNorth<T>,
        misclosure: fn(Offsets<T>) -> T,
    ) -> Self {
        let mut equations = Self::with_room(lines.len());
        for line in lines {
            let slopes = line.slopes(point);
            equations.by_east.push(slopes.east);
            equations.by_north.push(slopes.north);
            equations.misclosures.push(misclosure(line.offsets(point)));
        }
        equations
    }

    /// Of the origin's offsets from the lines, each as the angle that it makes at its distance.
    fn of_offsets(lines: &[Line<T>], distances: &[f64]) -> Self {
        let mut equations = Self::with_room(lines.len());
        for (line, distance) in lines.iter().zip(distances) {
            let by_east = line.cosine * distance.recip();
            let by_north = line.sine * -distance.recip();
            let of_station = by_east * line.station.east + by_north * line.station.north;
            equations.by_east.push(by_east);
            equations.by_north.push(by_north);
            equations.misclosures.push(-of_station);
        }
        equations
    }

    /// Gauss and Newton's approximation, which leaves out the curvature of the angles.
    pub fn normals(&self, weights: &Weights<T>) -> Normals<T> {
        let by_x = weights.whiten(&self.by_east);
        let mut by_y = weights.whiten(&self.by_north);
        let misclosures = weights.whiten(&self.misclosures);

        let xx = dot(&by_x, &by_x);
        let shear = dot(&by_x, &by_y) / xx;
        for (slope, &along_x) in by_y.iter_mut().zip(&by_x) {
            *slope = *slope - shear * along_x;
        }

        Normals {
            shear,
            xx,
            xy: xx.constant(0.0),
            yy: dot(&by_y, &by_y),
            slope_x: dot(&by_x, &misclosures),
            slope_y: dot(&by_y, &misclosures),
        }
    }

    /// The `normals` of these angles, with their curvature. A step is then Newton's: it converges
    /// quadratically whatever the residuals, and at the minimum it has the minimum's derivatives.
    pub fn with_curvature(&self, normals: Normals<T>, weights: &Weights<T>) -> Normals<T> {
        let weighted = weights.weigh(&self.misclosures);

        // With slopes a and b, an azimuth's second derivatives are 2ab, b² − a² and −2ab.
        let mut half_ee = normals.xx.constant(0.0);
        let mut en = half_ee;
        for (index, &misclosure) in weighted.iter().enumerate() {
            let a = self.by_east[index];
            let b = self.by_north[index];
            half_ee = half_ee + misclosure * a * b;
            en = en + misclosure * (b * b - a * a);
        }

        let ee = half_ee * 2.0;
        let xy = en - normals.shear * ee;
        Normals {
            xx: normals.xx + ee,
            xy,
            yy: normals.yy - ee - normals.shear * (en + xy),
            ..normals
        }
    }
}

/// Normal equations in x = east + shear·north and y = north. The shear makes the two independent,
/// so that one ray of great weight does not drown the digits of the others.
#[derive(Clone, Copy)]
pub struct Normals<T> {
    shear: T,
    xx: T,
    xy: T,
    yy: T,
    slope_x: T,
    slope_y: T,
}

impl<T: Real> Normals<T> {
    fn determinant(&self) -> T {
        self.xx * self.yy - self.xy * self.xy
    }

    /// The shift to the least sum of squares.
    pub fn step(&self) -> EastNorth<T> {
        let determinant = self.determinant();
        let x = (self.slope_y * self.xy - self.slope_x * self.yy) / determinant;
        let y = (self.slope_x * self.xy - self.slope_y * self.xx) / determinant;
        EastNorth {
            east: x - self.shear * y,
            north: y,
        }
    }

    /// Positive if the step leads to a minimum, and not to a saddle or a peak.
    pub fn convexity(&self) -> T {
        self.determinant().where_positive(self.xx)
    }
}

/// These hold for normals without curvature.
impl Normals<f64> {
    fn trace(&self) -> f64 {
        self.xx * (1.0 + self.shear * self.shear) + self.yy
    }

    pub fn radial_u(&self) -> f64 {
        (self.trace() / self.determinant()).sqrt()
    }

    /// Between 0.7 and 1 times the minor semi-axis of the standard ellipse.
    pub fn least_u(&self) -> f64 {
        self.trace().sqrt().recip()
    }
}

/// The point nearest to all the lines, whichever side of the stations it lies on.
pub fn nearest_point(lines: &[Line<f64>]) -> EastNorth<f64> {
    let count = lines.len();
    weighted_point(lines, &Weights::equal(count), &vec![1.0; count])
}

/// The same in closed form with `weights`, for a point at about these distances from the stations.
pub fn weighted_point<T: Real>(
    lines: &[Line<T>],
    weights: &Weights<T>,
    distances: &[f64],
) -> EastNorth<T> {
    let equations = Equations::of_offsets(lines, distances);
    equations.normals(weights).step()
}

fn dot<T: Real>(first: &[T], second: &[T]) -> T {
    let mut sum = first[0].constant(0.0);
    for (&a, &b) in first.iter().zip(second) {
        sum = sum + a * b;
    }
    sum
}
