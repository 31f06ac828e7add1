//! How every tool shows an uncertain scalar: its answer, and Monte Carlo's verdict on it.

mod budget;
mod intervals;

use super::{Block, Tone};
use crate::quantity::{Unit, rounding};
use crate::uncertainty::estimate::{Estimate, Rule};
use crate::uncertainty::monte_carlo::Stop;
use crate::uncertainty::statistics::student_cdf;
use std::f64::consts::TAU;

pub struct Scalar<'a> {
    pub name: &'a str,
    pub estimate: &'a Estimate,
    /// The unit of the value.
    pub unit: Unit,
    /// The unit of its uncertainty and of contributions: millimetres beside metres, say.
    pub fine: Unit,
}

pub fn answer(name: &str, value: f64, expanded: f64, k: f64, coverage: f64, unit: &Unit) -> Block {
    let detail = match expanded > 0.0 {
        true => format!(
            "(k = {}, {})",
            rounding::decimals(k, 2),
            rounding::probability(coverage)
        ),
        false => "(the budget gives no uncertainty)".into(),
    };
    Block::Answer(
        format!("{name} = {}", rounding::plus_minus(value, expanded, unit)),
        detail,
    )
}

pub fn degrees_of_freedom(dof: f64) -> String {
    if dof < 100.0 && dof.fract().abs() > 1e-6 {
        rounding::decimals(dof, 1)
    } else {
        rounding::decimals(dof, 0)
    }
}

impl<'a> Scalar<'a> {
    pub fn new(name: &'a str, estimate: &'a Estimate, unit: Unit) -> Self {
        Self {
            name,
            estimate,
            fine: unit.for_size(estimate.u),
            unit,
        }
    }

    pub fn length(name: &'a str, estimate: &'a Estimate) -> Self {
        Self::new(name, estimate, Unit::known("m"))
    }

    pub fn answer(&self) -> Block {
        let Estimate {
            value,
            expanded,
            k,
            coverage,
            ..
        } = *self.estimate;
        // A given factor promises only the probability that its degrees of freedom allow.
        let promised = || (1e3 * (2.0 * student_cdf(k, self.estimate.dof) - 1.0)).round() / 1e3;
        answer(
            self.name,
            value,
            expanded,
            k,
            if self.estimate.stated == Rule::Given {
                promised()
            } else {
                coverage
            },
            &self.unit,
        )
    }

    /// A sentence that names the input with the largest share.
    pub fn dominant(&self) -> Option<String> {
        let row = self
            .estimate
            .budget
            .iter()
            .filter(|row| row.share > 0.0)
            .max_by(|a, b| a.share.total_cmp(&b.share))?;
        let share = if row.share <= 1.0 {
            format!(" ({} of the variance)", rounding::percent(row.share, 0))
        } else {
            String::new()
        };
        Some(format!(
            "The largest contribution to {} is from {}{share}.",
            self.name,
            row.label()
        ))
    }

    /// Monte Carlo's verdict on the interval as stated, once its run has ended.
    pub fn verdict(&self) -> Option<Block> {
        let (estimate, name) = (self.estimate, self.name);
        let simulated = estimate
            .monte_carlo
            .as_ref()
            .filter(|run| run.stopped.is_some_and(|stop| stop != Stop::Cancelled))?;
        if estimate.u == 0.0 && simulated.u <= 1e-15 * estimate.value.abs() {
            return None;
        }
        let (low, high) = (
            estimate.value - estimate.expanded,
            estimate.value + estimate.expanded,
        );
        let (verdict, trials) = (
            simulated.judge((low, high), estimate.coverage),
            &simulated.marginal.cumulative,
        );
        let (covers, (own_low, own_high)) = (
            trials.between(low, high),
            trials.symmetric(estimate.coverage),
        );
        let holds = format!("holds {} of the trials", rounding::percent(covers, 1));
        let tolerance = self
            .fine
            .after(&rounding::plain(simulated.tolerance / self.fine.factor));
        let end = |end: f64| {
            self.unit.after(&rounding::matching(
                self.unit.express(end),
                (own_high - own_low) / 2.0 / self.unit.factor,
            ))
        };
        let own = format!("{} to {}", end(own_low), end(own_high));
        // A miss too small to show in the stated digits, or in the probability held, is no cause for alarm.
        let slight = verdict.gap < 0.03 * estimate.expanded
            && (covers - estimate.coverage).abs() < 0.1 * (1.0 - estimate.coverage);
        let scatter =
            3.0 * (estimate.coverage * (1.0 - estimate.coverage) / simulated.trials as f64).sqrt();
        let wraps =
            estimate.expanded < 0.5 && (own_high - own_low - TAU).abs() < 2.0 * estimate.expanded;
        let (tone, text) = if wraps {
            (
                Tone::Neutral,
                format!(
                    "The trials of {name} fall on both sides of the cut at ±180°, so Monte Carlo cannot judge its \
                     interval. Count the angle from another direction."
                ),
            )
        } else if verdict.decisive && verdict.holds {
            (
                Tone::Good,
                format!(
                    "Monte Carlo confirms the interval of {name}: both ends agree within the numerical tolerance of \
                     {tolerance}."
                ),
            )
        } else if !verdict.decisive
            && (covers - estimate.coverage).abs() < scatter.max(0.1 * (1.0 - estimate.coverage))
        {
            (
                Tone::Neutral,
                format!(
                    "The interval of {name} {holds}. To judge its ends to the numerical tolerance of {tolerance}, \
                     raise the trials under Coverage and Monte Carlo."
                ),
            )
        } else if slight {
            let gap = rounding::size(verdict.gap, &self.fine);
            (
                Tone::Neutral,
                format!(
                    "Monte Carlo nearly confirms the interval of {name}: it {holds}, but an end is {gap} off \
                     (tolerance {tolerance})."
                ),
            )
        } else if low <= own_low && own_high <= high {
            (
                Tone::Neutral,
                format!(
                    "The interval of {name} is on the safe side: it {holds}. Monte Carlo's own is {own}."
                ),
            )
        } else {
            (
                Tone::Warning,
                format!(
                    "Monte Carlo does not confirm the interval of {name}, which {holds}. Report Monte Carlo's: {own}."
                ),
            )
        };
        Some(Block::Note(tone, text))
    }
}
