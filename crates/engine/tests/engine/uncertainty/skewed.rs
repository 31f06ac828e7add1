//! Lognormal and gamma inputs.

use super::sheets::*;
use crate::support::*;
use serde_json::json;

#[test]
fn skewed_inputs_have_their_quantiles_under_either_sign() {
    let sigma = 1.25f64.ln().sqrt();
    let lognormal = [-1.959_964, 1.959_964].map(|z: f64| 2.0 * (sigma * (z - sigma / 2.0)).exp());

    // The gamma distributions are χ² with 2 and 10 degrees of freedom, from tables.
    for (shape, mean, u, [low, high]) in [
        ("lognormal", 2.0, 1.0, lognormal),
        ("gamma", 2.0, 2.0, [0.050_636, 7.377_759]),
        ("gamma", 10.0, 20f64.sqrt(), [3.246_973, 20.483_177]),
    ] {
        for (formula, low, high) in [("a + b", low, high), ("b - a", -high, -low)] {
            // A second term that is too small to matter still calls for the grid.
            for other_u in [0.0, 0.005 * u] {
                let inputs = [(mean, shaped(shape, u)), (0.0, normal(other_u))];
                let result = output(&with_trials(sheet(formula, &inputs), 200_000));

                expect(&result, "/intervals/convolution/low", low, 0.003 * u);
                expect(&result, "/intervals/convolution/high", high, 0.003 * u);
                expect(&result, "/intervals/monte_carlo/low", low, 0.04 * u);
                expect(&result, "/intervals/monte_carlo/high", high, 0.04 * u);
                expect(&result, "/intervals/centred/covers", 0.95, 0.002);
                expect(&result, "/monte_carlo/u", u, 0.015 * u);
                mentions(&result["declined"]["kurtosis"], "symmetric");
            }
        }
    }
}

#[test]
fn a_narrow_gamma_is_nearly_normal() {
    for u in [1e-9, 1e-3] {
        let result = output(&with_trials(
            sheet("a", &[(1.0, shaped("gamma", u))]),
            100_000,
        ));
        expect(&result, "/k", 1.96, 1e-3);
        expect(&result, "/monte_carlo/u", u, 0.01 * u);
    }
}

#[test]
fn skewed_inputs_get_their_stated_correlation() {
    let inputs = [(1.0, shaped("lognormal", 0.5)), (1.0, shaped("gamma", 0.5))];
    let correlations = json!([{"between": ["a", "b"], "r": -0.5}]);
    let study = with(sheet("a + b", &inputs), "/correlations", correlations);
    expect(
        &output(&with_trials(study, 40_000)),
        "/monte_carlo/u",
        0.5,
        0.01,
    );
}

#[test]
fn a_skewed_input_needs_a_positive_value() {
    mentions(
        refusal(&sheet("a", &[(0.0, shaped("lognormal", 1.0))])),
        "above zero",
    );
}
