//! What a calibration concludes: suspect readings, the three statistical tests, and pass or fail.

use super::Edm;
use super::study::Line;
use crate::uncertainty::statistics::{
    chi_square_quantile, coverage_factor, fisher_quantile, mean, standard_deviation,
    student_quantile,
};
use serde::Serialize;

/// A line's correction, with its expanded uncertainty where that can be told.
#[derive(Clone, Copy)]
pub struct Correction {
    pub distance: f64,
    pub value: f64,
    pub expanded: Option<f64>,
}

/// A statistic and the limits within which it passes, at 95 %.
#[derive(Serialize)]
pub struct Test {
    pub id: &'static str,
    pub question: &'static str,
    pub statistic: f64,
    pub low: f64,
    pub high: f64,
    pub passed: bool,
}

impl Test {
    fn new(id: &'static str, question: &'static str, statistic: f64, low: f64, high: f64) -> Self {
        Self {
            id,
            question,
            statistic,
            low,
            high,
            passed: (low..=high).contains(&statistic),
        }
    }
}

impl Edm {
    /// The reading that Grubbs's test singles out at 1 %. A step or two of the display never counts.
    pub(super) fn suspect_reading(&self, line: &Line) -> Option<usize> {
        let values = Some(line.reduced()).filter(|values| values.len() >= 3)?;
        let (centre, n) = (mean(&values), values.len() as f64);
        let furthest = crate::linear::order_by(values.len(), &|at| -(values[at] - centre).abs())[0];
        let t = student_quantile(1.0 - 0.005 / n, n - 2.0);
        let limit =
            standard_deviation(&values) * (n - 1.0) / n.sqrt() * t / (n - 2.0 + t * t).sqrt();
        let is_step = |step: &f64| {
            line.readings
                .iter()
                .all(|reading| (reading.raw / step - (reading.raw / step).round()).abs() < 1e-4)
        };
        let step = Some(1e-3)
            .filter(is_step)
            .unwrap_or(0.0)
            .max(self.calibration.resolution.unwrap_or(1e-4));
        ((values[furthest] - centre).abs() > limit.max(3.0 * step)).then_some(furthest)
    }

    pub(super) fn factor(&self, dof: f64, coverage: f64) -> f64 {
        self.calibration
            .coverage_factor
            .unwrap_or_else(|| coverage_factor(coverage, dof))
    }

    /// Without references, a line's correction is its adjusted length less its reading.
    pub(super) fn corrections(&self, coverage: f64) -> Vec<Correction> {
        let correction = |(at, line): (usize, &Line)| {
            let distance = line.distance();
            match (self.propagation.budgets.get(1 + at), &self.fit) {
                (None, Ok(fit)) => {
                    let fitted = fit.adjustment.problem().observations[at]
                        .measurement
                        .value_at(&fit.adjustment.values);
                    let expanded = fit
                        .s
                        .map(|s| s * self.factor(fit.adjustment.redundancy as f64, coverage));
                    Correction {
                        distance,
                        value: fitted + fit.terms[0].value - distance,
                        expanded,
                    }
                }
                (budget, _) => Correction {
                    distance,
                    value: budget.map_or(0.0, |own| own.value),
                    expanded: budget.map(|own| own.u * self.factor(own.dof, coverage)),
                },
            }
        };
        self.calibration
            .lines
            .iter()
            .enumerate()
            .map(correction)
            .collect()
    }

    /// The lines beyond the maker's limit once `added` is added to each reading; `None` if there is nothing to judge by.
    pub(super) fn failing_lines(&self, added: f64, coverage: f64) -> Option<Vec<usize>> {
        let (limit, mut failing) = (self.calibration.specification?, Vec::new());
        for (at, correction) in self.corrections(coverage).into_iter().enumerate() {
            let guard = if self.calibration.guarded {
                correction.expanded?
            } else {
                0.0
            };
            failing.extend(
                ((correction.value - added).abs() + guard > limit.at(correction.distance) + 1e-12)
                    .then_some(at),
            );
        }
        Some(failing)
    }

    /// Those of the three tests for which the study gives what to compare with.
    pub(super) fn tests(&self) -> Vec<Test> {
        let calibration = &self.calibration;
        let Some((fit, s)) = self
            .fit
            .as_ref()
            .ok()
            .filter(|_| !calibration.has_references)
            .and_then(|fit| Some((fit, fit.s?)))
        else {
            return Vec::new();
        };
        let (dof, constant) = (fit.adjustment.redundancy as f64, fit.terms[0]);
        let (f, reach) = (
            fisher_quantile(0.975, dof, dof),
            coverage_factor(0.95, dof) * constant.u.unwrap_or(0.0),
        );
        let precision = |sigma: f64| {
            Test::new(
                "precision",
                "Is s within the stated σ?",
                s,
                0.0,
                sigma * (chi_square_quantile(0.95, dof) / dof).sqrt(),
            )
        };
        let population = |earlier: f64| {
            Test::new(
                "population",
                "Does s match the earlier s?",
                s,
                earlier / f.sqrt(),
                earlier * f.sqrt(),
            )
        };
        let expected = calibration.expected_constant;
        let zero_point = Test::new(
            "constant",
            "Does the constant match the expected one?",
            constant.value,
            expected - reach,
            expected + reach,
        );
        calibration
            .stated_sigma
            .map(precision)
            .into_iter()
            .chain(calibration.earlier_s.map(population))
            .chain([zero_point])
            .collect()
    }
}
