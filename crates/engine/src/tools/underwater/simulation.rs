//! Monte Carlo of the range at each pose of the sweep.

use super::bench::Underwater;
use super::model::RigInput;
use super::rig::{Grid, Rig};
use crate::tools::{Context, Sweep};
use crate::uncertainty::monte_carlo::{Plan, numerical_tolerance, simulate};
use crate::uncertainty::sampling::ModelSampler;
use serde::Serialize;

const MOST_TRIALS_AT_A_POSE: u64 = 10_000_000;
/// A pose is run to the tolerance δ itself, as in the paper.
const SHARE_OF_TOLERANCE: f64 = 1.0;
/// A pose's number goes into the seed from this bit up, so that each has trials of its own.
const POSE_SEED_BIT: u32 = 40;
/// A guess, for one digit of u. Each further digit takes a hundred times the trials.
const SECONDS_AT_A_POSE: f64 = 1e-4;
/// Beside its scale, the quantile at this probability tells one distribution from another.
const TELLING_PROBABILITY: f64 = 0.9;

/// What Monte Carlo says of the range at one pose. Results hold it as it is.
#[derive(Clone, Copy, Serialize)]
pub struct SimulatedPose {
    pub u: f64,
    /// Of the symmetric coverage interval.
    pub interval_length: f64,
    /// The numerical tolerance δ.
    pub tolerance: f64,
    pub trials: f64,
}

// A session carries each row of a sweep as a list of numbers. Only these two know its order.
impl SimulatedPose {
    pub fn into_row(self) -> Vec<f64> {
        vec![self.u, self.interval_length, self.tolerance, self.trials]
    }

    /// `None` until that pose has been run, and if its run gave nothing.
    pub fn of(pose: usize, context: &Context) -> Option<Self> {
        let row = context.sweep.get(pose)?.as_deref()?;
        let [u, interval_length, tolerance, trials] = row.try_into().ok()?;
        Some(Self {
            u,
            interval_length,
            tolerance,
            trials,
        })
    }
}

impl Underwater {
    /// The work of simulating every pose; `None` if the study has no sweep.
    pub(super) fn sweep_job(&self, plan: Plan) -> Option<Sweep> {
        let grid = self.rig.grid.as_ref()?;
        let rows = grid.pose_count();
        Some(Sweep {
            rows,
            seconds: rows as f64 * SECONDS_AT_A_POSE * 100f64.powi(plan.digits as i32 - 1),
            key: sweep_key(&self.rig, grid, plan),
        })
    }

    pub(super) fn simulate_pose(&self, plan: Plan, pose: usize) -> Option<SimulatedPose> {
        let attitude = self.swept_poses.get(pose)?.attitude;
        let mut inputs = self.rig.inputs.clone();
        inputs.list[RigInput::Heading.index()].value = attitude.heading;
        inputs.list[RigInput::Tilt.index()].value = attitude.tilt;
        // The range does not depend on the roll, so it need not be drawn.
        inputs.list[RigInput::Roll.index()].components.clear();

        let range_model = &self.pose_model.range;
        let sampler = ModelSampler::new(range_model, &inputs, Vec::new(), plan.truncation);
        let adaptive_plan = Plan {
            trials: MOST_TRIALS_AT_A_POSE,
            seed: plan.seed ^ ((pose as u64 + 1) << POSE_SEED_BIT),
            adaptive: Some(SHARE_OF_TOLERANCE),
            ..plan
        };
        let run = simulate(Box::new(sampler), adaptive_plan);

        let range = run.marginal(0)?;
        let u = range.moments.sd;
        let (low, high) = range.cumulative.symmetric(plan.coverage);
        Some(SimulatedPose {
            u,
            interval_length: high - low,
            tolerance: numerical_tolerance(u, plan.digits),
            trials: run.trials() as f64,
        })
    }
}

/// The numbers that the rows depend on. The open pose is not among them, so the rows outlive a
/// click on a map.
fn sweep_key(rig: &Rig, grid: &Grid, plan: Plan) -> Vec<f64> {
    // The counts tell where the headings end and the tilts begin.
    let mut key = vec![grid.headings.len() as f64, grid.tilts.len() as f64];
    key.extend_from_slice(&grid.headings);
    key.extend_from_slice(&grid.tilts);

    for input in RigInput::ALL {
        if !input.is_angle() {
            key.push(rig.input(input).value);
        }
        for error in &rig.input(input).components {
            key.push(input.index() as f64);
            key.push(error.distribution.scale());
            key.push(error.distribution.quantile(TELLING_PROBABILITY));
        }
    }

    key.push(plan.coverage);
    key.push(plan.digits as f64);
    key.push(plan.seed as f64);
    key.push(plan.truncation.unwrap_or(0.0));
    key
}
