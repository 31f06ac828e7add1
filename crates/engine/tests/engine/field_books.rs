//! Tables as surveyors keep them.

use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::import::{Options, Outcome};

fn read(text: &str) -> Outcome {
    import_with(
        "network",
        &[text.as_bytes()],
        Options {
            angle_unit: "deg".into(),
            ..Options::default()
        },
    )
}

/// P, from a fixed A at the origin and B due north of it.
fn solved(text: &str) -> Value {
    let fixed = |id: &str, north: f64| json!({"id": id, "east": 0, "north": north, "height": 0, "role": "fixed"});
    let common = json!({"direction": "2 arcsec", "angle": "2 arcsec", "zenith": "2 arcsec", "distance": "2 mm"});
    let observations = imported(&read(text))["observations"].clone();
    solve(&study(
        "network",
        json!({"points": [fixed("A", 0.0), fixed("B", 100.0)], "uncertainties": common, "observations": observations}),
    ))
}

#[test]
fn one_polar_point_is_the_same_in_every_style_of_book() {
    for book in [
        "Station,Target,Hz,V,SD\nA,B,0,,\nA,P,90,80,100",
        "Station,Target,HA,VA,Distance\nA,B,0,,\nA,P,90,80,100",
        "Station,Target,Hz,Elevation angle,SD\nA,B,0,,\nA,P,90,10,100",
        "Station,Target,Hz,V,SD,HD,dH\nA,B,0,,,,\nA,P,90,80,100,98.4808,17.3648",
        "Station,HI,Target,Hz,V,SD,HT\nA,1.5,B,0,,,1.5\n,,P,90,80,100,",
        "Station,Target,Hz,V,SD\nA,B,0,,\nA,P,90,80,100\nA,P,270,280,0.000",
        "Station,Target,Hz deg,Hz min,Hz sec,V,SD\nA,B,0,0,30,,\nA,P,90,0,30,80,100",
        "Station,Backsight,Foresight,Angle,V,SD\nA,B,P,90,80,100",
        "At,From,To,Angle,V,SD\nA,B,P,90,80,100",
    ] {
        let result = solved(book);
        let (sine, cosine) = 80f64.to_radians().sin_cos();
        for (axis, expected) in [100.0 * sine, 0.0, 100.0 * cosine].into_iter().enumerate() {
            expect(
                &result,
                &format!("/points/P/position/{axis}"),
                expected,
                1e-6,
            );
        }
        assert_eq!(result["redundancy"], 0, "{book}");
    }
}

#[test]
fn readings_that_disagree_reach_the_adjustment_unaveraged() {
    for repeat in ["A,P,91,90,80", "A,P,270,270,81"] {
        let book = format!("Station,Target,Hz,V,SD\nA,B,0,90,100\nA,P,90,90,80\n{repeat}");
        mentions(read(&book).sources[0].problems.join(" "), "disagree");
        mentions(&solved(&book)["warnings"], "global test fails");
    }
}

#[test]
fn elevations_under_a_zenith_header_are_a_doubt() {
    mentions(
        read("Station,Target,Hz,V,SD\nA,B,10,-2.5,100\nA,C,50,3.5,100").sources[0]
            .doubts
            .join(" "),
        "elevations",
    );
}

#[test]
fn the_chosen_angle_unit_reaches_a_column_of_mixed_kinds() {
    let table = b"Kind,From,To,Value\ndirection,A,P,100\ndistance,A,P,100";
    let rows = imported(&import_with(
        "network",
        &[table],
        Options {
            angle_unit: "gon".into(),
            ..Options::default()
        },
    ))["observations"]
        .clone();
    assert_eq!(
        (&rows[0]["value"], &rows[1]["value"]),
        (&json!("100 gon"), &json!(100.0))
    );
    assert!(
        import_with("network", &[table], Options::default())
            .study
            .is_none()
    );
}

#[test]
fn a_point_list_survives_wordy_headers_a_long_note_and_a_total() {
    for list in [
        "Point,Northing Y,Easting X\nA,1.5,2.5",
        "Point,Y (North),X (East)\nA,1.5,2.5",
        "Punkt;Nord;Ost\nA;1,5;2,5",
        "Point,N,E,Note\nA,1.5,2.5,\"nail\nin kerb\"",
        "Point,N,E\nA,1.5,2.5\nTotal,1.5,2.5",
    ] {
        assert_eq!(
            imported(&read(list))["points"],
            json!([{"id": "A", "north": 1.5, "east": 2.5}]),
            "{list}"
        );
    }
}

#[test]
fn gsi_station_coordinates_beside_a_measurement_move_the_station() {
    let line = |name: char, east: u32| {
        format!(
            "110001+0000000{name} 21.322+01000000 22.322+10000000 31..00+00100000 84..10+{east:08} 85..10+02000000\n"
        )
    };
    let study = imported(&read(
        &[line('B', 1000), line('C', 1000), line('D', 9000)].concat(),
    ));
    let from = |to: &str| {
        study["observations"]
            .as_array()
            .unwrap()
            .iter()
            .find(|row| row["to"] == to)
            .unwrap()["from"]
            .clone()
    };
    assert!(from("B") == from("C") && from("C") != from("D"));
}
