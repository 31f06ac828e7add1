//! Temperatures, revolutions, levels, shares and bare angles in formulas.

use super::formula;
use crate::support::*;
use proptest::prelude::*;
use serde_json::{Value, json};
use sigmafix_engine::report::View;
use std::f64::consts::{PI, TAU};

/// A study of `text`, shown in `unit`. The `inputs` are written as in "a = 1 ± 0.1; b = 2".
fn typed(text: &str, unit: &str, inputs: &str) -> Value {
    let mut rows = Vec::new();
    for (name, value) in inputs.split("; ").filter_map(|row| row.split_once(" = ")) {
        rows.push(json!({"name": name, "value": value}));
    }
    formula(text, json!({"unit": unit}), rows.into())
}

fn headline(study: &Value) -> String {
    session(study).report(&View::default()).to_text()
}

#[test]
fn what_is_written_plainly_is_computed_with_no_warning() {
    for (text, unit, inputs, value) in [
        ("t + c", "°C", "t = 20.0(1) °C; c = 0.15(1) °C", 293.3),
        (
            "a - b + c + e",
            "°C",
            "a = 21(1) °C; b = 20(1) °C; c = 1(1) °C; e = 0(1) °C",
            2.0,
        ),
        ("t - corr", "", "t = 68.0(1) °F; corr = 1.8(1) °F", 292.15),
        ("T + c", "", "T = 293.0(1) K; c = 0.15(1) °C", 293.15),
        ("c*ΔT", "J", "c = 4.0(1) J/K; ΔT = 25.0(1) °C", 100.0),
        (
            "(t1 - t2)*g",
            "°C",
            "t1 = 23.0(1) °C; t2 = 20.0(1) °C; g = 2.00(1)",
            6.0,
        ),
        ("R", "", "R = 4.7 ± 5 % kΩ", 4700.0),
        ("r*V", "", "r = 2.70(1) g/cc; V = 10.0(1) mL", 0.027),
        ("c", "", "c = 4.18(1) J/g°C", 4180.0),
        ("c", "J/(kg K)", "c = 385(1) Jkg-1K-1", 385.0),
        ("c", "", "c = 80(1) mg/100 mL", 0.8),
        ("t - t0", "°C", "t = 20.0(1) °C; t0 = 0.0(1) °C", 20.0),
        ("t - 20°C", "", "t = 23.0(1) deg C", 3.0),
        ("n/(2*pi)", "Hz", "n = 3000(1) rpm", 50.0),
        ("2 pi f", "rad/s", "f = 50.0(1) Hz", 50.0 * TAU),
        ("v/r", "rpm", "v = 6.00(1) m/s; r = 2.000(1) m", 3.0),
        ("M n", "kW", "M = 10.0(1) Nm; n = 60.0(1) rpm", 10.0 * TAU),
        ("10^(L/20)", "", "L = 40.00(1) dB", 100.0),
        ("20 log10(x) + G", "dB", "x = 10.00(1); G = 3.0(1) dB", 23.0),
        ("sin(A*pi/180)", "", "A = 30.0(1)", 0.5),
        ("sin(k*A)", "", "k = 2.000(1); A = 15.0(1) deg", 0.5),
        ("sin(arcsin(x)/2)", "", "x = 0.6000(1)", 0.1f64.sqrt()),
        ("y = x⁻¹(x + 1)(x - 1)", "", "x = 2.000(1)", 1.5),
        ("mod(A, 360°)", "deg", "A = -90.0(1) deg", 1.5 * PI),
        ("mod(x, -3)", "", "x = 7.00(1)", -2.0),
        ("d/t", "", "d = 400.0(1) m; t = 1:02.5 min ± 0.1 s", 6.4),
    ] {
        let result = solve(&typed(text, unit, inputs));
        assert_eq!(result["warnings"], json!([]), "{text}");
        expect(&result, "/outputs/y/value", value, 1e-9);
    }
}

