//! How the corrections change with distance: reference − reduced = c + s·D + cyclic terms.

use super::calibration::{Calibration, Cyclic};
use super::fit::{Fit, NOMINAL_U, TermKind, Unknown};
use crate::adjustment::{Adjustment, Measurement, Problem, Role, Term};
use std::f64::consts::TAU;

/// A term whose uncertainty is this many times that of one line is not determined by them.
const HOPELESS: f64 = 30.0;

const STRAIGHT_TERMS: [TermKind; 2] = [TermKind::Constant, TermKind::Scale];
const TERMS_BY_HARMONIC: [[TermKind; 2]; 2] = [
    [TermKind::Sine1, TermKind::Cosine1],
    [TermKind::Sine2, TermKind::Cosine2],
];

pub struct Trend {
    pub fit: Fit,
    curve: Curve,
}

/// Why the lines give no trend.
#[derive(Clone, Copy)]
pub enum Declined {
    TooFewLines { terms: usize },
    CyclicTermsInseparable,
    ScaleInseparable,
}

impl Trend {
    pub fn fit(calibration: &Calibration) -> Result<Self, Declined> {
        let mut problem = Problem::default();
        let curve = Curve::new(&mut problem, calibration.cyclic);
        let terms = curve.unknowns.len();
        if calibration.lines.len() <= terms {
            return Err(Declined::TooFewLines { terms });
        }

        for line in &calibration.lines {
            let measurement = curve.correction_at(line.distance());
            problem.observe(measurement, line.correction_to_reference(), NOMINAL_U);
        }

        let inseparable = match calibration.cyclic {
            Some(_) => Declined::CyclicTermsInseparable,
            None => Declined::ScaleInseparable,
        };
        let adjustment = Adjustment::solve(problem).map_err(|_| inseparable)?;
        let fit = Fit::new(adjustment, &curve.unknowns);
        if !is_determined(&fit) {
            return Err(inseparable);
        }
        Ok(Self { fit, curve })
    }

    pub fn correction_at(&self, distance: f64) -> f64 {
        let measurement = self.curve.correction_at(distance);
        measurement.value_at(&self.fit.adjustment.values)
    }
}

/// The scale is no length, so its uncertainty cannot be compared with that of a line.
fn is_determined(fit: &Fit) -> bool {
    fit.terms
        .iter()
        .all(|term| term.kind == TermKind::Scale || fit.cofactor(term).sqrt() < HOPELESS)
}

/// The correction as a sum of unknown terms.
struct Curve {
    unknowns: Vec<Unknown>,
    cyclic: Option<Cyclic>,
}

impl Curve {
    /// Adds a parameter to `problem` for each term.
    fn new(problem: &mut Problem, cyclic: Option<Cyclic>) -> Self {
        let harmonics = cyclic.map_or(0, |cyclic| cyclic.harmonics);
        let cyclic_terms = TERMS_BY_HARMONIC[..harmonics].as_flattened();

        let mut unknowns = Vec::new();
        for &kind in STRAIGHT_TERMS.iter().chain(cyclic_terms) {
            let parameter = problem.add_parameter(0.0, Role::Free);
            unknowns.push(Unknown { kind, parameter });
        }
        Self { unknowns, cyclic }
    }

    fn correction_at(&self, distance: f64) -> Measurement {
        let mut terms = Vec::new();
        for unknown in &self.unknowns {
            let coefficient = match unknown.kind {
                TermKind::Constant => 1.0,
                TermKind::Scale => distance,
                TermKind::Sine1 => self.phase(1.0, distance).sin(),
                TermKind::Cosine1 => self.phase(1.0, distance).cos(),
                TermKind::Sine2 => self.phase(2.0, distance).sin(),
                TermKind::Cosine2 => self.phase(2.0, distance).cos(),
            };
            terms.push(Term::new(coefficient, unknown.parameter));
        }
        Measurement::Linear(terms)
    }

    fn phase(&self, harmonic: f64, distance: f64) -> f64 {
        self.cyclic
            .map_or(0.0, |cyclic| TAU * harmonic * distance / cyclic.unit_length)
    }
}

impl Declined {
    pub fn reason(self) -> String {
        match self {
            Self::TooFewLines { terms } => format!(
                "To fit and test {terms} terms takes at least {} lines.",
                terms + 1
            ),
            Self::CyclicTermsInseparable => String::from(
                "These lines cannot separate the cyclic terms. They must fall at well-spread \
                 fractions of the unit length.",
            ),
            Self::ScaleInseparable => String::from(
                "These lines are too alike in length to separate the scale from the constant.",
            ),
        }
    }
}
