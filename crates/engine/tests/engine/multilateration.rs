use crate::support::*;
use nalgebra::Matrix3;
use serde_json::{Value, json};
use sigmafix_engine::adjustment::registration::Pose;
use sigmafix_engine::air::refraction_constant;
use sigmafix_engine::linear::{Vector, padded};
use sigmafix_engine::session::Session;
use sigmafix_engine::study::edit::Edit;
use sigmafix_kernels::random::Stream;

const SIGMA: f64 = 5e-6;
const RANDOM_LAYOUTS: u64 = 200;
/// The 95 % quantile of χ² with three degrees of freedom.
const ELLIPSOID_95: f64 = 7.814_728;
/// Noise does not reach this squared Mahalanobis distance, so it marks a false minimum.
const FAR_FROM_THE_TRUTH: f64 = 50.0;

/// A study of the target T, from known stations S0, S1 and so on.
fn one_target(positions: Value, distances: &[f64], u: &str) -> Value {
    let mut stations = Vec::new();
    for (station, position) in positions.as_array().unwrap().iter().enumerate() {
        stations.push(json!({"id": format!("S{station}"), "position": position}));
    }

    let mut lines = Vec::new();
    for (station, &distance) in distances.iter().enumerate() {
        lines.push(line_to_the_target(station, distance));
    }

    let fields = json!({
        "stations_are": "known", "distance_u": u, "stations": stations, "distances": lines,
    });
    study("multilateration", fields)
}

fn line_to_the_target(station: usize, distance: f64) -> Value {
    json!({"from": format!("S{station}"), "to": "T", "value": distance})
}

fn distances_of(study: &mut Value) -> &mut Vec<Value> {
    study["distances"].as_array_mut().unwrap()
}

/// The true positions behind a simulated self-calibration.
struct Layout {
    stations: Vec<Vector>,
    targets: Vec<Vector>,
}

impl Layout {
    /// Four to six stations anywhere in a 10 m cube, and 12 to 25 targets anywhere in its middle 5
    /// m.
    fn random(stream: &mut Stream) -> Self {
        let station_count = 4 + stream.below(3);
        let target_count = 12 + stream.below(14);
        Self {
            stations: points_in_a_cube(stream, station_count, 10.0),
            targets: points_in_a_cube(stream, target_count, 5.0),
        }
    }

    fn names(&self) -> impl Iterator<Item = String> {
        let stations = (0..self.stations.len()).map(|station| format!("S{station}"));
        let targets = (0..self.targets.len()).map(|target| format!("T{target}"));
        stations.chain(targets)
    }

    /// A study with a noisy distance from each station to each target, and no positions.
    fn measured(&self, stream: &mut Stream) -> Value {
        let mut stations = Vec::new();
        let mut distances = Vec::new();
        for (station, from) in self.stations.iter().enumerate() {
            stations.push(json!({"id": format!("S{station}")}));
            for (target, to) in self.targets.iter().enumerate() {
                distances.push(json!({
                    "from": format!("S{station}"),
                    "to": format!("T{target}"),
                    "value": (from - to).norm() + SIGMA * stream.normal(),
                }));
            }
        }

        let fields = json!({
            "stations_are": "unknown", "distance_u": SIGMA,
            "stations": stations, "distances": distances,
        });
        study("multilateration", fields)
    }

    fn measured_with_rough_positions(&self, stream: &mut Stream) -> Value {
        let mut study = self.measured(stream);
        for (station, position) in self.stations.iter().enumerate() {
            study["stations"][station]["position"] = json!(position.as_slice());
        }
        study
    }

    /// The true positions, moved and if need be mirrored to fit those that were `found`.
    fn registered_to(&self, found: &[Vector]) -> Vec<Vector> {
        let truth = [&self.stations[..], &self.targets].concat();
        let mirrored: Vec<Vector> = truth.iter().map(|position| -position).collect();
        let nearer = if misfit(&mirrored, found) < misfit(&truth, found) {
            mirrored
        } else {
            truth
        };

        let pose = Pose::fit(&nearer, found, 3);
        nearer
            .iter()
            .map(|&position| pose.apply(position))
            .collect()
    }

