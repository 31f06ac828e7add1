//! The first Monte Carlo trials of a point, as seen from its own ellipsoid.

use crate::linear::Vector;
use crate::uncertainty::monte_carlo::Run;
use crate::uncertainty::region::Ellipsoid;

/// Keeps a trial finite whose residuals happen to vanish.
const LEAST_SCALE: f64 = 1e-6;

#[derive(Default)]
pub struct Cloud {
    /// Along the principal axes, in units of the standard semi-axes.
    pub trials: Vec<Vector>,
}

impl Cloud {
    /// `outputs` are the run's outputs that hold the point's coordinates.
    pub fn new(
        run: &Run,
        outputs: std::ops::Range<usize>,
        centre: Vector,
        ellipsoid: &Ellipsoid,
    ) -> Self {
        let coordinates: Vec<Vec<f64>> = outputs.map(|output| run.cloud(output)).collect();

        let mut trials = Vec::new();
        for trial in 0..coordinates[0].len() {
            let mut offset = Vector::zeros();
            for (axis, values) in coordinates.iter().enumerate() {
                offset[axis] = values[trial] - centre[axis];
            }
            trials.push(ellipsoid.standardise(offset));
        }
        Self { trials }
    }

    /// Measures each trial by the uncertainty that it would state itself. `scales` has that of
    /// each, as a share of the true one.
    pub fn rescale(&mut self, scales: &[f64]) {
        for (trial, scale) in self.trials.iter_mut().zip(scales) {
            *trial /= scale.max(LEAST_SCALE);
        }
    }

    /// The share of the trials for which `is_counted` holds.
    pub fn share(&self, is_counted: &dyn Fn(&Vector) -> bool) -> f64 {
        let counted = self.trials.iter().filter(|trial| is_counted(trial)).count();
        counted as f64 / self.trials.len().max(1) as f64
    }

    /// The share within the ellipsoid that is `factor` times the standard one.
    pub fn share_within(&self, factor: f64) -> f64 {
        self.share(&|trial| trial.norm() <= factor)
    }
}
