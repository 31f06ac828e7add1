use crate::support::*;
use proptest::prelude::*;
use serde_json::{Value, json};
use sigmafix_engine::diagnostic::{Code, Error, Span};
use sigmafix_engine::expression::{Expression, typeset_equation};
use sigmafix_engine::report::View;
use sigmafix_engine::session::Session;
use sigmafix_engine::study::Node;
use sigmafix_engine::tools::Analysis;
use sigmafix_engine::tools::formula::Formula;
use std::f64::consts::{FRAC_PI_2, PI};

/// Pieces of formulas in any order, or any text at all.
const ANY_FORMULA: &str =
    r"(x|y|2|0|\.|e|-|\+|\*|/|\^|\(|\)|,|\[|\]|m|°|²| |sqrt\(|min\(|<|λ){0,16}|\PC{0,20}";

/// A study whose one result is called y.
fn formula(text: &str, inputs: Value) -> Value {
    let outputs = json!([{"name": "y", "formula": text}]);
    study("formula", json!({"outputs": outputs, "inputs": inputs}))
}

/// The same with one input, called x.
fn of_x(text: &str, value: Value, error: Value) -> Value {
    let x = json!({"name": "x", "value": value, "errors": [error]});
    formula(text, json!([x]))
}

fn fault_in(text: &str) -> Error {
    Session::new(of_x(text, json!(1), normal(1))).err().unwrap()
}

fn nested(depth: usize) -> String {
    format!("{}x{}", "(".repeat(depth), ")".repeat(depth))
}

/// The report of a formula of x = 20 °C.
fn report_in_fahrenheit(text: &str) -> String {
    let study = of_x(text, json!("20 °C"), normal("1 °C"));
    let study = with(study, "/outputs/0/unit", json!("degF"));
    session(&study).report(&View::default()).to_text()
}

/// What a reader sees of a typeset formula, without its markup.
fn typeset_characters(text: &str) -> String {
    let markup = typeset_equation(text).unwrap();
    markup.split(['<', '>']).step_by(2).collect()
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
        ("sin(30°)*pi", FRAC_PI_2),
        ("hypot(3[m], 400[cm])", 5.0),
        ("max(1, 5, 2)", 5.0),
        ("g = -2pi^2 (3 + 1)/8", -PI * PI),
    ] {
        let result = solve(&formula(text, json!([])));
        expect(&result, "/outputs/y/value", expected, 1e-12);
    }
}

#[test]
fn a_fault_is_marked_where_it_is() {
    for (text, start, end, words) in [
        ("x + * 2", 4, 5, "needed"),
        ("x 2", 2, 3, "operator"),
        ("log(x)  + 1", 0, 6, "ln or log10"),
        ("sin(x", 3, 4, "never closed"),
        ("x + q", 4, 5, "no value"),
        ("1 + log(x)", 4, 10, "ln or log10"),
        ("x + 2[m]", 0, 8, "a length"),
    ] {
        let error = fault_in(text);
        assert_eq!(error.path, "/outputs/0/formula", "{text}");
        assert_eq!(error.span, Some(Span { start, end }), "{text}");
        mentions(error, words);
    }
}

#[test]
fn each_kind_of_fault_has_its_code() {
    for (text, code) in [
        ("x + * 2", Code::FormulaSyntax),
        ("sin(x, x)", Code::FormulaSyntax),
        ("1.2.3", Code::NotANumber),
        ("2[cubit]", Code::UnknownUnit),
        ("x + 2[m]", Code::WrongUnit),
        ("x + q", Code::UnknownName),
        ("f(x)", Code::UnknownName),
        ("y + x", Code::CircularFormula),
        (&nested(201), Code::LimitExceeded),
    ] {
        assert_eq!(fault_in(text).code, code, "{text}");
    }
}

