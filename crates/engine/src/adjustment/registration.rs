//! The rigid motion that best fits one set of points to another (Horn 1987).

use crate::linear::{Vector, centroid, symmetric_eigen};
use nalgebra::{DMatrix, Matrix3, Quaternion, UnitQuaternion};

/// Horn's sums: entry `[a][b]` adds up coordinate a of each point times coordinate b of its
/// partner.
type Products = [[f64; 3]; 3];

#[derive(Clone, Copy, Debug)]
pub struct Pose {
    pub rotation: Matrix3<f64>,
    pub shift: Vector,
}

impl Pose {
    /// Never a reflection. In two dimensions it turns about z only.
    pub fn fit(from: &[Vector], to: &[Vector], dimension: usize) -> Self {
        let from_centre = centroid(from);
        let to_centre = centroid(to);

        // Monte Carlo does this in every trial, and plain arrays are quicker than matrices in a
        // build for size.
        let mut products = Products::default();
        for (point, partner) in from.iter().zip(to) {
            let [x, y, z] = relative_to(partner, &to_centre);
            for (row, coordinate) in products.iter_mut().zip(relative_to(point, &from_centre)) {
                *row = [
                    row[0] + coordinate * x,
                    row[1] + coordinate * y,
                    row[2] + coordinate * z,
                ];
            }
        }

        let quaternion = if dimension == 2 {
            best_turn(products)
        } else {
            best_rotation(products)
        };
        let rotation = UnitQuaternion::new_normalize(quaternion)
            .to_rotation_matrix()
            .into_inner();
        Self {
            rotation,
            shift: to_centre - rotation * from_centre,
        }
    }

    pub fn apply(&self, point: Vector) -> Vector {
        self.rotation * point + self.shift
    }

    /// The sum of the squared distances that are left.
    pub fn misfit(&self, from: &[Vector], to: &[Vector]) -> f64 {
        from.iter()
            .zip(to)
            .map(|(&point, partner)| (self.apply(point) - partner).norm_squared())
            .sum()
    }
}

#[inline(always)]
fn relative_to(point: &Vector, centre: &Vector) -> [f64; 3] {
    [point.x - centre.x, point.y - centre.y, point.z - centre.z]
}

fn best_turn([[xx, xy, _], [yx, yy, _], _]: Products) -> Quaternion<f64> {
    let (sine, cosine) = ((xy - yx).atan2(xx + yy) / 2.0).sin_cos();
    Quaternion::new(cosine, 0.0, 0.0, sine)
}

/// The eigenvector of the largest eigenvalue of Horn's matrix.
fn best_rotation([[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]]: Products) -> Quaternion<f64> {
    let trace = xx + yy + zz;
    let horn = [
        [trace, yz - zy, zx - xz, xy - yx],
        [yz - zy, xx + xx - trace, xy + yx, zx + xz],
        [zx - xz, xy + yx, yy + yy - trace, yz + zy],
        [xy - yx, zx + xz, yz + zy, zz + zz - trace],
    ];

    let vectors = symmetric_eigen(DMatrix::from_fn(4, 4, |row, column| horn[row][column])).vectors;
    Quaternion::new(
        vectors[(0, 0)],
        vectors[(1, 0)],
        vectors[(2, 0)],
        vectors[(3, 0)],
    )
}
