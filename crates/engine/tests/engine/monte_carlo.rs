use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::session::{Job, Session};

fn one_input(formula: &str, value: f64, error: Value, plan: Value) -> Value {
    let fields = json!({
        "outputs": [{"name": "y", "formula": formula}],
        "inputs": [{"name": "x", "value": value, "errors": [error]}],
        "monte_carlo": plan,
    });
    study("formula", fields)
}

/// What Monte Carlo says of the output y.
fn simulated(study: &Value) -> Value {
    solve(study)["outputs"]["y"]["monte_carlo"].clone()
}

#[test]
fn the_result_does_not_depend_on_who_does_which_part_or_when_it_arrives() {
    for plan in [
        json!({"trials": 345_678, "seed": 7}),
        json!({"digits": 1, "seed": 7}),
    ] {
        let study = with(example("intersection/grid"), "/monte_carlo", plan);
        let mut coordinator = Session::new(study.clone()).unwrap();
        let mut workers = [(); 3].map(|()| Session::new(study.clone()).unwrap());

        let parts = coordinator.pending(Job::MonteCarlo);
        for part in parts.into_iter().take(24).rev() {
            let work = workers[part % 3].work(Job::MonteCarlo, part);
            coordinator.absorb(Job::MonteCarlo, part, &work).unwrap();
        }

        assert_eq!(coordinator.result(), solve(&study));
    }
}

#[test]
fn another_seed_gives_other_trials() {
    let [first_mean, second_mean] = [1, 2].map(|seed| {
        let plan = json!({"trials": 20_000, "seed": seed});
        number(&simulated(&one_input("x", 0.0, normal(1), plan)), "/mean")
    });
    assert_ne!(first_mean, second_mean);
}

#[test]
fn an_adaptive_run_stops_when_stable_and_validates_a_linear_model() {
    let plan = json!({"digits": 2, "seed": 1});
    let result = solve(&one_input("2*x", 0.0, normal(1), plan));

    let output = &result["outputs"]["y"];
    let run = &output["monte_carlo"];
    assert_eq!(run["stopped"], "stable");
    assert_eq!(run["validates"], true);
    assert_eq!(run["decisive"], true);
    assert_eq!(run["tolerance"], 0.05);
    expect(output, "/intervals/monte_carlo/high", 3.919_928, 0.02);
}

#[test]
fn an_adaptive_run_says_why_it_did_not_become_stable() {
    let plan = json!({"digits": 4, "max_trials": 100_000});
    let too_many_digits = one_input("x", 0.0, normal(1), plan);
    assert_eq!(simulated(&too_many_digits)["stopped"], "trial_limit");

    let divisor_near_zero = one_input("1/x", 1.0, normal(1), json!({"digits": 2}));
    assert_eq!(
        simulated(&divisor_near_zero)["stopped"],
        "no_finite_variance"
    );

    let readings = json!({"distribution": "readings", "readings": [1, 2, 4]});
    let few_readings = one_input("x", 1.0, readings, json!({"digits": 2}));
    assert_eq!(simulated(&few_readings)["stopped"], "no_finite_variance");
}

#[test]
fn a_cancelled_run_says_so_and_can_be_taken_up_again() {
    let study = one_input("x", 0.0, normal(1), json!({"trials": 100_000}));
    let mut session = Session::new(study.clone()).unwrap();
    let first = session.work(Job::MonteCarlo, 0);
    session.absorb(Job::MonteCarlo, 0, &first).unwrap();

    session.cancel();
    let result = session.result();
    assert_eq!(
        result["outputs"]["y"]["monte_carlo"]["stopped"],
        "cancelled"
    );

    session.complete(Job::MonteCarlo).unwrap();
    assert_eq!(session.result(), solve(&study));
}

#[test]
fn failed_trials_are_counted_and_said() {
    let plan = json!({"trials": 200_000});
    let result = solve(&one_input("sqrt(x)", 1.0, normal(1), plan));

    let negative_draws = 0.158_655 * 2e5;
    expect(
        &result,
        "/outputs/y/monte_carlo/failed",
        negative_draws,
        700.0,
    );
    mentions(&result["warnings"], "had no solution");
}

#[test]
fn cutting_normal_draws_at_three_sigma_lowers_u_by_1_3_per_cent() {
    let plan = json!({"trials": 1_000_000, "truncate": 3});
    let run = simulated(&one_input("x", 0.0, normal(1), plan));
    expect(&run, "/u", 0.986_58, 0.002);
}

#[test]
fn correlated_inputs_of_any_shape_get_their_stated_correlation() {
    let uniform = json!({"distribution": "uniform", "u": 1});
    let fields = json!({
        "outputs": [{"name": "y", "formula": "a - b"}],
        "inputs": [
            {"name": "a", "value": 0, "errors": [{"distribution": "arcsine", "u": 3}, uniform]},
            {"name": "b", "value": 0, "errors": [{"distribution": "triangular", "u": 3}, uniform]},
        ],
        "correlations": [{"between": ["a", "b"], "r": 0.7}],
        "monte_carlo": {"trials": 400_000},
    });
    let result = solve(&study("formula", fields));

    let output = &result["outputs"]["y"];
    expect(output, "/u", 6f64.sqrt(), 1e-12);
    expect(output, "/monte_carlo/u", 6f64.sqrt(), 0.012);
    mentions(&output["declined"]["kurtosis"], "independent");
}

#[test]
fn readings_taken_together_are_drawn_from_one_multivariate_t() {
    let result = solve(&example("formula/impedance"));
    expect(&result, "/outputs/R/intervals/student/covers", 0.95, 0.001);
    expect(&result, "/monte_carlo/correlation/0/1", -0.588, 0.02);
}

#[test]
fn intervals_are_keyed_by_the_names_of_their_rules() {
    let result = solve(&one_input("x", 0.0, normal(1), json!({"trials": 20_000})));

    let intervals = result["outputs"]["y"]["intervals"].as_object().unwrap();
    let keys: Vec<&str> = intervals.keys().map(String::as_str).collect();
    assert_eq!(
        keys.join(" "),
        "normal student kurtosis convolution johnson monte_carlo shortest"
    );
}