#[test]
fn each_doubt_is_named() {
    for (text, unit, inputs, words) in [
        (
            "t - d",
            "",
            "t = 20.3(1) °C; d = 0.1(1) °C",
            "taken as a difference",
        ),
        (
            "t - k",
            "",
            "t = 20.3(1) °C; k = 0.1(1) °C",
            "could be a correction",
        ),
        (
            "t - t_corr",
            "",
            "t = 20.0(1) °C; t_corr = 2.0(1) °C",
            "could be a correction",
        ),
        (
            "t - corr",
            "",
            "t = 800.0(1) °C; corr = 4.0(1) °C",
            "could be a correction",
        ),
        (
            "a*θ",
            "",
            "a = 2.0(1) 1/K; θ = -0.1(4) °C",
            "“Taken as” for θ",
        ),
        ("asin(x)*180/pi", "deg", "x = 0.50(1)", "twice"),
        ("100*a/b", "%", "a = 1.0(1) V; b = 10.0(1) V", "twice"),
        ("a", "", "a = 11.5 ppm/K ± 1 ppm", "write it in ppm/K"),
        ("q", "", "q = 5.0(1) cc/min", "mL"),
        ("η", "", "η = 0.0010(1) kg/ms", "Pa s"),
        ("t + 273.15[K]", "", "t = 20.3(1) °C", "already"),
        ("T", "", "T = 20.3(1) C", "coulombs"),
        ("n", "Hz", "n = 3000(1) rpm", "divide by 2*pi"),
        ("w", "1/min", "w = 360(1) °/s", "divide by 2*pi"),
        ("1/T", "rpm", "T = 2.00(1) s", "multiply by 2*pi"),
        ("1/n", "", "n = 3000(1) rpm", "one radian"),
        (
            "2*pi*n*M",
            "W",
            "M = 10.0(1) Nm; n = 60.0(1) rpm",
            "already",
        ),
        ("sin(A*pi/180)", "", "A = 30.0(1) deg", "already"),
        ("x*sin(30)", "", "x = 1.0(1)", "radians"),
        ("cos(90 - A)", "", "A = 30.0(1) deg", "radians"),
        (
            "sin(A + D)",
            "",
            "A = 30.0(1) deg; D = 2.0(1)",
            "D has no unit",
        ),
        ("mod(A, 360)", "deg", "A = 400.0(1) deg", "radians"),
        ("2*d", "", "d = 0.5\" ± 0.01\"", "angle"),
        ("T + c", "", "T = 293.0(1) K; c = 15.0(1) °C", "difference"),
        ("T - c", "", "T = 293.0(1) K; c = 0.15(1) °C", "correction"),
        ("2*t", "", "t = 1m 2.5s", "angle"),
        ("v", "", "v = 3.0(1) ms⁻¹", "m/s"),
        ("k", "", "k = 0.60(1) W/mK", "millikelvin"),
        ("c", "", "c = 4186(1) J/kg K", "brackets"),
        ("h", "", "h = 45 ± 2 %", "brackets"),
        ("e", "", "e = 500 µm/m ± 2 ppm", "not as a share"),
        ("e", "", "e = 1e-6 ± 2 ppm", "a share of its value"),
        ("U", "", "U = 0 mV ± 2 ppm", "zero too"),
    ] {
        mentions(&solve(&typed(text, unit, inputs))["warnings"], words);
    }
}

#[test]
fn what_has_two_meanings_is_refused() {
    for (text, unit, inputs, words) in [
        ("1/2x", "", "x = 1", "both ways"),
        ("sin x", "", "x = 1", "sin(…)"),
        ("search(x)", "", "x = 1", "“search”"),
        ("a - b", "", "a = 1 dBm; b = 1 dBW", "references"),
        ("a", "dBW", "a = 1 dBm", "not converted"),
        ("a", "dB", "a = 100", "cannot be shown"),
        ("a", "", "a = 10 dB ± 1 %", "share of a level"),
    ] {
        mentions(refusal(&typed(text, unit, inputs)), words);
    }
}

