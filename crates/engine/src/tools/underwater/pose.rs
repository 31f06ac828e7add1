//! The reference position of the transponder, and its uncertainty, at any pose of the rig.

use super::model::{Attitude, Output, RigInput};
use super::rig::Rig;
use crate::uncertainty::model::Model;
use serde::Serialize;

/// At a regularity of this or less, the sonar's axes are undefined.
pub const SINGULAR: f64 = 1e-9;
/// Within about 3° of the singularity, the direction's uncertainty is many times what it is
/// elsewhere.
const NEARLY_SINGULAR: f64 = 0.05;

/// Results hold it as it is, so its fields are keys that programs rely on.
#[derive(Clone, Copy, Serialize)]
pub struct Pose {
    #[serde(flatten)]
    pub attitude: Attitude<f64>,
    /// In the sonar's frame. `None` at a singular pose, where only the range is defined.
    pub position: Option<[f64; 3]>,
    pub range: f64,
    pub range_u: f64,
    /// The root sum of squares of the coordinates' uncertainties.
    pub position_u: Option<f64>,
    /// That of the range, with the noise instruments' terms.
    pub relative_combined_u: f64,
    #[serde(rename = "singular")]
    pub is_nearly_singular: bool,
    /// The effective degrees of freedom of `range_u`.
    #[serde(skip)]
    pub range_dof: f64,
    /// The same of `position_u`.
    #[serde(skip)]
    pub position_dof: f64,
}

impl Pose {
    pub fn relative_range_u(&self) -> f64 {
        self.range_u / self.range
    }

    pub fn relative_position_u(&self) -> Option<f64> {
        Some(self.position_u? / self.range)
    }

    /// The root mean square angle by which the direction is off. It is what remains of the
    /// position's uncertainty across the line of sight.
    pub fn direction_u(&self) -> Option<f64> {
        let across = self.position_u?.powi(2) - self.range_u.powi(2);
        Some(across.max(0.0).sqrt() / self.range)
    }

    /// The uncertainty of the range with the noise instruments' terms, as a length.
    pub fn combined_u(&self) -> f64 {
        self.relative_combined_u * self.range
    }
}

/// A model of each output alone, since a gradient is that of one output.
pub struct PoseModel {
    x: Model,
    y: Model,
    z: Model,
    pub range: Model,
}

impl PoseModel {
    pub fn new(whole: &Model) -> Self {
        Self {
            x: whole.only(&[Output::X.index()]),
            y: whole.only(&[Output::Y.index()]),
            z: whole.only(&[Output::Z.index()]),
            range: whole.only(&[Output::Range.index()]),
        }
    }

    pub fn pose(&self, rig: &Rig, attitude: Attitude<f64>) -> Pose {
        let x = propagate(&self.x, rig, attitude);
        let y = propagate(&self.y, rig, attitude);
        let z = propagate(&self.z, rig, attitude);
        let range = propagate(&self.range, rig, attitude);

        let regularity = attitude.regularity();
        let has_axes = regularity > SINGULAR;
        Pose {
            attitude,
            position: has_axes.then_some([x.value, y.value, z.value]),
            range: range.value,
            range_u: range.u,
            position_u: has_axes.then(|| x.u.hypot(y.u).hypot(z.u)),
            relative_combined_u: rig.with_noise(range.u / range.value),
            is_nearly_singular: regularity < NEARLY_SINGULAR,
            range_dof: effective_dof(&[&range]),
            position_dof: effective_dof(&[&x, &y, &z]),
        }
    }

    /// Every pose of the rig's sweep, at this roll. With no sweep there are none.
    pub fn sweep(&self, rig: &Rig, roll: f64) -> Vec<Pose> {
        let Some(grid) = &rig.grid else {
            return Vec::new();
        };
        (0..grid.pose_count())
            .map(|pose| self.pose(rig, grid.attitude(pose, roll)))
            .collect()
    }
}

struct Propagated {
    value: f64,
    u: f64,
    /// Σuᵢ⁴/νᵢ, over the contributions of all errors.
    doubt: f64,
}

/// Welch and Satterthwaite's, for the sum of these variances. They rest on the same readings, so
/// their doubts add as if fully correlated.
fn effective_dof(parts: &[&Propagated]) -> f64 {
    let variance: f64 = parts.iter().map(|part| part.u.powi(2)).sum();
    let doubt: f64 = parts.iter().map(|part| part.doubt.sqrt()).sum();
    if doubt > 0.0 {
        (variance / doubt).powi(2)
    } else {
        f64::INFINITY
    }
}

/// The law of propagation of uncertainty, for the rig's independent inputs.
fn propagate(model: &Model, rig: &Rig, attitude: Attitude<f64>) -> Propagated {
    let (value, slopes) =
        model.gradient(&|input| rig.value_when_turned(RigInput::ALL[input], attitude));
    let variance: f64 = slopes
        .iter()
        .map(|&(input, slope)| (slope * rig.inputs.list[input].u()).powi(2))
        .sum();

    let mut doubt = 0.0;
    for &(input, slope) in &slopes {
        for error in &rig.inputs.list[input].components {
            doubt += (slope * error.u).powi(4) / error.dof;
        }
    }

    Propagated {
        value,
        doubt,
        u: variance.sqrt(),
    }
}
