//! Fitted lines and polynomials in the formula tool.

use crate::support::*;
use nalgebra::{DMatrix, DVector};
use serde_json::{Value, json};
use sigmafix_engine::report::View;
use sigmafix_kernels::random::Stream;

fn fitted(formula: &str, coefficients: &str, points: Value) -> Value {
    let fields = json!({
        "outputs": [{"name": "result", "formula": formula}],
        "fits": [{"coefficients": coefficients, "points": points}],
    });
    study("formula", fields)
}

fn points(pairs: &[[f64; 2]]) -> Value {
    pairs.iter().map(|[x, y]| json!({"x": x, "y": y})).collect()
}

#[test]
fn the_thermometer_of_jcgm_100_h3_is_reproduced() {
    let result = solve(&with(
        example("formula/thermometer"),
        "/monte_carlo/trials",
        json!(200_000),
    ));
    expect(&result, "/fits/0/coefficients/y1/value", -0.1712, 5e-5);
    expect(&result, "/fits/0/coefficients/y1/u", 0.0029, 5e-5);
    expect(&result, "/fits/0/coefficients/y2/value", 0.00218, 5e-6);
    expect(&result, "/fits/0/coefficients/y2/u", 0.00067, 5e-6);
    expect(&result, "/fits/0/correlation/0/1", -0.930, 5e-4);
    expect(&result, "/fits/0/s", 0.0035, 5e-5);
    expect(&result, "/outputs/b/value", -0.1494, 5e-5);
    expect(&result, "/outputs/b/u", 0.0041, 5e-5);
    expect(&result, "/outputs/b/dof", 9.0, 1e-9);
    assert_eq!(result["warnings"], json!([]));

    // Student's t with 9 degrees has 95 % within ±2.262.
    let u = number(&result, "/outputs/b/u");
    let high = number(&result, "/outputs/b/intervals/monte_carlo/high");
    close(
        (high - number(&result, "/outputs/b/value")) / u,
        2.262,
        0.03,
    );
}

/// The value at `x` and its uncertainty, by a singular value decomposition about `x` itself.
fn predicted(rows: &[[f64; 3]], terms: usize, x: f64, span: f64) -> [f64; 2] {
    let design = DMatrix::from_fn(rows.len(), terms, |row, power| {
        let [own_x, _, u] = rows[row];
        ((own_x - x) / span).powi(power as i32) / u
    });
    let sides = DVector::from_iterator(rows.len(), rows.iter().map(|[_, y, u]| y / u));
    let inverse = design.pseudo_inverse(0.0).unwrap();
    [(&inverse * sides)[0], inverse.row(0).norm()]
}

#[test]
fn a_weighted_polynomial_predicts_as_an_independent_fit_does_or_is_refused() {
    let mut refused = 0;
    for seed in 0..200 {
        let mut stream = Stream::new(seed, 0);
        let terms = 2 + stream.below(3);
        let span = 10f64.powf(6.0 * stream.uniform() - 3.0);
        let start = span * 10f64.powf(4.0 * stream.uniform() - 1.0);

        let mut rows = Vec::new();
        for step in 0..12 {
            let u = 10f64.powf(2.0 * stream.uniform() - 3.0);
            rows.push([
                start + span * f64::from(step) / 11.0,
                5.0 + u * stream.normal(),
                u,
            ]);
        }
        let x = start + span * stream.uniform();

        let names = &["a", "b", "c", "d"][..terms];
        let summands: Vec<String> = (0..terms)
            .map(|power| format!("{}*{x:e}^{power}", names[power]))
            .collect();
        let points = rows
            .iter()
            .map(|[x, y, u]| json!({"x": x, "y": y, "u": u}))
            .collect();
        let study = fitted(&summands.join(" + "), &names.join("; "), points);

        match sigmafix_engine::session::Session::new(study) {
            Ok(session) => {
                let [value, u] = predicted(&rows, terms, x, span);
                expect(&session.result(), "/outputs/result/value", value, 1e-3 * u);
                expect(&session.result(), "/outputs/result/u", u, 1e-3 * u);
            }
            Err(error) => {
                mentions(error, "Count x from among them");
                refused += 1;
            }
        }
    }
    assert!(refused < 80, "{refused}");
}

#[test]
fn an_origin_mends_a_fit_far_from_zero() {
    let seconds = points(&[[1.7e9, 10.1], [1.7e9 + 10.0, 19.8], [1.7e9 + 20.0, 30.1]]);
    let study = fitted("b", "a; b", seconds);
    mentions(refusal(&study), "1700000010");

    let result = solve(&with(study, "/fits/0/origin", json!(1.7e9)));
    expect(&result, "/outputs/result/value", 1.0, 1e-12);
    // The residuals are 0.1, −0.2 and 0.1, and Σ(x − mean)² is 200.
    expect(
        &result,
        "/outputs/result/u",
        (0.06f64 / 200.0).sqrt(),
        1e-12,
    );
}

