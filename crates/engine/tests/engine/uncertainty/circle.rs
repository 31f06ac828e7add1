//! Results that are directions.

use super::sheets::*;
use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::uncertainty::model::{Binary, Model, Real};
use std::f64::consts::{PI, TAU};

/// A formula in a and b, the sine and cosine of an angle with u = 0.01.
fn of_phase(formula: &str, angle: f64) -> Value {
    sheet(
        formula,
        &[(angle.sin(), normal(0.01)), (angle.cos(), normal(0.01))],
    )
}

#[test]
fn a_phase_has_the_same_uncertainty_in_every_direction() {
    for (formula, factor) in [("atan2(a, b)", 1.0), ("1 - atan2(a, b)*180/pi", 180.0 / PI)] {
        for angle in [0.0, 1.0, PI - 0.015, PI - 0.002, PI, 0.005 - PI] {
            let result = solve(&with_trials(of_phase(formula, angle), 40_000));
            assert_eq!(result["warnings"], json!([]));
            expect(
                &result,
                "/outputs/y/monte_carlo/u",
                0.01 * factor,
                2e-4 * factor,
            );
            expect(&result, "/outputs/y/intervals/normal/covers", 0.95, 0.005);
        }
    }
}

#[test]
fn the_size_of_a_phase_still_ends_at_half_a_turn() {
    let result = output(&with_trials(
        of_phase("abs(atan2(a, b))", PI - 0.001),
        20_000,
    ));
    assert!(number(&result, "/intervals/monte_carlo/high") <= PI);
}

#[test]
fn limits_mark_an_arc() {
    for (degrees, lower, upper, probability) in [
        (-179.9, "175 deg", "185 deg", 1.0),
        (179.9, "175 deg", "-175 deg", 1.0),
        (-10.0, "350 deg", "10 deg", 0.5),
        (-90.0, "260 deg", "280 deg", 1.0),
        (90.0, "350 deg", "10 deg", 0.0),
        (180.0, "-180 deg", "180 deg", 1.0),
    ] {
        let study = of_phase("atan2(a, b)", f64::to_radians(degrees));
        let study = with_limits(with(study, "/outputs/0/unit", json!("deg")), lower, upper);
        expect(&output(&study), "/conformity", probability, 1e-6);
        expect(
            &output(&with_trials(study, 40_000)),
            "/conformity",
            probability,
            0.01,
        );
    }
}

#[test]
fn an_angle_that_is_merely_large_is_not_wrapped() {
    let inputs = [
        (0.0, normal(0.01)),
        (-1.0, normal(0.01)),
        (100.0, normal(5)),
    ];
    for formula in ["c*1[rad]", "atan2(a, b) + c*1[rad]"] {
        let study = with(sheet(formula, &inputs), "/outputs/0/unit", json!("deg"));
        let result = output(&with_trials(with_limits(study, "0 deg", "350 deg"), 40_000));
        expect(&result, "/monte_carlo/u", 5.0, 0.1);
        expect(&result, "/conformity", 0.0, 0.0);
    }
}

#[test]
fn a_remainder_is_a_direction_only_after_a_turn() {
    for (divisor, turn, below_zero) in [(TAU, Some(TAU), -0.1), (1.0, None, 0.9)] {
        let model = Model::trace(1, &|x| {
            vec![x[0].binary(Binary::Modulo, x[0].constant(divisor))]
        });
        assert_eq!(model.turn(&|_| 0.1), turn);
        close(
            model.unwrapped(&|_| 0.1).values(&[-0.1])[0],
            below_zero,
            1e-12,
        );
    }
}
