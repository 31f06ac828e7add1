use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::import::{File, Request};
use sigmafix_engine::session::Job;
use sigmafix_engine::study::edit::Edit;
use sigmafix_kernels::random::Stream;

/// The pool, swept at these headings in degrees.
fn pool_with_headings(from: i32, to: i32, step: i32) -> Value {
    let pool = without_trials(example("underwater/pool"));
    let headings = json!({"from": from, "to": to, "step": step});
    with(pool, "/sweep/heading", headings)
}

#[test]
fn the_example_gives_the_figures_of_zhu() {
    let result = solve(&without_trials(example("underwater/pool")));
    expect(&result, "/sweep/max_relative_combined_u", 0.001_802, 1e-6);
    expect(&result, "/sweep/max_relative_range_u", 0.000_179, 1e-6);
    expect(&result, "/sweep/max_relative_position_u", 0.093, 0.001);

    // Table 3, by the range method, to half of its last digit.
    let budget = &result["range"]["budget"];
    let degree = 1f64.to_radians();
    expect(budget, "/0/u", 0.021e-3, 0.5e-6);
    expect(budget, "/1/u", 0.065e-3, 0.5e-6);
    expect(budget, "/4/u", 0.063 * degree, 0.5e-3 * degree);
}

#[test]
fn a_singular_pose_is_refused_alone_and_marked_in_a_sweep() {
    let study = pool_with_headings(0, 90, 45);
    let result = solve(&study);
    let singular_pose = &result["sweep"]["rows"][56];
    assert_eq!(result["sweep"]["singular_poses"], json!(1));
    assert_eq!(singular_pose["position"], Value::Null);
    expect(singular_pose, "/range", (104.0f64 + 1.21).sqrt(), 1e-9);

    let study = with(study, "/inputs/heading/value", json!(90));
    let study = with(study, "/inputs/tilt/value", json!(90));
    mentions(refusal(&study), "singular");
}

#[test]
fn a_click_on_a_map_opens_the_nearest_pose() {
    let click = Edit::Move {
        handle: "pose".into(),
        to: [-34.0, 66.0],
        grain: 0.1,
    };
    let study = without_trials(example("underwater/sonar-test"));
    let opened = session(&study).edited(&click).unwrap();

    assert_eq!(opened["inputs"]["heading"]["value"], "-30 deg");
    assert_eq!(opened["inputs"]["tilt"]["value"], "70 deg");
}

#[test]
fn monte_carlo_at_every_pose_agrees_with_the_budget() {
    let mut session = session(&example("underwater/sonar-test"));
    session.complete(Job::Sweep).unwrap();

    for pose in session.result()["sweep"]["rows"].as_array().unwrap() {
        let u = number(pose, "/range_u");
        let simulated = &pose["monte_carlo"];
        let tolerance = number(simulated, "/tolerance");
        expect(simulated, "/u", u, 2.0 * tolerance);
        expect(simulated, "/interval_length", 3.92 * u, 4.0 * tolerance);
    }
}

fn test_plan(study: &Value) -> String {
    session(study).download("plan").unwrap().text
}

#[test]
fn a_test_plan_has_plain_numbers_in_rows_of_one_length() {
    // These poses have negative numbers, and singular ones have no position.
    let plan = test_plan(&pool_with_headings(-90, 90, 45));
    assert!(plan.is_ascii() && !plan.contains('"'));
    mentions(&plan, "\r\n-90,90,180,,,,10.25719,");

    let mut lines = plan.lines();
    let headings: Vec<&str> = lines.next().unwrap().split(',').collect();
    assert_eq!(headings.len(), 12);

    for line in lines {
        let cells: Vec<&str> = line.split(',').collect();
        assert_eq!(cells.len(), headings.len(), "{line}");
        for (cell, &heading) in cells.into_iter().zip(&headings) {
            let is_flag = heading == "Near singular" && cell == "yes";
            let is_number = cell.parse().is_ok_and(f64::is_finite);
            assert!(cell.is_empty() || is_flag || is_number, "{line}");
        }
    }
}

/// The plan as filled in by a sonar that reads every coordinate 1 % long.
fn filled_in(plan: &str) -> String {
    let mut lines = plan.lines();
    let mut filled = format!("{}\n", lines.next().unwrap());

    for line in lines {
        let reference_position = line.split(',').skip(3).take(3);
        let readings: Vec<String> = reference_position
            .map(|cell| (1.01 * cell.parse::<f64>().unwrap()).to_string())
            .collect();
        let up_to_the_readings = line.strip_suffix(",,").unwrap();
        filled += &format!("{up_to_the_readings}{}\n", readings.join(","));
    }
    filled
}

#[test]
fn a_test_plan_filled_in_comes_back_with_its_errors() {
    let study = without_trials(example("underwater/sonar-test"));
    let request = Request {
        tool: Some("underwater".into()),
        base: Some(study.to_string()),
        files: vec![File {
            name: "plan.csv".into(),
            bytes: filled_in(&test_plan(&study)).into(),
        }],
        ..Request::default()
    };
    let result = solve(&imported(&request.run().unwrap()));

    let readings = result["sonar"]["readings"].as_array().unwrap();
    assert_eq!(readings.len(), 30);
    assert_eq!(result["sonar"]["conforms"], json!(false));

    for reading in readings {
        let range = number(reading, "/reference/range");
        let expanded = 2.0 * (0.0018 * range).hypot(0.02);
        expect(reading, "/range_error", 0.01 * range, 2e-5);
        expect(reading, "/direction_error", 0.0, 2e-6);
        expect(reading, "/en", 0.01 * range / expanded, 0.005);
    }
}

