use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::study::edit::Edit;
use sigmafix_kernels::random::Stream;

/// Exact observations among `places`, each as "kind from to". The first `fixed` points are the only ones given.
fn exact(places: &[[f64; 2]], fixed: usize, sights: &[(&str, usize, usize)]) -> Value {
    let observation = |&(kind, from, to): &(&str, usize, usize)| {
        let (east, north) = (
            places[to][0] - places[from][0],
            places[to][1] - places[from][1],
        );
        let value = match kind {
            "distance" => east.hypot(north),
            "direction" => (east.atan2(north) + 0.7 * from as f64 + 1.0) % std::f64::consts::TAU,
            _ => east.atan2(north),
        };
        json!({"kind": kind, "from": from.to_string(), "to": to.to_string(), "value": value})
    };
    let points: Value = (0..fixed)
        .map(|at| json!({"id": at.to_string(), "east": places[at][0], "north": places[at][1], "role": "fixed"}))
        .collect();
    let uncertainties = json!({"direction": "10 urad", "azimuth": "10 urad", "distance": "2 mm"});
    study(
        "network",
        json!({
            "points": points, "observations": sights.iter().map(observation).collect::<Value>(), "angle_unit": "rad",
            "uncertainties": uncertainties,
        }),
    )
}

#[test]
fn start_coordinates_are_found_for_every_classical_problem() {
    let (d, s) = ("direction", "distance");
    let problems: [(_, _, &[_]); 7] = [
        ("polar point", 2, &[(d, 0, 1), (d, 0, 3), (s, 0, 3)]),
        (
            "intersection",
            2,
            &[(d, 0, 1), (d, 0, 3), (d, 1, 0), (d, 1, 3)],
        ),
        ("resection", 3, &[(d, 3, 0), (d, 3, 1), (d, 3, 2)]),
        (
            "free station",
            2,
            &[(d, 3, 0), (d, 3, 1), (s, 3, 0), (s, 3, 1)],
        ),
        (
            "Hansen's problem",
            2,
            &[
                (d, 3, 0),
                (d, 3, 1),
                (d, 3, 4),
                (d, 4, 0),
                (d, 4, 1),
                (d, 4, 3),
            ],
        ),
        (
            "traverse with no orientation",
            2,
            &[
                (s, 0, 3),
                (d, 3, 0),
                (d, 3, 4),
                (s, 3, 4),
                (d, 4, 3),
                (d, 4, 1),
                (s, 4, 1),
            ],
        ),
        (
            "one point and a far azimuth",
            1,
            &[
                (s, 0, 3),
                (d, 3, 0),
                (d, 3, 4),
                (s, 3, 4),
                ("azimuth", 3, 4),
            ],
        ),
    ];
    for seed in 0..30 {
        let mut stream = Stream::new(seed, 0);
        let places = [
            [0.0, 0.0],
            [900.0, 100.0],
            [500.0, 1100.0],
            [300.0, 400.0],
            [700.0, 500.0],
        ]
        .map(|place| place.map(|own| 5e6 + own + 160.0 * stream.uniform()));
        for (name, fixed, sights) in problems {
            let result = solve(&exact(&places, fixed, sights));
            let found = numbers(&result["points"]["3"]["position"]);
            assert!(
                (found[0] - places[3][0]).hypot(found[1] - places[3][1]) < 1e-6,
                "{name}, seed {seed}: {found:?}"
            );
            assert_eq!(result["warnings"], json!([]), "{name}");
        }
    }
}

#[test]
fn a_polar_point_has_the_textbook_ellipse() {
    let result = solve(&exact(
        &[[0.0, 0.0], [0.0, 500.0], [1000.0, 0.0]],
        2,
        &[("direction", 0, 1), ("direction", 0, 2), ("distance", 0, 2)],
    ));
    expect(
        &result,
        "/points/2/ellipse/major",
        1000.0 * 1e-5 * 2f64.sqrt(),
        1e-9,
    );
    expect(&result, "/points/2/ellipse/minor", 2e-3, 1e-9);
    expect(&result, "/relative/1/ellipse/minor", 2e-3, 1e-9);
}

