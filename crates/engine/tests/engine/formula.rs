use crate::support::*;
use proptest::prelude::*;
use serde_json::{Value, json};
use sigmafix_engine::expression::{Expression, typeset_equation};
use sigmafix_engine::report::View;
use sigmafix_engine::session::Session;

fn formula(text: &str, inputs: Value) -> Value {
    study(
        "formula",
        json!({"outputs": [{"name": "y", "formula": text}], "inputs": inputs}),
    )
}

fn of_x(text: &str, value: Value, error: Value) -> Value {
    formula(
        text,
        json!([{"name": "x", "value": value, "errors": [error]}]),
    )
}

#[test]
fn operators_bind_as_in_mathematics() {
    for (text, expected) in [
        ("-2^2", -4.0),
        ("2^3^2", 512.0),
        ("2**-1", 0.5),
        ("8/2/2", 2.0),
        ("1 − 2 × 3", -5.0),
        ("3²+1e1", 19.0),
        ("sin(30°)*pi", std::f64::consts::FRAC_PI_2),
        ("hypot(3[m], 400[cm])", 5.0),
        ("max(1, 5, 2)", 5.0),
    ] {
        expect(
            &solve(&formula(text, json!([]))),
            "/outputs/y/value",
            expected,
            1e-12,
        );
    }
}

#[test]
fn a_fault_is_marked_where_it_is() {
    let cases = [
        ("x + * 2", (4, 5), "needed"),
        ("2 x", (2, 3), "operator"),
        ("sin(x", (3, 4), "never closed"),
        ("x + q", (4, 5), "no value"),
        ("1 + log(x)", (4, 10), "ln or log10"),
        ("x + 2[m]", (0, 8), "a length"),
    ];
    for (text, span, words) in cases {
        let error = Session::new(of_x(text, json!(1), normal(1))).err().unwrap();
        assert_eq!(
            (
                error.path.as_str(),
                error.span.map(|span| (span.start, span.end))
            ),
            ("/outputs/0/formula", Some(span)),
            "{text}"
        );
        mentions(error, words);
    }
    mentions(
        refusal(&of_x("y + x", json!(1), normal(1))),
        "through itself",
    );
    mentions(
        refusal(&of_x("1/x", json!(0), normal(1))),
        "division by zero",
    );
    mentions(
        refusal(&with(
            of_x("x", json!("1 m"), normal("1 mm")),
            "/outputs/0/unit",
            json!("s"),
        )),
        "a length",
    );
    mentions(refusal(&of_x("x", json!("1 km"), normal(2))), "no unit");
}

#[test]
fn nesting_is_limited_to_200_and_long_chains_are_not() {
    let nested = |depth: usize| format!("{}x{}", "(".repeat(depth), ")".repeat(depth));
    assert!(Expression::parse(&nested(200)).is_ok());
    [nested(201), "-".repeat(5000) + "x", "x^".repeat(4000) + "x"]
        .iter()
        .for_each(|text| mentions(Expression::parse(text).unwrap_err(), "200"));
    expect(
        &solve(&of_x(&vec!["x"; 4000].join("+"), json!(1), normal(1))),
        "/outputs/y/u",
        4000.0,
        1e-9,
    );
}

#[test]
fn every_form_of_error_has_its_standard_uncertainty() {
    let cases = [
        (
            json!({"distribution": "normal", "expanded": 3, "k": 2}),
            1.5,
        ),
        (
            json!({"distribution": "trapezoid", "half_width": 6, "top_ratio": 0.5}),
            7.5f64.sqrt(),
        ),
        (
            json!({"distribution": "curvilinear", "half_width": 3, "limit_doubt": 0.9}),
            3.09f64.sqrt(),
        ),
        (
            json!({"distribution": "student", "scale": 2, "dof": 5}),
            2.0,
        ),
        (
            json!({"distribution": "resolution", "step": 0.1}),
            0.1 / 12f64.sqrt(),
        ),
        (
            json!({"distribution": "readings", "sd": 3, "count": 9}),
            1.0,
        ),
        (
            json!({"distribution": "range", "range": 2, "count": 2}),
            (std::f64::consts::PI / 2.0).sqrt(),
        ),
        (normal("2 %"), 1.0),
    ];
    cases.into_iter().for_each(|(error, u)| {
        expect(
            &solve(&of_x("x", json!(50), error)),
            "/outputs/y/u",
            u,
            1e-9,
        )
    });
}

#[test]
fn positive_kurtosis_gives_the_factor_of_a_unit_variance_t_and_few_readings_decline_it() {
    let result = solve(&of_x(
        "x",
        json!(0),
        json!({"distribution": "student", "u": 1, "dof": 10}),
    ));
    expect(
        &result,
        "/outputs/y/intervals/kurtosis/k",
        2.228_139 * 0.8f64.sqrt(),
        1e-6,
    );
    mentions(
        &solve(&of_x(
            "x",
            json!(0),
            json!({
                "distribution": "readings", "sd": 1, "count": 5,
            }),
        ))["outputs"]["y"]["declined"]["kurtosis"],
        "4 degrees",
    );
    mentions(
        &solve(&with(
            of_x("x", json!(0), normal(1)),
            "/coverage",
            json!(0.99),
        ))["outputs"]["y"]["declined"]["kurtosis"],
        "95 %",
    );
}

