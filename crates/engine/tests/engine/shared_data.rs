//! Checks on other people's data, which is not in the repository. `.ci/run` runs them with
//! `SIGMAFIX_DATA` set.

use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::air::Weather;
use sigmafix_engine::import::Options;

const UWB_SESSION: &str = "8.14";
const ARCSECONDS_PER_RADIAN: f64 = 206_265.0;

fn file(name: &str) -> Vec<u8> {
    let folder = std::env::var("SIGMAFIX_DATA").expect("SIGMAFIX_DATA names the data folder");
    std::fs::read(format!("{folder}/{name}")).unwrap()
}

/// Without the header.
fn csv_rows(name: &str) -> Vec<Vec<String>> {
    let text = String::from_utf8(file(name)).unwrap();
    text.lines()
        .skip(1)
        .map(|line| line.split(',').map(String::from).collect())
        .collect()
}

fn parsed(cell: &str) -> f64 {
    cell.parse().unwrap()
}

/// `fields` says what the file's first columns are.
fn import_uwb(name: &str, fields: [&str; 2]) -> Value {
    let options = Options {
        only: format!("session={UWB_SESSION}"),
        fields: fields.map(String::from).into(),
        ..Options::default()
    };
    let bytes = file(&format!("uwb-lias-static/{name}.csv"));
    imported(&import_with("multilateration", &[&bytes], options))
}

/// Of the tags' positions in plan, against motion capture.
fn uwb_rms_error(result: &Value) -> f64 {
    let mut squares = Vec::new();
    for row in csv_rows("uwb-lias-static/truth_tags_derived.csv") {
        let [session, pose, tag, x, y, ..] = &row[..] else {
            panic!("a row of the truth is too short");
        };
        if session == UWB_SESSION {
            let found = numbers(&result["points"][format!("{pose} {tag}")]["position"]);
            squares.push((found[0] - parsed(x)).powi(2) + (found[1] - parsed(y)).powi(2));
        }
    }
    (squares.iter().sum::<f64>() / squares.len() as f64).sqrt()
}

#[test]
#[ignore = "needs outside data"]
fn uwb_ranges_match_motion_capture() {
    let anchors = import_uwb("anchors", ["skip", "id"]);
    let ranges = import_uwb("ranges_median_derived", ["skip", "to"]);
    let study = with(anchors, "/distances", ranges["distances"].clone());
    let study = with(study, "/dimension", json!(2));
    let study = with(study, "/distance_u", json!("9 cm"));

    let plain = uwb_rms_error(&solve(&with(study.clone(), "/offsets", json!("none"))));
    let with_offsets = uwb_rms_error(&solve(&with(study, "/offsets", json!("estimated"))));
    println!("UWB rms error: {plain:.4} m, and {with_offsets:.4} m with offsets");
    close(plain, 0.162, 0.001);
    assert!(with_offsets <= 0.07);
}

/// One calibration, and what it must give. Lengths are in millimetres.
struct MedjilCase {
    baseline: &'static str,
    /// The rest of its file's name.
    observations: &'static str,
    lines: usize,
    constant: f64,
    u: f64,
    s: f64,
    dof: usize,
}

const MEDJIL_CASES: [MedjilCase; 3] = [
    MedjilCase {
        baseline: "BUSS",
        observations: "baseline_calibration_edm_observations",
        lines: 30,
        constant: 0.238,
        u: 0.146,
        s: 0.377,
        dof: 24,
    },
    MedjilCase {
        baseline: "BUSS",
        observations: "edm_calibration_edm_observations",
        lines: 10,
        constant: -0.430,
        u: 0.301,
        s: 0.301,
        dof: 4,
    },
    MedjilCase {
        baseline: "CURT",
        observations: "baseline_calibration_edm_observation",
        lines: 108,
        constant: 0.031,
        u: 0.072,
        s: 0.386,
        dof: 97,
    },
];

