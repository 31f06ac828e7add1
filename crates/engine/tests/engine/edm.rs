use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::report::View;

fn baseline(lines: &[(&str, &str, f64)]) -> Value {
    study(
        "edm",
        json!({
            "site": "laboratory",
            "lines": lines.iter().map(|(from, to, reading)| json!({"from": from, "to": to, "readings": [reading]})).collect::<Value>(),
        }),
    )
}

fn with_references(correction: impl Fn(f64) -> f64) -> Value {
    let line = |at: u32| {
        let (reading, noise) = (
            10.0 + 61.3 * f64::from(at),
            if at.is_multiple_of(2) { 1e-6 } else { -1e-6 },
        );
        json!({"reference": reading + correction(reading) + noise, "readings": [reading - 1e-4, reading + 1e-4]})
    };
    study(
        "edm",
        json!({
            "site": "laboratory", "resolution": "0.1 mm", "reference_error": normal("0.5 mm"),
            "lines": (0..12).map(line).collect::<Value>(),
        }),
    )
}

#[test]
fn three_pillars_give_the_constant_and_admit_that_nothing_checks_it() {
    let study = baseline(&[
        ("A", "B", 40.0231),
        ("B", "C", 60.0231),
        ("A", "C", 100.0231),
    ]);
    let result = solve(&study);
    expect(&result, "/constant/value", -0.0231, 1e-10);
    assert!(result["constant"]["u"].is_null());
    mentions(
        session(&study).report(&View::whole()).to_text(),
        "Add −23.10 mm to each reading",
    );
    expect(
        &solve(&with(study, "/tests/sigma", json!("1 mm"))),
        "/constant/u",
        3f64.sqrt() * 1e-3,
        1e-12,
    );
}

#[test]
fn the_order_of_pillars_comes_from_the_distances_and_not_from_their_names() {
    let result = solve(&baseline(&[
        ("9", "1", 30.002),
        ("1", "11B", 45.002),
        ("11B", "2", 20.002),
        ("2", "9", 95.002),
    ]));
    expect(&result, "/constant/value", -0.002, 1e-10);
}

#[test]
fn seven_pillars_have_14_degrees_of_freedom_and_the_three_tests() {
    let result = solve(&example("edm/no-reference"));
    let s = number(&result, "/fit/s");
    assert_eq!(result["fit"]["dof"], 14);
    expect(&result, "/fit/cofactor", 0.2, 1e-12);
    expect(
        &result,
        "/tests/precision/high",
        1e-3 * (23.6848f64 / 14.0).sqrt(),
        1e-8,
    );
    expect(
        &result,
        "/tests/population/high",
        0.7e-3 * 2.9786f64.sqrt(),
        1e-8,
    );
    expect(
        &result,
        "/tests/constant/high",
        2.144_787 * s * 0.2f64.sqrt(),
        1e-9,
    );
}

#[test]
fn lines_that_cannot_determine_the_constant_are_refused() {
    mentions(
        refusal(&baseline(&[
            ("A", "B", 40.0),
            ("A", "C", 100.0),
            ("A", "D", 150.0),
        ])),
        "cannot determine the constant",
    );
    // A closed loop in which as many lines run forwards as backwards.
    mentions(
        refusal(&baseline(&[
            ("A", "C", 100.0),
            ("B", "C", 60.0),
            ("B", "D", 110.0),
            ("A", "D", 150.0),
        ])),
        "cannot determine the constant",
    );
}

#[test]
fn constant_scale_and_cyclic_terms_are_recovered_and_tested() {
    let study = with_references(|distance| {
        2e-3 + 3e-6 * distance + 4e-4 * (std::f64::consts::TAU * distance / 10.0).sin()
    });
    let result = solve(&with(
        with(study, "/unit_length", json!(10)),
        "/cyclic_order",
        json!(1),
    ));
    expect(&result, "/fit/constant/value", 2e-3, 2e-6);
    expect(&result, "/fit/scale/value", 3e-6, 5e-9);
    expect(&result, "/fit/sine_1/value", 4e-4, 2e-6);
    assert_eq!(
        (
            &result["fit"]["sine_1"]["significant"],
            &result["fit"]["cosine_1"]["significant"]
        ),
        (&json!(true), &json!(false))
    );
    mentions(&result["warnings"], "3.0 ppm");
}

#[test]
fn air_and_slope_reductions_match_their_check_values() {
    let air = json!({
        "wavelength": "850 nm", "reference_refractivity": 281.783, "temperature": 6.8, "pressure": 960.8,
        "humidity": 58.6,
    });
    let lines = json!([{"reference": 1117.86, "readings": [1117.8517], "height_difference": 0}, {"reference": 12, "readings": [13], "height_difference": 5, "temperature": 20}]);
    let result = solve(&study(
        "edm",
        json!({"site": "field", "apply_air": true, "apply_slope": true, "air": air, "lines": lines}),
    ));
    expect(&result, "/lines/0/reduced", 1117.8624, 5e-5);
    expect(
        &result,
        "/lines/1/reduced",
        ((13.0 + number(&result, "/lines/1/air")).powi(2) - 25.0).sqrt(),
        1e-12,
    );
    mentions(&result["warnings"], "the error of the reference");
}

#[test]
fn one_row_a_reading_is_the_same_as_one_row_a_line() {
    let by_line = without_trials(example("edm/laboratory"));
    let rows = by_line["lines"].as_array().unwrap().iter();
    let rows: Value = rows
        .flat_map(|line| {
            numbers(&line["readings"])
                .into_iter()
                .map(|reading| json!({"reference": line["reference"], "readings": reading}))
        })
        .collect();
    assert_eq!(
        solve(&with(by_line.clone(), "/lines", rows)),
        solve(&by_line)
    );
}

#[test]
fn the_decision_follows_its_rule_and_a_stray_reading_is_flagged() {
    let study = with(with_references(|_| 1.5e-3), "/specification", json!("2 mm"));
    assert_eq!(solve(&study)["conforms"], true);
    assert_eq!(
        solve(&with(study, "/decision_rule", json!("guarded")))["conforms"],
        false
    );
    assert_eq!(
        solve(&with(
            without_trials(example("edm/field")),
            "/lines/0/readings/3",
            json!(24.012)
        ))["lines"][0]["suspect_reading"],
        3
    );
}

#[test]
fn the_three_documents_name_the_instrument_and_claim_no_accreditation() {
    let session = session(&example("edm/field"));
    for (id, own) in [
        ("record", "24.0012"),
        ("protocol", "Budget of Line 6"),
        ("certificate", "Decision rule"),
    ] {
        let text = session.document(id, &View::default()).to_text();
        ["Simulated total station", "no accreditation", own]
            .into_iter()
            .for_each(|words| mentions(&text, words));
    }
}