#[test]
fn the_examples_reproduce_jcgm_100_and_101() {
    let gauge = solve(&without_trials(example("formula/end-gauge")));
    expect(&gauge, "/outputs/l/value", 50.000_838e-3, 1e-12);
    expect(&gauge, "/outputs/l/u", 32e-9, 0.5e-9);
    // H.1.7 has 34 nm with second-order terms.
    mentions(&gauge["warnings"], "0.000034 mm");
    let mass = solve(&with(
        example("formula/mass"),
        "/monte_carlo",
        json!({"trials": 1_000_000}),
    ));
    expect(&mass, "/outputs/dm/u", 0.0539e-6, 0.00005e-6);
    expect(&mass, "/outputs/dm/monte_carlo/u", 0.0754e-6, 0.0003e-6);
}

#[test]
fn temperatures_keep_or_lose_their_offset_as_they_should() {
    let shown = |text: &str| {
        session(&with(
            of_x(text, json!("20 °C"), normal("1 °C")),
            "/outputs/0/unit",
            json!("degF"),
        ))
        .report(&View::default())
        .to_text()
    };
    mentions(shown("x"), "y = 68.0 °F ± 3.5 °F");
    mentions(shown("x - 15[degC]"), "y = 9.0 °F ± 3.5 °F");
    mentions(
        &solve(&of_x("x*2[m/K]", json!("20 °C"), normal("1 K")))["warnings"],
        "absolute zero",
    );
}

#[test]
fn a_relative_error_follows_a_sweep() {
    let result = solve(&with(
        of_x("x", json!("5 V"), normal("1 %")),
        "/sweep",
        json!({"input": "x", "from": "1 V", "to": "9 V"}),
    ));
    expect(&result, "/outputs/y/sweep/0/u", 0.01, 1e-12);
    expect(&result, "/outputs/y/sweep/40/u", 0.09, 1e-12);
}

#[test]
fn the_required_uncertainty_reaches_the_target_also_with_correlation() {
    let inputs = json!([{"name": "a", "value": 0, "errors": [normal(3)]}, {"name": "b", "value": 0, "errors": [normal(8)]}]);
    let study = with(formula("a + 2*b", inputs), "/outputs/0/target_u", json!(5));
    let result = solve(&study);
    assert!(result["outputs"]["y"]["requirements"][0]["required_u"].is_null());
    expect(&result, "/outputs/y/requirements/1/required_u", 2.0, 1e-9);
    let correlated = with(
        study,
        "/correlations",
        json!([{"between": ["a", "b"], "r": 0.5}]),
    );
    let required = number(&solve(&correlated), "/outputs/y/requirements/1/required_u");
    expect(
        &solve(&with(correlated, "/inputs/1/errors/0/u", json!(required))),
        "/outputs/y/u",
        5.0,
        1e-9,
    );
}

#[test]
fn conformity_is_the_probability_between_the_limits() {
    let study = with(
        with(
            of_x("x", json!("10 mm"), normal("0.1 mm")),
            "/outputs/0/lower_limit",
            json!("9.8 mm"),
        ),
        "/outputs/0/upper_limit",
        json!("10.1 mm"),
    );
    expect(
        &solve(&study),
        "/outputs/y/conformity",
        0.841_345 - 0.022_750,
        1e-4,
    );
}

#[test]
fn a_kink_gets_a_warning_and_no_nan() {
    let result = solve(&with(
        of_x("abs(x)", json!(0), normal(1)),
        "/monte_carlo",
        json!({"trials": 100_000}),
    ));
    mentions(&result["warnings"], "no derivative");
    expect(
        &result,
        "/outputs/y/monte_carlo/mean",
        (2.0 / std::f64::consts::PI).sqrt(),
        0.01,
    );
}

#[test]
fn typesetting_keeps_the_brackets_that_matter() {
    let plain = |text: &str| {
        typeset_equation(text)
            .unwrap()
            .split(['<', '>'])
            .step_by(2)
            .collect::<String>()
    };
    assert_eq!(
        [
            plain("a-(b+c)"),
            plain("(a*b)+lambda"),
            plain("(a+b)*c"),
            plain("(-a)^2")
        ],
        ["a−(b+c)", "a·b+λ", "(a+b)·c", "(−a)2"]
    );
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn no_text_makes_the_parser_panic_or_hang(text in "(x|y|2|0|\\.|e|-|\\+|\\*|/|\\^|\\(|\\)|,|\\[|\\]|m|°|²| |sqrt\\(|min\\(|<|λ){0,16}|\\PC{0,20}") {
        let _ = typeset_equation(&text);
        match Session::new(of_x(&text, json!(2), normal(0.1))) {
            Ok(session) => prop_assert!(number(&session.result(), "/outputs/y/u").is_finite()),
            Err(error) => prop_assert!(error.span.is_none_or(|span| span.start <= span.end && span.end <= text.chars().count())),
        }
    }
}
