//! What the user has done to the view, and how a scene in space falls on the screen.

use super::axis::Axis;
use super::geometry::{Bounds, Interval, Point};

/// What the user has done to the view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// `None` fits the data.
    pub bounds: Option<Bounds>,
    /// In space: how far the scene is turned about the vertical, in radians.
    pub yaw: f64,
    /// In space: how steeply it is seen from above, in radians.
    pub pitch: f64,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            bounds: None,
            yaw: -0.55,
            pitch: 0.42,
        }
    }
}

/// The plane on which a scene in space is shown.
#[derive(Clone, Debug)]
pub struct Screen {
    /// The point of the scene at which the screen's coordinates are zero.
    origin: Point,
    /// The directions of the screen's axes within the scene.
    right: Point,
    up: Point,
}

impl Screen {
    /// Centred on the `data`.
    pub fn new(camera: &Camera, z_axis: &Axis, data: [Interval; 3]) -> Self {
        let (sin_yaw, cos_yaw) = camera.yaw.sin_cos();
        let (sin_pitch, cos_pitch) = camera.pitch.sin_cos();

        // Turning about x puts a downward z in place without mirroring the scene.
        let flip = if z_axis.reversed { -1.0 } else { 1.0 };
        Self {
            origin: data.map(Interval::middle),
            right: [cos_yaw, -flip * sin_yaw, 0.0],
            up: [
                sin_yaw * sin_pitch,
                flip * cos_yaw * sin_pitch,
                flip * cos_pitch,
            ],
        }
    }

    /// How far right and how far up `point` appears.
    pub fn project(&self, point: Point) -> [f64; 2] {
        [self.along(self.right, point), self.along(self.up, point)]
    }

    fn along(&self, direction: Point, point: Point) -> f64 {
        (0..3)
            .map(|axis| direction[axis] * (point[axis] - self.origin[axis]))
            .sum()
    }
}
