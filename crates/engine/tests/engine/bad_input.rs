//! Whatever is put into any field of any example, the outcome is a refusal or a result with no NaN in it.

use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::plot::{Camera, to_svg};
use sigmafix_engine::report::{Block, View};
use sigmafix_engine::session::{Job, Session};
use sigmafix_kernels::random::Stream;

/// With few trials, to keep the tests quick.
pub fn all_examples() -> Vec<Value> {
    let entries = |folder: std::path::PathBuf| {
        std::fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
    };
    let mut paths: Vec<_> = entries(examples_folder()).flat_map(entries).collect();
    paths.sort();
    paths
        .iter()
        .map(|path| {
            with(
                serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap(),
                "/monte_carlo",
                json!({"trials": 100}),
            )
        })
        .collect()
}

/// Every place in the study, but only the first two items of a list.
fn pointers(value: &Value, at: String, found: &mut Vec<String>) {
    match value {
        Value::Object(fields) => fields
            .iter()
            .for_each(|(field, value)| pointers(value, format!("{at}/{field}"), found)),
        Value::Array(items) => items
            .iter()
            .take(2)
            .enumerate()
            .for_each(|(index, value)| pointers(value, format!("{at}/{index}"), found)),
        _ => {}
    }
    found.extend((!at.is_empty() && at != "/monte_carlo/trials").then_some(at));
}

/// The same quantity, with another number before its unit.
fn resized(value: &Value, number: &str) -> Value {
    let text = sigmafix_engine::study::edit::as_text(value);
    format!(
        "{number} {}",
        text.split_once(' ').map_or("", |parts| parts.1)
    )
    .into()
}

fn survives(study: Value) -> bool {
    let Ok(mut session) = Session::new(study) else {
        return true;
    };
    session.complete(Job::MonteCarlo).unwrap();
    let (report, result) = (
        session.document("report", &View::default()),
        session.result().to_string(),
    );
    let figure = report.blocks().find_map(|block| {
        if let Block::Figure(figure) = block {
            Some(to_svg(figure, &Camera::default(), (300.0, 200.0)))
        } else {
            None
        }
    });
    let answers_are_numbers = report
        .blocks()
        .all(|block| !matches!(block, Block::Answer(answer, _) if answer.contains(['—', '∞'])));
    let has_nan = [report.to_text(), figure.unwrap_or_default()]
        .iter()
        .any(|text| text.contains("NaN"));
    answers_are_numbers
        && !has_nan
        && !["\"value\":null", "\"radial_u\":null", "\"low\":null"]
            .iter()
            .any(|hole| result.contains(hole))
}

#[test]
fn no_field_of_any_example_can_cause_a_panic_or_a_nan() {
    let rounds = std::env::var("SIGMAFIX_FUZZ_ROUNDS").map_or(40, |rounds| rounds.parse().unwrap());
    let mut failures = Vec::new();
    for (seed, study) in all_examples().into_iter().enumerate() {
        let (mut stream, mut places) = (Stream::new(seed as u64, 0), Vec::new());
        pointers(&study, String::new(), &mut places);
        for _ in 0..rounds {
            let place = &places[stream.below(places.len())];
            let numbers = ["0", "-1", "1e-300", "1e-12", "1e11", "1e60"]
                .map(|number| resized(study.pointer(place).unwrap(), number));
            let others = [
                Value::Null,
                json!(""),
                json!("A"),
                json!(true),
                json!([]),
                json!([1]),
                json!({}),
                json!({"x": 1}),
                study
                    .pointer(&places[stream.below(places.len())])
                    .unwrap()
                    .clone(),
            ];
            let junk = [&numbers[..], &numbers, &others]
                .concat()
                .swap_remove(stream.below(21));
            let changed = with(study.clone(), place, junk.clone());
            if !std::panic::catch_unwind(|| survives(changed)).unwrap_or(false) {
                failures.push(format!("{}: {place} = {junk:.60}", study["title"]));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
