//! Which readings and lines are suspect, and which lines fail the maker's limit.

use super::calibration::Line;
use super::fields::DecisionRule;
use super::solved::{Correction, Edm};
use crate::linear::order_by;
use crate::uncertainty::statistics::{mean, standard_deviation, student_quantile};

/// Of Grubbs's test, on both sides together.
const SIGNIFICANCE: f64 = 0.01;
/// Grubbs's test has n − 2 degrees of freedom.
const FEWEST_TO_TEST: usize = 3;
/// A step or two of the display never makes a reading suspect.
const HARMLESS_STEPS: f64 = 3.0;
/// The step of the display, where the study states none.
const ASSUMED_RESOLUTION: f64 = 1e-4;
const MILLIMETRE: f64 = 1e-3;
/// A reading is a whole number of millimetres if it is off by less than this share of one.
const WHOLE_WITHIN: f64 = 1e-4;
/// Rounding error must not fail a line that lies exactly on the limit.
const LIMIT_SLACK: f64 = 1e-12;

impl Edm {
    /// The reading that Grubbs's test singles out.
    pub fn suspect_reading(&self, line: &Line) -> Option<usize> {
        if line.readings.len() < FEWEST_TO_TEST {
            return None;
        }

        let values = line.reduced_readings();
        let centre = mean(&values);
        let furthest = order_by(values.len(), &|index| -(values[index] - centre).abs())[0];

        let step = display_step(line, self.calibration.resolution);
        let limit = grubbs_limit(&values).max(HARMLESS_STEPS * step);
        ((values[furthest] - centre).abs() > limit).then_some(furthest)
    }

    /// The lines that do not fit the others.
    pub fn suspect_lines(&self) -> &[usize] {
        self.fit().map_or(&[], |fit| &fit.suspects)
    }

    /// The lines beyond the maker's limit once `added` is added to each reading; `None` if there is
    /// nothing to judge by.
    pub fn failing_lines(&self, added: f64, coverage: f64) -> Option<Vec<usize>> {
        let limit = self.calibration.specification?;

        let mut failing = Vec::new();
        for (line, correction) in self.corrections(coverage).iter().enumerate() {
            let reach = (correction.value - added).abs() + self.guard(correction)?;
            if reach > limit.at(correction.distance) + LIMIT_SLACK {
                failing.push(line);
            }
        }
        Some(failing)
    }

    /// What the decision rule adds to a correction; `None` if it needs an unknown uncertainty.
    pub fn guard(&self, correction: &Correction) -> Option<f64> {
        match self.calibration.decision_rule {
            DecisionRule::Simple => Some(0.0),
            DecisionRule::Guarded => correction.expanded,
        }
    }
}

/// How far from their mean the furthest of these values may lie.
fn grubbs_limit(values: &[f64]) -> f64 {
    let n = values.len() as f64;
    let t = student_quantile(1.0 - SIGNIFICANCE / 2.0 / n, n - 2.0);
    standard_deviation(values) * (n - 1.0) / n.sqrt() * t / (n - 2.0 + t * t).sqrt()
}

/// The resolution, but at least a millimetre if the line was read in whole ones.
fn display_step(line: &Line, resolution: Option<f64>) -> f64 {
    let step = resolution.unwrap_or(ASSUMED_RESOLUTION);
    let is_in_millimetres = line.readings.iter().all(|reading| {
        let millimetres = reading.raw / MILLIMETRE;
        (millimetres - millimetres.round()).abs() < WHOLE_WITHIN
    });

    if is_in_millimetres {
        step.max(MILLIMETRE)
    } else {
        step
    }
}
