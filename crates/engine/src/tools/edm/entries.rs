//! Warnings about what was entered: fields that have no effect, and sizes that lack their unit.

use super::calibration::Calibration;
use super::fields::{AIR, DecisionRule, LINE, STUDY, TEST};
use crate::diagnostic::{Code, Warning};
use crate::study::Node;
use crate::study::components::COMPONENT;
use crate::study::field::Spec;

/// In metres, as are the next two. No display is so coarse, and no reference so poor.
const IMPLAUSIBLE_ERROR: f64 = 0.01;
/// No distance meter is specified, or scatters, so widely.
const IMPLAUSIBLE_LIMIT: f64 = 0.05;
/// The constants of reflectors are a few centimetres.
const IMPLAUSIBLE_CONSTANT: f64 = 0.2;

/// `rows` are those that are not left out.
pub fn warnings(study: &Node, rows: &[Node], calibration: &Calibration) -> Vec<Warning> {
    let mut unused = Unused::default();
    if calibration.has_references {
        unused.with_references(study, rows, calibration);
    } else {
        unused.without_references(study, rows, calibration);
    }
    unused.in_any_calibration(study, rows, calibration);

    let mut warnings = bare_sizes(study, rows);
    warnings.extend(unused.warnings);
    warnings
}

#[derive(Default)]
struct Unused {
    warnings: Vec<Warning>,
}

impl Unused {
    fn with_references(&mut self, study: &Node, rows: &[Node], calibration: &Calibration) {
        let reason = "the tests are for a calibration without reference lengths";
        self.add(study, &STUDY.tests, reason);

        if calibration.cyclic.is_none() {
            self.add(study, &STUDY.unit_length, "no cyclic terms are fitted");
        }
        if rows.iter().all(has_own_reference_error) {
            let reason = "every line has its own error of the reference";
            self.add(study, &STUDY.reference_error, reason);
        }
    }

    fn without_references(&mut self, study: &Node, rows: &[Node], calibration: &Calibration) {
        let reason = "cyclic terms are fitted only against reference lengths";
        if calibration.cyclic.is_some() {
            self.add(study, &STUDY.cyclic_order, reason);
        } else {
            self.add(study, &STUDY.unit_length, reason);
        }

        let reason = "there are no reference lengths";
        self.add(study, &STUDY.reference_error, reason);
        self.add_column(rows, &LINE.reference_u, reason);
        self.add_column(rows, &LINE.reference_error, reason);

        let air = study.at(&STUDY.air);
        let reason = "without reference lengths, the uncertainty comes from the residuals";
        self.add(&air, &AIR.temperature_error, reason);
        self.add(&air, &AIR.pressure_error, reason);
    }

    fn in_any_calibration(&mut self, study: &Node, rows: &[Node], calibration: &Calibration) {
        if calibration.specification.is_none() && calibration.decision_rule == DecisionRule::Guarded
        {
            self.add(study, &STUDY.decision_rule, "no maker's limit is given");
        }
        if rows.iter().all(|row| row.has(&LINE.height_difference)) {
            self.add(study, &STUDY.pillars, "every line states its own ΔH");
        }
        if calibration.applies_air {
            return;
        }

        let air = study.at(&STUDY.air);
        let reason = "the air correction is not applied";
        self.add(&air, &AIR.reference_refractivity, reason);
        if calibration.weather_errors.is_none() {
            let reason = "the air correction is not applied, and the weather has no errors";
            self.add(&air, &AIR.refraction_constant, reason);
            self.add(&air, &AIR.wavelength, reason);
        }
    }

    /// Warns of the field, if anything was entered in it.
    fn add(&mut self, holder: &Node, field: &Spec, reason: &str) {
        if holder.has(field) {
            let message = format!("“{}” has no effect here: {reason}.", field.label);
            self.warnings
                .push(holder.at(field).error(Code::Unused, message));
        }
    }

    /// Warns once, at the first row that has the field.
    fn add_column(&mut self, rows: &[Node], field: &Spec, reason: &str) {
        if let Some(row) = rows.iter().find(|row| row.has(field)) {
            self.add(row, field, reason);
        }
    }
}

fn has_own_reference_error(row: &Node) -> bool {
    row.has(&LINE.reference_u) || row.has(&LINE.reference_error)
}

fn bare_sizes(study: &Node, rows: &[Node]) -> Vec<Warning> {
    let tests = study.at(&STUDY.tests);
    let warnings = [
        study
            .at(&STUDY.resolution)
            .doubt_bare_metres(IMPLAUSIBLE_ERROR),
        bare_error(&study.at(&STUDY.reference_error)),
        rows.iter().find_map(bare_error_of_row),
        study
            .at(&STUDY.specification)
            .doubt_bare_metres(IMPLAUSIBLE_LIMIT),
        tests.at(&TEST.sigma).doubt_bare_metres(IMPLAUSIBLE_LIMIT),
        tests
            .at(&TEST.earlier_s)
            .doubt_bare_metres(IMPLAUSIBLE_LIMIT),
        tests
            .at(&TEST.expected_constant)
            .doubt_bare_metres(IMPLAUSIBLE_CONSTANT),
    ];
    warnings.into_iter().flatten().collect()
}

fn bare_error_of_row(row: &Node) -> Option<Warning> {
    let of_u = row
        .at(&LINE.reference_u)
        .doubt_bare_metres(IMPLAUSIBLE_ERROR);
    of_u.or_else(|| bare_error(&row.at(&LINE.reference_error)))
}

/// `errors` is one component, or a list of them.
fn bare_error(errors: &Node) -> Option<Warning> {
    if errors.raw().is_array() {
        return errors.rows().ok()?.iter().find_map(bare_error);
    }

    let sizes = [
        &COMPONENT.u,
        &COMPONENT.expanded,
        &COMPONENT.half_width,
        &COMPONENT.scale,
        &COMPONENT.step,
        &COMPONENT.sd,
        &COMPONENT.range,
    ];
    sizes
        .into_iter()
        .find_map(|size| errors.at(size).doubt_bare_metres(IMPLAUSIBLE_ERROR))
}
