//! Checks on other people's data, which is not in the repository. `.ci/run` runs them with `SIGMAFIX_DATA` set.

use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::air::Weather;
use sigmafix_engine::import::Options;

fn file(name: &str) -> Vec<u8> {
    std::fs::read(format!(
        "{}/{name}",
        std::env::var("SIGMAFIX_DATA").expect("SIGMAFIX_DATA names the data folder")
    ))
    .unwrap()
}

fn csv_rows(name: &str) -> Vec<Vec<String>> {
    String::from_utf8(file(name))
        .unwrap()
        .lines()
        .skip(1)
        .map(|line| line.split(',').map(String::from).collect())
        .collect()
}

#[test]
#[ignore = "needs outside data"]
fn uwb_ranges_match_motion_capture() {
    let read = |name: &str, fields: &str| {
        let options = Options {
            only: "session=8.14".into(),
            fields: fields.split(',').map(String::from).collect(),
            ..Options::default()
        };
        imported(&import_with(
            "multilateration",
            &[&file(&format!("uwb-lias-static/{name}.csv"))],
            options,
        ))
    };
    let study = with(
        read("anchors", "skip,id"),
        "/distances",
        read("ranges_median_derived", "skip,to")["distances"].clone(),
    );
    let study = with(
        with(study, "/dimension", json!(2)),
        "/distance_u",
        json!("9 cm"),
    );
    let rms_error = |offsets: &str| {
        let result = solve(&with(study.clone(), "/offsets", json!(offsets)));
        let error = |row: &Vec<String>| {
            let found = numbers(&result["points"][format!("{} {}", row[1], row[2])]["position"]);
            (found[0] - row[3].parse::<f64>().unwrap()).powi(2)
                + (found[1] - row[4].parse::<f64>().unwrap()).powi(2)
        };
        let errors: Vec<f64> = csv_rows("uwb-lias-static/truth_tags_derived.csv")
            .iter()
            .filter(|row| row[0] == "8.14")
            .map(error)
            .collect();
        (errors.iter().sum::<f64>() / errors.len() as f64).sqrt()
    };
    println!(
        "UWB rms error: {:.4} m, and {:.4} m with offsets",
        rms_error("none"),
        rms_error("estimated")
    );
    close(rms_error("none"), 0.162, 0.001);
    assert!(rms_error("estimated") <= 0.07);
}

#[test]
#[ignore = "needs outside data"]
fn the_medjil_baselines_open_as_they_are() {
    let cases = [
        (
            "BUSS_baseline_calibration_edm_observations",
            30,
            [0.238, 0.146, 0.377],
            24,
        ),
        (
            "BUSS_edm_calibration_edm_observations",
            10,
            [-0.430, 0.301, 0.301],
            4,
        ),
        (
            "CURT_baseline_calibration_edm_observation",
            108,
            [0.031, 0.072, 0.386],
            97,
        ),
    ];
    for (name, lines, figures, dof) in cases {
        let files = [
            name.into(),
            format!("{}_baseline_calibration_level_observation", &name[..4]),
        ]
        .map(|name| file(&format!("edm-medjil/{name}.csv")));
        let result = solve(&imported(&import_with(
            "edm",
            &[&files[0], &files[1]],
            Options::default(),
        )));
        ["/constant/value", "/constant/u", "/fit/s"]
            .into_iter()
            .zip(figures)
            .for_each(|(pointer, millimetres)| expect(&result, pointer, millimetres / 1e3, 5e-7));
        assert_eq!(
            (
                result["lines"].as_array().unwrap().len(),
                &result["fit"]["dof"]
            ),
            (lines, &json!(dof))
        );
    }
}

#[test]
#[ignore = "needs outside data"]
fn the_phase_index_agrees_with_nist_at_20_degrees() {
    let rows: Vec<Vec<f64>> = csv_rows("air-nist/nist_table1.csv")
        .iter()
        .map(|row| {
            row.iter()
                .take(5)
                .map(|cell| cell.parse().unwrap())
                .collect()
        })
        .collect();
    for row in rows.iter().filter(|row| row[0] == 20.0) {
        close(
            1.0 + Weather {
                celsius: 20.0,
                hectopascals: 10.0 * row[2],
                humidity: row[1] / 100.0,
            }
            .phase_refractivity(row[3] / 1e3, 450e-6),
            row[4],
            3e-8,
        );
    }
}

#[test]
#[ignore = "needs outside data"]
fn the_gsi_network_adjusts_as_a_free_network_with_residuals_of_millimetres() {
    let result = solve(&imported(&import_with(
        "network",
        &[&file("field-geoeasy/leica/network.GSI")],
        Options::default(),
    )));
    assert_eq!(
        (
            result["points"].as_object().unwrap().len(),
            &result["datum_defect"],
            &result["redundancy"]
        ),
        (22, &json!(4), &json!(216))
    );
    for row in result["residuals"].as_array().unwrap() {
        expect(
            row,
            "/residual",
            0.0,
            if row["kind"] == "slope_distance" {
                0.003
            } else {
                30.0 / 206_265.0
            },
        );
    }
}

#[test]
#[ignore = "needs outside data"]
fn the_geoeasy_examples_reproduce() {
    let known = [("11", 91_515.440, 2_815.220), ("12", 90_661.580, 1_475.280)];
    let stations: Value = known
        .iter()
        .map(|(id, east, north)| json!({"id": id, "east": east, "north": north}))
        .collect();
    let bearings = json!([{"from": "11", "to": "5004", "azimuth": "243-57-51"}, {"from": "12", "to": "5004", "azimuth": "330-00-58"}]);
    let crossed = solve(&study(
        "intersection",
        json!({"stations": stations, "bearings": bearings}),
    ));
    numbers(&crossed["points"]["5004"]["position"])
        .into_iter()
        .zip([90_246.207, 2_195.193])
        .for_each(|(found, published)| close(found, published, 0.002));
    let stations: Value = known
        .iter()
        .map(|(id, east, north)| json!({"id": id, "position": [east, north]}))
        .collect();
    let distances = json!([{"from": "11", "to": "5002", "value": 954.730}, {"from": "12", "to": "5002", "value": 1117.280}]);
    let ranged = solve(&study(
        "multilateration",
        json!({
            "stations_are": "known", "distance_u": "5 mm", "side": "above", "stations": stations,
            "distances": distances,
        }),
    ));
    let both = [
        numbers(&ranged["points"]["5002"]["position"]),
        numbers(&ranged["points"]["5002"]["mirror"]["position"]),
    ]
    .concat();
    both.into_iter()
        .zip([90_587.628, 2_590.110, 91_703.309, 1_879.157])
        .for_each(|(found, published)| close(found, published, 0.001));
}
