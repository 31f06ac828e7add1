//! Formula studies of one result, y.

use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::report::{Block, Report, View};

/// The inputs are called a, b, c and d. Each has a value and one error.
pub fn sheet(formula: &str, inputs: &[(f64, Value)]) -> Value {
    let inputs: Vec<Value> = ["a", "b", "c", "d"]
        .iter()
        .zip(inputs)
        .map(|(name, (value, error))| json!({"name": name, "value": value, "errors": [error]}))
        .collect();
    study(
        "formula",
        json!({"outputs": [{"name": "y", "formula": formula}], "inputs": inputs}),
    )
}

pub fn shaped(distribution: &str, u: f64) -> Value {
    json!({"distribution": distribution, "u": u})
}

pub fn with_trials(study: Value, trials: u32) -> Value {
    with(study, "/monte_carlo", json!({"trials": trials}))
}

pub fn with_limits(study: Value, lower: impl Into<Value>, upper: impl Into<Value>) -> Value {
    let study = with(study, "/outputs/0/lower_limit", lower.into());
    with(study, "/outputs/0/upper_limit", upper.into())
}

pub fn output(study: &Value) -> Value {
    solve(study)["outputs"]["y"].clone()
}

pub fn report(study: &Value) -> Report {
    session(study).report(&View::whole())
}

/// The headline and the notes under it.
pub fn answer(study: &Value) -> String {
    let mut text = String::new();
    for block in &report(study).sections[0].blocks {
        if let Block::Answer(_, words) | Block::Note(_, words) = block {
            text += words;
        }
    }
    text
}
