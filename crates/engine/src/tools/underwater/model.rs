//! The transponder in the sonar's frame (Zhu 2020, eq. 3 to 8).

use crate::uncertainty::model::Real;
use serde::Serialize;

/// The inputs of the model, in its order.
#[derive(Clone, Copy, PartialEq)]
pub enum RigInput {
    X,
    Y,
    Z,
    /// The arm is d = d_e + d_s.
    Arm,
    Heading,
    Tilt,
    Roll,
    /// d_s, where it is given apart from the arm.
    SonarOffset,
}

impl RigInput {
    pub const ALL: [Self; 8] = [
        Self::X,
        Self::Y,
        Self::Z,
        Self::Arm,
        Self::Heading,
        Self::Tilt,
        Self::Roll,
        Self::SonarOffset,
    ];

    pub fn index(self) -> usize {
        self as usize
    }

    pub fn is_angle(self) -> bool {
        matches!(self, Self::Heading | Self::Tilt | Self::Roll)
    }
}

/// The outputs of the model, in its order: the transponder as the sonar should see it.
#[derive(Clone, Copy, PartialEq)]
pub enum Output {
    X,
    Y,
    Z,
    Range,
}

impl Output {
    pub const ALL: [Self; 4] = [Self::X, Self::Y, Self::Z, Self::Range];

    pub fn index(self) -> usize {
        self as usize
    }

    /// As in warnings and in the ids of tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::X => "x",
            Self::Y => "y",
            Self::Z => "z",
            Self::Range => "range",
        }
    }
}

/// The angles that the rig is set to.
#[derive(Clone, Copy, Serialize)]
pub struct Attitude<T> {
    pub heading: T,
    pub tilt: T,
    pub roll: T,
}

/// The sonar's axes in the platform's frame. The arm runs along `z`.
pub struct Axes<T> {
    pub x: [T; 3],
    pub y: [T; 3],
    pub z: [T; 3],
}

impl<T: Real> Attitude<T> {
    /// cos θ_y, by which the model divides. It vanishes at tilt 90° with heading ±90°.
    pub fn regularity(self) -> T {
        let (_, cos_heading) = self.heading.sin_cos();
        let (sin_tilt, cos_tilt) = self.tilt.sin_cos();
        (cos_tilt * cos_tilt + (sin_tilt * cos_heading) * (sin_tilt * cos_heading)).sqrt()
    }

    pub fn axes(self) -> Axes<T> {
        let (sin_heading, cos_heading) = self.heading.sin_cos();
        let (sin_tilt, cos_tilt) = self.tilt.sin_cos();
        let (sin_roll, cos_roll) = self.roll.sin_cos();

        // Of the angles θ_y and θ_x.
        let sin_y = sin_tilt * sin_heading;
        let cos_y = self.regularity();
        let sin_x = sin_tilt * cos_heading / cos_y;
        let cos_x = cos_tilt / cos_y;

        let unrolled_x = [cos_x, self.tilt.constant(0.0), -sin_x];
        let unrolled_y = [sin_x * sin_y, cos_y, cos_x * sin_y];
        Axes {
            x: [0, 1, 2].map(|axis| cos_roll * unrolled_x[axis] + sin_roll * unrolled_y[axis]),
            y: [0, 1, 2].map(|axis| cos_roll * unrolled_y[axis] - sin_roll * unrolled_x[axis]),
            z: [sin_tilt * cos_heading, -sin_y, cos_tilt],
        }
    }
}

/// Where the transponder and the sonar are, in the platform's frame.
pub struct Layout<T> {
    pub transponder: [T; 3],
    /// From the pivot to the sonar's centre: the arm and the sonar's offset.
    pub reach: T,
    pub attitude: Attitude<T>,
}

impl<T: Real> Layout<T> {
    pub fn new(value: &dyn Fn(RigInput) -> T) -> Self {
        Self {
            transponder: [value(RigInput::X), value(RigInput::Y), value(RigInput::Z)],
            reach: value(RigInput::Arm) + value(RigInput::SonarOffset),
            attitude: Attitude {
                heading: value(RigInput::Heading),
                tilt: value(RigInput::Tilt),
                roll: value(RigInput::Roll),
            },
        }
    }

    /// The value of each of [`Output::ALL`].
    pub fn locate(&self) -> [T; 4] {
        let axes = self.attitude.axes();

        // Taken in the platform's frame, the range needs no division and holds at the singular
        // poses too.
        let line = [0, 1, 2].map(|axis| self.transponder[axis] - self.reach * axes.z[axis]);
        Output::ALL.map(|output| match output {
            Output::X => dot(axes.x, self.transponder),
            Output::Y => dot(axes.y, self.transponder),
            Output::Z => dot(axes.z, self.transponder) - self.reach,
            Output::Range => dot(line, line).sqrt(),
        })
    }
}

fn dot<T: Real>(a: [T; 3], b: [T; 3]) -> T {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// A longer range, which the pool stands for when the transponder is made quieter.
pub struct SimulatedRange {
    pub distance: f64,
    /// The real transponder's source level, in decibels.
    pub level: f64,
    /// In decibels per metre.
    pub absorption: f64,
}

impl SimulatedRange {
    /// The source level that makes a transponder at `range` sound as if it were at `distance`
    /// (eq. 11).
    pub fn source_level(&self, range: f64, distance: f64) -> f64 {
        let absorbed = self.absorption * (distance - range);
        let spread = 20.0 * (distance / range).log10();
        self.level - (absorbed + spread)
    }
}
