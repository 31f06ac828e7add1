//! Whatever is put into any field of any example, the outcome is a refusal or a result with no NaN
//! in it.

use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::diagnostic::Diagnostic;
use sigmafix_engine::plot::{Camera, to_svg};
use sigmafix_engine::report::{Block, Report, View};
use sigmafix_engine::session::{Job, Session};
use sigmafix_engine::study::edit::as_text;
use sigmafix_kernels::random::Stream;

/// Every place in the study, but only the first two items of a list.
fn collect_pointers(value: &Value, pointer: String, found: &mut Vec<String>) {
    match value {
        Value::Object(fields) => {
            for (field, value) in fields {
                collect_pointers(value, format!("{pointer}/{field}"), found);
            }
        }
        Value::Array(items) => {
            for (index, value) in items.iter().take(2).enumerate() {
                collect_pointers(value, format!("{pointer}/{index}"), found);
            }
        }
        _ => {}
    }

    // A billion trials would be no fault, only slow.
    if !pointer.is_empty() && pointer != "/monte_carlo/trials" {
        found.push(pointer);
    }
}

/// The same quantity, with another number before its unit.
fn resized(value: &Value, number: &str) -> Value {
    let text = as_text(value);
    let (_, unit) = text.split_once(' ').unwrap_or_default();
    format!("{number} {unit}").into()
}

/// Something to put in place of `value`: most often an extreme size, else another type or another
/// part of the study.
fn junk(stream: &mut Stream, value: &Value, other_part: &Value) -> Value {
    let sizes = ["0", "-1", "1e-300", "1e-12", "1e11", "1e60"].map(|number| resized(value, number));
    let others = [
        Value::Null,
        json!(""),
        json!("A"),
        json!(true),
        json!([]),
        json!([1]),
        json!({}),
        json!({"x": 1}),
        other_part.clone(),
    ];
    let mut all = [&sizes[..], &sizes, &others].concat();
    all.swap_remove(stream.below(all.len()))
}

fn is_well_formed(diagnostic: &Diagnostic) -> bool {
    let is_pointer = diagnostic.path.is_empty() || diagnostic.path.starts_with('/');
    is_pointer && diagnostic.message.ends_with('.')
}

fn shows_only_numbers(report: &Report) -> bool {
    let has_hole = report
        .blocks()
        .any(|block| matches!(block, Block::Answer(answer, _) if answer.contains(['—', '∞'])));
    let first_figure = report.blocks().find_map(|block| match block {
        Block::Figure(figure) => Some(to_svg(figure, &Camera::default(), (300.0, 200.0))),
        _ => None,
    });
    !has_hole
        && !report.to_text().contains("NaN")
        && !first_figure.unwrap_or_default().contains("NaN")
}

fn survives(study: Value) -> bool {
    let mut session = match Session::new(study) {
        Ok(session) => session,
        Err(error) => return is_well_formed(&error),
    };
    session.complete(Job::MonteCarlo).unwrap();

    // JSON writes NaN as null.
    let result = session.result().to_string();
    let has_null = ["\"value\":null", "\"radial_u\":null", "\"low\":null"]
        .iter()
        .any(|hole| result.contains(hole));
    !has_null
        && session.warnings().iter().all(is_well_formed)
        && shows_only_numbers(&session.document("report", &View::default()))
}

#[test]
fn no_field_of_any_example_can_cause_a_panic_or_a_nan() {
    let rounds = std::env::var("SIGMAFIX_FUZZ_ROUNDS").map_or(40, |rounds| rounds.parse().unwrap());
    let mut failures = Vec::new();

    for (seed, study) in all_examples().into_iter().enumerate() {
        let mut stream = Stream::new(seed as u64, 0);
        let mut places = Vec::new();
        collect_pointers(&study, String::new(), &mut places);

        for _ in 0..rounds {
            let place = &places[stream.below(places.len())];
            let other_part = study.pointer(&places[stream.below(places.len())]).unwrap();
            let junk = junk(&mut stream, study.pointer(place).unwrap(), other_part);

            let changed = with(study.clone(), place, junk.clone());
            if !std::panic::catch_unwind(|| survives(changed)).unwrap_or(false) {
                failures.push(format!("{}: {place} = {junk:.60}", study["title"]));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