    /// Each point's squared Mahalanobis distance from the truth, once that is registered to the
    /// result.
    fn errors(&self, result: &Value) -> Vec<f64> {
        let points: Vec<&Value> = self.names().map(|name| &result["points"][name]).collect();
        let found: Vec<Vector> = points
            .iter()
            .map(|point| padded(&numbers(&point["position"])))
            .collect();
        let truth = self.registered_to(&found);

        let mut errors = Vec::new();
        for (index, point) in points.iter().enumerate() {
            let covariance =
                Matrix3::from_fn(|row, column| point["covariance"][row][column].as_f64().unwrap());
            let offset = truth[index] - found[index];
            errors.push(offset.dot(&(covariance.try_inverse().unwrap() * offset)));
        }
        errors
    }
}

fn points_in_a_cube(stream: &mut Stream, count: usize, side: f64) -> Vec<Vector> {
    (0..count)
        .map(|_| Vector::from_fn(|_, _| side * (stream.uniform() - 0.5)))
        .collect()
}

/// What is left after the best rigid motion.
fn misfit(from: &[Vector], to: &[Vector]) -> f64 {
    Pose::fit(from, to, 3).misfit(from, to)
}

#[test]
fn distances_alone_reach_the_true_minimum_of_every_random_layout() {
    let mut missed = Vec::new();
    let mut doubted = 0;
    for seed in 0..RANDOM_LAYOUTS {
        let mut stream = Stream::new(seed, 0);
        let layout = Layout::random(&mut stream);
        let Ok(session) = Session::new(layout.measured(&mut stream)) else {
            missed.push(seed);
            continue;
        };

        let result = session.result();
        let errors = layout.errors(&result);
        if !errors.iter().all(|&error| error < FAR_FROM_THE_TRUTH) {
            missed.push(seed);
        }
        if result["warnings"].to_string().contains("in doubt") {
            doubted += 1;
        }
    }

    println!(
        "{} of {RANDOM_LAYOUTS} layouts missed; {doubted} were in doubt",
        missed.len()
    );
    assert!(missed.is_empty(), "these seeds missed: {missed:?}");
    assert!(doubted <= 10);
}

#[test]
fn the_95_per_cent_ellipsoids_hold_the_truth_in_95_per_cent_of_points() {
    let mut errors = Vec::new();
    for seed in 0..RANDOM_LAYOUTS {
        let mut stream = Stream::new(seed, 0);
        let layout = Layout::random(&mut stream);
        for _ in 0..10 {
            let result = solve(&layout.measured_with_rough_positions(&mut stream));
            errors.extend(layout.errors(&result));
        }
    }

    let inside = errors.iter().filter(|&&error| error <= ELLIPSOID_95);
    let share = inside.count() as f64 / errors.len() as f64;
    println!("{share:.4} of {} ellipsoids hold the truth", errors.len());
    close(share, 0.95, 0.01);
}

#[test]
fn both_mirror_solutions_are_given() {
    let ceiling = json!([[0, 0, 2], [8, 0, 2], [0, 8, 2], [8, 8, 2]]);
    let study = one_target(ceiling, &[6.0; 4], "1 mm");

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
    let floor = json!([[3, 0, 0], [0, 4, 0], [0, 9, 0]]);
    let result = solve(&one_target(floor, &[3.0, 4.0, 9.0], "1 mm"));

    for coordinate in numbers(&result["points"]["T"]["position"]) {
        close(coordinate, 0.0, 1e-6);
    }
    mentions(&result["warnings"], "height is undetermined");
    assert!(number(&result, "/points/T/radial_u") > 0.05);
}

#[test]
fn impossible_layouts_are_refused_with_the_reason() {
    let far_apart = one_target(json!([[0, 0], [100, 0]]), &[20.0, 5.0], "1 cm");
    mentions(refusal(&far_apart), "miss by 75 m");

    let in_line = json!([[0, 0, 0], [1, 1, 1], [5, 5, 5]]);
    let in_line = one_target(in_line, &[3.0, 3.0, 8.0], "1 cm");
    mentions(refusal(&in_line), "one line");

    let triangle = json!([[0, 0, 0], [9, 1, 1], [5, 5, 0]]);
    let two_distances = one_target(triangle, &[3.0, 7.0], "1 cm");
    mentions(refusal(&two_distances), "2 of the 3");

    let mut nine_targets = with(
        example("multilateration/glass-spheres"),
        "/between",
        Value::Null,
    );
    distances_of(&mut nine_targets).truncate(36);
    mentions(refusal(&nine_targets), "at least 10 targets");

    let lone_target = one_target(json!([[0, 0], [6, 0], [0, 8]]), &[5.0; 3], "1 cm");
    let with_offsets = with(lone_target, "/offsets", json!("estimated"));
    mentions(refusal(&with_offsets), "degenerate");
}

