use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::session::{Job, Session};

fn one_input(formula: &str, value: f64, error: Value, plan: Value) -> Value {
    study(
        "formula",
        json!({
            "outputs": [{"name": "y", "formula": formula}],
            "inputs": [{"name": "x", "value": value, "errors": [error]}], "monte_carlo": plan,
        }),
    )
}

#[test]
fn the_result_does_not_depend_on_who_does_which_part_or_when_it_arrives() {
    for plan in [
        json!({"trials": 345_678, "seed": 7}),
        json!({"digits": 1, "seed": 7}),
    ] {
        let study = with(example("intersection/grid"), "/monte_carlo", plan);
        let (mut coordinator, mut workers) = (
            Session::new(study.clone()).unwrap(),
            [(); 3].map(|()| Session::new(study.clone()).unwrap()),
        );
        for part in coordinator
            .pending(Job::MonteCarlo)
            .into_iter()
            .take(24)
            .rev()
        {
            coordinator
                .absorb(
                    Job::MonteCarlo,
                    part,
                    &workers[part % 3].work(Job::MonteCarlo, part),
                )
                .unwrap();
        }
        assert_eq!(coordinator.result(), solve(&study));
    }
}

#[test]
fn another_seed_gives_other_trials() {
    let mean = |seed: u64| {
        number(
            &solve(&one_input(
                "x",
                0.0,
                normal(1),
                json!({"trials": 20_000, "seed": seed}),
            )),
            "/outputs/y/monte_carlo/mean",
        )
    };
    assert_ne!(mean(1), mean(2));
}

#[test]
fn an_adaptive_run_stops_when_stable_and_validates_a_linear_model() {
    let result = solve(&one_input(
        "2*x",
        0.0,
        normal(1),
        json!({"digits": 2, "seed": 1}),
    ));
    let run = &result["outputs"]["y"]["monte_carlo"];
    assert_eq!(
        (
            &run["stopped"],
            &run["validates"],
            &run["decisive"],
            &run["tolerance"]
        ),
        (&json!("stable"), &json!(true), &json!(true), &json!(0.05))
    );
    expect(
        &result,
        "/outputs/y/intervals/monte_carlo/high",
        3.919_928,
        0.02,
    );
}

#[test]
fn every_other_reason_to_stop_is_reported() {
    let stopped = |study: &Value| solve(study)["outputs"]["y"]["monte_carlo"]["stopped"].clone();
    assert_eq!(
        stopped(&one_input(
            "x",
            0.0,
            normal(1),
            json!({"digits": 4, "max_trials": 100_000})
        )),
        "trial_limit"
    );
    assert_eq!(
        stopped(&one_input("1/x", 1.0, normal(1), json!({"digits": 2}))),
        "no_finite_variance"
    );
    assert_eq!(
        stopped(&one_input(
            "x",
            1.0,
            json!({"distribution": "readings", "readings": [1, 2, 4]}),
            json!({"digits": 2})
        )),
        "no_finite_variance"
    );
    let study = one_input("x", 0.0, normal(1), json!({"trials": 100_000}));
    let mut session = Session::new(study.clone()).unwrap();
    let first = session.work(Job::MonteCarlo, 0);
    session.absorb(Job::MonteCarlo, 0, &first).unwrap();
    session.cancel();
    assert_eq!(
        session.result()["outputs"]["y"]["monte_carlo"]["stopped"],
        "cancelled"
    );
    session.complete(Job::MonteCarlo).unwrap();
    assert_eq!(session.result(), solve(&study));
}

#[test]
fn failed_trials_are_counted_and_said() {
    let result = solve(&one_input(
        "sqrt(x)",
        1.0,
        normal(1),
        json!({"trials": 200_000}),
    ));
    expect(
        &result,
        "/outputs/y/monte_carlo/failed",
        0.158_655 * 2e5,
        700.0,
    );
    mentions(&result["warnings"], "had no solution");
}

#[test]
fn cutting_normal_draws_at_three_sigma_lowers_u_by_1_3_per_cent() {
    expect(
        &solve(&one_input(
            "x",
            0.0,
            normal(1),
            json!({"trials": 1_000_000, "truncate": 3}),
        )),
        "/outputs/y/monte_carlo/u",
        0.986_58,
        0.002,
    );
}

#[test]
fn correlated_inputs_of_any_shape_get_their_stated_correlation() {
    let errors =
        |shape: &str| json!([{"distribution": shape, "u": 3}, {"distribution": "uniform", "u": 1}]);
    let inputs = json!([{"name": "a", "value": 0, "errors": errors("arcsine")}, {"name": "b", "value": 0, "errors": errors("triangular")}]);
    let fields = json!({
        "outputs": [{"name": "y", "formula": "a - b"}], "inputs": inputs,
        "correlations": [{"between": ["a", "b"], "r": 0.7}], "monte_carlo": {"trials": 400_000},
    });
    let result = solve(&study("formula", fields));
    expect(&result, "/outputs/y/u", 6f64.sqrt(), 1e-12);
    expect(&result, "/outputs/y/monte_carlo/u", 6f64.sqrt(), 0.012);
    mentions(
        &result["outputs"]["y"]["declined"]["kurtosis"],
        "independent",
    );
}

#[test]
fn readings_taken_together_are_drawn_from_one_multivariate_t() {
    let result = solve(&example("formula/impedance"));
    expect(&result, "/outputs/R/intervals/student/covers", 0.95, 0.001);
    expect(&result, "/monte_carlo/correlation/0/1", -0.588, 0.02);
}
