//! The fields that ask for a Monte Carlo run.

use super::place::Form;
use super::values::{record, set_field};
use crate::platform::browser;
use crate::widgets::{explained, hint, row};
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::choices;
use sigmafix_engine::study::field::Choices;
use sigmafix_engine::study::{COMMON, MONTE_CARLO};

// What a plan starts with when its mode is chosen.
const FIRST_TRIALS: u32 = 1_000_000;
const FIRST_DIGITS: u32 = 2;
const FIRST_SEED: u32 = 1;

/// A new seed is below this.
const SEEDS: u32 = 1_000_000;

choices! {
    /// No field holds it: it follows from which fields the plan has.
    pub enum Mode {
        Off = ("off", "Off"),
        Fixed = ("fixed", "A fixed number of trials"),
        Adaptive = ("adaptive", "Until stable (adaptive)"),
    }
}

impl Mode {
    fn of(plan: &Value) -> Self {
        if plan.is_null() {
            Self::Off
        } else if MONTE_CARLO.trials.of(plan).is_null() {
            Self::Adaptive
        } else {
            Self::Fixed
        }
    }
}

/// A value for the study's `monte_carlo` field.
pub fn fixed_plan(trials: u32) -> Value {
    record(&[
        (&MONTE_CARLO.trials, trials.into()),
        (&MONTE_CARLO.seed, FIRST_SEED.into()),
    ])
}

/// The choice of a mode, and the fields of that mode.
pub(super) fn editor(study: &Form) -> AnyView {
    let field = &COMMON.monte_carlo;
    let plan = study.at(field);

    let target = plan.clone();
    let modes = plan.chooser(
        None,
        Mode::LISTED,
        plan.watch(|plan| Mode::of(plan).name().into()),
        Box::new(move |name| target.update(&|plan| *plan = restarted(plan, &name))),
    );

    view! {
        <div class="field">{explained(field.label, field.help, modes)}</div>
        {plan.when(|plan| Mode::of(plan) != Mode::Off, plan_fields)}
    }
    .into_any()
}

/// A plan in the named mode, which keeps only the seed of the `earlier` one.
fn restarted(earlier: &Value, mode: &str) -> Value {
    let mut plan = match Mode::named(mode) {
        Some(Mode::Fixed) => fixed_plan(FIRST_TRIALS),
        Some(Mode::Adaptive) => record(&[
            (&MONTE_CARLO.digits, FIRST_DIGITS.into()),
            (&MONTE_CARLO.seed, FIRST_SEED.into()),
        ]),
        Some(Mode::Off) | None => return Value::Null,
    };

    let seed = MONTE_CARLO.seed.of(earlier);
    if !seed.is_null() {
        set_field(&mut plan, &MONTE_CARLO.seed, seed.clone());
    }
    plan
}

fn plan_fields(plan: &Form) -> Vec<AnyView> {
    let trials = plan.when(
        |plan| Mode::of(plan) == Mode::Fixed,
        |plan| plan.fields(&[&MONTE_CARLO.trials]),
    );
    let limit = plan.when(
        |plan| Mode::of(plan) == Mode::Adaptive,
        |plan| plan.fields(&[&MONTE_CARLO.max_trials]),
    );

    vec![
        row(vec![trials, limit, plan.field(&MONTE_CARLO.digits)]),
        plan.row(&[&MONTE_CARLO.seed, &MONTE_CARLO.truncate]),
        plan.at(&MONTE_CARLO.seed).button("New seed", |seed| {
            seed.set((browser::random_number() % SEEDS).into())
        }),
        hint("The same seed gives the same numbers on any number of workers."),
    ]
}
