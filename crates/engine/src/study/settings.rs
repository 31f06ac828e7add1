//! The fields that every study has.

use super::field::{Group, field};
use super::node::Node;
use crate::diagnostic::{Code, Result};
use crate::fields;
use crate::uncertainty::monte_carlo::{MOST_TRIALS, Plan};
use std::ops::RangeInclusive;

/// The upper end allows for the rounding of "99.99 %".
const COVERAGES: RangeInclusive<f64> = 0.5..=0.9999 + 1e-12;
/// JCGM 101 8.2 asks for a fifth of the tolerance when an adaptive run is to judge a budget.
const SHARE_OF_TOLERANCE: f64 = 0.2;
/// A larger whole number would not survive as a JSON number.
const LARGEST_SEED: f64 = (1u64 << 53) as f64;

fields! {
    pub static COMMON: CommonFields {
        /// The version of the study format: 1.
        format: u64 = field("Format"),
        /// The tool that solves the study.
        tool: String = field("Tool"),
        /// Heads the report, and names the saved file.
        title: String = field("Title").example("Name this study"),
        /// Free text, printed in the report.
        notes: String = field("Notes, printed in the report"),
        /// The probability that stated intervals hold, from 0.5 to 0.9999.
        coverage: f64 = field("Coverage probability").default(0.95).example("0.95"),
        /// States U at this k. The report says what that really covers.
        coverage_factor: f64 = field("Coverage factor k").within(1.0, 10.0).example("as needed"),
        /// Without it, none is run.
        monte_carlo: Group<MonteCarloFields> = field("Monte Carlo"),
    }
}

fields! {
    pub static MONTE_CARLO: MonteCarloFields {
        /// A fixed number of trials. Without it, the run goes on until it is stable.
        trials: u64 = field("Trials").within(100.0, MOST_TRIALS as f64).example("1000000"),
        /// Sets the numerical tolerance, and when an adaptive run stops.
        digits: u64 = field("Digits of u that matter").within(1.0, 4.0).default(2.0).example("2"),
        /// The same seed gives the same numbers.
        seed: u64 = field("Seed").within(0.0, LARGEST_SEED).default(1.0).example("1"),
        /// Where an adaptive run stops even if it is not stable.
        max_trials: u64 = field("At most, trials")
            .within(10_000.0, MOST_TRIALS as f64)
            .default(1e8)
            .example("100000000"),
        /// Normal errors are drawn only within so many standard deviations.
        truncate: f64 = field("Cut normal errors at (σ)").within(1.0, 10.0).example("no cut"),
    }
}

/// What every study has.
#[derive(Clone, Debug)]
pub struct Settings {
    pub title: String,
    pub coverage: f64,
    /// A fixed k, in place of the one that gives the coverage.
    pub coverage_factor: Option<f64>,
    pub plan: Option<Plan>,
}

impl Settings {
    pub fn read(study: &Node) -> Result<Self> {
        let coverage = study.read(&COMMON.coverage)?;
        if !COVERAGES.contains(&coverage) {
            return Err(study.at(&COMMON.coverage).error(
                Code::OutOfRange,
                "Give a probability from 0.5 to 0.9999, such as 0.95 or 95 %.",
            ));
        }

        // A group left blank still asks for a run, and is then an error.
        let monte_carlo = study.group(&COMMON.monte_carlo)?;
        let plan = if monte_carlo.raw().is_null() {
            None
        } else {
            Some(read_plan(&monte_carlo, coverage)?)
        };

        Ok(Self {
            title: study.optional(&COMMON.title)?.unwrap_or_default(),
            coverage,
            coverage_factor: study.optional(&COMMON.coverage_factor)?,
            plan,
        })
    }
}

fn read_plan(node: &Node, coverage: f64) -> Result<Plan> {
    let trials = node.optional(&MONTE_CARLO.trials)?;
    let digits = node.read(&MONTE_CARLO.digits)?;
    let max_trials = node.read(&MONTE_CARLO.max_trials)?;

    if trials.is_none() && !node.has(&MONTE_CARLO.digits) {
        return Err(node.error(
            Code::Missing,
            "Give the number of trials, or the digits to which an adaptive run must be stable.",
        ));
    }
    if trials.is_some() && node.has(&MONTE_CARLO.max_trials) {
        return Err(node.at(&MONTE_CARLO.max_trials).error(
            Code::Conflict,
            "This limits an adaptive run. Remove it, or remove the trials.",
        ));
    }

    Ok(Plan {
        trials: trials.unwrap_or(max_trials),
        seed: node.read(&MONTE_CARLO.seed)?,
        coverage,
        digits: digits as usize,
        adaptive: trials.is_none().then_some(SHARE_OF_TOLERANCE),
        truncation: node.optional(&MONTE_CARLO.truncate)?,
    })
}
