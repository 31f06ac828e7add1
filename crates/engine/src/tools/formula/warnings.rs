//! Warnings about the results of the formulas.

use super::fields::OUTPUT;
use super::fields::STUDY;
use super::outputs::Output;
use super::solution::Formula;
use super::temperatures::COLDEST_LIKELY_KELVINS;
use crate::diagnostic::{Code, Warning};
use crate::uncertainty::sampling::unreachable_correlations;
use std::f64::consts::TAU;

impl Formula {
    /// Those about the results, and then those about what was typed.
    pub(super) fn all_warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        self.unreliable_budgets(&mut warnings);
        self.doubtful_temperatures(&mut warnings);
        self.cycles_against_radians(&mut warnings);
        self.limits_a_turn_away(&mut warnings);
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

    fn doubtful_temperatures(&self, warnings: &mut Vec<Warning>) {
        for (output, budget) in self.sheet.outputs.iter().zip(&self.budgets) {
            if let Some(mut message) = doubt_about_temperature(output, budget.value) {
                message += self.origin_to_add().unwrap_or_default().as_str();
                let place = OUTPUT.unit.pointer(&output.path);
                warnings.push(Warning::at(Code::TemperatureZero, place, message));
            }
        }
    }

    /// A fit that is solved for its x in °C or °F gives that from its origin.
    fn origin_to_add(&self) -> Option<String> {
        let mut fits = self.sheet.fits.iter();
        let origin = fits.find_map(|fit| fit.data.origin_on_a_scale())?;
        Some(format!(
            " If it is the x of a fit, add that fit's origin in the formula: + {origin}."
        ))
    }

    fn cycles_against_radians(&self, warnings: &mut Vec<Warning>) {
        for output in &self.sheet.outputs {
            if let Some(message) = doubt_about_cycles(output) {
                let place = OUTPUT.unit.pointer(&output.path);
                warnings.push(Warning::at(Code::DoubtfulUnit, place, message));
            }
        }
    }

    fn limits_a_turn_away(&self, warnings: &mut Vec<Warning>) {
        for (output, budget) in self.sheet.outputs.iter().zip(&self.budgets) {
            if budget.turn.is_none() && is_a_turn_from_limits(output, budget.value) {
                let message = format!(
                    "{} is outside its limits, but would be within them a turn further round. If \
                     it is a direction, write its formula as mod(…, 360°).",
                    output.name
                );
                let place = OUTPUT.formula.pointer(&output.path);
                warnings.push(Warning::at(Code::DoubtfulNotation, place, message));
            }
        }
    }
}

fn is_a_turn_from_limits(output: &Output, angle: f64) -> bool {
    let (Some(lower), Some(upper)) = (output.lower_limit, output.upper_limit) else {
        return false;
    };
    let is_on_the_arc = (angle - lower).rem_euclid(TAU) <= upper - lower;
    output.unit.is_angle && is_on_the_arc && !(lower..=upper).contains(&angle)
}

fn doubt_about_temperature(output: &Output, kelvins: f64) -> Option<String> {
    let Output {
        name,
        unit,
        temperatures,
        ..
    } = output;
    let symbol = &unit.symbol;
    let is_cold = kelvins < COLDEST_LIKELY_KELVINS;
    let is_guessed = temperatures.has_kelvins || !(temperatures.is_certain || is_cold);

    if unit.has_offset() && is_cold {
        Some(format!(
            "{name} is shown as a temperature in {symbol}. If it is a difference, show it in K."
        ))
    } else if unit.is_difference && is_guessed {
        Some(format!(
            "{name} is shown as a difference in {symbol}, though kelvins do not say whether they \
             are one. If it is a temperature, show it in K."
        ))
    } else {
        None
    }
}

/// A radian is 1, so nothing converts between cycles and radians unless the formula does.
fn doubt_about_cycles(output: &Output) -> Option<String> {
    let Output {
        name, unit, angles, ..
    } = output;
    let symbol = &unit.symbol;
    let radians = angles.radians();
    let is_rate = unit.dimension.is_frequency();
    let counts_cycles = radians < 0.0 || (radians == 0.0 && !angles.has_other_dimensions);

    if is_rate && unit.angles == 0.0 && angles.of_units > 0.0 && radians == 1.0 {
        Some(format!(
            "{name} is an angular speed shown in {symbol}, where 1 rad/s counts as 1 Hz. \
             For revolutions or cycles, divide by 2*pi."
        ))
    } else if is_rate && unit.angles > 0.0 && counts_cycles {
        Some(format!(
            "{name} is shown in {symbol}, where 1/s counts as 1 rad/s. If it counts revolutions \
             or cycles, multiply by 2*pi."
        ))
    } else if unit.dimension.is_time() && angles.has_revolutions && radians < 0.0 {
        Some(format!(
            "{name} is the time for one radian. For that of a revolution, multiply by 2*pi."
        ))
    } else {
        None
    }
}
