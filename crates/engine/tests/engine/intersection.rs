use crate::support::*;
use proptest::prelude::*;
use serde_json::{Value, json};
use sigmafix_engine::study::edit::Edit;

fn sighted(stations: &[[f64; 2]], targets: &[[f64; 2]], errors: Value) -> Value {
    let bearings = targets.iter().enumerate().flat_map(|(target, to)| {
        stations.iter().enumerate().map(move |(at, from)| json!({
            "from": format!("S{at}"), "to": format!("T{target}"), "azimuth": (to[0] - from[0]).atan2(to[1] - from[1]),
        }))
    });
    let rows: Value = stations
        .iter()
        .enumerate()
        .map(|(at, place)| json!({"id": format!("S{at}"), "east": place[0], "north": place[1]}))
        .collect();
    study(
        "intersection",
        json!({"stations": rows, "bearings": bearings.collect::<Value>(), "angle_unit": "rad", "errors": errors}),
    )
}

#[test]
fn the_budget_has_eight_rows_with_the_corrected_sensitivities_of_botsiura() {
    let (first, second) = (40f64.to_radians(), 115f64.to_radians());
    let bearings =
        json!([{"from": "A", "to": "P", "azimuth": 40}, {"from": "B", "to": "P", "azimuth": 115}]);
    let study = with(
        with(
            without_trials(example("intersection/two-stations")),
            "/convention",
            json!("from_x_axis"),
        ),
        "/bearings",
        bearings,
    );
    let (result, [cot_1, cot_2]) = (
        solve(&study),
        [first, second].map(|angle| angle.tan().recip()),
    );
    assert_eq!(
        result["points"]["P"]["east"]["budget"]
            .as_array()
            .unwrap()
            .len(),
        8
    );
    expect(
        &result,
        "/points/P/north/value",
        (600.0 + 100.0 * cot_1 - 160.0 * cot_2) / (cot_1 - cot_2),
        1e-9,
    );
    expect(
        &result,
        "/points/P/east/budget/0/sensitivity",
        -cot_2 / (cot_1 - cot_2),
        1e-12,
    );
    expect(
        &result,
        "/points/P/east/budget/6/sensitivity",
        -cot_1 * (60.0 * -cot_1 + 600.0) / ((cot_1 - cot_2) * second.sin()).powi(2),
        1e-9,
    );
}

#[test]
fn four_rays_at_right_angles_average_in_pairs() {
    let study = sighted(
        &[[-100.0, 0.0], [100.0, 0.0], [0.0, -200.0], [0.0, 200.0]],
        &[[0.0, 0.0]],
        json!({"instrument": normal("1 mrad")}),
    );
    let result = solve(&with(study, "/monte_carlo", json!({"trials": 100_000})));
    expect(&result, "/points/T0/east/u", 0.2 / 2f64.sqrt(), 1e-9);
    expect(&result, "/points/T0/north/u", 0.1 / 2f64.sqrt(), 1e-9);
    expect(
        &result,
        "/points/T0/north/monte_carlo/u",
        0.1 / 2f64.sqrt(),
        7e-4,
    );
}

#[test]
fn an_orientation_error_correlates_targets_and_an_instrument_error_does_not() {
    let covariance = |kind: &str| {
        solve(&sighted(
            &[[0.0, 0.0], [100.0, 0.0]],
            &[[50.0, 50.0], [50.0, 50.0]],
            json!({kind: normal("1 mrad")}),
        ))["covariance"]
            .clone()
    };
    close(number(&covariance("orientation"), "/0/2"), 0.005, 1e-12);
    assert_eq!(number(&covariance("instrument"), "/0/2"), 0.0);
}

#[test]
fn bad_geometry_is_named() {
    let errors = || json!({"instrument": normal("1 mrad")});
    mentions(
        refusal(&with(
            sighted(&[[5.0, 5.0], [5.0, 5.0]], &[[9.0, 9.0]], errors()),
            "/bearings/1/azimuth",
            json!(0.1),
        )),
        "coincident",
    );
    mentions(
        refusal(&sighted(
            &[[0.0, 0.0], [100.0, 0.0]],
            &[[50.0, 0.0]],
            errors(),
        )),
        "parallel",
    );
    mentions(
        &solve(&sighted(
            &[[0.0, 0.0], [100.0, 0.0]],
            &[[50.0, 400.0]],
            errors(),
        ))["warnings"],
        "Weak angle",
    );
    mentions(
        &solve(&with(
            without_trials(example("intersection/grid")),
            "/bearings/0/azimuth",
            json!("35°22'"),
        ))["warnings"],
        "disagree",
    );
    mentions(
        refusal(&with(
            example("intersection/grid"),
            "/errors/east",
            json!({"half_width": "1 cm"}),
        )),
        "errors, east, distribution",
    );
}

#[test]
fn readings_across_north_average_to_north() {
    let study = sighted(&[[0.0, 0.0], [1000.0, 1000.0]], &[[0.0, 1000.0]], json!({}));
    let result = solve(&with(
        study,
        "/bearings/0",
        json!({"from": "S0", "to": "T0", "readings": "359°59'58\"; 0°00'04\""}),
    ));
    expect(
        &result,
        "/points/T0/east/value",
        1000.0 * (1.0f64 / 3600.0).to_radians(),
        1e-9,
    );
}

#[test]
fn a_dragged_station_leaves_the_target_where_it_was() {
    let session = session(&without_trials(example("intersection/two-stations")));
    let moved = session
        .edited(&Edit::Move {
            handle: "station/0".into(),
            to: [-50.04, 300.0],
            grain: 0.5,
        })
        .unwrap();
    assert_eq!(moved["stations"][0]["east"], -50.0);
    expect(
        &solve(&moved),
        "/points/P/east/value",
        number(&session.result(), "/points/P/east/value"),
        1e-4,
    );
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn exact_bearings_give_the_point_and_the_uncertainty_of_the_map(east in -300.0..300.0f64, north in 150.0..900.0f64, count in 2..5usize) {
        use sigmafix_engine::tools::intersection::model::{Observer, radial_uncertainty};
        let stations = &[[-200.0, 0.0], [250.0, 40.0], [30.0, -300.0], [700.0, 100.0]][..count];
        let result = solve(&sighted(stations, &[[east, north]], json!({
            "east": normal(0.03), "north": normal(0.01), "orientation": normal("0.1 mrad"),
        })));
        let observers: Vec<_> = stations.iter().map(|&at| Observer { at, variances: [9e-4, 1e-4], bearing_variance: 1e-8 }).collect();
        expect(&result, "/points/T0/east/value", east, 1e-8);
        expect(&result, "/points/T0/north/value", north, 1e-8);
        expect(&result, "/points/T0/radial_u", radial_uncertainty(&observers, east, north), 1e-8);
    }
}
