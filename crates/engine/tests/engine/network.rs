use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::study::edit::Edit;
use sigmafix_kernels::random::Stream;
use std::f64::consts::TAU;

const EARTH_RADIUS: f64 = 6_371_000.0;

/// An observation between two places, by their indices.
#[derive(Clone, Copy)]
enum Sight {
    Direction(usize, usize),
    Azimuth(usize, usize),
    Distance(usize, usize),
}
use Sight::{Azimuth, Direction, Distance};

fn exact_observation(places: &[[f64; 2]], sight: Sight) -> Value {
    let (Direction(from, to) | Azimuth(from, to) | Distance(from, to)) = sight;
    let east = places[to][0] - places[from][0];
    let north = places[to][1] - places[from][1];
    let (kind, value) = match sight {
        // Each station has its circle turned by another amount.
        Direction(..) => (
            "direction",
            (east.atan2(north) + 0.7 * from as f64 + 1.0) % TAU,
        ),
        Azimuth(..) => ("azimuth", east.atan2(north)),
        Distance(..) => ("distance", east.hypot(north)),
    };
    json!({"kind": kind, "from": from.to_string(), "to": to.to_string(), "value": value})
}

/// Exact observations among `places`, of which only the first `fixed` are given.
fn exact(places: &[[f64; 2]], fixed: usize, sights: &[Sight]) -> Value {
    let mut points = Vec::new();
    for (index, [east, north]) in places[..fixed].iter().enumerate() {
        points
            .push(json!({"id": index.to_string(), "east": east, "north": north, "role": "fixed"}));
    }
    let observations: Value = sights
        .iter()
        .map(|&sight| exact_observation(places, sight))
        .collect();

    let fields = json!({
        "points": points,
        "observations": observations,
        "angle_unit": "rad",
        "uncertainties": {"direction": "10 urad", "azimuth": "10 urad", "distance": "2 mm"},
    });
    study("network", fields)
}

/// Each finds point 3.
struct ClassicalProblem {
    name: &'static str,
    fixed: usize,
    sights: &'static [Sight],
}

const CLASSICAL_PROBLEMS: [ClassicalProblem; 7] = [
    ClassicalProblem {
        name: "polar point",
        fixed: 2,
        sights: &[Direction(0, 1), Direction(0, 3), Distance(0, 3)],
    },
    ClassicalProblem {
        name: "intersection",
        fixed: 2,
        sights: &[
            Direction(0, 1),
            Direction(0, 3),
            Direction(1, 0),
            Direction(1, 3),
        ],
    },
    ClassicalProblem {
        name: "resection",
        fixed: 3,
        sights: &[Direction(3, 0), Direction(3, 1), Direction(3, 2)],
    },
    ClassicalProblem {
        name: "free station",
        fixed: 2,
        sights: &[
            Direction(3, 0),
            Direction(3, 1),
            Distance(3, 0),
            Distance(3, 1),
        ],
    },
    ClassicalProblem {
        name: "Hansen's problem",
        fixed: 2,
        sights: &[
            Direction(3, 0),
            Direction(3, 1),
            Direction(3, 4),
            Direction(4, 0),
            Direction(4, 1),
            Direction(4, 3),
        ],
    },
    ClassicalProblem {
        name: "traverse with no orientation",
        fixed: 2,
        sights: &[
            Distance(0, 3),
            Direction(3, 0),
            Direction(3, 4),
            Distance(3, 4),
            Direction(4, 3),
            Direction(4, 1),
            Distance(4, 1),
        ],
    },
    ClassicalProblem {
        name: "one point and a far azimuth",
        fixed: 1,
        sights: &[
            Distance(0, 3),
            Direction(3, 0),
            Direction(3, 4),
            Distance(3, 4),
            Azimuth(3, 4),
        ],
    },
];

#[test]
fn start_coordinates_are_found_for_every_classical_problem() {
    for seed in 0..30 {
        let mut stream = Stream::new(seed, 0);
        let places = [
            [0.0, 0.0],
            [900.0, 100.0],
            [500.0, 1100.0],
            [300.0, 400.0],
            [700.0, 500.0],
        ]
        .map(|place| place.map(|coordinate| 5e6 + coordinate + 160.0 * stream.uniform()));

        for ClassicalProblem {
            name,
            fixed,
            sights,
        } in CLASSICAL_PROBLEMS
        {
            let result = solve(&exact(&places, fixed, sights));
            let found = numbers(&result["points"]["3"]["position"]);
            let miss = (found[0] - places[3][0]).hypot(found[1] - places[3][1]);
            assert!(miss < 1e-6, "{name}, seed {seed}: {found:?}");
            assert_eq!(result["warnings"], json!([]), "{name}");
        }
    }
}