#[test]
fn what_is_not_determined_is_named() {
    let places = [[0.0, 0.0], [900.0, 100.0], [300.0, 400.0], [700.0, 500.0]];
    let triangle = [("distance", 0, 1), ("distance", 0, 2), ("distance", 1, 2)];
    mentions(
        &solve(&exact(&places, 2, &triangle))["warnings"],
        "2 has a mirror solution",
    );
    let dangling = exact(&places, 2, &[&triangle[..], &[("distance", 2, 3)]].concat());
    mentions(refusal(&dangling), "do not lead to 3");
    mentions(
        refusal(&with(
            dangling,
            "/points/2",
            json!({"id": "3", "east": 700, "north": 500}),
        )),
        "position of 3",
    );
    mentions(
        refusal(&exact(&places, 1, &triangle)),
        "datum is missing: the whole network can still turn",
    );
    assert_eq!(
        solve(&with(exact(&places, 0, &triangle), "/datum", json!("free")))["datum_defect"],
        3
    );
}

#[test]
fn a_levelling_loop_shares_its_misclosure() {
    let line = |from: &str, to: &str, value: f64| {
        json!({
            "kind": "height_difference", "from": from, "to": to, "value": value, "u": "1 mm",
        })
    };
    let fields = json!({
        "points": [{"id": "A", "height": 100, "role": "fixed"}],
        "observations": [line("A", "B", 1.0), line("B", "C", 2.0), line("C", "A", -3.003)],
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

#[test]
fn a_long_zenith_angle_is_corrected_for_curvature_and_refraction() {
    let sight = |kind: &str, value: Value, u: &str| {
        json!({
            "kind": kind, "from": "A", "to": "B", "value": value, "u": u, "instrument_height": 1.5, "target_height": 2,
        })
    };
    let sights = [
        sight("azimuth", json!("0 deg"), "1 arcsec"),
        sight("distance", json!(1000), "1 mm"),
        sight("zenith", json!("90 deg"), "1 arcsec"),
    ];
    let study = study(
        "network",
        json!({"points": [{"id": "A", "east": 0, "north": 0, "height": 0, "role": "fixed"}], "observations": sights}),
    );
    mentions(&solve(&study)["warnings"], "curvature");
    expect(
        &solve(&with(study, "/refraction", json!(0.13))),
        "/points/B/position/2",
        0.87 * 1e6 / (2.0 * 6_371_000.0) - 0.5,
        1e-6,
    );
}

#[test]
fn the_blunder_search_leaves_out_the_bad_distance_and_nothing_else() {
    let mended = session(&without_trials(example("network/control")))
        .edited(&Edit::Command("search".into()))
        .unwrap();
    let left_out: Vec<&Value> = mended["observations"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|row| row["left_out"] == true)
        .collect();
    assert_eq!(
        left_out
            .iter()
            .map(|row| format!("{}{}{}", row["kind"], row["from"], row["to"]))
            .collect::<Vec<_>>(),
        [r#""distance""C""E""#]
    );
    assert_eq!(solve(&mended)["global_test"]["passed"], true);
}

#[test]
fn monte_carlo_confirms_fixed_uncertain_and_free_networks() {
    for name in ["traverse", "resection", "planned"] {
        let result = solve(&with(
            example(&format!("network/{name}")),
            "/monte_carlo/trials",
            json!(20_000),
        ));
        for point in result["points"]
            .as_object()
            .unwrap()
            .values()
            .filter(|point| number(point, "/radial_u") > 0.0)
        {
            close(
                number(point, "/monte_carlo/mrse") / number(point, "/radial_u"),
                1.0,
                0.02,
            );
            expect(point, "/monte_carlo/inside", 0.95, 0.015);
        }
    }
}
