//! A solved test bench: the study's own pose, its sweep, and the sonar's readings.

use super::fields::{SIMULATED_RANGE, STUDY};
use super::model::{Layout, Output, RigInput};
use super::pose::{Pose, PoseModel, SINGULAR};
use super::rig::Rig;
use super::sonar::{Comparison, Judge};
use super::sonar_warnings;
use super::study::read_rig;
use crate::diagnostic::{Code, Error, Result, Warning};
use crate::plot::extent;
use crate::quantity::rounding;
use crate::study::Node;
use crate::tools::Context;
use crate::uncertainty::budget::Budget;
use crate::uncertainty::estimate::Estimate;
use crate::uncertainty::model::Model;

/// Within so many metres, the transponder counts as being at the sonar.
const COINCIDENT: f64 = 1e-9;

pub struct Underwater {
    pub(super) rig: Rig,
    pub(super) model: Model,
    pub(super) pose_model: PoseModel,
    /// One for each of [`Output::ALL`].
    budgets: Vec<Budget>,
    /// The pose that the study states, which the budgets are of.
    pub(super) open_pose: Pose,
    /// The sweep, at the study's own roll.
    pub(super) swept_poses: Vec<Pose>,
    pub(super) comparisons: Vec<Comparison>,
    pub(super) sonar_warnings: Vec<Warning>,
}

impl Underwater {
    pub fn new(study: &Node) -> Result<Self> {
        let rig = read_rig(study)?;
        let attitude = rig.layout().attitude;
        let model = Model::trace(RigInput::ALL.len(), &|inputs| {
            Layout::new(&|input| inputs[input.index()])
                .locate()
                .to_vec()
        });

        let pose_model = PoseModel::new(&model);
        let open_pose = pose_model.pose(&rig, attitude);
        check_pose(&open_pose)?;
        check_simulated_range(study, &rig, open_pose.range)?;

        let mut budgets = Vec::new();
        for output in Output::ALL {
            budgets.push(Budget::new(&model, &rig.inputs, output.index())?);
        }

        let judge = Judge::new(&rig.sonar, rig.readings.len());
        let mut comparisons = Vec::new();
        for reading in &rig.readings {
            let reference = pose_model.pose(&rig, reading.attitude);
            comparisons.push(judge.compare(reading, reference));
        }

        Ok(Self {
            sonar_warnings: sonar_warnings::of(study, &rig, &comparisons),
            swept_poses: pose_model.sweep(&rig, attitude.roll),
            rig,
            model,
            pose_model,
            budgets,
            open_pose,
            comparisons,
        })
    }

    pub(super) fn budget(&self, output: Output) -> &Budget {
        &self.budgets[output.index()]
    }

    pub(super) fn estimate(&self, output: Output, context: &Context) -> Estimate {
        context.estimate(self.budget(output), output.index())
    }

    /// The level at which the transponder sounds as far away as the study asks.
    pub(super) fn source_level(&self) -> Option<f64> {
        let simulated = self.rig.simulated_range.as_ref()?;
        Some(simulated.source_level(self.open_pose.range, simulated.distance))
    }

    /// The largest finite value that a quantity has in the sweep.
    pub(super) fn most_in_sweep(&self, quantity: fn(&Pose) -> Option<f64>) -> f64 {
        let (_, most) = extent(self.swept_poses.iter().filter_map(quantity));
        most
    }
}

/// Refuses a pose that has no budget.
fn check_pose(pose: &Pose) -> Result<()> {
    if pose.attitude.regularity() <= SINGULAR {
        return Err(Error::at(
            Code::Undefined,
            RigInput::Heading.value_path(),
            "The model is singular at tilt 90° with heading ±90°: the sonar's axes are undefined. \
             Move off that pose.",
        ));
    }
    if pose.range < COINCIDENT {
        return Err(Error::at(
            Code::Coincident,
            RigInput::X.value_path(),
            "The transponder is at the sonar itself. Move one of them.",
        ));
    }
    Ok(())
}

fn check_simulated_range(study: &Node, rig: &Rig, real_range: f64) -> Result<()> {
    if let Some(simulated) = &rig.simulated_range
        && simulated.distance < real_range
    {
        let distance = study
            .at(&STUDY.simulated_range)
            .at(&SIMULATED_RANGE.distance);
        let message = format!(
            "A simulated range cannot be shorter than the real one, {} m.",
            rounding::decimals(real_range, 3)
        );
        return Err(distance.error(Code::OutOfRange, message));
    }
    Ok(())
}
