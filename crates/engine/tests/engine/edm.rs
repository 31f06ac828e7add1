use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::report::View;
use std::f64::consts::TAU;

fn line(from: &str, to: &str, reading: f64) -> Value {
    json!({"from": from, "to": to, "readings": [reading]})
}

fn baseline(lines: &[Value]) -> Value {
    study("edm", json!({"site": "laboratory", "lines": lines}))
}

/// Twelve lines, each with the `correction` for its distance and a micrometre of noise.
fn with_references(correction: impl Fn(f64) -> f64) -> Value {
    let mut lines = Vec::new();
    for index in 0..12u32 {
        let reading = 10.0 + 61.3 * f64::from(index);
        let noise = if index.is_multiple_of(2) { 1e-6 } else { -1e-6 };
        lines.push(json!({
            "reference": reading + correction(reading) + noise,
            "readings": [reading - 1e-4, reading + 1e-4],
        }));
    }

    let fields = json!({
        "site": "laboratory",
        "resolution": "0.1 mm",
        "reference_error": normal("0.5 mm"),
        "lines": lines,
    });
    study("edm", fields)
}

#[test]
fn three_pillars_give_the_constant_and_admit_that_nothing_checks_it() {
    let study = baseline(&[
        line("A", "B", 40.0231),
        line("B", "C", 60.0231),
        line("A", "C", 100.0231),
    ]);

    let result = solve(&study);
    expect(&result, "/constant/value", -0.0231, 1e-10);
    assert!(result["constant"]["u"].is_null());

    let report = session(&study).report(&View::whole()).to_text();
    mentions(report, "Add −23.10 mm to each reading");

    let with_sigma = solve(&with(study, "/tests/sigma", json!("1 mm")));
    expect(&with_sigma, "/constant/u", 3f64.sqrt() * 1e-3, 1e-12);
}

#[test]
fn the_order_of_pillars_comes_from_the_distances_and_not_from_their_names() {
    let result = solve(&baseline(&[
        line("9", "1", 30.002),
        line("1", "11B", 45.002),
        line("11B", "2", 20.002),
        line("2", "9", 95.002),
    ]));
    expect(&result, "/constant/value", -0.002, 1e-10);
}

#[test]
fn seven_pillars_have_14_degrees_of_freedom_and_the_three_tests() {
    let result = solve(&example("edm/no-reference"));
    assert_eq!(result["fit"]["dof"], 14);
    expect(&result, "/fit/cofactor", 0.2, 1e-12);

    let chi_square_limit = 1e-3 * (23.6848f64 / 14.0).sqrt();
    expect(&result, "/tests/precision/high", chi_square_limit, 1e-8);

    let fisher_limit = 0.7e-3 * 2.9786f64.sqrt();
    expect(&result, "/tests/population/high", fisher_limit, 1e-8);

    let student_limit = 2.144_787 * number(&result, "/fit/s") * 0.2f64.sqrt();
    expect(&result, "/tests/constant/high", student_limit, 1e-9);
}

#[test]
fn lines_that_cannot_determine_the_constant_are_refused() {
    let from_one_pillar = baseline(&[
        line("A", "B", 40.0),
        line("A", "C", 100.0),
        line("A", "D", 150.0),
    ]);
    mentions(refusal(&from_one_pillar), "cannot determine the constant");

    // As many of its lines run forwards as backwards.
    let closed_loop = baseline(&[
        line("A", "C", 100.0),
        line("B", "C", 60.0),
        line("B", "D", 110.0),
        line("A", "D", 150.0),
    ]);
    mentions(refusal(&closed_loop), "cannot determine the constant");
}

#[test]
fn constant_scale_and_cyclic_terms_are_recovered_and_tested() {
    let study =
        with_references(|distance| 2e-3 + 3e-6 * distance + 4e-4 * (TAU * distance / 10.0).sin());
    let study = with(study, "/unit_length", json!(10));
    let study = with(study, "/cyclic_order", json!(1));

    let result = solve(&study);
    expect(&result, "/fit/constant/value", 2e-3, 2e-6);
    expect(&result, "/fit/scale/value", 3e-6, 5e-9);
    expect(&result, "/fit/sine_1/value", 4e-4, 2e-6);
    assert_eq!(result["fit"]["sine_1"]["significant"], true);
    assert_eq!(result["fit"]["cosine_1"]["significant"], false);
    mentions(&result["warnings"], "3.0 ppm");
}

#[test]
fn air_and_slope_reductions_match_their_check_values() {
    let fields = json!({
        "site": "field",
        "apply_air": true,
        "apply_slope": true,
        "air": {
            "wavelength": "850 nm",
            "reference_refractivity": 281.783,
            "temperature": 6.8,
            "pressure": 960.8,
            "humidity": 58.6,
        },
        "lines": [
            {"reference": 1117.86, "readings": [1117.8517], "height_difference": 0},
            {"reference": 12, "readings": [13], "height_difference": 5, "temperature": 20},
        ],
    });
    let result = solve(&study("edm", fields));
    expect(&result, "/lines/0/reduced", 1117.8624, 5e-5);

    let slope_distance = 13.0 + number(&result, "/lines/1/air");
    let horizontal = (slope_distance.powi(2) - 25.0).sqrt();
    expect(&result, "/lines/1/reduced", horizontal, 1e-12);
    mentions(&result["warnings"], "the error of the reference");
}

