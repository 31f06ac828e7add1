//! Calibration without reference lengths, by the model of the ISO 17123-4 full test. The unknowns
//! are the constant δ and each pillar's position.

use super::calibration::{Calibration, Ends};
use super::fields::STUDY;
use super::fit::{Fit, Fitted, NOMINAL_U, TermKind, Unknown};
use super::pillar_order::rough_positions;
use crate::adjustment::{Adjustment, Failure, Measurement, ParameterId, Problem, Role, Term};
use crate::diagnostic::{Code, Error, Result};
use crate::linear::order_by;
use crate::uncertainty::distribution::Shape;
use crate::uncertainty::input::Component;

/// Rounding to a step has a variance of the step squared over this.
const ROUNDING_DIVISOR: f64 = 12.0;
/// A scatter below a nanometre counts as none, whatever the resolution.
const LEAST_SCATTER: f64 = 1e-9;

pub struct Baseline {
    pub fit: Fit,
    /// For each pillar, its position along the baseline.
    positions: Vec<ParameterId>,
}

impl Baseline {
    pub fn adjust(calibration: &Calibration) -> Result<Self> {
        let rough = rough_positions(calibration)?;
        let origin = order_by(rough.len(), &|pillar| rough[pillar])[0];

        let mut problem = Problem::default();
        let constant = problem.add_parameter(0.0, Role::Free);
        let mut positions = Vec::new();
        for (pillar, position) in rough.iter().enumerate() {
            let role = if pillar == origin {
                Role::Fixed
            } else {
                Role::Free
            };
            positions.push(problem.add_parameter(position - rough[origin], role));
        }

        for line in &calibration.lines {
            let Some(Ends { from, to }) = line.ends else {
                continue;
            };
            let direction = (rough[to] - rough[from]).signum();
            let reading = Measurement::Linear(vec![
                Term::new(-1.0, constant),
                Term::new(-direction, positions[from]),
                Term::new(direction, positions[to]),
            ]);
            problem.observe(reading, line.distance(), NOMINAL_U);
        }

        let adjustment = Adjustment::solve(problem).map_err(explain)?;
        let unknown = Unknown {
            kind: TermKind::Constant,
            parameter: constant,
        };
        let fit = Fit::new(adjustment, &[unknown]);
        Ok(Self { fit, positions })
    }

    /// From the first pillar along the baseline.
    pub fn position(&self, pillar: usize) -> f64 {
        self.fit.adjustment.values[self.positions[pillar]]
    }

    pub fn pillars_in_order(&self) -> Vec<usize> {
        order_by(self.positions.len(), &|pillar| self.position(pillar))
    }

    pub fn section(&self, Ends { from, to }: Ends) -> Fitted {
        self.fit.predict(&Measurement::Linear(vec![
            Term::new(-1.0, self.positions[from]),
            Term::new(1.0, self.positions[to]),
        ]))
    }

    pub fn adjusted_length(&self, line: usize) -> f64 {
        let adjustment = &self.fit.adjustment;
        let reading = &adjustment.problem().observations[line].measurement;
        reading.value_at(&adjustment.values) + self.fit.constant().value
    }

    /// Rounded readings can close by luck, better than rounding alone allows. Their residuals then
    /// say nothing.
    pub fn closes_too_well(&self, calibration: &Calibration) -> bool {
        let rounding_u = calibration.resolution.unwrap_or(0.0) / ROUNDING_DIVISOR.sqrt();
        self.fit
            .s
            .is_some_and(|s| s < rounding_u.max(LEAST_SCATTER))
    }

    /// From the residuals; failing those, from the stated σ; failing that, from the resolution.
    pub fn error_of_constant(&self, calibration: &Calibration) -> Result<Option<Component>> {
        let fit = &self.fit;
        if let Some(u) = fit.constant().u
            && !self.closes_too_well(calibration)
        {
            return Component::student("residuals of the lines", u, fit.dof()).map(Some);
        }

        let cofactor = fit.cofactor(fit.constant());
        if let Some(sigma) = calibration.stated_sigma {
            let u = sigma * cofactor.sqrt();
            return Component::with_u("stated σ of a line", Shape::Normal, u).map(Some);
        }

        match calibration.resolution {
            Some(step) if step > 0.0 && fit.s.is_some() => {
                let u = step * (cofactor / ROUNDING_DIVISOR).sqrt();
                Component::with_u("resolution", Shape::Normal, u).map(Some)
            }
            _ => Ok(None),
        }
    }
}

fn explain(failure: Failure) -> Error {
    let lines = STUDY.lines.pointer("");
    match failure {
        Failure::Undetermined(_) => Error::at(
            Code::Undetermined,
            lines,
            "These lines cannot determine the constant: it could be absorbed by moving the \
             pillars. It shows only where a stretch is measured both whole and in parts, as with A \
             to B, B to C and A to C.",
        ),
        _ => Error::at(
            Code::NoConvergence,
            lines,
            "These lines could not be adjusted. Check them for a blunder.",
        ),
    }
}