#[test]
fn a_polar_point_has_the_textbook_ellipse() {
    let places = [[0.0, 0.0], [0.0, 500.0], [1000.0, 0.0]];
    let result = solve(&exact(
        &places,
        2,
        &[Direction(0, 1), Direction(0, 2), Distance(0, 2)],
    ));

    let across = 1000.0 * 1e-5 * 2f64.sqrt();
    expect(&result, "/points/2/ellipse/major", across, 1e-9);
    expect(&result, "/points/2/ellipse/minor", 2e-3, 1e-9);
    expect(&result, "/relative/1/ellipse/minor", 2e-3, 1e-9);
}

#[test]
fn what_is_not_determined_is_named() {
    let places = [[0.0, 0.0], [900.0, 100.0], [300.0, 400.0], [700.0, 500.0]];
    let triangle = [Distance(0, 1), Distance(0, 2), Distance(1, 2)];
    mentions(
        &solve(&exact(&places, 2, &triangle))["warnings"],
        "2 has a mirror solution",
    );

    let dangling = exact(&places, 2, &[&triangle[..], &[Distance(2, 3)]].concat());
    mentions(refusal(&dangling), "do not lead to 3");
    let rough = json!({"id": "3", "east": 700, "north": 500});
    mentions(
        refusal(&with(dangling, "/points/2", rough)),
        "position of 3",
    );

    mentions(
        refusal(&exact(&places, 1, &triangle)),
        "datum is missing: the whole network can still turn",
    );
    let free = with(exact(&places, 0, &triangle), "/datum", json!("free"));
    assert_eq!(solve(&free)["datum_defect"], 3);
}

fn levelled(from: &str, to: &str, rise: f64) -> Value {
    json!({"kind": "height_difference", "from": from, "to": to, "value": rise, "u": "1 mm"})
}

#[test]
fn a_levelling_loop_shares_its_misclosure() {
    let lines = [
        levelled("A", "B", 1.0),
        levelled("B", "C", 2.0),
        levelled("C", "A", -3.003),
    ];
    let fields = json!({
        "points": [{"id": "A", "height": 100, "role": "fixed"}],
        "observations": lines,
    });
    let result = solve(&study("network", fields));

    expect(&result, "/points/B/position/2", 101.001, 1e-9);
    expect(&result, "/points/B/radial_u", (2e-6f64 / 3.0).sqrt(), 1e-12);
    expect(&result, "/residuals/0/redundancy", 1.0 / 3.0, 1e-9);
    expect(
        &result,
        "/residuals/0/minimal_detectable_error",
        4.13e-3 * 3f64.sqrt(),
        1e-9,
    );
    assert!(result["points"]["B"]["position"][0].is_null());
}

/// B is sighted level and due north from A, so far away, with the target 0.5 m higher above its
/// mark.
fn level_sight(distance: f64) -> Value {
    let mut observations = json!([
        {"kind": "azimuth", "value": "0 deg"},
        {"kind": "distance", "value": distance},
        {"kind": "zenith", "value": "90 deg", "instrument_height": 1.5, "target_height": 2},
    ]);
    for observation in observations.as_array_mut().unwrap() {
        observation["from"] = json!("A");
        observation["to"] = json!("B");
    }

    let fields = json!({
        "points": [{"id": "A", "east": 0, "north": 0, "height": 0, "role": "fixed"}],
        "observations": observations,
        "uncertainties": {"azimuth": "1 arcsec", "zenith": "1 arcsec", "distance": "1 mm"},
    });
    study("network", fields)
}

#[test]
fn a_long_zenith_angle_is_corrected_for_curvature_and_refraction() {
    let study = level_sight(1000.0);
    mentions(&solve(&study)["warnings"], "curvature");

    let result = solve(&with(study, "/refraction", json!(0.13)));
    expect(
        &result,
        "/points/B/position/2",
        0.87 * 1e6 / (2.0 * EARTH_RADIUS) - 0.5,
        1e-6,
    );
}

