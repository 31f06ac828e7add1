use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::import::{File, Request};
use sigmafix_engine::session::Job;

#[test]
fn the_example_gives_the_figures_of_zhu() {
    let result = solve(&without_trials(example("underwater/pool")));
    expect(&result, "/sweep/max_relative_combined_u", 0.001_802, 1e-6);
    expect(&result, "/sweep/max_relative_range_u", 0.000_179, 1e-6);
    expect(&result, "/sweep/max_relative_position_u", 0.093, 0.001);
    // Table 3, by the range method.
    for (row, u, last_digit) in [
        (0, 0.021e-3, 1e-6),
        (1, 0.065e-3, 1e-6),
        (4, 0.063f64.to_radians(), 1e-3f64.to_radians()),
    ] {
        expect(
            &result,
            &format!("/range/budget/{row}/u"),
            u,
            last_digit / 2.0,
        );
    }
}

#[test]
fn a_singular_pose_is_refused_alone_and_marked_in_a_sweep() {
    let study = with(
        without_trials(example("underwater/pool")),
        "/sweep/heading",
        json!({"from": 0, "to": 90, "step": 45}),
    );
    let result = solve(&study);
    assert_eq!(
        (
            &result["sweep"]["singular_poses"],
            &result["sweep"]["rows"][56]["position"]
        ),
        (&json!(1), &Value::Null)
    );
    expect(
        &result,
        "/sweep/rows/56/range",
        (104.0f64 + 1.21).sqrt(),
        1e-9,
    );
    mentions(
        refusal(&with(
            with(study, "/inputs/heading/value", json!(90)),
            "/inputs/tilt/value",
            json!(90),
        )),
        "singular",
    );
}

#[test]
fn monte_carlo_at_every_pose_agrees_with_the_budget() {
    let mut session = session(&example("underwater/sonar-test"));
    session.complete(Job::Sweep).unwrap();
    for pose in session.result()["sweep"]["rows"].as_array().unwrap() {
        let (u, tolerance) = (
            number(pose, "/range_u"),
            number(pose, "/monte_carlo/tolerance"),
        );
        expect(pose, "/monte_carlo/u", u, 2.0 * tolerance);
        expect(
            pose,
            "/monte_carlo/interval_length",
            3.92 * u,
            4.0 * tolerance,
        );
    }
}

#[test]
fn a_test_plan_filled_in_comes_back_with_its_errors() {
    let study = without_trials(example("underwater/sonar-test"));
    let plan = session(&study).download("plan").unwrap().text;
    // A sonar that reads every coordinate 1 % long.
    let fill = |line: &str| {
        let readings: Vec<String> = line
            .split(',')
            .skip(3)
            .take(3)
            .map(|cell| (1.01 * cell.parse::<f64>().unwrap()).to_string())
            .collect();
        format!(
            "{}{}\n",
            line.strip_suffix(",,").unwrap(),
            readings.join(",")
        )
    };
    let filled = format!(
        "{}\n{}",
        plan.lines().next().unwrap(),
        plan.lines().skip(1).map(fill).collect::<String>()
    );
    let request = Request {
        tool: Some("underwater".into()),
        base: Some(study.to_string()),
        files: vec![File {
            name: "plan.csv".into(),
            bytes: filled.into(),
        }],
        ..Request::default()
    };
    let result = solve(&imported(&request.run().unwrap()));
    assert_eq!(
        (
            result["sonar"]["readings"].as_array().unwrap().len(),
            &result["sonar"]["conforms"]
        ),
        (30, &json!(false))
    );
    for reading in result["sonar"]["readings"].as_array().unwrap() {
        let range = number(reading, "/reference/range");
        expect(reading, "/range_error", 0.01 * range, 2e-5);
        expect(reading, "/direction_error", 0.0, 2e-6);
        expect(
            reading,
            "/en",
            0.01 * range / (2.0 * (0.0018 * range).hypot(0.02)),
            0.005,
        );
    }
}

#[test]
fn the_camera_scales_to_the_object_and_says_when_nothing_is_resolved() {
    let result = solve(&example("camera/inspection"));
    expect(&result, "/threshold_signal_to_noise", 2.644_854, 1e-6);
    expect(
        &result,
        "/on_object/probabilistic",
        3.45e-6 * 2.644_854 / 80.0 / 0.2,
        1e-12,
    );
    let dim = solve(&with(example("camera/markin"), "/contrast", json!(0.05)));
    assert!(dim["effective_element"].is_null());
    mentions(&dim["warnings"], "nothing is resolved");
}
