//! The stated interval holds the probability that it claims.

use super::sheets::*;
use crate::support::*;
use serde_json::{Value, json};
use sigmafix_kernels::random::Stream;
use std::f64::consts::PI;

const SHAPES: [&str; 5] = ["normal", "uniform", "arcsine", "triangular", "lognormal"];

/// An error of this u about a value of 1, from the definition of its distribution.
fn draw(shape: &str, u: f64, stream: &mut Stream) -> f64 {
    match shape {
        "normal" => u * stream.normal(),
        "uniform" => u * 12f64.sqrt() * (stream.uniform() - 0.5),
        "arcsine" => u * 2f64.sqrt() * (PI * stream.uniform()).cos(),
        "triangular" => u * 6f64.sqrt() * (stream.uniform() - stream.uniform()),
        _ => {
            let variance = (1.0 + u * u).ln();
            (variance.sqrt() * stream.normal() - variance / 2.0).exp() - 1.0
        }
    }
}

#[test]
fn the_stated_interval_of_a_random_difference_holds_its_probability() {
    const DRAWS: usize = 50_000;
    let mut stream = Stream::new(1, 0);

    for _ in 0..120 {
        let coverage = [0.6827, 0.95, 0.95, 0.9545, 0.99][stream.below(5)];
        let first = SHAPES[stream.below(SHAPES.len())];
        let second = SHAPES[stream.below(SHAPES.len())];
        let u = 10f64.powf(-1.5 * stream.uniform());

        let inputs = [(1.0, shaped(first, u)), (1.0, shaped(second, 0.7))];
        let result = output(&with(sheet("a - b", &inputs), "/coverage", json!(coverage)));
        let expanded = number(&result, "/expanded");

        let errors =
            (0..DRAWS).map(|_| draw(first, u, &mut stream) - draw(second, 0.7, &mut stream));
        let held = errors.filter(|error| error.abs() <= expanded).count() as f64 / DRAWS as f64;
        let chance = 4.0 * (coverage * (1.0 - coverage) / DRAWS as f64).sqrt();
        close(held, coverage, 0.1 * (1.0 - coverage) + chance);
    }
}

#[test]
fn a_rule_gives_way_to_the_convolution_only_where_it_fails() {
    let uniform = sheet("a", &[(0.0, shaped("uniform", 1.0))]);
    assert_eq!(output(&uniform)["stated"], "kurtosis");

    let arcsines = [(0.0, shaped("arcsine", 1.0)), (0.0, shaped("arcsine", 0.2))];
    assert_eq!(output(&sheet("a + b", &arcsines))["stated"], "convolution");

    // Student's k of 1.005 would hold 58 % of a uniform error.
    let doubted = with(uniform, "/inputs/0/errors/0/dof", json!(100));
    assert_eq!(output(&doubted)["stated"], "student");
    let one_sigma = with(doubted, "/coverage", json!(0.6827));
    expect(&output(&one_sigma), "/k", 0.6827 * 3f64.sqrt(), 1e-9);
}

fn at_k(k: f64, formula: &str, error: Value) -> Value {
    with(
        sheet(formula, &[(0.0, error)]),
        "/coverage_factor",
        json!(k),
    )
}

#[test]
fn a_fixed_factor_says_what_it_really_covers() {
    let doubted = json!({"distribution": "normal", "u": 1, "dof": 2});
    for (k, error, covers, headline) in [
        (2.0, normal(1), 0.9545, "95.4 %"),
        (3.0, normal(1), 0.9973, "99.73 %"),
        (2.0, shaped("uniform", 1.0), 1.0, "100 %"),
        (1.0, shaped("arcsine", 1.0), 0.5, "50 %"),
        (2.0, doubted, 2.0 / 6f64.sqrt(), "81.6 %"),
    ] {
        let study = at_k(k, "a", error);
        expect(&output(&study), "/covers", covers, 1e-4);
        mentions(answer(&study), headline);
        mentions(answer(&with_trials(study, 100_000)), "Monte Carlo confirms");
    }

    // exp(a) lies within 1 ± 2 where a < ln 3.
    let curved = with_trials(at_k(2.0, "exp(a)", normal(1)), 100_000);
    expect(&output(&curved), "/covers", 0.864, 0.004);
    mentions(answer(&curved), "does not confirm");
}

