mod compass;
mod minimum;
mod unused;

use crate::support::*;
use proptest::prelude::*;
use serde_json::{Value, json};
use sigmafix_engine::study::edit::Edit;
use sigmafix_engine::tools::intersection::model::EastNorth;
use sigmafix_engine::tools::intersection::planning::{
    Compass, Observer, Sighting, radial_uncertainty,
};

const BASELINE: [[f64; 2]; 2] = [[0.0, 0.0], [100.0, 0.0]];

/// A study with an exact bearing from each station, S0, S1, …, to each target, T0, T1, …
fn sighted(stations: &[[f64; 2]], targets: &[[f64; 2]], errors: Value) -> Value {
    let mut station_rows = Vec::new();
    for (station, [east, north]) in stations.iter().enumerate() {
        station_rows.push(json!({"id": format!("S{station}"), "east": east, "north": north}));
    }

    let mut bearings = Vec::new();
    for (target, [target_east, target_north]) in targets.iter().enumerate() {
        for (station, [east, north]) in stations.iter().enumerate() {
            bearings.push(json!({
                "from": format!("S{station}"),
                "to": format!("T{target}"),
                "azimuth": (target_east - east).atan2(target_north - north),
            }));
        }
    }

    let fields = json!({
        "stations": station_rows,
        "bearings": bearings,
        "angle_unit": "rad",
        "errors": errors,
    });
    study("intersection", fields)
}

fn instrument_error() -> Value {
    json!({"instrument": normal("1 mrad")})
}

#[test]
fn the_budget_has_eight_rows_with_the_corrected_sensitivities_of_botsiura() {
    let bearings = json!([
        {"from": "A", "to": "P", "azimuth": 40},
        {"from": "B", "to": "P", "azimuth": 115},
    ]);
    let study = without_trials(example("intersection/two-stations"));
    let study = with(study, "/convention", json!("from_x_axis"));
    let result = solve(&with(study, "/bearings", bearings));
    let point = &result["points"]["P"];
    assert_eq!(point["east"]["budget"].as_array().unwrap().len(), 8);

    let cot_1 = 40f64.to_radians().tan().recip();
    let cot_2 = 115f64.to_radians().tan().recip();
    let sin_2 = 115f64.to_radians().sin();
    let north = (600.0 + 100.0 * cot_1 - 160.0 * cot_2) / (cot_1 - cot_2);
    let by_first_east = -cot_2 / (cot_1 - cot_2);
    let by_second_angle = -cot_1 * (60.0 * -cot_1 + 600.0) / ((cot_1 - cot_2) * sin_2).powi(2);

    expect(point, "/north/value", north, 1e-9);
    expect(point, "/east/budget/0/sensitivity", by_first_east, 1e-12);
    expect(point, "/east/budget/6/sensitivity", by_second_angle, 1e-9);
}

#[test]
fn four_rays_at_right_angles_average_in_pairs() {
    let stations = [[-100.0, 0.0], [100.0, 0.0], [0.0, -200.0], [0.0, 200.0]];
    let study = sighted(&stations, &[[0.0, 0.0]], instrument_error());
    let result = solve(&with(study, "/monte_carlo", json!({"trials": 100_000})));

    let point = &result["points"]["T0"];
    expect(point, "/east/u", 0.2 / 2f64.sqrt(), 1e-9);
    expect(point, "/north/u", 0.1 / 2f64.sqrt(), 1e-9);
    expect(point, "/north/monte_carlo/u", 0.1 / 2f64.sqrt(), 7e-4);
}

/// Between the eastings of two targets in one place, with only this kind of error.
fn covariance_between_targets(kind: &str) -> f64 {
    let targets = [[50.0, 50.0], [50.0, 50.0]];
    let study = sighted(&BASELINE, &targets, json!({kind: normal("1 mrad")}));
    number(&solve(&study), "/covariance/0/2")
}

#[test]
fn an_orientation_error_correlates_targets_and_an_instrument_error_does_not() {
    close(covariance_between_targets("orientation"), 0.005, 1e-12);
    assert_eq!(covariance_between_targets("instrument"), 0.0);
}

#[test]
fn bad_geometry_is_named() {
    let one_place = sighted(&[[5.0, 5.0], [5.0, 5.0]], &[[9.0, 9.0]], instrument_error());
    let one_place = with(one_place, "/bearings/1/azimuth", json!(0.1));
    mentions(refusal(&one_place), "coincident");

    let on_the_baseline = sighted(&BASELINE, &[[50.0, 0.0]], instrument_error());
    mentions(refusal(&on_the_baseline), "parallel");

    let far_off = sighted(&BASELINE, &[[50.0, 400.0]], instrument_error());
    mentions(&solve(&far_off)["warnings"], "Weak angle");

    let grid = without_trials(example("intersection/grid"));
    let blunder = with(grid, "/bearings/0/azimuth", json!("35°22'"));
    mentions(&solve(&blunder)["warnings"], "disagree");
}