#[test]
fn a_result_is_shown_as_what_it_is() {
    for (text, unit, inputs, shown) in [
        (
            "a - b",
            "°C",
            "a = 573.15(50) K; b = 293.15 K",
            "y = 280.00 °C",
        ),
        (
            "T + δt",
            "°C",
            "T = 293.15(10) K; δt = 1 °C",
            "y = 21.00 °C",
        ),
        ("P + G", "", "P = -10.0(1) dBm; G = 3 dB", "y = −7.00 dBm"),
        ("P - Q", "", "P = -10.0(1) dBm; Q = -13 dBm", "y = 3.00 dB "),
        ("n", "", "n = 60.0(1) rpm", "y = 6.283 rad/s"),
        ("2*A", "", "A = 60.0(1) Bq", "y = 120.00 Bq"),
    ] {
        mentions(headline(&typed(text, unit, inputs)), shown);
    }
}

#[test]
fn the_report_says_how_each_input_was_understood_and_the_switch_decides() {
    let study = typed("t - k", "", "t = 20.3(1) °C; k = 0.10(5) °C");
    for (choice, value, kind) in [
        ("temperature", 20.2, "a temperature (273.25 K)"),
        ("difference", 293.35, "a temperature difference"),
    ] {
        let solved = session(&with(study.clone(), "/inputs/1/taken_as", json!(choice)));
        expect(&solved.result(), "/outputs/y/value", value, 1e-9);
        assert!(solved.warnings().is_empty());

        let line = format!("0.1 °C, {kind}; standard uncertainty 0.050 °C");
        assert_eq!(solved.report(&View::default()).understood[1].value, line);
        mentions(solved.document("report", &View::default()).to_text(), &line);
    }
}

#[test]
fn a_sweep_keeps_shares_and_relative_corrections_apart() {
    let sweep = json!({"input": "x", "from": 0, "to": 4});
    for (inputs, first, last) in [("x = 0 ± 2 ppm", 2e-6, 2e-6), ("x = 1 ± 2 ppm", 0.0, 8e-6)] {
        let result = solve(&with(typed("x", "", inputs), "/sweep", sweep.clone()));
        expect(&result, "/outputs/y/sweep/0/u", first, 1e-18);
        expect(&result, "/outputs/y/sweep/40/u", last, 1e-18);
    }
}

#[test]
fn equal_readings_ask_for_a_resolution_until_they_have_one() {
    let inputs = json!([{"name": "x", "readings": "0.1 0.1 0.1 V", "errors": [normal("1 mV")]}]);
    let study = formula("x", json!({}), inputs);
    mentions(&solve(&study)["warnings"], "resolution");

    let step = json!({"distribution": "resolution", "step": "0.1 V"});
    let result = solve(&with(study, "/inputs/0/errors/1", step));
    assert_eq!(result["warnings"], json!([]));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn corrections_in_celsius_give_what_they_give_in_kelvins_or_a_warning(
        name in "δt|dT|d|corr|k|t2",
        text in prop::sample::select(vec!["t + @", "t - @", "t - s + @", "s/(t - @)", "t - s - @"]),
        correction in -2.0..2.0f64,
    ) {
        let text = text.replace('@', &name);
        let [in_celsius, in_kelvins] = ["°C", "K"].map(|unit| {
            let last = format!("{name} = {correction} ± 0.001 {unit}");
            solve(&typed(&text, "", &format!("t = 25.0(1) °C; s = 20.0(1) °C; {last}")))
        });

        let value = "/outputs/y/value";
        let agree = (number(&in_celsius, value) - number(&in_kelvins, value)).abs() < 1e-9;
        prop_assert!(agree || in_celsius["warnings"].to_string().contains("correction"));
    }

    #[test]
    fn a_remainder_and_its_slopes_follow_the_definition(a in -50.0..50.0f64, b in 0.5..9.0f64) {
        let inputs = format!("a = {a} ± 1e-9; b = {b} ± 1e-9");
        let result = solve(&typed("mod(a, b)", "", &inputs));

        let whole = (a / b).floor();
        expect(&result, "/outputs/y/value", a - whole * b, 1e-12);
        expect(&result, "/outputs/y/u", 1e-9 * whole.hypot(1.0), 1e-15);
    }
}