#[test]
fn coefficients_carry_their_units() {
    let mut study = fitted(
        "1/b",
        "a; b",
        points(&[[1.0, 20.1], [2.0, 39.8], [3.0, 60.1]]),
    );
    study["fits"][0]["x_unit"] = json!("N");
    study["fits"][0]["y_unit"] = json!("mm");
    study["outputs"][0]["unit"] = json!("N/m");
    expect(&solve(&study), "/outputs/result/value", 50.0, 1e-9);

    mentions(
        refusal(&with(study, "/outputs/0/formula", json!("a + b"))),
        "a length",
    );
}

#[test]
fn a_doubtful_fit_says_so() {
    let exact = fitted("b", "a; b", points(&[[1.0, 2.0], [2.0, 4.0], [3.0, 6.0]]));
    mentions(&solve(&exact)["warnings"], "exactly on their curve");

    let bent = [1.0, 2.0, 3.0, 4.0].map(|x| json!({"x": x, "y": x * x, "u": 0.01}));
    mentions(
        &solve(&fitted("b", "a; b", json!(bent)))["warnings"],
        "times as much as their u allows",
    );

    let celsius = with(
        fitted(
            "a",
            "a; b",
            points(&[[10.0, 104.0], [20.0, 107.7], [30.0, 111.7]]),
        ),
        "/fits/0/x_unit",
        json!("°C"),
    );
    mentions(&solve(&celsius)["warnings"], "absolute zero");
}

#[test]
fn a_fit_that_cannot_be_made_is_refused_at_its_place() {
    let line = fitted("b", "a; b", points(&[[1.0, 2.0], [2.0, 4.1], [3.0, 6.0]]));
    let cases = [
        (
            "/fits/0/points/2",
            Value::Null,
            "points: This fit needs at least 3 points",
        ),
        (
            "/fits/0/points",
            points(&[[1.0, 2.0], [1.0, 3.0], [1.0, 4.0]]),
            "different values of x",
        ),
        (
            "/fits/0/points/0/u",
            json!(0.1),
            "row 2, u: Give every point its u",
        ),
        (
            "/fits/0/points/1/y",
            json!("4 kg"),
            "row 2, y: “4 kg” is a mass",
        ),
        ("/fits/0/coefficients", json!("b; b"), "“b” already names"),
        (
            "/fits/0/coefficients",
            json!("result; b"),
            "“result” already names",
        ),
        (
            "/inputs",
            json!([{"name": "a", "value": 1}]),
            "“a” already names",
        ),
    ];
    for (pointer, value, words) in cases {
        mentions(refusal(&with(line.clone(), pointer, value)), words);
    }
}

#[test]
fn directions_are_fitted_through_north() {
    let headings = ["358°", "359.1°", "0°", "1.1°", "2°"].iter().zip(-2..);
    let rows = headings.map(|(y, x)| json!({"x": x, "y": y})).collect();

    // The slope is Σxy/Σx², in which whole turns must play no part.
    let result = solve(&fitted("b", "a; b", rows));
    expect(&result, "/outputs/result/value", 1f64.to_radians(), 1e-12);
}

#[test]
fn small_values_in_celsius_are_fitted_as_corrections() {
    let study = with(
        example("formula/thermometer"),
        "/fits/0/y_unit",
        json!("°C"),
    );
    let study = with(
        study,
        "/outputs/0/formula",
        json!("t + y1 + y2*(t - 20[degC])"),
    );
    expect(
        &solve(&without_trials(study)),
        "/outputs/b/value",
        303.15 - 0.1494,
        5e-5,
    );
}

#[test]
fn advice_on_a_temperature_suits_where_the_fit_counts_from() {
    let resistances = points(&[[0.0, 100.0], [10.0, 104.1], [20.0, 107.9], [30.0, 112.0]]);
    let mut study = fitted("a + b*t", "a; b", resistances);
    study["inputs"] = json!([{"name": "t", "value": "15.0(1) °C"}]);
    study["fits"][0]["x_unit"] = json!("°C");
    study["fits"][0]["y_unit"] = json!("Ω");

    // A line passes through the means of x and y.
    let result = solve(&study);
    expect(&result, "/outputs/result/value", 106.0, 1e-9);
    assert_eq!(result["warnings"].as_array().unwrap().len(), 1);
    mentions(&result["warnings"], "must not be taken as a difference");

    let study = with(study, "/fits/0/origin", json!(0));
    mentions(&solve(&study)["warnings"], "(t - 0[°C])");

    let advised = with(
        study.clone(),
        "/outputs/0/formula",
        json!("a + b*(t - 0[°C])"),
    );
    expect(&solve(&advised), "/outputs/result/value", 106.0, 1e-9);
    assert_eq!(solve(&advised)["warnings"], json!([]));

    let slope = with(study, "/outputs/0/formula", json!("b"));
    mentions(
        session(&slope).report(&View::default()).to_text(),
        "result = 0.398 Ω/°C",
    );
}