#[test]
fn a_formula_that_cannot_be_computed_or_shown_is_refused() {
    mentions(fault_in("y + x"), "through itself");
    mentions(
        refusal(&of_x("1/x", json!(0), normal(1))),
        "division by zero",
    );
    mentions(refusal(&of_x("x", json!("1 km"), normal(2))), "no unit");

    let length = of_x("x", json!("1 m"), normal("1 mm"));
    let in_seconds = with(length, "/outputs/0/unit", json!("s"));
    mentions(refusal(&in_seconds), "a length");
}

#[test]
fn a_warning_points_at_the_row_that_it_is_about() {
    // The row that no formula uses is passed over, and must not shift the others.
    let inputs = json!([{"name": "unused"}, {"name": "x", "value": 30}]);
    let study = formula("sin(x)", inputs);
    let warnings = Formula::new(&Node::root(&study)).unwrap().warnings();

    let places: Vec<(Code, &str)> = warnings
        .iter()
        .map(|warning| (warning.code, warning.path.as_str()))
        .collect();
    let expected = [
        (Code::TakenAsExact, "/inputs/1/errors"),
        (Code::DoubtfulUnit, "/inputs/1"),
    ];
    assert_eq!(places, expected);
}

#[test]
fn nesting_is_limited_to_200_and_long_chains_are_not() {
    assert!(Expression::parse(&nested(200)).is_ok());
    for too_deep in [nested(201), "-".repeat(5000) + "x", "x^".repeat(4000) + "x"] {
        mentions(Expression::parse(&too_deep).unwrap_err(), "200");
    }

    let chain = vec!["x"; 4000].join("+");
    let result = solve(&of_x(&chain, json!(1), normal(1)));
    expect(&result, "/outputs/y/u", 4000.0, 1e-9);
}

#[test]
fn every_form_of_error_has_its_standard_uncertainty() {
    let expanded = json!({"distribution": "normal", "expanded": 3, "k": 2});
    let trapezoid = json!({"distribution": "trapezoid", "half_width": 6, "top_ratio": 0.5});
    let curvilinear = json!({"distribution": "curvilinear", "half_width": 3, "limit_doubt": 0.9});
    let student = json!({"distribution": "student", "scale": 2, "dof": 5});
    let resolution = json!({"distribution": "resolution", "step": 0.1});
    let readings = json!({"distribution": "readings", "sd": 3, "count": 9});
    let range = json!({"distribution": "range", "range": 2, "count": 2});

    for (error, u) in [
        (expanded, 1.5),
        (trapezoid, 7.5f64.sqrt()),
        (curvilinear, 3.09f64.sqrt()),
        (student, 2.0),
        (resolution, 0.1 / 12f64.sqrt()),
        (readings, 1.0),
        (range, (PI / 2.0).sqrt()),
        (normal("2 %"), 1.0),
    ] {
        let result = solve(&of_x("x", json!(50), error));
        expect(&result, "/outputs/y/u", u, 1e-9);
    }
}

#[test]
fn positive_kurtosis_gives_the_factor_of_a_unit_variance_t_and_few_readings_decline_it() {
    let student = json!({"distribution": "student", "u": 1, "dof": 10});
    let result = solve(&of_x("x", json!(0), student));
    let factor = 2.228_139 * 0.8f64.sqrt();
    expect(&result, "/outputs/y/intervals/kurtosis/k", factor, 1e-6);

    let five_readings = json!({"distribution": "readings", "sd": 1, "count": 5});
    let result = solve(&of_x("x", json!(0), five_readings));
    mentions(&result["outputs"]["y"]["declined"]["kurtosis"], "4 degrees");

    let other_coverage = with(of_x("x", json!(0), normal(1)), "/coverage", json!(0.99));
    let result = solve(&other_coverage);
    mentions(&result["outputs"]["y"]["declined"]["kurtosis"], "95 %");
}

#[test]
fn the_examples_reproduce_jcgm_100_and_101() {
    let gauge = solve(&without_trials(example("formula/end-gauge")));
    expect(&gauge, "/outputs/l/value", 50.000_838e-3, 1e-12);
    expect(&gauge, "/outputs/l/u", 32e-9, 0.5e-9);
    // H.1.7 has 34 nm with second-order terms.
    mentions(&gauge["warnings"], "0.000034 mm");

    let run = json!({"trials": 1_000_000});
    let mass = solve(&with(example("formula/mass"), "/monte_carlo", run));
    expect(&mass, "/outputs/dm/u", 0.0539e-6, 0.00005e-6);
    expect(&mass, "/outputs/dm/monte_carlo/u", 0.0754e-6, 0.0003e-6);
}