#[test]
fn an_error_needs_its_distribution() {
    let grid = example("intersection/grid");
    let size_alone = with(grid, "/errors/east", json!({"half_width": "1 cm"}));
    mentions(refusal(&size_alone), "errors, east, distribution");
}

#[test]
fn a_target_takes_sixty_bearings_and_no_more() {
    let stations: Vec<[f64; 2]> = (0..61).map(|step| [f64::from(step), 0.0]).collect();
    let study = sighted(&stations, &[[30.0, 30.0]], instrument_error());
    mentions(refusal(&study), "bearings, row 61: A target may have 60");
}

#[test]
fn readings_across_north_average_to_north() {
    let study = sighted(&[[0.0, 0.0], [1000.0, 1000.0]], &[[0.0, 1000.0]], json!({}));
    let bearing = json!({"from": "S0", "to": "T0", "readings": "359°59'58\"; 0°00'04\""});
    let result = solve(&with(study, "/bearings/0", bearing));

    let arcsecond = (1.0f64 / 3600.0).to_radians();
    expect(&result, "/points/T0/east/value", 1000.0 * arcsecond, 1e-9);
}

#[test]
fn widely_spread_readings_are_averaged_on_the_circle_too() {
    let study = sighted(&[[0.0, 0.0], [1000.0, 1000.0]], &[[0.0, 1000.0]], json!({}));
    for readings in ["330°; 30°", "25°; 335°; 0°", "-20°; 350°; 30°", "360°; 0°"] {
        let bearing = json!({"from": "S0", "to": "T0", "readings": readings});
        let result = solve(&with(study.clone(), "/bearings/0", bearing));
        expect(&result, "/points/T0/east/value", 0.0, 1e-9);
    }

    let bearing = json!({"from": "S0", "to": "T0", "readings": "0°; 1°; 2°; 3°; 4°; 182°"});
    let study = with(study, "/bearings/0", bearing);
    mentions(&solve(&study)["warnings"], "more than 90° apart");
}

/// The codes of a result's warnings.
fn codes(result: &Value) -> Vec<&str> {
    let diagnostics = result["diagnostics"].as_array().unwrap().iter();
    diagnostics
        .map(|warning| warning["code"].as_str().unwrap())
        .collect()
}

#[test]
fn a_shift_that_all_stations_share_moves_the_fix_and_hides_no_blunder() {
    let stations = [[-100.0, 0.0], [100.0, 0.0], [0.0, -200.0], [0.0, 200.0]];
    let errors = json!({"east": normal(2), "instrument": normal("1 mrad")});
    let mut correlations = Vec::new();
    for first in 0..4 {
        for second in 0..first {
            let between = [format!("S{first} east"), format!("S{second} east")];
            correlations.push(json!({"between": between, "r": 1}));
        }
    }
    let independent = sighted(&stations, &[[0.0, 0.0]], errors);
    let shared = with(independent.clone(), "/correlations", correlations.into());

    let result = solve(&shared);
    expect(&result, "/points/T0/east/u", 4.02f64.sqrt(), 1e-9);
    assert!(!codes(&result).contains(&"global_test_failed"));

    // Two rays 2 m apart, each good to 0.2 m: χ² = 50.
    let blunder = |study| solve(&with(study, "/stations/2/east", json!(2)));
    assert!(!codes(&blunder(independent)).contains(&"global_test_failed"));
    mentions(&blunder(shared)["warnings"], "disagree 5.0 times");
}

#[test]
fn a_bearing_the_wrong_way_among_three_is_named() {
    let grid = without_trials(example("intersection/grid"));
    let reversed = with(grid, "/bearings/1/azimuth", json!("136°07'24\""));
    mentions(refusal(&reversed), "behind 102");
}

fn dragged(study: &Value, handle: &str, to: [f64; 2]) -> Value {
    let drag = Edit::Move {
        handle: handle.into(),
        to,
        grain: 0.5,
    };
    session(study).edited(&drag).unwrap()
}

