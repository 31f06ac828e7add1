//! Input that invites a plausible wrong answer: each gets the right one, a warning or a refusal.

mod notation;

use crate::support::*;
use serde_json::{Value, json};

/// A study whose one result is called y, and has the other fields of `output`.
fn formula(text: &str, mut output: Value, inputs: Value) -> Value {
    output["name"] = "y".into();
    output["formula"] = text.into();
    study("formula", json!({"outputs": [output], "inputs": inputs}))
}

fn input(name: &str, value: &str, u: &str) -> Value {
    json!({"name": name, "value": value, "errors": [normal(u)]})
}

/// A formula of a temperature t, a correction c that was typed in °C, and a temperature k in
/// kelvins.
fn shown_in_celsius(text: &str) -> Value {
    let inputs = json!([
        input("t", "20 degC", "0.1 K"),
        input("c", "0.15 degC", "0.01 K"),
        input("k", "290 K", "0.1 K")
    ]);
    formula(text, json!({"unit": "degC"}), inputs)
}

fn mean_of(readings: &str) -> f64 {
    let inputs = json!([{"name": "x", "readings": readings}]);
    let result = solve(&formula("x", json!({}), inputs));
    number(&result, "/outputs/y/value")
}

#[test]
fn a_limit_in_celsius_keeps_its_zero_point_whatever_the_result_is_shown_in() {
    for unit in ["", "K", "degC", "degF"] {
        let output = json!({"unit": unit, "upper_limit": "20.1 degC"});
        let limited = formula("t", output, json!([input("t", "20 degC", "0.1 K")]));
        expect(&solve(&limited), "/outputs/y/conformity", 0.8413, 1e-3);
    }
}

#[test]
fn temperatures_that_are_added_or_scaled_are_not_passed_off_as_celsius() {
    mentions(refusal(&shown_in_celsius("t + t")), "absolute zero");
    let declared = with(
        shown_in_celsius("t + c"),
        "/inputs/1/taken_as",
        json!("temperature"),
    );
    mentions(refusal(&declared), "absolute zero");
    mentions(refusal(&shown_in_celsius("1.002*t")), "absolute zero");

    let difference = solve(&shown_in_celsius("t - k"));
    mentions(&difference["warnings"], "show it in K");

    let mean = solve(&shown_in_celsius("(t + c)/2"));
    expect(&mean, "/outputs/y/value", 273.15 + 10.075, 1e-9);
}

#[test]
fn conformity_follows_stated_degrees_of_freedom() {
    let doubted = json!({"distribution": "normal", "u": 1, "dof": 3});
    let inputs = json!([{"name": "x", "value": 10, "errors": [doubted]}]);
    let result = solve(&formula("x", json!({"upper_limit": 13}), inputs));

    // Student's distribution function at 3, for 3 degrees of freedom.
    expect(&result, "/outputs/y/conformity", 0.97117, 1e-4);
}

#[test]
fn the_stated_interval_of_a_uniform_error_holds_its_probability_at_any_level() {
    let uniform = json!({"distribution": "uniform", "half_width": 1});
    let inputs = json!([{"name": "x", "value": 0, "errors": [uniform]}]);
    let study = formula("x", json!({}), inputs);

    for coverage in [0.6827, 0.9, 0.99] {
        let result = solve(&with(study.clone(), "/coverage", json!(coverage)));
        expect(&result, "/outputs/y/expanded", coverage, 1e-3);
    }
}

#[test]
fn a_percentage_is_a_share_of_any_value_but_another_percentage() {
    for (value, u) in [("50 mg/kg", 2.5e-6), ("50 %", 0.05)] {
        let result = solve(&formula("x", json!({}), json!([input("x", value, "5 %")])));
        expect(&result, "/outputs/y/u", u, 1e-12);
    }
}

#[test]
fn angles_are_averaged_across_north_only_when_they_are_repeats() {
    close(mean_of("0.5 rad; 2 rad; 4 rad; 3 rad"), 2.375, 1e-12);

    let across_north = mean_of("359°59'58\"; 0°00'04\"");
    close(across_north.to_degrees() * 3600.0, 1.0, 1e-6);
}

#[test]
fn whole_seconds_are_readings_and_no_angle() {
    close(mean_of("10 12 14 s"), 12.0, 1e-12);
}

#[test]
fn a_bare_angle_in_a_sine_is_pointed_out() {
    let study = formula("sin(a)", json!({}), json!([input("a", "30", "0.01")]));
    mentions(&solve(&study)["warnings"], "radians");
}

#[test]
fn a_minor_correlated_input_does_not_set_the_degrees_of_freedom() {
    let doubted = json!({"distribution": "normal", "u": 0.01, "dof": 1});
    let minor = json!({"name": "b", "value": 1, "errors": [doubted]});
    let sum = formula("a + b", json!({}), json!([input("a", "1", "1"), minor]));
    let correlations = json!([{"between": ["a", "b"], "r": 0.01}]);

    let result = solve(&with(sum, "/correlations", correlations));
    expect(&result, "/outputs/y/k", 1.96, 1e-3);
}

#[test]
fn lines_that_close_exactly_are_still_no_better_than_their_resolution() {
    let lines = json!([
        {"from": "A", "to": "B", "readings": [40.002]},
        {"from": "B", "to": "C", "readings": [60.002]},
        {"from": "A", "to": "C", "readings": [100.002]},
        {"from": "C", "to": "A", "readings": [100.002]},
    ]);
    let fields = json!({"site": "laboratory", "resolution": "1 mm", "lines": lines});
    let result = solve(&study("edm", fields));

    // δ = AC − AB − BC with AC read twice has the cofactor 2.5.
    expect(&result, "/constant/u", 1e-3 * (2.5f64 / 12.0).sqrt(), 1e-9);
    mentions(&result["warnings"], "close better");
}

#[test]
fn a_reference_index_means_the_same_however_it_is_written() {
    let lines = json!([
        {"reference": 1117.86, "readings": [1117.8517]},
        {"reference": 10, "readings": [10]},
    ]);

    for written in ["281.783", "1.000281783", "0.000281783"] {
        let air = json!({
            "temperature": 6.8, "pressure": 960.8, "humidity": 58.6, "wavelength": "850 nm",
            "reference_refractivity": written,
        });
        let fields = json!({"site": "field", "apply_air": true, "air": air, "lines": lines});
        let result = solve(&study("edm", fields));
        expect(&result, "/lines/0/reduced", 1117.8624, 5e-5);
    }
}

#[test]
fn below_does_not_choose_between_the_sides_of_a_wall() {
    let wall = [[0, 0, 0], [0, 8, 0], [0, 0, 8], [0, 8, 8]];
    let mut stations = Vec::new();
    let mut distances = Vec::new();
    for (index, position) in wall.iter().enumerate() {
        let id = format!("S{index}");
        stations.push(json!({"id": id, "position": position}));
        distances.push(json!({"from": id, "to": "T", "value": 6}));
    }

    let fields = json!({
        "stations_are": "known", "side": "below", "distance_u": "1 mm",
        "stations": stations, "distances": distances,
    });
    let result = solve(&study("multilateration", fields));
    mentions(&result["warnings"], "mirror solution");
}
