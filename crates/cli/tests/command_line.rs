//! The command line as a user runs it, and the reference cases through it.

use serde_json::Value;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

fn sigmafix(arguments: &[&str], input: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sigmafix"));
    let mut child = command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
    child.wait_with_output().unwrap()
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into()
}

fn holds(found: &Value, wanted: &Value) -> bool {
    match wanted {
        Value::String(words) => found
            .to_string()
            .to_lowercase()
            .contains(&words.to_lowercase()),
        Value::Array(pair) => found.as_f64().is_some_and(|found| {
            (found - pair[0].as_f64().unwrap()).abs() <= pair[1].as_f64().unwrap()
        }),
        _ => found == wanted,
    }
}

/// The text of a refusal, or else of the result's warnings.
fn doubts(output: &Output) -> Value {
    match serde_json::from_slice::<Value>(&output.stdout) {
        Ok(result) => result["warnings"].clone(),
        Err(_) if output.status.code() == Some(2) => text(&output.stderr).into(),
        Err(_) => Value::Null,
    }
}

fn check_case(path: &Path) {
    let case: Value = serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
    let output = sigmafix(&["run", "-", "--json"], &case["study"].to_string());
    let complaint = text(&output.stderr);

    // An ambiguous input may be answered by naming the doubt.
    if case["or_says"].is_string() && holds(&doubts(&output), &case["or_says"]) {
        return;
    }

    for word in case["error_mentions"].as_array().into_iter().flatten() {
        assert_eq!(output.status.code(), Some(2), "{path:?}");
        assert!(
            holds(&complaint.as_str().into(), word),
            "{path:?}: {complaint}"
        );
    }

    let Some(expected) = case["expect"].as_object() else {
        return;
    };
    let result: Value =
        serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{path:?}: {complaint}"));
    for (pointer, wanted) in expected {
        let found = result.pointer(pointer).unwrap_or(&Value::Null);
        assert!(
            holds(found, wanted),
            "{path:?}: {pointer} is {found}, expected {wanted}"
        );
    }
}

#[test]
fn every_reference_case_passes() {
    let entries = std::fs::read_dir("tests/cases").unwrap();
    let paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    assert!(paths.len() >= 84);

    for path in paths {
        check_case(&path);
    }
}

#[test]
fn the_report_leads_with_the_rounded_answer() {
    let report = text(&sigmafix(&["run", "../../studies/formula/impedance.json"], "").stdout);
    // JCGM 100 H.2 has R = 127.732 Ω with u = 0.071 Ω, and t is 2.78 at 4 degrees of freedom.
    assert!(
        report.contains("R = 127.73 Ω ± 0.20 Ω (k = 2.78, 95 %)"),
        "{report}"
    );
    assert!(report.contains("seed 1"));
}

#[test]
fn refusals_exit_with_2_and_name_the_cause() {
    let cases = [
        (r#"{"format": 2, "tool": "camera"}"#, "newer"),
        (r#"{"format": 1, "tool": "camera", "pixle": 1}"#, "pixle"),
        (r#"{"format": 1, "tool": "sextant"}"#, "sextant"),
        ("{", "JSON"),
    ];
    for (study, cause) in cases {
        let output = sigmafix(&["run", "-"], study);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
        assert!(
            text(&output.stderr).contains(cause),
            "{}",
            text(&output.stderr)
        );
    }
    assert_eq!(
        sigmafix(&["run", "no-such-file.json"], "").status.code(),
        Some(2)
    );
}

#[test]
fn an_import_can_be_run_and_exported() {
    let bearings = "From;To;Bearing (gon)\nA;Q;50\nB;Q;350\n";
    let study = sigmafix(
        &[
            "import",
            "intersection",
            "-",
            "--into",
            "../../studies/intersection/narrow.json",
        ],
        bearings,
    );
    let table = text(&sigmafix(&["run", "-", "--csv", "points"], &text(&study.stdout)).stdout);
    assert!(
        table.lines().nth(1).unwrap().starts_with("Q,50.00,50.00,"),
        "{table}"
    );
}

#[test]
fn a_doubt_stops_an_import_until_an_option_settles_it() {
    let stations = "id;E;N\nA;1,234;2,000\n";
    let doubted = sigmafix(&["import", "intersection", "-"], stations);
    assert_eq!(doubted.status.code(), Some(2));
    assert!(text(&doubted.stderr).contains("1,234"));

    let settled = sigmafix(
        &["import", "intersection", "-", "--decimal-mark", ","],
        stations,
    );
    assert!(text(&settled.stdout).contains("1.234"));
}