#[test]
fn rough_coordinates_change_neither_reductions_nor_weights() {
    const DISTANCE: f64 = 2000.0;
    let mut study = with(level_sight(DISTANCE), "/refraction", json!(0.13));
    study["uncertainties"]["distance"] = json!("1 mm + 2 ppm");
    study["uncertainties"]["centring"] = json!("5 mm");
    let set_up = 5e-3 * 2f64.sqrt();
    let along = 5e-3f64.hypot(set_up);
    let across = (DISTANCE * (1.0f64 / 3600.0).to_radians()).hypot(set_up);

    let mut stream = Stream::new(1, 0);
    for _ in 0..20 {
        let east = 400.0 * (stream.uniform() - 0.5);
        let north = DISTANCE * (0.5 + stream.uniform());
        let result = solve(&with(
            study.clone(),
            "/points/1",
            json!({"id": "B", "east": east, "north": north}),
        ));

        let height = 0.87 * DISTANCE.powi(2) / (2.0 * EARTH_RADIUS) - 0.5;
        expect(&result, "/points/B/position/2", height, 2e-6);
        expect(&result, "/points/B/ellipse/major", across, 2e-6);
        expect(&result, "/points/B/ellipse/minor", along, 2e-6);
    }
}

#[test]
fn the_blunder_search_leaves_out_the_bad_distance_and_nothing_else() {
    let control = session(&without_trials(example("network/control")));
    let mended = control.edited(&Edit::Command("search".into())).unwrap();

    let rows = mended["observations"].as_array().unwrap().iter();
    let left_out: Vec<_> = rows
        .filter(|row| row["left_out"] == true)
        .map(|row| [&row["kind"], &row["from"], &row["to"]])
        .collect();
    assert_eq!(left_out, [["distance", "C", "E"]]);
    assert_eq!(solve(&mended)["global_test"]["passed"], true);
}

#[test]
fn monte_carlo_confirms_fixed_uncertain_and_free_networks() {
    for name in ["traverse", "resection", "planned"] {
        let study = example(&format!("network/{name}"));
        let result = solve(&with(study, "/monte_carlo/trials", json!(20_000)));

        let points = result["points"].as_object().unwrap().values();
        for point in points.filter(|point| number(point, "/radial_u") > 0.0) {
            let ratio = number(point, "/monte_carlo/mrse") / number(point, "/radial_u");
            close(ratio, 1.0, 0.02);
            expect(point, "/monte_carlo/inside", 0.95, 0.015);
        }
    }
}

fn levelling_loop() -> Value {
    let lines = [
        levelled("A", "B", 1.0),
        levelled("B", "C", 2.0),
        levelled("C", "A", -3.003),
    ];
    let fields = json!({
        "points": [{"id": "A", "height": 100, "role": "fixed"}],
        "observations": lines,
    });
    study("network", fields)
}

#[test]
fn a_region_holds_its_probability_in_any_rank_and_with_an_estimated_scale() {
    let resection = example("network/resection");
    let mut in_plan_only = with(example("network/traverse"), "/points/0/height", json!(5));
    let first = in_plan_only["points"][0]["id"].as_str().unwrap().to_owned();
    let observations = in_plan_only["observations"].as_array_mut().unwrap();
    observations.push(levelled(&first, "benchmark", 1.0));

    for study in [levelling_loop(), in_plan_only, resection] {
        for is_scaled in [false, true] {
            let study = with(study.clone(), "/scale_by_residuals", json!(is_scaled));
            let result = solve(&with(study, "/monte_carlo", json!({"trials": 5000})));

            let points = result["points"].as_object().unwrap().values();
            for point in points.filter(|point| number(point, "/radial_u") > 0.0) {
                expect(point, "/monte_carlo/inside", 0.95, 0.015);
            }
        }
    }
}

#[test]
fn a_fixed_coverage_factor_is_stated_with_what_it_covers() {
    let at_k = |study: Value, k: f64| {
        let study = with(without_trials(study), "/coverage_factor", json!(k));
        let report = session(&study).report(&Default::default());
        serde_json::to_string(&report).unwrap()
    };
    mentions(at_k(levelling_loop(), 2.0), "(k = 2.00, 95.4 %)");
    mentions(
        at_k(example("multilateration/cone"), 3.0),
        "(k = 3.00, 99.73 %)",
    );

    // With one degree of freedom, Student's distribution holds 2·atan(k)/π.
    let scaled = with(levelling_loop(), "/scale_by_residuals", json!(true));
    mentions(at_k(scaled, 2.0), "(k = 2.00, 70.5 %)");
}
