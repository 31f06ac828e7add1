//! What a test bench offers to a session.

use super::bench::Underwater;
use super::fields::INPUT;
use super::fields::STUDY;
use super::model::{Output, RigInput};
use super::plan::{TEST_PLAN, tidy_degrees};
use super::pose::Pose;
use super::result::UnderwaterResult;
use super::rig::Rig;
use super::simulation::SimulatedPose;
use crate::diagnostic::{Code, Result, Warning, name_list};
use crate::quantity::Unit;
use crate::report::Section;
use crate::report::result::to_json;
use crate::study::edit::set;
use crate::study::{Node, Settings};
use crate::tools::{Analysis, Context, Download, Sweep};
use crate::uncertainty::input::Input;
use crate::uncertainty::monte_carlo::Sampler;
use crate::uncertainty::sampling::ModelSampler;
use serde_json::Value;

pub fn analyse(study: &Node, _: &Settings) -> Result<Box<dyn Analysis>> {
    Ok(Box::new(Underwater::new(study)?))
}

impl Analysis for Underwater {
    fn warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        for output in Output::ALL {
            let budget = self.budget(output);
            if let Some(doubt) = budget.doubt(output.name(), &Unit::length_for(budget.u)) {
                warnings.push(doubt.within(&STUDY.inputs.pointer("")));
            }
        }

        if self.open_pose.is_nearly_singular {
            warnings.push(Warning::at(
                Code::WeakGeometry,
                RigInput::Heading.value_path(),
                "This pose is near the singularity at tilt 90° with heading ±90°. The range \
                 holds, but the direction is poorly known.",
            ));
        }
        warnings.extend(exact_inputs(&self.rig));
        warnings.extend_from_slice(&self.sonar_warnings);
        warnings
    }

    fn result(&self, context: &Context) -> Value {
        to_json(&UnderwaterResult::of(self, context))
    }

    fn sections(&self, context: &Context) -> Vec<Section> {
        self.report(context)
    }

    fn sampler(&self, settings: &Settings) -> Option<Box<dyn Sampler>> {
        let truncation = settings.plan?.truncation;
        let sampler = ModelSampler::new(&self.model, &self.rig.inputs, Vec::new(), truncation);
        Some(Box::new(sampler))
    }

    fn sweep(&self, settings: &Settings) -> Option<Sweep> {
        self.sweep_job(settings.plan?)
    }

    fn sweep_row(&self, settings: &Settings, row: usize) -> Vec<f64> {
        let simulated = settings.plan.and_then(|plan| self.simulate_pose(plan, row));
        simulated.map_or_else(Vec::new, SimulatedPose::into_row)
    }

    /// A click on a map opens the nearest pose.
    fn move_handle(&self, study: &mut Value, _: &str, clicked: [f64; 2], _: f64) {
        let nearest = self.swept_poses.iter().min_by(|first, second| {
            degrees_from(first, clicked).total_cmp(&degrees_from(second, clicked))
        });
        if let Some(pose) = nearest {
            set_angle(study, RigInput::Heading, pose.attitude.heading);
            set_angle(study, RigInput::Tilt, pose.attitude.tilt);
        }
    }

    fn download(&self, id: &str, context: &Context) -> Option<Download> {
        match id {
            TEST_PLAN => self.test_plan(context.view),
            _ => None,
        }
    }
}

/// Readings that are all equal give none but that of rounding.
fn has_no_error(input: &Input) -> bool {
    let mut components = input.components.iter();
    components.all(|error| error.is_of_equal_readings(input.value))
}

fn exact_inputs(rig: &Rig) -> Option<Warning> {
    // The sonar's offset is optional, so it may go without an error.
    let exact: Vec<RigInput> = RigInput::ALL
        .into_iter()
        .filter(|&input| input != RigInput::SonarOffset && has_no_error(rig.input(input)))
        .collect();
    let path = INPUT.errors.pointer(&exact.first()?.path());

    let names: Vec<&str> = exact
        .iter()
        .map(|&input| rig.input(input).name.as_str())
        .collect();
    let message = format!(
        "Taken as exact, as no error is given: {}.",
        name_list(&names)
    );
    Some(Warning::at(Code::TakenAsExact, path, message))
}

/// How far a pose is from a place on a map of the sweep.
fn degrees_from(pose: &Pose, [heading, tilt]: [f64; 2]) -> f64 {
    let across = pose.attitude.heading.to_degrees() - heading;
    let up = pose.attitude.tilt.to_degrees() - tilt;
    across.hypot(up)
}

fn set_angle(study: &mut Value, input: RigInput, radians: f64) {
    let text = format!("{} deg", tidy_degrees(radians));
    set(study, &input.value_path(), text.into());
}
