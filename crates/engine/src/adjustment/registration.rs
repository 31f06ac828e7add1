//! The rigid motion that best fits one set of points to another (Horn 1987).

use crate::linear::{Vector, centroid, symmetric_eigen};
use nalgebra::{DMatrix, Matrix3, Quaternion, UnitQuaternion};

#[derive(Clone, Copy, Debug)]
pub struct Pose {
    pub rotation: Matrix3<f64>,
    pub shift: Vector,
}

impl Pose {
    pub fn apply(&self, point: Vector) -> Vector {
        self.rotation * point + self.shift
    }

    /// Never a reflection. In two dimensions it turns about z only.
    pub fn fit(from: &[Vector], to: &[Vector], dimension: usize) -> Self {
        let (from_centre, to_centre) = (centroid(from), centroid(to));
        let mut s = [[0.0; 3]; 3];
        for (from, to) in from.iter().zip(to) {
            let to = [to.x - to_centre.x, to.y - to_centre.y, to.z - to_centre.z];
            for (row, from) in s.iter_mut().zip([
                from.x - from_centre.x,
                from.y - from_centre.y,
                from.z - from_centre.z,
            ]) {
                *row = [
                    row[0] + from * to[0],
                    row[1] + from * to[1],
                    row[2] + from * to[2],
                ];
            }
        }
        let quaternion = if dimension == 2 {
            let (sine, cosine) = ((s[0][1] - s[1][0]).atan2(s[0][0] + s[1][1]) / 2.0).sin_cos();
            Quaternion::new(cosine, 0.0, 0.0, sine)
        } else {
            best_quaternion(s)
        };
        let rotation = UnitQuaternion::new_normalize(quaternion)
            .to_rotation_matrix()
            .into_inner();
        Self {
            rotation,
            shift: to_centre - rotation * from_centre,
        }
    }

    pub fn misfit(&self, from: &[Vector], to: &[Vector]) -> f64 {
        from.iter()
            .zip(to)
            .map(|(&from, to)| (self.apply(from) - to).norm_squared())
            .sum()
    }
}

/// The eigenvector of the largest eigenvalue of Horn's matrix.
fn best_quaternion(s: [[f64; 3]; 3]) -> Quaternion<f64> {
    let trace = s[0][0] + s[1][1] + s[2][2];
    let twist = [s[1][2] - s[2][1], s[2][0] - s[0][2], s[0][1] - s[1][0]];
    let entry = |a: usize, b: usize| match (a, b) {
        (0, 0) => trace,
        (0, other) | (other, 0) => twist[other - 1],
        _ => s[a - 1][b - 1] + s[b - 1][a - 1] - if a == b { trace } else { 0.0 },
    };
    let vectors = symmetric_eigen(DMatrix::from_fn(4, 4, entry)).vectors;
    Quaternion::new(
        vectors[(0, 0)],
        vectors[(1, 0)],
        vectors[(2, 0)],
        vectors[(3, 0)],
    )
}
