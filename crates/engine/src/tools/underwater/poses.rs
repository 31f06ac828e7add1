//! The rig at many poses: the sweep, and the comparison with a sonar's readings.

use super::Underwater;
use super::model::{HEADING, RANGE, ROLL, TILT, regularity};
use super::study::Reading;
use crate::linear::Vector;
use crate::uncertainty::monte_carlo::{Plan, numerical_tolerance, simulate};
use crate::uncertainty::sampling::ModelSampler;
use serde::Serialize;

/// Within about 3° of the singularity, the direction's uncertainty is many times what it is elsewhere.
const NEARLY_SINGULAR: f64 = 0.05;
pub const SINGULAR: f64 = 1e-9;

#[derive(Clone, Copy, Serialize)]
pub struct Pose {
    pub heading: f64,
    pub tilt: f64,
    pub roll: f64,
    /// `None` at a singular pose, where only the range is defined.
    pub position: Option<[f64; 3]>,
    pub range: f64,
    pub range_u: f64,
    /// The root sum of squares of the coordinates' uncertainties.
    pub position_u: Option<f64>,
    pub relative_combined_u: f64,
    pub singular: bool,
}

/// What Monte Carlo says of the range at one pose.
#[derive(Clone, Copy, Serialize)]
pub struct SimulatedPose {
    pub u: f64,
    pub interval_length: f64,
    pub tolerance: f64,
    pub trials: f64,
}

impl SimulatedPose {
    pub fn from_row(row: &Option<Vec<f64>>) -> Option<Self> {
        let [u, interval_length, tolerance, trials] = row.as_deref()?.try_into().ok()?;
        Some(Self {
            u,
            interval_length,
            tolerance,
            trials,
        })
    }
}

#[derive(Serialize)]
pub struct Comparison {
    pub reference: Pose,
    pub range_error: f64,
    pub direction_error: Option<f64>,
    pub en: Option<f64>,
    /// `None` if there is no limit that this reading can be held to.
    pub conforms: Option<bool>,
}

impl Underwater {
    pub(super) fn pose(&self, [heading, tilt, roll]: [f64; 3]) -> Pose {
        let (inputs, regularity) = (&self.rig.inputs.list, regularity(heading, tilt));
        let value = |at: usize| {
            [(HEADING, heading), (TILT, tilt), (ROLL, roll)]
                .iter()
                .find(|angle| angle.0 == at)
                .map_or(inputs[at].value, |angle| angle.1)
        };
        let [x, y, z, (range, range_u)] = self.each_output.each_ref().map(|model| {
            let (value, slopes) = model.gradient(&value);
            (
                value,
                slopes
                    .iter()
                    .map(|&(input, slope)| (slope * inputs[input].u()).powi(2))
                    .sum::<f64>()
                    .sqrt(),
            )
        });
        Pose {
            heading,
            tilt,
            roll,
            position: (regularity > SINGULAR).then_some([x.0, y.0, z.0]),
            range,
            range_u,
            position_u: (regularity > SINGULAR).then(|| x.1.hypot(y.1).hypot(z.1)),
            relative_combined_u: self.rig.with_noise(range_u / range),
            singular: regularity < NEARLY_SINGULAR,
        }
    }

    /// Row by row of tilt, as a map stores them.
    pub(super) fn swept_angles(&self, roll: f64) -> Vec<[f64; 3]> {
        let Some([headings, tilts]) = &self.rig.grid else {
            return Vec::new();
        };
        tilts
            .iter()
            .flat_map(|&tilt| headings.iter().map(move |&heading| [heading, tilt, roll]))
            .collect()
    }

    pub(super) fn swept(&self, roll: f64) -> Vec<Pose> {
        self.swept_angles(roll)
            .into_iter()
            .map(|angles| self.pose(angles))
            .collect()
    }

    /// Adaptive Monte Carlo of the range at one pose of the sweep, to the tolerance δ itself, as in the paper.
    pub(super) fn simulate_pose(&self, plan: Plan, row: usize) -> Vec<f64> {
        let (Some([headings, tilts]), mut inputs) = (&self.rig.grid, self.rig.inputs.clone())
        else {
            return Vec::new();
        };
        (inputs.list[HEADING].value, inputs.list[TILT].value) =
            (headings[row % headings.len()], tilts[row / headings.len()]);
        // The range does not depend on the roll, so it need not be drawn.
        inputs.list[ROLL].components.clear();
        let sampler = ModelSampler::new(
            &self.each_output[RANGE],
            &inputs,
            Vec::new(),
            plan.truncation,
        );
        let run = simulate(
            Box::new(sampler),
            Plan {
                trials: 10_000_000,
                seed: plan.seed ^ ((row as u64 + 1) << 40),
                adaptive: Some(1.0),
                ..plan
            },
        );
        let summary = run.marginal(0).map(|marginal| {
            (
                marginal.moments.sd,
                marginal.cumulative.symmetric(plan.coverage),
            )
        });
        summary.map_or_else(Vec::new, |(u, (low, high))| {
            vec![
                u,
                high - low,
                numerical_tolerance(u, plan.digits),
                run.trials() as f64,
            ]
        })
    }

    /// E_n uses k = 2 on the reference's combined uncertainty and on the sonar's own, if it states one.
    pub(super) fn compare(&self, reading: &Reading) -> Comparison {
        let (rig, reference) = (&self.rig, self.pose(reading.pose));
        let range_error = reading.range - reference.range;
        let between = |(own, truth): (Vector, [f64; 3])| {
            own.cross(&Vector::from(truth))
                .norm()
                .atan2(own.dot(&Vector::from(truth)))
        };
        let direction_error = reading
            .position
            .zip(reference.position)
            .filter(|_| !reference.singular)
            .map(between);
        let expanded = 2.0
            * (reference.relative_combined_u * reference.range)
                .hypot(rig.sonar_u.map_or(0.0, |u| u.at(reference.range)));
        let checks = [
            rig.range_limit
                .map(|limit| range_error.abs() <= limit.at(reference.range)),
            rig.direction_limit
                .zip(direction_error)
                .map(|(limit, error)| error <= limit),
        ];
        let conforms = checks.into_iter().flatten().reduce(|a, b| a && b);
        Comparison {
            reference,
            range_error,
            direction_error,
            en: (expanded > 0.0).then(|| range_error / expanded),
            conforms,
        }
    }
}
