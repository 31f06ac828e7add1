//! The result of a test bench, as programs read it.

use super::bench::Underwater;
use super::model::Output;
use super::pose::Pose;
use super::simulation::SimulatedPose;
use super::sonar::{Comparison, Finding, all_conform, overall};
use crate::tools::Context;
use crate::uncertainty::estimate::Estimate;
use serde::Serialize;

/// Each relative uncertainty is a share of the range.
#[derive(Serialize)]
pub struct UnderwaterResult<'a> {
    relative_range_u: f64,
    relative_position_u: Option<f64>,
    /// That of the range, with the noise instruments' terms.
    relative_combined_u: f64,
    /// In decibels; null unless a longer range is simulated.
    source_level: Option<f64>,
    /// The coordinates are the transponder's, in the sonar's frame.
    x: Estimate,
    y: Estimate,
    z: Estimate,
    range: Estimate,
    #[serde(skip_serializing_if = "Option::is_none")]
    sweep: Option<SweepResult<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sonar: Option<SonarResult<'a>>,
}

#[derive(Serialize)]
struct SweepResult<'a> {
    poses: usize,
    /// How many are at or near the singularity.
    singular_poses: usize,
    max_relative_range_u: f64,
    max_relative_position_u: f64,
    max_relative_combined_u: f64,
    /// Every heading at the first tilt, then at the next.
    rows: Vec<SweptPose<'a>>,
}

#[derive(Serialize)]
struct SweptPose<'a> {
    #[serde(flatten)]
    pose: &'a Pose,
    /// Null until this pose has been run.
    monte_carlo: Option<SimulatedPose>,
}

#[derive(Serialize)]
struct SonarResult<'a> {
    /// Null if no reading can be held to a limit, or if none fails and some are undecided.
    conforms: Option<bool>,
    finding: Finding,
    readings: &'a [Comparison],
}

impl<'a> UnderwaterResult<'a> {
    pub fn of(bench: &'a Underwater, context: &Context) -> Self {
        let pose = &bench.open_pose;
        Self {
            relative_range_u: pose.relative_range_u(),
            relative_position_u: pose.relative_position_u(),
            relative_combined_u: pose.relative_combined_u,
            source_level: bench.source_level(),
            x: bench.estimate(Output::X, context),
            y: bench.estimate(Output::Y, context),
            z: bench.estimate(Output::Z, context),
            range: bench.estimate(Output::Range, context),
            sweep: SweepResult::of(bench, context),
            sonar: SonarResult::of(&bench.comparisons),
        }
    }
}

impl<'a> SweepResult<'a> {
    fn of(bench: &'a Underwater, context: &Context) -> Option<Self> {
        let poses = &bench.swept_poses;
        if poses.is_empty() {
            return None;
        }

        let rows = poses.iter().enumerate().map(|(index, pose)| SweptPose {
            pose,
            monte_carlo: SimulatedPose::of(index, context),
        });
        Some(Self {
            poses: poses.len(),
            singular_poses: poses.iter().filter(|pose| pose.is_nearly_singular).count(),
            max_relative_range_u: bench.most_in_sweep(|pose| Some(pose.relative_range_u())),
            max_relative_position_u: bench.most_in_sweep(Pose::relative_position_u),
            max_relative_combined_u: bench.most_in_sweep(|pose| Some(pose.relative_combined_u)),
            rows: rows.collect(),
        })
    }
}

impl<'a> SonarResult<'a> {
    fn of(readings: &'a [Comparison]) -> Option<Self> {
        if readings.is_empty() {
            return None;
        }
        Some(Self {
            conforms: all_conform(readings),
            finding: overall(readings),
            readings,
        })
    }
}