#[test]
fn units_that_do_not_fit_are_traced_to_one_that_can_be_misread() {
    mentions(
        refusal(&typed("v", "m/s", "v = 3.0(1) ms-1")),
        "For a speed write m/s",
    );
    mentions(
        refusal(&typed("a + b", "", "a = 2.0(1) cc; b = 1.0(1) mL")),
        "read as an angle",
    );

    let lap = json!([{"name": "t", "value": "1:02.5", "errors": [normal("0.1 s")]}]);
    mentions(
        refusal(&formula("t", json!({}), lap)),
        "For a time write 1:02.5 min",
    );
}

#[test]
fn a_blunder_among_readings_is_named_and_kept() {
    let readings = json!([{"name": "a", "readings": "10.01 10.02 10.00 100.1 9.99 V"}]);
    let result = solve(&formula("a", json!({}), readings));
    expect(&result, "/outputs/y/value", 140.12 / 5.0, 1e-12);
    mentions(&result["warnings"], "a: Reading 4 stands far apart");

    let about_north = json!([{"name": "a", "readings": "359.8°; 359.9°; 0.1°; 359.7°; 359.9°"}]);
    assert_eq!(
        solve(&formula("a", json!({}), about_north))["warnings"],
        json!([])
    );
}

#[test]
fn limits_that_an_angle_misses_by_a_whole_turn_are_doubted() {
    let inputs = json!([
        {"name": "a", "value": "1.0(1) deg"},
        {"name": "b", "value": "359.0(1) deg"},
    ]);
    let limits = json!({"lower_limit": "-5 deg", "upper_limit": "5 deg"});

    let plain = solve(&formula("a - b", limits.clone(), inputs.clone()));
    expect(&plain, "/outputs/y/conformity", 0.0, 1e-6);
    mentions(&plain["warnings"], "mod(…, 360°)");

    let direction = solve(&formula("mod(a - b, 360°)", limits, inputs));
    expect(&direction, "/outputs/y/conformity", 1.0, 1e-6);
    assert_eq!(direction["warnings"], json!([]));
}

#[test]
fn a_share_is_told_from_an_amount() {
    for (input, u) in [
        ("x = 0.5 % ± 2 % of reading", 1e-4),
        ("x = 40 %RH ± (1.5 %RH + 1 % of the measured value)", 0.019),
        ("x = 400 ppm ± 5000 ppm rdg", 2e-6),
        ("x = 4.7 ± 5 % kΩ", 235.0),
        ("x = (100 ± 5 %) Ω", 5.0),
        ("x = 0 µV/V ± 2 ppm", 2e-6),
        ("x = 0 mV/V ± 2 ppm", 2e-6),
    ] {
        expect(&solve(&typed("x", "", input)), "/outputs/y/u", u, 1e-12 * u);
    }
}

#[test]
fn a_temperature_that_is_declared_one_may_enter_a_product() {
    let study = typed("2[J/K]*T_corrected", "", "T_corrected = 2.5(1) °C");
    expect(&solve(&study), "/outputs/y/value", 2.0 * 275.65, 1e-9);
    mentions(&solve(&study)["warnings"], "absolute zero");

    let declared = with(study, "/inputs/0/taken_as", json!("temperature"));
    assert_eq!(solve(&declared)["warnings"], json!([]));
}

#[test]
fn a_correction_is_found_at_the_ice_point() {
    let study = typed(
        "tx - (ts + c)",
        "°C",
        "tx = 0.3(1) °C; ts = 0.1(1) °C; c = 0.02(1) °C",
    );
    expect(&solve(&study), "/outputs/y/value", 0.18, 1e-9);
}

#[test]
fn a_pooled_deviation_beside_readings_is_doubted() {
    let pooled = json!({"distribution": "readings", "sd": 0.01, "count": 3, "dof": 20});
    let inputs = json!([{"name": "x", "readings": [5.01, 5.03, 5.02], "errors": [pooled]}]);
    mentions(
        &solve(&formula("x", json!({}), inputs))["warnings"],
        "counts twice",
    );
}
