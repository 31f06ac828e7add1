//! The transponder in the sonar's frame (Zhu 2020, eq. 3 to 8).

use crate::uncertainty::model::Real;

/// The inputs, in the model's order. The arm is d = d_e + d_s; `sonar_offset` is d_s where it is given apart.
pub const INPUTS: [&str; 8] = [
    "x",
    "y",
    "z",
    "arm",
    "heading",
    "tilt",
    "roll",
    "sonar_offset",
];
pub const HEADING: usize = 4;
pub const TILT: usize = 5;
pub const ROLL: usize = 6;
/// Among the outputs, which are x, y, z and the range.
pub const RANGE: usize = 3;

/// cos θ_y, by which the model divides. It vanishes at tilt 90° with heading ±90°.
pub fn regularity<T: Real>(heading: T, tilt: T) -> T {
    let ((_, cos_heading), (sin_tilt, cos_tilt)) = (heading.sin_cos(), tilt.sin_cos());
    (cos_tilt * cos_tilt + (sin_tilt * cos_heading) * (sin_tilt * cos_heading)).sqrt()
}

/// The sonar's x, y and z axes in the platform's frame. The arm runs along the last.
pub fn axes<T: Real>(heading: T, tilt: T, roll: T) -> [[T; 3]; 3] {
    let ((sin_heading, cos_heading), (sin_tilt, cos_tilt), (sin_roll, cos_roll)) =
        (heading.sin_cos(), tilt.sin_cos(), roll.sin_cos());
    let (sin_y, cos_y) = (sin_tilt * sin_heading, regularity(heading, tilt));
    let (sin_x, cos_x) = (sin_tilt * cos_heading / cos_y, cos_tilt / cos_y);
    let (first, second) = (
        [cos_x, tilt.constant(0.0), -sin_x],
        [sin_x * sin_y, cos_y, cos_x * sin_y],
    );
    [
        [0, 1, 2].map(|at| cos_roll * first[at] + sin_roll * second[at]),
        [0, 1, 2].map(|at| cos_roll * second[at] - sin_roll * first[at]),
        [sin_tilt * cos_heading, -sin_y, cos_tilt],
    ]
}

pub fn locate<T: Real>(inputs: &[T]) -> [T; 4] {
    let (point, arm, axes) = (
        [inputs[0], inputs[1], inputs[2]],
        inputs[3] + inputs[7],
        axes(inputs[HEADING], inputs[TILT], inputs[ROLL]),
    );
    let dot = |a: [T; 3], b: [T; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    // Taken in the platform's frame, the range needs no division and holds at the singular poses too.
    let line = [0, 1, 2].map(|at| point[at] - arm * axes[2][at]);
    [
        dot(axes[0], point),
        dot(axes[1], point),
        dot(axes[2], point) - arm,
        dot(line, line).sqrt(),
    ]
}

/// The source level that makes a transponder at `range` sound as if it were at `distance` (eq. 11).
pub fn source_level(level: f64, absorption: f64, range: f64, distance: f64) -> f64 {
    level - (absorption * (distance - range) + 20.0 * (distance / range).log10())
}