#[test]
#[ignore = "needs outside data"]
fn the_medjil_baselines_open_as_they_are() {
    for case in MEDJIL_CASES {
        let stem = format!("edm-medjil/{}", case.baseline);
        let readings = file(&format!("{stem}_{}.csv", case.observations));
        let levels = file(&format!(
            "{stem}_baseline_calibration_level_observation.csv"
        ));
        let outcome = import_with("edm", &[&readings, &levels], Options::default());

        let result = solve(&imported(&outcome));
        expect(&result, "/constant/value", case.constant / 1e3, 5e-7);
        expect(&result, "/constant/u", case.u / 1e3, 5e-7);
        expect(&result, "/fit/s", case.s / 1e3, 5e-7);
        assert_eq!(result["lines"].as_array().unwrap().len(), case.lines);
        assert_eq!(result["fit"]["dof"], json!(case.dof));
    }
}

#[test]
#[ignore = "needs outside data"]
fn the_phase_index_agrees_with_nist_at_20_degrees() {
    let carbon_dioxide = 450e-6;
    for row in csv_rows("air-nist/nist_table1.csv") {
        let [celsius, percent_humidity, kilopascals, nanometres, index] =
            std::array::from_fn(|column| parsed(&row[column]));
        if celsius != 20.0 {
            continue;
        }

        let weather = Weather {
            celsius,
            hectopascals: 10.0 * kilopascals,
            humidity: percent_humidity / 100.0,
        };
        let refractivity = weather.phase_refractivity(nanometres / 1e3, carbon_dioxide);
        close(1.0 + refractivity, index, 3e-8);
    }
}

#[test]
#[ignore = "needs outside data"]
fn the_gsi_network_adjusts_as_a_free_network_with_residuals_of_millimetres() {
    let gsi = file("field-geoeasy/leica/network.GSI");
    let outcome = import_with("network", &[&gsi], Options::default());

    let result = solve(&imported(&outcome));
    assert_eq!(result["points"].as_object().unwrap().len(), 22);
    assert_eq!(result["datum_defect"], json!(4));
    assert_eq!(result["redundancy"], json!(216));

    for row in result["residuals"].as_array().unwrap() {
        let is_distance = row["kind"] == "slope_distance";
        let tolerance = if is_distance {
            0.003
        } else {
            30.0 / ARCSECONDS_PER_RADIAN
        };
        expect(row, "/residual", 0.0, tolerance);
    }
}

/// East and north of the two known points in GeoEasy's examples.
const GEOEASY_11: [f64; 2] = [91_515.440, 2_815.220];
const GEOEASY_12: [f64; 2] = [90_661.580, 1_475.280];

fn station(id: &str, [east, north]: [f64; 2]) -> Value {
    json!({"id": id, "east": east, "north": north})
}

#[track_caller]
fn expect_position(point: &Value, [east, north]: [f64; 2], tolerance: f64) {
    expect(point, "/position/0", east, tolerance);
    expect(point, "/position/1", north, tolerance);
}

#[test]
#[ignore = "needs outside data"]
fn the_geoeasy_intersection_of_bearings_reproduces() {
    let fields = json!({
        "stations": [station("11", GEOEASY_11), station("12", GEOEASY_12)],
        "bearings": [
            {"from": "11", "to": "5004", "azimuth": "243-57-51"},
            {"from": "12", "to": "5004", "azimuth": "330-00-58"},
        ],
    });

    let result = solve(&study("intersection", fields));
    expect_position(&result["points"]["5004"], [90_246.207, 2_195.193], 0.002);
}

#[test]
#[ignore = "needs outside data"]
fn the_geoeasy_intersection_of_distances_reproduces() {
    let fields = json!({
        "stations_are": "known",
        "distance_u": "5 mm",
        "side": "above",
        "stations": [{"id": "11", "position": GEOEASY_11}, {"id": "12", "position": GEOEASY_12}],
        "distances": [
            {"from": "11", "to": "5002", "value": 954.730},
            {"from": "12", "to": "5002", "value": 1117.280},
        ],
    });

    let result = solve(&study("multilateration", fields));
    let point = &result["points"]["5002"];
    expect_position(point, [90_587.628, 2_590.110], 0.001);
    expect_position(&point["mirror"], [91_703.309, 1_879.157], 0.001);
}
