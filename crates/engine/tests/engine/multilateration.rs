use crate::support::*;
use nalgebra::Matrix3;
use serde_json::{Value, json};
use sigmafix_engine::adjustment::registration::Pose;
use sigmafix_engine::linear::{Vector, padded};
use sigmafix_engine::session::Session;
use sigmafix_engine::study::edit::Edit;
use sigmafix_kernels::random::Stream;

const SIGMA: f64 = 5e-6;

fn one_target(stations: Value, distances: &[f64], u: &str) -> Value {
    let rows: Value = stations
        .as_array()
        .unwrap()
        .iter()
        .enumerate()
        .map(|(at, position)| json!({"id": format!("S{at}"), "position": position}))
        .collect();
    let lines: Value = distances
        .iter()
        .enumerate()
        .map(|(at, value)| json!({"from": format!("S{at}"), "to": "T", "value": value}))
        .collect();
    study(
        "multilateration",
        json!({"stations_are": "known", "distance_u": u, "stations": rows, "distances": lines}),
    )
}

struct Layout {
    stations: Vec<Vector>,
    targets: Vec<Vector>,
}

impl Layout {
    /// Four to six stations anywhere in a 10 m cube, and 12 to 25 targets anywhere in its middle 5 m.
    fn random(stream: &mut Stream) -> Self {
        let counts = (4 + stream.below(3), 12 + stream.below(14));
        let mut within = |count: usize, side: f64| {
            (0..count)
                .map(|_| Vector::from_fn(|_, _| side * (stream.uniform() - 0.5)))
                .collect()
        };
        Self {
            stations: within(counts.0, 10.0),
            targets: within(counts.1, 5.0),
        }
    }

    fn names(&self) -> Vec<String> {
        (0..self.stations.len())
            .map(|at| format!("S{at}"))
            .chain((0..self.targets.len()).map(|at| format!("T{at}")))
            .collect()
    }

    fn measured(&self, stream: &mut Stream, with_rough_positions: bool) -> Value {
        let pairs = (0..self.stations.len())
            .flat_map(|station| (0..self.targets.len()).map(move |target| (station, target)));
        let line = |(s, t): (usize, usize)| {
            json!({
                "from": format!("S{s}"), "to": format!("T{t}"),
                "value": (self.stations[s] - self.targets[t]).norm() + SIGMA * stream.normal(),
            })
        };
        let station = |(at, position): (usize, &Vector)| {
            json!({
                "id": format!("S{at}"), "position": with_rough_positions.then(|| position.as_slice()),
            })
        };
        let (distances, stations): (Value, Value) = (
            pairs.map(line).collect(),
            self.stations.iter().enumerate().map(station).collect(),
        );
        study(
            "multilateration",
            json!({"stations_are": "unknown", "distance_u": SIGMA, "stations": stations, "distances": distances}),
        )
    }

    /// Each point's squared Mahalanobis distance from the truth, once that is registered to the result.
    fn errors(&self, result: &Value) -> Vec<f64> {
        let points: Vec<&Value> = self
            .names()
            .iter()
            .map(|name| &result["points"][name])
            .collect();
        let found: Vec<Vector> = points
            .iter()
            .map(|point| padded(&numbers(&point["position"])))
            .collect();
        let handed = [1.0, -1.0].map(|sign| {
            self.stations
                .iter()
                .chain(&self.targets)
                .map(|point| point * sign)
                .collect::<Vec<_>>()
        });
        let truth = handed
            .iter()
            .min_by(|a, b| {
                Pose::fit(a, &found, 3)
                    .misfit(a, &found)
                    .total_cmp(&Pose::fit(b, &found, 3).misfit(b, &found))
            })
            .unwrap();
        let pose = Pose::fit(truth, &found, 3);
        let error = |at: usize| {
            let (covariance, offset) = (
                Matrix3::from_fn(|a, b| points[at]["covariance"][a][b].as_f64().unwrap()),
                pose.apply(truth[at]) - found[at],
            );
            offset.dot(&(covariance.try_inverse().unwrap() * offset))
        };
        (0..found.len()).map(error).collect()
    }
}

#[test]
fn distances_alone_reach_the_true_minimum_or_say_that_they_are_in_doubt() {
    let (mut reached, mut doubted) = (0, 0);
    for seed in 0..200 {
        let mut stream = Stream::new(seed, 0);
        let layout = Layout::random(&mut stream);
        let Ok(result) =
            Session::new(layout.measured(&mut stream, false)).map(|session| session.result())
        else {
            continue;
        };
        let (is_true, warnings) = (
            layout.errors(&result).iter().all(|&error| error < 50.0),
            result["warnings"].to_string(),
        );
        assert!(
            is_true || warnings.contains("in doubt") || warnings.contains("mirror solution"),
            "seed {seed} is wrong and does not say so"
        );
        (reached, doubted) = (
            reached + usize::from(is_true),
            doubted + usize::from(warnings.contains("in doubt")),
        );
    }
    println!("{reached} of 200 layouts reached the true minimum; {doubted} were in doubt");
    assert!(reached >= 196 && doubted <= 10);
}

