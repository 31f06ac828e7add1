//! The rig, and the test that a study asks of it.

use super::fields::{INPUT, InputFields, RIG, STUDY};
use super::model::{Attitude, Layout, RigInput, SimulatedRange};
use crate::linear::Vector;
use crate::quantity::Spread;
use crate::study::field::{Field, Group};
use crate::uncertainty::input::{Input, Inputs};

pub struct Rig {
    /// One for each of [`RigInput::ALL`].
    pub inputs: Inputs,
    pub noise: Vec<NoiseTerm>,
    pub grid: Option<Grid>,
    pub simulated_range: Option<SimulatedRange>,
    pub readings: Vec<Reading>,
    pub sonar: Sonar,
}

pub struct NoiseTerm {
    pub name: String,
    pub relative_u: f64,
}

/// The angles of a sweep. Neither list is empty.
pub struct Grid {
    pub headings: Vec<f64>,
    pub tilts: Vec<f64>,
}

/// What the sonar read at one pose.
pub struct Reading {
    /// The row that it stands in.
    pub path: String,
    pub attitude: Attitude<f64>,
    pub range: f64,
    pub position: Option<Vector>,
}

/// What the sonar's readings are judged by.
pub struct Sonar {
    pub range_limit: Option<Spread>,
    pub direction_limit: Option<f64>,
    /// The standard uncertainty that the sonar claims for a range.
    pub range_u: Option<Spread>,
}

impl Reading {
    /// Many sonars give (0, 0, 0) when they have no fix.
    pub fn is_at_origin(&self) -> bool {
        self.position == Some(Vector::zeros())
    }
}

impl Rig {
    pub fn input(&self, input: RigInput) -> &Input {
        &self.inputs.list[input.index()]
    }

    /// As the study states it.
    pub fn layout(&self) -> Layout<f64> {
        Layout::new(&|input| self.input(input).value)
    }

    /// The value of an input when the rig is turned to `attitude`.
    pub fn value_when_turned(&self, input: RigInput, attitude: Attitude<f64>) -> f64 {
        match input {
            RigInput::Heading => attitude.heading,
            RigInput::Tilt => attitude.tilt,
            RigInput::Roll => attitude.roll,
            _ => self.input(input).value,
        }
    }

    /// A relative uncertainty of the range, combined with the noise instruments' terms (eq. 23).
    pub fn with_noise(&self, relative_u: f64) -> f64 {
        let terms = self.noise.iter();
        terms.fold(relative_u, |sum, term| sum.hypot(term.relative_u))
    }
}

impl Grid {
    pub fn pose_count(&self) -> usize {
        self.headings.len() * self.tilts.len()
    }

    /// Poses are counted row by row of tilt, as a map stores them.
    pub fn attitude(&self, pose: usize, roll: f64) -> Attitude<f64> {
        Attitude {
            heading: self.headings[pose % self.headings.len()],
            tilt: self.tilts[pose / self.headings.len()],
            roll,
        }
    }
}

impl RigInput {
    pub(super) fn field(self) -> &'static Field<Group<InputFields>> {
        match self {
            Self::X => &RIG.x,
            Self::Y => &RIG.y,
            Self::Z => &RIG.z,
            Self::Arm => &RIG.arm,
            Self::Heading => &RIG.heading,
            Self::Tilt => &RIG.tilt,
            Self::Roll => &RIG.roll,
            Self::SonarOffset => &RIG.sonar_offset,
        }
    }

    /// Its place in the study.
    pub(super) fn path(self) -> String {
        self.field().pointer(&STUDY.inputs.pointer(""))
    }

    pub(super) fn value_path(self) -> String {
        INPUT.value.pointer(&self.path())
    }
}