#[test]
fn temperatures_keep_or_lose_their_offset_as_they_should() {
    mentions(report_in_fahrenheit("x"), "y = 68.0 °F ± 3.5 °F");
    mentions(report_in_fahrenheit("x - 15[degC]"), "y = 9.0 °F ± 3.5 °F");

    let product = solve(&of_x("x*2[m/K]", json!("20 °C"), normal("1 K")));
    mentions(&product["warnings"], "absolute zero");
}

#[test]
fn a_relative_error_follows_a_sweep() {
    let study = of_x("x", json!("5 V"), normal("1 %"));
    let sweep = json!({"input": "x", "from": "1 V", "to": "9 V"});

    let result = solve(&with(study, "/sweep", sweep));
    expect(&result, "/outputs/y/sweep/0/u", 0.01, 1e-12);
    expect(&result, "/outputs/y/sweep/40/u", 0.09, 1e-12);
}

#[test]
fn the_required_uncertainty_reaches_the_target_also_with_correlation() {
    let inputs = json!([
        {"name": "a", "value": 0, "errors": [normal(3)]},
        {"name": "b", "value": 0, "errors": [normal(8)]},
    ]);
    let study = with(formula("a + 2*b", inputs), "/outputs/0/target_u", json!(5));
    let result = solve(&study);
    assert!(result["outputs"]["y"]["requirements"][0]["required_u"].is_null());
    expect(&result, "/outputs/y/requirements/1/required_u", 2.0, 1e-9);

    let correlations = json!([{"between": ["a", "b"], "r": 0.5}]);
    let correlated = with(study, "/correlations", correlations);
    let required = number(&solve(&correlated), "/outputs/y/requirements/1/required_u");
    let improved = with(correlated, "/inputs/1/errors/0/u", json!(required));
    expect(&solve(&improved), "/outputs/y/u", 5.0, 1e-9);
}

#[test]
fn conformity_is_the_probability_between_the_limits() {
    let study = of_x("x", json!("10 mm"), normal("0.1 mm"));
    let study = with(study, "/outputs/0/lower_limit", json!("9.8 mm"));
    let study = with(study, "/outputs/0/upper_limit", json!("10.1 mm"));

    let between = 0.841_345 - 0.022_750;
    expect(&solve(&study), "/outputs/y/conformity", between, 1e-4);
}

#[test]
fn a_kink_gets_a_warning_and_no_nan() {
    let study = of_x("abs(x)", json!(0), normal(1));
    let result = solve(&with(study, "/monte_carlo", json!({"trials": 100_000})));
    mentions(&result["warnings"], "no derivative");

    let half_normal_mean = (2.0 / PI).sqrt();
    expect(
        &result,
        "/outputs/y/monte_carlo/mean",
        half_normal_mean,
        0.01,
    );
}

#[test]
fn typesetting_keeps_the_brackets_that_matter() {
    assert_eq!(typeset_characters("a-(b+c)"), "a−(b+c)");
    assert_eq!(typeset_characters("(a*b)+lambda"), "a·b+λ");
    assert_eq!(typeset_characters("(a+b)*c"), "(a+b)·c");
    assert_eq!(typeset_characters("(-a)^2"), "(−a)2");
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn no_text_makes_the_parser_panic_or_hang(text in ANY_FORMULA) {
        let _ = typeset_equation(&text);

        match Session::new(of_x(&text, json!(2), normal(0.1))) {
            Ok(session) => prop_assert!(number(&session.result(), "/outputs/y/u").is_finite()),
            Err(Error { span: Some(span), .. }) => {
                prop_assert!(span.start <= span.end && span.end <= text.chars().count());
            }
            Err(_) => {}
        }
    }
}