#[test]
fn the_95_per_cent_ellipsoids_hold_the_truth_in_95_per_cent_of_points() {
    let mut errors = Vec::new();
    for seed in 0..200 {
        let mut stream = Stream::new(seed, 0);
        let layout = Layout::random(&mut stream);
        (0..10).for_each(|_| {
            errors.extend(layout.errors(&solve(&layout.measured(&mut stream, true))))
        });
    }
    let share =
        errors.iter().filter(|&&error| error <= 7.814_728).count() as f64 / errors.len() as f64;
    println!("{share:.4} of {} ellipsoids hold the truth", errors.len());
    close(share, 0.95, 0.01);
}

#[test]
fn both_mirror_solutions_are_given() {
    let study = one_target(
        json!([[0, 0, 2], [8, 0, 2], [0, 8, 2], [8, 8, 2]]),
        &[6.0; 4],
        "1 mm",
    );
    let result = solve(&study);
    expect(&result, "/points/T/position/2", 0.0, 1e-9);
    expect(&result, "/points/T/mirror/position/2", 4.0, 1e-6);
    mentions(&result["warnings"], "mirror");
    let hinted = solve(&with(study, "/side", json!("above")));
    expect(&hinted, "/points/T/position/2", 4.0, 1e-9);
    assert_eq!(hinted["warnings"], json!([]));
}

#[test]
fn a_target_in_the_plane_of_its_stations_has_an_undetermined_height() {
    let result = solve(&one_target(
        json!([[3, 0, 0], [0, 4, 0], [0, 9, 0]]),
        &[3.0, 4.0, 9.0],
        "1 mm",
    ));
    numbers(&result["points"]["T"]["position"])
        .into_iter()
        .for_each(|coordinate| close(coordinate, 0.0, 1e-6));
    mentions(&result["warnings"], "height is undetermined");
    assert!(number(&result, "/points/T/radial_u") > 0.05);
}

#[test]
fn impossible_layouts_are_refused_with_the_reason() {
    mentions(
        refusal(&one_target(json!([[0, 0], [100, 0]]), &[20.0, 5.0], "1 cm")),
        "miss by 75 m",
    );
    mentions(
        refusal(&one_target(
            json!([[0, 0, 0], [1, 1, 1], [5, 5, 5]]),
            &[3.0, 3.0, 8.0],
            "1 cm",
        )),
        "one line",
    );
    mentions(
        refusal(&one_target(
            json!([[0, 0, 0], [9, 1, 1], [5, 5, 0]]),
            &[3.0, 7.0],
            "1 cm",
        )),
        "2 of the 3",
    );
    let mut few = example("multilateration/glass-spheres");
    few["distances"].as_array_mut().unwrap().truncate(36);
    mentions(
        refusal(&with(few, "/between", Value::Null)),
        "at least 10 targets",
    );
    mentions(
        refusal(&with(
            one_target(json!([[0, 0], [6, 0], [0, 8]]), &[5.0; 3], "1 cm"),
            "/offsets",
            json!("estimated"),
        )),
        "degenerate",
    );
}

#[test]
fn targets_in_one_plane_cannot_self_calibrate_unremarked() {
    let mut stream = Stream::new(4, 0);
    let mut layout = Layout::random(&mut stream);
    layout.targets.iter_mut().for_each(|target| target.z = 0.0);
    layout.stations.truncate(4);
    layout
        .stations
        .iter_mut()
        .for_each(|station| station.z = 3.0);
    let outcome = Session::new(layout.measured(&mut stream, true)).map_or_else(
        |error| error.message,
        |session| session.result()["warnings"].to_string(),
    );
    assert!(
        outcome.contains("degenerate") || outcome.contains("converge"),
        "{outcome}"
    );
}

#[test]
fn a_calibrated_offset_is_one_error_shared_by_all_distances_of_its_station() {
    let mut study = with(
        one_target(json!([[-10, 0], [0, -10]]), &[9.5, 9.5], "3 mm"),
        "/offsets",
        json!("known"),
    );
    for at in 0..2 {
        (
            study["stations"][at]["offset"],
            study["stations"][at]["offset_u"],
        ) = (json!(0.5), json!("4 mm"));
        study["distances"].as_array_mut().unwrap().extend(vec![
            json!({"from": format!("S{at}"), "to": "T", "value": 9.5});
            8
        ]);
    }
    let result = solve(&with(study, "/side", json!("above")));
    expect(&result, "/points/T/position/0", 0.0, 1e-9);
    expect(
        &result,
        "/points/T/covariance/0/0",
        9e-6 / 9.0 + 16e-6,
        1e-12,
    );
}