#[test]
fn the_camera_scales_to_the_object_and_says_when_nothing_is_resolved() {
    let result = solve(&example("camera/inspection"));
    let on_object = 3.45e-6 * 2.644_854 / 80.0 / 0.2;
    expect(&result, "/threshold_signal_to_noise", 2.644_854, 1e-6);
    expect(&result, "/on_object/probabilistic", on_object, 1e-12);

    let dim = solve(&with(example("camera/markin"), "/contrast", json!(0.05)));
    assert!(dim["effective_element"].is_null());
    mentions(&dim["warnings"], "nothing is resolved");
}

#[test]
fn the_camera_says_when_its_cut_off_passes_the_nyquist_limit() {
    let markin = example("camera/markin");
    assert_eq!(solve(&markin)["warnings"], json!([]));

    let sharp = solve(&with(markin.clone(), "/blur_radius", json!("2 um")));
    mentions(
        &sharp["warnings"],
        "Nyquist limit of these pixels, 50.0 lines/mm",
    );
    let with_k = solve(&with(markin, "/coverage_factor", json!(2)));
    mentions(&with_k["warnings"], "no effect");
}

/// The transponder of the examples as the sonar sees it at roll zero, by cross products. The angles
/// are in degrees.
fn seen_from(heading: f64, tilt: f64) -> [f64; 3] {
    let (sin_heading, cos_heading) = heading.to_radians().sin_cos();
    let (sin_tilt, cos_tilt) = tilt.to_radians().sin_cos();
    let z = [sin_tilt * cos_heading, -sin_tilt * sin_heading, cos_tilt];
    let level = z[0].hypot(z[2]);
    let x = [z[2] / level, 0.0, -z[0] / level];
    let y = [z[1] * x[2], z[2] * x[0] - z[0] * x[2], -z[1] * x[0]];

    let [x, y, z] = [x, y, z].map(|axis| 10.0 * axis[0] + 2.0 * axis[2]);
    [x, y, z - 1.1]
}

fn sonar_test(readings: Value, sonar: Value) -> Value {
    let study = with(
        without_trials(example("underwater/sonar-test")),
        "/sweep",
        Value::Null,
    );
    with(with(study, "/readings", readings), "/sonar", sonar)
}

fn reading(heading: f64, tilt: f64, position: [f64; 3]) -> Value {
    json!({"heading": heading, "tilt": tilt, "roll": 0, "position": position})
}

#[test]
fn a_perfect_sonar_seldom_fails_however_poor_the_reference() {
    let mut stream = Stream::new(1, 0);
    let mut failures = 0;
    for _ in 0..40 {
        let mut readings = Vec::new();
        for _ in 0..10 {
            let heading = 70.0 + 17.0 * stream.uniform();
            let tilt = 70.0 + 20.0 * stream.uniform();
            // The rig's angles have these uncertainties in Zhu's Table 3.
            let seen = seen_from(
                heading + 0.063 * stream.normal(),
                tilt + 0.094 * stream.normal(),
            );
            readings.push(reading(heading, tilt, seen));
        }

        let sonar = json!({"range_limit": "1 mm", "direction_limit": "0.3 deg"});
        let result = solve(&sonar_test(readings.into(), sonar));
        failures += usize::from(result["sonar"]["conforms"] == false);
        mentions(&result["warnings"], "the reference's own direction");
    }
    assert!(failures <= 1, "{failures}");
}

#[test]
fn a_poor_reference_decides_nothing_but_a_gross_error() {
    let sonar = json!({"direction_limit": "0.5 deg"});
    let good_pose = reading(31.0, 45.0, seen_from(31.0, 45.0));

    let perfect = json!([good_pose, reading(85.0, 90.0, seen_from(85.0, 90.0))]);
    let result = solve(&sonar_test(perfect, sonar.clone()));
    assert_eq!(result["sonar"]["readings"][0]["conforms"], true);
    assert_eq!(result["sonar"]["finding"], "undecided");
    mentions(&result["warnings"], "undecided at reading 2:");

    let bad = json!([good_pose, reading(85.0, 90.0, seen_from(75.0, 90.0))]);
    assert_eq!(solve(&sonar_test(bad, sonar))["sonar"]["conforms"], false);
}

#[test]
fn a_reading_at_the_origin_has_no_direction_to_pass() {
    let readings = json!([reading(31.0, 45.0, [0.0; 3])]);
    let result = solve(&sonar_test(readings, json!({"direction_limit": "0.5 deg"})));
    assert!(result["sonar"]["conforms"].is_null());
    mentions(&result["warnings"], "no fix");
}

#[test]
fn the_noise_terms_excuse_no_range_error_but_are_mentioned() {
    let study = without_trials(example("underwater/sonar-test"));
    let result = solve(&with(study, "/sonar/range_limit", json!("5 mm")));
    assert_eq!(result["sonar"]["conforms"], false);
    mentions(&result["warnings"], "With the noise terms");
}

#[test]
fn a_reference_from_three_readings_excuses_what_students_t_does() {
    // The range is 9.4215 m, with u = 11.5 mm and ν = 2. At 99 %, t is 9.92.
    let study = with(
        example("underwater/sonar-test"),
        "/inputs/x",
        json!({"readings": [9.98, 10, 10.02]}),
    );
    let study = with(
        without_trials(study),
        "/sonar",
        json!({"range_limit": "3 cm"}),
    );

    for (range, finding) in [(9.4615, "undecided"), (9.5615, "fails")] {
        let readings = json!([{"heading": 31, "tilt": 45, "roll": 0, "range": range}]);
        let result = solve(&with(study.clone(), "/readings", readings));
        assert_eq!(result["sonar"]["finding"], finding);
    }
}
