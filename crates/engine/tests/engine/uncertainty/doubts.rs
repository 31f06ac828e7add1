//! Warnings that a linearisation fails.

use super::sheets::*;
use crate::support::*;
use serde_json::{Value, json};
use sigmafix_kernels::random::Stream;

fn is_doubted(study: &Value) -> bool {
    solve(study)["diagnostics"]
        .to_string()
        .contains("nonlinear")
}

#[test]
fn corners_and_products_beyond_the_derivatives_are_doubted() {
    for (formula, value) in [
        ("a^3", 0.0),
        ("a^5 + b", 0.0),
        ("a*b*c + d", 0.0),
        ("abs(a)", 1.2),
        ("min(a, 1.5)", 0.0),
        ("max(a, 2)", 0.0),
        ("max(a - 2.5, b/100)", 0.0),
    ] {
        let study = sheet(formula, &vec![(value, normal(1)); 4]);
        assert!(is_doubted(&study), "{formula}");
    }

    let limited = with_limits(sheet("max(a, 2)", &[(0.0, normal(1))]), 0, 2.1);
    mentions(answer(&limited), "run Monte Carlo to judge it");
}

#[test]
fn ordinary_formulas_raise_no_doubt_that_monte_carlo_does_not_bear_out() {
    let formulas = [
        "a*b/c",
        "a/b^2",
        "sqrt(a^2 + b^2)",
        "ln(a) + c",
        "a*sin(b/3)",
        "max(a, b + 9)",
    ];
    let shapes = ["normal", "uniform", "arcsine", "lognormal"];
    let mut stream = Stream::new(2, 0);

    for _ in 0..300 {
        let inputs = [(); 3].map(|()| {
            let value = 1.0 + stream.uniform();
            let u = 0.04 * value * 10f64.powf(-2.0 * stream.uniform());
            (value, shaped(shapes[stream.below(shapes.len())], u))
        });
        let study = sheet(formulas[stream.below(formulas.len())], &inputs);
        if is_doubted(&study) {
            // Slight curvature carries the steep ends of an arcsine out of its interval.
            let result = output(&with_trials(study.clone(), 100_000));
            let covers = number(&result, "/intervals/convolution/covers");
            assert!(covers < 0.94, "{covers} in {study}");
        }
    }
}

#[test]
fn errors_that_cancel_or_cannot_reach_a_corner_raise_no_doubt() {
    assert!(!is_doubted(&sheet(
        "(a + 1)^2 - a^2 - 2*a - 1",
        &[(0.5, normal(0.125))]
    )));
    assert!(!is_doubted(&sheet(
        "abs(a)",
        &[(1.8, shaped("uniform", 1.0))]
    )));

    let together = sheet("max(a, b)", &[(1.0, normal(0.5)), (0.0, normal(0.5))]);
    assert!(is_doubted(&together));
    let correlations = json!([{"between": ["a", "b"], "r": 0.99}]);
    assert!(!is_doubted(&with(together, "/correlations", correlations)));
}