#[test]
fn targets_in_one_plane_cannot_self_calibrate_unremarked() {
    let mut stream = Stream::new(4, 0);
    let mut layout = Layout::random(&mut stream);
    layout.stations.truncate(4);
    for station in &mut layout.stations {
        station.z = 3.0;
    }
    for target in &mut layout.targets {
        target.z = 0.0;
    }

    let outcome = match Session::new(layout.measured_with_rough_positions(&mut stream)) {
        Ok(session) => session.result()["warnings"].to_string(),
        Err(error) => error.message,
    };
    assert!(
        outcome.contains("degenerate") || outcome.contains("converge"),
        "{outcome}"
    );
}

#[test]
fn a_calibrated_offset_is_one_error_shared_by_all_distances_of_its_station() {
    let mut study = one_target(json!([[-10, 0], [0, -10]]), &[9.5, 9.5], "3 mm");
    study["offsets"] = json!("known");
    study["side"] = json!("above");
    for station in 0..2 {
        study["stations"][station]["offset"] = json!(0.5);
        study["stations"][station]["offset_u"] = json!("4 mm");
        distances_of(&mut study).extend(vec![line_to_the_target(station, 9.5); 8]);
    }

    // Nine readings average their own errors, but not that of the offset.
    let variance = 9e-6 / 9.0 + 16e-6;
    let result = solve(&study);
    expect(&result, "/points/T/position/0", 0.0, 1e-9);
    expect(&result, "/points/T/covariance/0/0", variance, 1e-12);
}

#[test]
fn the_closed_form_and_the_fisher_bound_agree_with_the_adjustment_of_one_target() {
    let mut study = without_trials(example("multilateration/uncertain"));
    distances_of(&mut study).truncate(6);
    let result = solve(&study);

    let radial_u = number(&result, "/points/T1/radial_u");
    expect(&result, "/points/T1/fisher_bound", radial_u, 1e-10);
    for axis in 0..3 {
        let closed_form = number(&result, &format!("/points/T1/closed_form/{axis}"));
        let adjusted = number(&result, &format!("/points/T1/position/{axis}"));
        close(closed_form, adjusted, 1e-8);
    }
}

#[test]
fn all_three_starts_reach_one_solution_and_only_hints_settle_its_handedness() {
    let mut study = without_trials(example("multilateration/large-volume"));
    let from_angles = solve(&study);

    for row in distances_of(&mut study) {
        row["azimuth"] = Value::Null;
        row["elevation"] = Value::Null;
    }
    let from_distances = solve(&study);

    let rough_positions = [
        [0.0, 0.0, 0.3],
        [7.4, 0.4, 3.9],
        [6.9, 6.2, 0.4],
        [0.5, 5.8, 3.7],
    ];
    for (station, position) in rough_positions.into_iter().enumerate() {
        study["stations"][station]["position"] = json!(position);
    }
    let from_rough = solve(&study);

    let pointer = "/points/T3/position/2";
    let height = number(&from_rough, pointer);
    expect(&from_angles, pointer, height, 1e-9);
    close(number(&from_distances, pointer).abs(), height.abs(), 1e-9);

    mentions(&from_distances["warnings"], "handedness");
    assert_eq!(from_rough["warnings"], json!([]));
    assert_eq!(from_angles["warnings"], json!([]));
}

#[test]
fn a_blunder_is_flagged_and_can_be_left_out() {
    let study = without_trials(example("multilateration/uncertain"));
    mentions(&solve(&study)["warnings"], "C to T3 is suspect");

    let mended = with(study, "/distances/14/left_out", json!(true));
    assert_eq!(solve(&mended)["warnings"], json!([]));
}

#[test]
fn the_three_best_layouts_give_one_and_a_half_sigma() {
    for name in ["tetrahedron", "cone", "isosceles"] {
        let study = without_trials(example(&format!("multilateration/{name}")));
        expect(&solve(&study), "/points/T/radial_u", 1.5 * SIGMA, 1e-10);
    }
}

#[test]
fn a_poor_layout_is_improved_to_one_and_a_half_sigma() {
    for zigzag in [0.0, 0.05] {
        let mut huddle = Vec::new();
        for station in 0..4 {
            let x = 2.0 + 0.2 * f64::from(station);
            let y = 2.0 + zigzag * f64::from(station % 2);
            huddle.push(json!({"id": format!("S{station}"), "position": [x, y, 2.0]}));
        }
        let cone = without_trials(example("multilateration/cone"));
        let poor = session(&with(cone, "/stations", huddle.into()));

        let improved = solve(&poor.edited(&Edit::Command("improve".into())).unwrap());
        expect(&improved, "/points/T/radial_u", 1.5 * SIGMA, 1e-3 * SIGMA);
    }
}