#[test]
fn one_row_a_reading_is_the_same_as_one_row_a_line() {
    let by_line = without_trials(example("edm/laboratory"));

    let mut rows = Vec::new();
    for line in by_line["lines"].as_array().unwrap() {
        for reading in numbers(&line["readings"]) {
            rows.push(json!({"reference": line["reference"], "readings": reading}));
        }
    }
    let by_reading = with(by_line.clone(), "/lines", rows.into());

    assert_eq!(solve(&by_reading), solve(&by_line));
}

#[test]
fn more_lines_than_the_limit_are_refused() {
    let lines: Vec<Value> = (1..=2001)
        .map(|metres| json!({"reference": metres, "readings": metres}))
        .collect();
    let refusal = refusal(&baseline(&lines));
    mentions(refusal, "row 2001: A calibration may have 2 000 lines.");
}

#[test]
fn the_decision_follows_its_rule() {
    let simple = with(with_references(|_| 1.5e-3), "/specification", json!("2 mm"));
    assert_eq!(solve(&simple)["conforms"], true);

    let guarded = with(simple, "/decision_rule", json!("guarded"));
    assert_eq!(solve(&guarded)["conforms"], false);
}

#[test]
fn a_stray_reading_is_flagged() {
    let study = without_trials(example("edm/field"));
    let result = solve(&with(study, "/lines/0/readings/3", json!(24.012)));
    assert_eq!(result["lines"][0]["suspect_reading"], 3);
}

#[test]
fn the_three_documents_name_the_instrument_and_claim_no_accreditation() {
    let session = session(&example("edm/field"));
    for (id, telling_words) in [
        ("record", "24.0012"),
        ("protocol", "Budget of Line 6"),
        ("certificate", "Decision rule"),
    ] {
        let text = session.document(id, &View::default()).to_text();
        mentions(&text, "Simulated total station");
        mentions(&text, "no accreditation");
        mentions(&text, telling_words);
    }
}

/// What an errorless instrument reads on sloping lines, through air that adds `air_share`.
fn perfect_instrument(rises: [f64; 6], air_share: f64) -> Value {
    let mut lines = Vec::new();
    for (reference, rise) in [24.0f64, 96.0, 150.0, 480.0, 984.0, 1528.0]
        .into_iter()
        .zip(rises)
    {
        let reading = (reference.hypot(rise) * (1.0 + air_share) * 1e4).round() / 1e4;
        lines.push(json!({"reference": reference, "readings": reading, "height_difference": rise}));
    }
    study(
        "edm",
        json!({"site": "field", "specification": "2 mm + 2 ppm", "lines": lines}),
    )
}

fn says_everywhere(study: &Value, cause: &str) {
    let session = session(study);
    assert_eq!(session.result()["conforms"], false);
    mentions(&session.result()["warnings"], cause);
    mentions(
        session.report(&View::whole()).to_text(),
        "may not be the cause",
    );
    for id in ["record", "protocol", "certificate"] {
        mentions(session.document(id, &View::default()).to_text(), cause);
    }
}

#[test]
fn a_perfect_instrument_is_told_which_reduction_fails_it() {
    let sloping = perfect_instrument([0.6, 1.0, 1.5, 2.0, 3.0, 3.0], 0.0);
    says_everywhere(&sloping, "horizontal");
    mentions(&solve(&sloping)["warnings"], "by up to 7.5 mm");
    says_everywhere(
        &with(sloping.clone(), "/site", json!("laboratory")),
        "horizontal",
    );
    says_everywhere(&perfect_instrument([0.0; 6], -15e-6), "air correction");

    let mut unlevelled = sloping.clone();
    for line in unlevelled["lines"].as_array_mut().unwrap() {
        line["height_difference"] = Value::Null;
    }
    says_everywhere(&unlevelled, "horizontal");

    let reduced = solve(&with(sloping, "/apply_slope", json!(true)));
    assert_eq!(reduced["conforms"], true);
    assert!(!reduced["warnings"].to_string().contains("horizontal"));
}

#[test]
fn a_constant_that_fails_on_level_lines_is_not_excused() {
    let study = with(with_references(|_| 5e-3), "/specification", json!("2 mm"));
    let report = session(&study).report(&View::whole()).to_text();
    mentions(&report, "Fail");
    assert!(!report.contains("may not be the cause"));
}

#[test]
fn a_row_that_is_left_out_does_not_make_the_others_need_a_reference() {
    let result = solve(&baseline(&[
        line("A", "B", 40.0231),
        line("B", "C", 60.0231),
        line("A", "C", 100.0231),
        json!({"reference": 40, "readings": 40.02, "left_out": true}),
    ]));
    expect(&result, "/constant/value", -0.0231, 1e-10);
}

#[test]
fn every_row_of_a_line_counts_in_its_budget() {
    let fields = json!({
        "site": "field",
        "air": {"pressure": 1000, "pressure_error": "3 hPa", "temperature_error": 0,
                "refraction_constant": 80, "temperature": 20},
        "lines": [
            {"reference": 1000, "readings": 1000, "temperature": -23.15},
            {"reference": 1000, "readings": 1000, "temperature": 26.85, "height_difference": 1},
            {"reference": 500, "readings": 500},
        ],
    });
    let weather = 1e-3 * 80.0 * 3.0 * (1.0 / 250.0 + 1.0 / 300.0) / 2.0;
    let slope = 1000.0 - (1e6f64 - 1.0).sqrt();
    let result = solve(&study("edm", fields));
    expect(
        &result,
        "/lines/0/correction/u",
        slope.hypot(weather),
        1e-10,
    );
}
