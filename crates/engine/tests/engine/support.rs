use serde_json::{Value, json};
use sigmafix_engine::import::{File, Options, Outcome, Request};
use sigmafix_engine::session::{Job, Session};
use std::path::{Path, PathBuf};

pub fn study(tool: &str, mut fields: Value) -> Value {
    fields["format"] = json!(1);
    fields["tool"] = json!(tool);
    fields
}

pub fn session(study: &Value) -> Session {
    let mut session = Session::new(study.clone()).unwrap_or_else(|error| panic!("{error}"));
    session.complete(Job::MonteCarlo).unwrap();
    session
}

pub fn solve(study: &Value) -> Value {
    session(study).result()
}

pub fn refusal(study: &Value) -> String {
    Session::new(study.clone())
        .err()
        .expect("a refusal")
        .to_string()
}

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub fn examples_folder() -> PathBuf {
    repository().join("studies")
}

/// In the order of their names.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

/// With few trials, to keep the tests quick.
pub fn all_examples() -> Vec<Value> {
    let mut examples = Vec::new();
    for folder in files_in(&examples_folder()) {
        for file in files_in(&folder) {
            let study = serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap();
            examples.push(with(study, "/monte_carlo", json!({"trials": 100})));
        }
    }
    examples
}

pub fn is_updating_snapshots() -> bool {
    std::env::var_os("SIGMAFIX_UPDATE_SNAPSHOTS").is_some()
}

pub fn example(name: &str) -> Value {
    serde_json::from_str(
        &std::fs::read_to_string(examples_folder().join(format!("{name}.json"))).unwrap(),
    )
    .unwrap()
}

pub fn with(mut study: Value, pointer: &str, value: Value) -> Value {
    sigmafix_engine::study::edit::set(&mut study, pointer, value);
    study
}

pub fn without_trials(study: Value) -> Value {
    with(study, "/monte_carlo", Value::Null)
}

#[track_caller]
pub fn number(result: &Value, pointer: &str) -> f64 {
    result
        .pointer(pointer)
        .and_then(Value::as_f64)
        .unwrap_or_else(|| panic!("{pointer} is {:?}", result.pointer(pointer)))
}

pub fn numbers(list: &Value) -> Vec<f64> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|item| item.as_f64().unwrap())
        .collect()
}

#[track_caller]
pub fn close(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not within {tolerance} of {expected}"
    );
}

#[track_caller]
pub fn expect(result: &Value, pointer: &str, expected: f64, tolerance: f64) {
    close(number(result, pointer), expected, tolerance);
}

#[track_caller]
pub fn mentions(text: impl ToString, words: &str) {
    assert!(
        text.to_string().contains(words),
        "“{words}” is not in: {}",
        text.to_string()
    );
}

pub fn normal(u: impl Into<Value>) -> Value {
    json!({"distribution": "normal", "u": u.into()})
}

pub fn import_with(tool: &str, files: &[&[u8]], default: Options) -> Outcome {
    let files = files
        .iter()
        .map(|bytes| File {
            name: "file".into(),
            bytes: bytes.to_vec(),
        })
        .collect();
    Request {
        tool: Some(tool.into()),
        files,
        default,
        ..Request::default()
    }
    .run()
    .unwrap()
}

pub fn imported(outcome: &Outcome) -> Value {
    serde_json::from_str(
        outcome
            .study
            .as_ref()
            .unwrap_or_else(|| panic!("{:?}", outcome.sources)),
    )
    .unwrap()
}

pub fn import(tool: &str, text: &str) -> Value {
    imported(&import_with(tool, &[text.as_bytes()], Options::default()))
}

/// Property tests are seeded, so a failure can be repeated.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        failure_persistence: None,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        ..Default::default()
    }
}
