//! Input that invites a plausible wrong answer: each gets the right one, a warning or a refusal.

use crate::support::*;
use serde_json::{Value, json};

fn formula(text: &str, mut output: Value, inputs: Value) -> Value {
    (output["name"], output["formula"]) = ("y".into(), text.into());
    study("formula", json!({"outputs": [output], "inputs": inputs}))
}

fn input(name: &str, value: &str, u: &str) -> Value {
    json!({"name": name, "value": value, "errors": [normal(u)]})
}

#[test]
fn a_limit_in_celsius_keeps_its_zero_point_whatever_the_result_is_shown_in() {
    for unit in ["", "K", "degC", "degF"] {
        let limited = formula(
            "t",
            json!({"unit": unit, "upper_limit": "20.1 degC"}),
            json!([input("t", "20 degC", "0.1 K")]),
        );
        expect(&solve(&limited), "/outputs/y/conformity", 0.8413, 1e-3);
    }
}

#[test]
fn temperatures_that_are_added_or_scaled_are_not_passed_off_as_celsius() {
    let inputs = json!([
        input("t", "20 degC", "0.1 K"),
        input("c", "0.15 degC", "0.01 K"),
        input("k", "290 K", "0.1 K")
    ]);
    let shown = |text: &str| formula(text, json!({"unit": "degC"}), inputs.clone());
    mentions(refusal(&shown("t + c")), "absolute zero");
    mentions(refusal(&shown("1.002*t")), "absolute zero");
    mentions(&solve(&shown("t - k"))["warnings"], "show it in K");
    expect(
        &solve(&shown("(t + c)/2")),
        "/outputs/y/value",
        273.15 + 10.075,
        1e-9,
    );
}

#[test]
fn conformity_follows_stated_degrees_of_freedom() {
    let doubted = json!([{"name": "x", "value": 10, "errors": [{"distribution": "normal", "u": 1, "dof": 3}]}]);
    // Student's distribution function at 3, for 3 degrees of freedom.
    expect(
        &solve(&formula("x", json!({"upper_limit": 13}), doubted)),
        "/outputs/y/conformity",
        0.97117,
        1e-4,
    );
}

#[test]
fn the_stated_interval_of_a_uniform_error_holds_its_probability_at_any_level() {
    let uniform = json!([{"name": "x", "value": 0, "errors": [{"distribution": "uniform", "half_width": 1}]}]);
    for p in [0.6827, 0.9, 0.99] {
        expect(
            &solve(&with(
                formula("x", json!({}), uniform.clone()),
                "/coverage",
                json!(p),
            )),
            "/outputs/y/expanded",
            p,
            1e-3,
        );
    }
}

#[test]
fn a_percentage_is_a_share_of_any_value_but_another_percentage() {
    for (value, u) in [("50 mg/kg", 2.5e-6), ("50 %", 0.05)] {
        expect(
            &solve(&formula("x", json!({}), json!([input("x", value, "5 %")]))),
            "/outputs/y/u",
            u,
            1e-12,
        );
    }
}

#[test]
fn angles_are_averaged_across_north_only_when_they_are_repeats() {
    let mean = |readings: &str| {
        number(
            &solve(&formula(
                "x",
                json!({}),
                json!([{"name": "x", "readings": readings}]),
            )),
            "/outputs/y/value",
        )
    };
    close(mean("0.5 rad; 2 rad; 4 rad; 3 rad"), 2.375, 1e-12);
    close(
        mean("359°59'58\"; 0°00'04\"").to_degrees() * 3600.0,
        1.0,
        1e-6,
    );
}

#[test]
fn a_bare_angle_in_a_sine_is_pointed_out() {
    mentions(
        &solve(&formula(
            "sin(a)",
            json!({}),
            json!([input("a", "30", "0.01")]),
        ))["warnings"],
        "radians",
    );
}

#[test]
fn a_minor_correlated_input_does_not_set_the_degrees_of_freedom() {
    let minor = json!({"name": "b", "value": 1, "errors": [{"distribution": "normal", "u": 0.01, "dof": 1}]});
    let sum = formula("a + b", json!({}), json!([input("a", "1", "1"), minor]));
    expect(
        &solve(&with(
            sum,
            "/correlations",
            json!([{"between": ["a", "b"], "r": 0.01}]),
        )),
        "/outputs/y/k",
        1.96,
        1e-3,
    );
}

#[test]
fn lines_that_close_exactly_are_still_no_better_than_their_resolution() {
    let line =
        |from: &str, to: &str, reading: f64| json!({"from": from, "to": to, "readings": [reading]});
    let lines = [
        line("A", "B", 40.002),
        line("B", "C", 60.002),
        line("A", "C", 100.002),
        line("C", "A", 100.002),
    ];
    let result = solve(&study(
        "edm",
        json!({"site": "laboratory", "resolution": "1 mm", "lines": lines}),
    ));
    // δ = AC − AB − BC with AC read twice has the cofactor 2.5.
    expect(&result, "/constant/u", 1e-3 * (2.5f64 / 12.0).sqrt(), 1e-9);
    mentions(&result["warnings"], "close better");
}

#[test]
fn a_reference_index_means_the_same_however_it_is_written() {
    for written in ["281.783", "1.000281783", "0.000281783"] {
        let air = json!({
            "temperature": 6.8, "pressure": 960.8, "humidity": 58.6, "wavelength": "850 nm",
            "reference_refractivity": written,
        });
        let lines = json!([{"reference": 1117.86, "readings": [1117.8517]}, {"reference": 10, "readings": [10]}]);
        let result = solve(&study(
            "edm",
            json!({"site": "field", "apply_air": true, "air": air, "lines": lines}),
        ));
        expect(&result, "/lines/0/reduced", 1117.8624, 5e-5);
    }
}

#[test]
fn below_does_not_choose_between_the_sides_of_a_wall() {
    let wall = [[0, 0, 0], [0, 8, 0], [0, 0, 8], [0, 8, 8]]
        .into_iter()
        .enumerate();
    let stations: Vec<_> = wall
        .map(|(at, position)| json!({"id": format!("S{at}"), "position": position}))
        .collect();
    let distances: Vec<_> = (0..4)
        .map(|at| json!({"from": format!("S{at}"), "to": "T", "value": 6}))
        .collect();
    let fields = json!({
        "stations_are": "known", "side": "below", "distance_u": "1 mm", "stations": stations, "distances": distances,
    });
    mentions(
        &solve(&study("multilateration", fields))["warnings"],
        "mirror solution",
    );
}
