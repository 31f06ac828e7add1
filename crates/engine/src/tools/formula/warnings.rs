//! Warnings about the results of the formulas.

use super::fields::OUTPUT;
use super::fields::STUDY;
use super::solution::Formula;
use crate::diagnostic::{Code, Warning};
use crate::quantity::Unit;
use crate::uncertainty::sampling::unreachable_correlations;

/// Kelvins do not say whether they are a difference, but a result below this most likely is one.
const COLDEST_LIKELY_KELVINS: f64 = 150.0;

impl Formula {
    /// Those about the results, and then those about what was typed.
    pub(super) fn all_warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        self.unreliable_budgets(&mut warnings);
        self.differences_shown_as_temperatures(&mut warnings);
        self.angular_speeds_shown_in_hertz(&mut warnings);
        if let Some(warning) = unreachable_correlations(&self.sheet.inputs) {
            warnings.push(warning.within(&STUDY.correlations.pointer("")));
        }
        warnings.extend_from_slice(&self.sheet.warnings);
        warnings
    }

    fn unreliable_budgets(&self, warnings: &mut Vec<Warning>) {
        for (output, budget) in self.sheet.outputs.iter().zip(&self.budgets) {
            if let Some(doubt) = budget.doubt(&output.name, &output.unit) {
                warnings.push(doubt.within(&OUTPUT.formula.pointer(&output.path)));
            }
        }
    }

    fn differences_shown_as_temperatures(&self, warnings: &mut Vec<Warning>) {
        for (output, budget) in self.sheet.outputs.iter().zip(&self.budgets) {
            if output.unit.has_offset() && budget.value < COLDEST_LIKELY_KELVINS {
                let message = format!(
                    "{} is shown as a temperature in {}. If it is a difference, show it in K.",
                    output.name, output.unit.symbol
                );
                let place = OUTPUT.unit.pointer(&output.path);
                warnings.push(Warning::at(Code::TemperatureZero, place, message));
            }
        }
    }

    fn angular_speeds_shown_in_hertz(&self, warnings: &mut Vec<Warning>) {
        let inputs = &self.sheet.inputs.list;
        if !inputs.iter().any(|input| is_angular_rate(&input.unit)) {
            return;
        }

        for output in &self.sheet.outputs {
            if output.unit.symbol.ends_with("Hz") {
                let message = format!(
                    "{} is shown in hertz, which here is 1/s: 1 rad/s counts as 1 Hz. \
                     For cycles, divide by 2*pi.",
                    output.name
                );
                let place = OUTPUT.unit.pointer(&output.path);
                warnings.push(Warning::at(Code::DoubtfulUnit, place, message));
            }
        }
    }
}

/// Angles have no dimension, so only the symbol shows this.
fn is_angular_rate(unit: &Unit) -> bool {
    unit.symbol.contains("rad/") || unit.symbol.contains("deg/")
}
