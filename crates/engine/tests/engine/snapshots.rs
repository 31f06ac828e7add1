//! Snapshots of what the engine says: the report and result of each example, and the message for
//! each bad input.
//!
//! They show that something changed, not that it is right; the other tests do that. To accept a
//! change, run with `SIGMAFIX_UPDATE_SNAPSHOTS=1` and read the diff.

use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::report::View;
use sigmafix_engine::session::Session;
use std::path::{Path, PathBuf};

/// Processors and system libraries round sines and matrix products differently in the last bits.
const RELATIVE_TOLERANCE: f64 = 1e-7;
/// What is left of a true zero after that rounding.
const NOISE_FLOOR: f64 = 1e-12;

fn tests_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests")
}

fn stem(path: &Path) -> &str {
    path.file_stem().unwrap().to_str().unwrap()
}

/// Compares `found` with the snapshot called `name`, and says where they first differ.
fn check(name: &str, found: &str, difference: fn(&str, &str) -> Option<String>) -> Option<String> {
    let path = tests_folder().join("snapshots").join(name);
    let difference = match std::fs::read_to_string(&path) {
        Ok(kept) => difference(&kept, found)?,
        Err(_) => "there is no snapshot yet".into(),
    };

    if is_updating_snapshots() {
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, found).unwrap();
        return None;
    }
    Some(format!("{name}: {difference}"))
}

fn text_difference(kept: &str, found: &str) -> Option<String> {
    match kept
        .lines()
        .zip(found.lines())
        .find(|(old, new)| old != new)
    {
        Some((old, new)) => Some(format!("\n- {old}\n+ {new}")),
        None => (kept != found).then(|| "the number of lines differs".into()),
    }
}

fn json_difference(kept: &str, found: &str) -> Option<String> {
    let kept = serde_json::from_str(kept).unwrap();
    let found = serde_json::from_str(found).unwrap();
    value_difference(&kept, &found, "")
}

fn value_difference(kept: &Value, found: &Value, pointer: &str) -> Option<String> {
    match (kept, found) {
        (Value::Object(old), Value::Object(new)) if old.keys().eq(new.keys()) => old
            .iter()
            .find_map(|(key, old)| value_difference(old, &new[key], &format!("{pointer}/{key}"))),
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => (0..old.len())
            .find_map(|item| {
                value_difference(&old[item], &new[item], &format!("{pointer}/{item}"))
            }),
        (Value::Number(old), Value::Number(new)) => {
            let old = old.as_f64().unwrap();
            let new = new.as_f64().unwrap();
            let differs = (new - old).abs() > RELATIVE_TOLERANCE * old.abs() + NOISE_FLOOR;
            differs.then(|| format!("{pointer} was {old} and is {new}"))
        }
        _ => (kept != found).then(|| format!("{pointer} has changed")),
    }
}

/// JSON with one line for each value at the third level, so that a snapshot is short and its diff
/// readable.
fn outline(value: &Value, depth: usize) -> String {
    let indent = "  ".repeat(depth);
    let (brackets, lines): (_, Vec<String>) = match value {
        Value::Object(fields) if depth < 3 && !fields.is_empty() => {
            let lines = fields
                .iter()
                .map(|(key, value)| format!("{}: {}", json!(key), outline(value, depth + 1)));
            (['{', '}'], lines.collect())
        }
        Value::Array(items) if depth < 3 && !items.is_empty() && !items[0].is_number() => {
            (['[', ']'], items.iter().map(Value::to_string).collect())
        }
        _ => return value.to_string(),
    };
    let [open, close] = brackets;
    format!(
        "{open}\n{indent}  {}\n{indent}{close}",
        lines.join(&format!(",\n{indent}  "))
    )
}

/// The example with few trials and a coarse sweep, to keep the test quick and the snapshot short.
fn abridged(mut study: Value) -> Value {
    if !study["monte_carlo"].is_null() {
        let trials = if study["experiment"].is_null() {
            2000
        } else {
            100
        };
        study["monte_carlo"] = json!({"trials": trials, "seed": 1});
    }
    if study["tool"] == "underwater" && !study["sweep"].is_null() {
        study["sweep"]["heading"]["step"] = json!("60 deg");
        study["sweep"]["tilt"]["step"] = json!("30 deg");
    }
    study
}

#[test]
fn every_example_gives_its_report_and_result() {
    let mut differences = Vec::new();
    for folder in files_in(&examples_folder()) {
        for file in files_in(&folder) {
            let name = format!("{}/{}", stem(&folder), stem(&file));
            let session = session(&abridged(example(&name)));

            let report = session.document("report", &View::whole()).to_text();
            differences.extend(check(&format!("{name}.txt"), &report, text_difference));

            let result = outline(&session.result(), 0) + "\n";
            differences.extend(check(&format!("{name}.json"), &result, json_difference));
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

/// A bad input is an example with some fields set, by JSON pointer.
fn spoiled(case: &Value) -> Value {
    let mut study = example(case["example"].as_str().unwrap());
    for (pointer, value) in case["set"].as_object().unwrap() {
        study = with(study, pointer, value.clone());
    }
    study
}

fn complaints(study: Value) -> Vec<String> {
    match Session::new(study) {
        Err(error) => vec![format!("refused {}: {error}", json!(error.code))],
        Ok(session) => {
            let warnings = session.warnings().into_iter();
            warnings
                .map(|warning| format!("warning {}: {warning}", json!(warning.code)))
                .collect()
        }
    }
}

#[test]
fn every_bad_input_gives_its_message() {
    let mut differences = Vec::new();
    for file in files_in(&tests_folder().join("bad_inputs")) {
        let cases: Vec<Value> = serde_json::from_slice(&std::fs::read(&file).unwrap()).unwrap();
        let mut transcript = String::new();
        for case in &cases {
            let complaints = complaints(spoiled(case));
            assert!(!complaints.is_empty(), "{case} passes without a word");
            transcript += &format!("{case}\n  {}\n", complaints.join("\n  "));
        }

        let name = format!("{}/bad_inputs.txt", stem(&file));
        differences.extend(check(&name, &transcript, text_difference));
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}