#[test]
fn a_dragged_station_leaves_the_target_where_it_was() {
    let study = without_trials(example("intersection/two-stations"));
    let moved = dragged(&study, "station/0", [-50.04, 300.0]);
    assert_eq!(moved["stations"][0]["east"], -50.0);

    let east = "/points/P/east/value";
    expect(&solve(&moved), east, number(&solve(&study), east), 1e-4);
}

#[test]
fn a_dragged_target_turns_its_bearings_and_keeps_their_notation() {
    let bearings = json!([
        {"from": "A", "to": "P", "readings": "49.99 gon; 50.01 gon"},
        {"from": "B", "to": "P", "azimuth": "115°00'00\""},
    ]);
    let study = without_trials(example("intersection/two-stations"));
    let study = with(study, "/convention", json!("from_x_axis"));
    let moved = dragged(
        &with(study, "/bearings", bearings),
        "target/0",
        [100.0, 760.0],
    );

    assert_eq!(moved["bearings"][0]["readings"], "99.99 gon; 100.01 gon");
    mentions(&moved["bearings"][1]["azimuth"], "135°00");
    let result = solve(&moved);
    expect(&result, "/points/P/east/value", 100.0, 1e-4);
    expect(&result, "/points/P/north/value", 760.0, 1e-4);
}

/// Solves exact bearings from the first `count` of four stations.
fn check_against_the_map(east: f64, north: f64, count: usize) {
    let stations = &[[-200.0, 0.0], [250.0, 40.0], [30.0, -300.0], [700.0, 100.0]][..count];
    let errors = json!({
        "east": normal(0.03),
        "north": normal(0.01),
        "orientation": normal("0.1 mrad"),
    });
    let result = solve(&sighted(stations, &[[east, north]], errors));

    let sightings: Vec<Sighting> = stations
        .iter()
        .map(|&[east, north]| Sighting {
            station: Observer {
                position: EastNorth { east, north },
                variances: EastNorth {
                    east: 9e-4,
                    north: 1e-4,
                },
                bearing_variance: 1e-8,
            },
            from_station: true,
            to_station: false,
        })
        .collect();
    let mapped = radial_uncertainty(&sightings, Compass::default(), EastNorth { east, north });

    expect(&result, "/points/T0/east/value", east, 1e-8);
    expect(&result, "/points/T0/north/value", north, 1e-8);
    expect(&result, "/points/T0/radial_u", mapped, 1e-8);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn exact_bearings_give_the_point_and_the_uncertainty_of_the_map(
        east in -300.0..300.0f64,
        north in 150.0..900.0f64,
        count in 2..5usize,
    ) {
        check_against_the_map(east, north, count);
    }
}

#[test]
fn a_bearing_may_be_typed_with_its_uncertainty() {
    let exact = normal("0 deg");
    let fields = json!({
        "stations": [{"id": "A", "east": 0, "north": -100}, {"id": "B", "east": -200, "north": 0}],
        "bearings": [
            {"from": "A", "to": "P", "azimuth": "0 ± 1 mrad"},
            {"from": "B", "to": "P", "azimuth": "90°"},
        ],
        "errors": {
            "east": normal(0),
            "north": normal(0),
            "instrument": exact,
            "orientation": exact,
        },
    });

    // A milliradian is 0.1 m at 100 m.
    expect(
        &solve(&study("intersection", fields)),
        "/points/P/east/u",
        0.1,
        1e-9,
    );
}

#[test]
fn an_orientation_that_all_stations_share_raises_no_doubt_of_linearity() {
    let pairs = [["A", "B"], ["A", "C"], ["B", "C"]];
    let correlations = pairs.map(
        |pair| json!({"between": pair.map(|station| format!("{station} orientation")), "r": 0.99}),
    );
    let fields = json!({
        "angle_unit": "deg",
        "stations": [
            {"id": "A", "east": 0, "north": 0},
            {"id": "B", "east": 1000, "north": 0},
            {"id": "C", "east": 500, "north": -300},
        ],
        "bearings": [
            {"from": "A", "to": "P", "azimuth": 45},
            {"from": "B", "to": "P", "azimuth": 315},
            {"from": "C", "to": "P", "azimuth": 0},
        ],
        "errors": {
            "east": normal(0),
            "north": normal(0),
            "instrument": normal("0.1 deg"),
            "orientation": normal("1 deg"),
        },
        "correlations": correlations,
        "monte_carlo": {"trials": 10_000, "seed": 1},
    });

    let result = solve(&study("intersection", fields));
    let radial_u = number(&result, "/points/P/radial_u");
    expect(
        &result,
        "/points/P/monte_carlo/mrse",
        radial_u,
        0.02 * radial_u,
    );
    assert_eq!(result["warnings"], json!([]));
}