#[test]
fn a_dragged_station_moves_along_the_axes_of_the_slice() {
    let plan = session(&without_trials(example("multilateration/cone")));
    let drag = Edit::Move {
        handle: "1/0/2".into(),
        to: [1.234, 2.567],
        grain: 0.01,
    };

    let moved = plan.edited(&drag).unwrap();
    assert_eq!(
        numbers(&moved["stations"][1]["position"]),
        [1.23, -2.0, 2.57]
    );
}

fn air_correction(air: Value) -> f64 {
    let study = one_target(json!([[0, 0], [6, 0]]), &[5.0; 2], "1 mm");
    number(&solve(&with(study, "/air", air)), "/air_correction")
}

#[test]
fn the_air_correction_follows_the_published_check_values() {
    let phase = air_correction(json!({
        "index": "phase", "wavelength": "633 nm", "reference_refractivity": 0,
        "temperature": 20, "pressure": "100 kPa", "humidity": 0,
    }));
    close(1.0 / (1.0 + phase) - 1.0, 2.682_277_2e-4, 1e-11);

    let group = air_correction(json!({
        "index": "group", "wavelength": "850 nm", "reference_refractivity": 281.783,
        "temperature": 6.8, "pressure": 960.8, "humidity": 58.6,
    }));
    close(1117.8517 * (1.0 + group), 1117.8624, 5e-5);
    close(refraction_constant(0.85), 79.393, 5e-4);
}

/// A plan for a room of 10 by 8 by 3 m, with anchors at these places.
fn room(anchors: Value) -> Value {
    let dimension = anchors[0].as_array().unwrap().len();
    let far_corner = &[10, 8, 3][..dimension];
    let walls = json!({"from": vec![0; dimension], "to": far_corner});
    let plan = one_target(anchors, &[], "10 cm");
    with(plan, "/planning", json!({"box": walls, "volume": walls}))
}

#[test]
fn anchors_in_the_corners_of_their_own_room_are_an_ordinary_plan() {
    for anchors in [
        json!([[0, 0], [10, 0], [10, 8], [0, 8]]),
        json!([[0, 0], [10, 0], [0, 8]]),
        json!([[0, 0], [10, 0], [10, 8], [0, 8], [5, 4]]),
        json!([[0.05, 0.05], [9.95, 0.05], [9.95, 7.95], [0.05, 7.95]]),
        json!([[0, 0, 3], [10, 0, 3], [10, 8, 3], [0, 8, 3]]),
        json!([[0, 0, 0], [10, 0, 3], [10, 8, 0], [0, 8, 3]]),
    ] {
        let plan = session(&room(anchors.clone()));
        let improved = plan.edited(&Edit::Command("improve".into())).unwrap();
        for result in [plan.result(), solve(&improved)] {
            assert_eq!(result["warnings"], json!([]), "{anchors}");
            assert!(number(&result, "/points/V1/radial_u") < 1.0);
        }
    }

    // From the centre, the four corners give u² = σ²/(4 cos²α) + σ²/(4 sin²α).
    let result = solve(&room(json!([[0, 0], [10, 0], [10, 8], [0, 8]])));
    let radial_u = 0.05 * f64::sqrt(41.0 / 25.0 + 41.0 / 16.0);
    expect(&result, "/points/V5/radial_u", radial_u, 1e-9);
}

#[test]
fn a_target_planned_on_a_station_is_named() {
    let plan = room(json!([[0, 0], [10, 0], [10, 8], [0, 8]]));
    let plan = with(plan, "/targets", json!([{"id": "T", "position": [10, 8]}]));
    mentions(
        &solve(&plan)["warnings"],
        "T is planned exactly on station S2",
    );
}

#[test]
fn a_bare_uncertainty_of_metres_is_questioned_and_one_with_its_unit_is_not() {
    let stations = json!([[3000, 0], [0, 4000], [-5000, 0]]);
    let warnings = |u| {
        let study = one_target(stations.clone(), &[3e3, 4e3, 5e3], u);
        solve(&study)["warnings"].clone()
    };
    mentions(warnings("3"), "read as 3 m");
    mentions(warnings("2 + 2 ppm"), "read as 2 m");
    assert_eq!(warnings("3 m"), json!([]));
    assert_eq!(warnings("0.003"), json!([]));
}
