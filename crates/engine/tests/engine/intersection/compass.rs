//! Bearings taken at the unknown point.

use super::{codes, dragged};
use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::tools::intersection::model::EastNorth;
use sigmafix_engine::tools::intersection::planning::{
    Compass, Observer, Sighting, radial_uncertainty,
};

/// P is at the origin, with landmarks 1000 m to the north, the east and the south.
fn three_landmarks(errors: Value) -> Value {
    let fields = json!({
        "stations": [
            {"id": "N", "east": 0, "north": 1000},
            {"id": "E", "east": 1000, "north": 0},
            {"id": "S", "east": 0, "north": -1000},
        ],
        "bearings": [
            {"from": "P", "to": "N", "azimuth": 0},
            {"from": "P", "to": "E", "azimuth": 90},
            {"from": "P", "to": "S", "azimuth": 180},
        ],
        "angle_unit": "deg",
        "errors": errors,
    });
    study("intersection", fields)
}

#[test]
fn one_compass_has_one_orientation_which_three_bearings_find() {
    let errors = json!({"instrument": normal("0.01 mrad"), "orientation": normal("5 deg")});
    let mut study = three_landmarks(errors);
    for (row, azimuth) in [4, 94, 184].into_iter().enumerate() {
        study["bearings"][row]["azimuth"] = azimuth.into();
    }
    let result = solve(&with(study, "/monte_carlo", json!({"trials": 20_000})));
    assert!(!codes(&result).contains(&"global_test_failed"));

    // A resection: east is from half of N − S, and north from E − (N + S)/2.
    let point = &result["points"]["P"];
    expect(point, "/east/value", 0.0, 1e-4);
    expect(point, "/north/value", 0.0, 1e-4);
    expect(point, "/east/u", 0.01 * 0.5f64.sqrt(), 1e-7);
    expect(point, "/north/u", 0.01 * 1.5f64.sqrt(), 1e-7);
    expect(point, "/north/monte_carlo/u", 0.01 * 1.5f64.sqrt(), 3e-4);
    expect(point, "/north/monte_carlo/failed", 0.0, 0.0);

    let budget = point["east"]["budget"].to_string();
    mentions(&budget, "P to N");
    assert_eq!(budget.matches("orientation").count(), 1);
}

#[test]
fn a_compass_follows_the_convention() {
    let mut study = three_landmarks(json!({"instrument": normal("1 deg")}));
    study["convention"] = "from_x_axis".into();
    for (row, angle) in [90, 0, 270].into_iter().enumerate() {
        study["bearings"][row]["azimuth"] = angle.into();
    }

    let moved = solve(&dragged(&study, "target/0", [200.0, -300.0]));
    expect(&solve(&study), "/points/P/east/value", 0.0, 1e-9);
    expect(&moved, "/points/P/east/value", 200.0, 1e-3);
    expect(&moved, "/points/P/north/value", -300.0, 1e-3);
}

#[test]
fn a_dragged_landmark_leaves_the_fix_where_it_was() {
    let study = three_landmarks(json!({"instrument": normal("1 deg")}));
    let moved = dragged(&study, "station/1", [500.0, 500.0]);
    assert_eq!(moved["bearings"][1]["azimuth"], "45 deg");
    expect(&solve(&moved), "/points/P/north/value", 0.0, 1e-6);
}

#[test]
fn the_map_agrees_with_the_budget_for_bearings_both_ways() {
    let errors = json!({
        "east": normal(3),
        "north": normal(2),
        "instrument": normal("4 mrad"),
        "orientation": normal("5 mrad"),
    });
    let mut study = three_landmarks(errors);
    let outward = json!({"from": "E", "to": "P", "azimuth": 270});
    study["bearings"].as_array_mut().unwrap().push(outward);

    let sightings = [[0.0, 1e3], [1e3, 0.0], [0.0, -1e3]].map(|[east, north]| Sighting {
        station: Observer {
            position: EastNorth { east, north },
            variances: EastNorth {
                east: 9.0,
                north: 4.0,
            },
            bearing_variance: 41e-6,
        },
        from_station: east > 0.0,
        to_station: true,
    });
    let compass = Compass {
        reading_variance: 16e-6,
        orientation_variance: 25e-6,
    };
    let mapped = radial_uncertainty(&sightings, compass, EastNorth::ORIGIN);
    expect(&solve(&study), "/points/P/radial_u", mapped, 1e-9);
}

#[test]
fn the_example_has_no_warning() {
    let study = without_trials(example("intersection/compass"));
    assert_eq!(codes(&solve(&study)), [""; 0]);
}