#[test]
fn the_closed_form_and_the_fisher_bound_agree_with_the_adjustment_of_one_target() {
    let mut study = without_trials(example("multilateration/uncertain"));
    study["distances"].as_array_mut().unwrap().truncate(6);
    let result = solve(&study);
    expect(
        &result,
        "/points/T1/fisher_bound",
        number(&result, "/points/T1/radial_u"),
        1e-10,
    );
    (0..3).for_each(|axis| {
        expect(
            &result,
            &format!("/points/T1/closed_form/{axis}"),
            number(&result, &format!("/points/T1/position/{axis}")),
            1e-8,
        )
    });
}

#[test]
fn all_three_starts_reach_one_solution_and_only_hints_settle_its_handedness() {
    let from_angles = without_trials(example("multilateration/large-volume"));
    let mut cold = from_angles.clone();
    cold["distances"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .for_each(|row| (row["azimuth"], row["elevation"]) = (Value::Null, Value::Null));
    let mut rough = cold.clone();
    for (at, position) in [
        [0.0, 0.0, 0.3],
        [7.4, 0.4, 3.9],
        [6.9, 6.2, 0.4],
        [0.5, 5.8, 3.7],
    ]
    .into_iter()
    .enumerate()
    {
        rough["stations"][at]["position"] = json!(position);
    }
    let [from_angles, cold, rough] = [from_angles, cold, rough].map(|study| solve(&study));
    expect(
        &rough,
        "/points/T3/position/2",
        number(&from_angles, "/points/T3/position/2"),
        1e-9,
    );
    close(
        number(&cold, "/points/T3/position/2").abs(),
        number(&rough, "/points/T3/position/2").abs(),
        1e-9,
    );
    mentions(&cold["warnings"], "handedness");
    assert_eq!(
        (&rough["warnings"], &from_angles["warnings"]),
        (&json!([]), &json!([]))
    );
}

#[test]
fn a_blunder_is_flagged_and_can_be_left_out() {
    let study = without_trials(example("multilateration/uncertain"));
    mentions(&solve(&study)["warnings"], "C to T3 is suspect");
    assert_eq!(
        solve(&with(study, "/distances/14/left_out", json!(true)))["warnings"],
        json!([])
    );
}

#[test]
fn the_three_best_layouts_give_one_and_a_half_sigma_and_a_poor_one_is_improved_to_it() {
    for name in ["tetrahedron", "cone", "isosceles"] {
        expect(
            &solve(&without_trials(example(&format!("multilateration/{name}")))),
            "/points/T/radial_u",
            1.5 * SIGMA,
            1e-10,
        );
    }
    for lean in [0.0, 0.05] {
        let huddle: Value = (0..4).map(|at| json!({
            "id": format!("S{at}"), "position": [2.0 + 0.2 * f64::from(at), 2.0 + lean * f64::from(at % 2), 2.0],
        })).collect();
        let improved = session(&with(
            without_trials(example("multilateration/cone")),
            "/stations",
            huddle,
        ))
        .edited(&Edit::Command("improve".into()))
        .unwrap();
        expect(
            &solve(&improved),
            "/points/T/radial_u",
            1.5 * SIGMA,
            1e-3 * SIGMA,
        );
    }
}

#[test]
fn the_air_correction_follows_the_published_check_values() {
    let corrected = |air: Value| {
        number(
            &solve(&with(
                one_target(json!([[0, 0], [6, 0]]), &[5.0; 2], "1 mm"),
                "/air",
                air,
            )),
            "/air_correction",
        )
    };
    let phase = corrected(json!({
        "index": "phase", "wavelength": "633 nm", "reference_refractivity": 0, "temperature": 20,
        "pressure": "100 kPa", "humidity": 0,
    }));
    close(1.0 / (1.0 + phase) - 1.0, 2.682_277_2e-4, 1e-11);
    let group = corrected(json!({
        "index": "group", "wavelength": "850 nm", "reference_refractivity": 281.783, "temperature": 6.8,
        "pressure": 960.8, "humidity": 58.6,
    }));
    close(1117.8517 * (1.0 + group), 1117.8624, 5e-5);
    close(
        sigmafix_engine::air::refraction_constant(0.85),
        79.393,
        5e-4,
    );
}