#[test]
fn a_fixed_factor_reaches_the_sweep_and_the_limits() {
    let study = at_k(3.0, "a", normal(1));
    let swept = with(
        study.clone(),
        "/sweep",
        json!({"input": "a", "from": 0, "to": 1}),
    );
    expect(&output(&swept), "/sweep/7/expanded", 3.0, 1e-12);
    mentions(
        answer(&with_limits(study, -2.5, 2.5)),
        "does not lie within",
    );
}

#[test]
fn the_table_and_the_headline_give_one_verdict() {
    for (formula, error, headline, cell) in [
        ("a", normal(1), "confirms the", "Confirmed"),
        ("exp(a)", normal(1), "does not confirm", "Not confirmed"),
        ("sin(a)", normal(1), "safe side", "On the safe side"),
    ] {
        let study = with_trials(sheet(formula, &[(0.0, error)]), 200_000);
        mentions(answer(&study), headline);

        let report = report(&study);
        let table = report
            .tables()
            .find(|table| table.id == "intervals-y")
            .unwrap();
        assert_eq!(table.rows[0][5].words(), format!("Stated above. {cell}"));
    }
}

#[test]
fn too_few_trials_are_said_and_never_recommended() {
    let study = with(
        sheet("exp(a)", &[(0.0, normal(0.5))]),
        "/coverage",
        json!(0.999),
    );
    let few = answer(&with_trials(study.clone(), 10_000));
    mentions(&few, "too few for a 99.9 % interval");
    assert!(!few.contains("Report Monte Carlo's"));

    mentions(answer(&with_trials(study, 100_000)), "Report Monte Carlo's");
}

#[test]
fn a_pooled_standard_deviation_has_its_own_degrees_of_freedom() {
    let pooled = json!({"distribution": "readings", "sd": 2, "count": 1, "dof": 10});
    let study = sheet("a", &[(0.0, pooled)]);
    expect(&output(&study), "/expanded", 2.0 * 2.228_139, 1e-5);
    mentions(
        answer(&with_trials(study.clone(), 100_000)),
        "of few readings",
    );

    let unknown = with(study, "/inputs/0/errors/0/dof", Value::Null);
    mentions(refusal(&unknown), "degrees of freedom");
}

#[test]
fn distributions_are_known_by_their_other_names() {
    for (typed, name) in [
        ("Rectangular", "uniform"),
        ("Gaussian distribution", "normal"),
        ("U-shaped", "arcsine"),
        ("log-normal", "lognormal"),
    ] {
        let result = output(&sheet("a", &[(1.0, shaped(typed, 0.1))]));
        assert_eq!(result["budget"][0]["distribution"], name);
    }
}

#[test]
fn trials_that_lie_exactly_on_a_limit_conform() {
    for (formula, lower, upper, probability) in [
        ("max(a, 0.5)", -9.0, 0.5, 0.691_46),
        ("min(a, 0.1)", 0.1, 9.0, 0.460_17),
        ("min(max(a, -1), 1)", -1.0, 1.0, 1.0),
        ("max(a - 1, 0) + min(a + 1, 0)", 0.0, 9.0, 0.841_34),
        ("max(a - 1, 0) + min(a + 1, 0)", 1e-9, 9.0, 0.158_66),
    ] {
        let study = with_limits(sheet(formula, &[(0.0, normal(1))]), lower, upper);
        expect(
            &output(&with_trials(study, 100_000)),
            "/conformity",
            probability,
            0.005,
        );
    }
}
