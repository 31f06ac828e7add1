use crate::support::*;
use sigmafix_engine::import::Options;

#[test]
fn the_gsi_unit_digit_decides() {
    for (word, expected) in [
        ("21.102+10000000", "100 gon"),
        ("21.103+09050000", "90°30'00.000\""),
        ("21.104+09030000", "90°30'00.000\""),
        ("21.105+16000000", "90°00'00.000\""),
    ] {
        let study = import(
            "network",
            &format!(
                "410001+00000002 42....+000000S1 43....+00001500\n110002+0000000A {word} 31..06+00451790\n"
            ),
        );
        assert_eq!(
            (
                &study["observations"][0]["value"],
                &study["observations"][0]["from"]
            ),
            (&expected.into(), &"S1".into())
        );
        expect(&study, "/observations/1/value", 45.179, 1e-12);
        expect(&study, "/observations/1/instrument_height", 1.5, 1e-12);
    }
}

#[test]
fn two_faces_cancel_collimation_and_index_errors_also_across_north() {
    let sighting = |direction: u64, zenith: u64| {
        format!(
            "*110002+000000000000000B 21.322+{direction:016} 22.322+{zenith:016} 71....+000000000000WALL\n"
        )
    };
    let text = [
        "*110001+000000000000000A 88..10+0000000000001500\n".into(),
        sighting(39_999_900, 9_900_050),
        sighting(39_999_900, 9_900_050),
        sighting(20_000_300, 30_100_050),
        "garbled\n".into(),
    ]
    .concat();
    let outcome = import_with("network", &[text.as_bytes()], Options::default());
    let rows = &imported(&outcome)["observations"];
    assert_eq!(
        [&rows[0]["value"], &rows[1]["value"]],
        ["0.001 gon", "99 gon"]
    );
    mentions(outcome.sources[0].notes.join(" "), "word 71");
    mentions(&outcome.sources[0].problems[0], "Line 5");
}

#[test]
fn a_spreadsheet_of_sightings_and_one_of_vectors_become_observations() {
    let points = "Point,East,North,Height,Role\nA,0,0,10,fixed\nB,0,100,10,fixed\n";
    let sightings = "Station,Target,Hz (deg),V (deg),SD,HI,HT\nA,B,10,90,100,1.5,1.5\nA,C,100,90,50,1.5,2\nA,C,280,270,50,1.5,2\n";
    let study = imported(&import_with(
        "network",
        &[points, sightings, "from,to,dE,dN,dH\nC,D,1,2,3\n"].map(str::as_bytes),
        Options::default(),
    ));
    let uncertainties = serde_json::json!({
        "direction": "1 arcsec", "zenith": "1 arcsec", "distance": "1 mm", "vector": "1 mm",
        "height_difference": "1 mm",
    });
    let found =
        numbers(&solve(&with(study, "/uncertainties", uncertainties))["points"]["D"]["position"]);
    found
        .into_iter()
        .zip([51.0, 2.0, 12.5])
        .for_each(|(found, expected)| close(found, expected, 1e-9));
}

fn gama(attributes: &str, body: &str) -> String {
    format!(
        r#"<?xml version="1.0"?><gama-local><network {attributes}><parameters sigma-act="apriori" tol-abs="5"/><points-observations direction-stdev="10" distance-stdev="1 2">{body}</points-observations></network></gama-local>"#
    )
}

#[test]
fn every_axis_and_angle_convention_of_gama_gives_the_same_point() {
    let along = |letter: char, east: f64, north: f64| {
        [east, -east, north, -north]["ewns".find(letter).unwrap()]
    };
    for (axes, (sense, turn)) in ["ne", "sw", "es", "wn", "en", "nw", "se", "ws"]
        .into_iter()
        .flat_map(|axes| [(axes, ("left", "100")), (axes, ("right", "270-00-00"))])
    {
        let point = |id: &str, east: f64, north: f64| {
            let [x, y] = [0, 1].map(|at| along(axes.chars().nth(at).unwrap(), east, north));
            format!(r#"<point id="{id}" x="{x}" y="{y}" fix="xy"/>"#)
        };
        let sights = format!(
            r#"<point id="P" adj="xy"/><obs from="A"><direction to="B" val="0"/><direction to="P" val="{turn}"/><distance to="P" val="500"/></obs>"#
        );
        let xml = gama(
            &format!(r#"axes-xy="{axes}" angles="{sense}-handed""#),
            &(point("A", 10.0, 20.0) + &point("B", 10.0, 90.0) + &sights),
        );
        let result = solve(&import("network", &xml));
        expect(&result, "/points/P/position/0", 510.0, 1e-8);
        expect(&result, "/points/P/position/1", 20.0, 1e-8);
        expect(&result, "/points/P/covariance/0/0", 4e-6, 1e-12);
    }
}

#[test]
fn a_gama_covariance_matrix_turns_with_the_axes() {
    let body = r#"<point id="A" x="0" y="0" z="0" fix="xyz"/><point id="P" adj="xyz"/>
        <vectors><vec from="A" to="P" dx="1" dy="2" dz="3"/><cov-mat dim="3" band="1">4 3  9 0  16</cov-mat></vectors>"#;
    let result = solve(&import("network", &gama(r#"axes-xy="nw""#, body)));
    numbers(&result["points"]["P"]["position"])
        .into_iter()
        .zip([-2.0, 1.0, 3.0])
        .for_each(|(found, expected)| close(found, expected, 1e-14));
    [("0/0", 9e-6), ("0/1", -3e-6), ("1/1", 4e-6), ("2/2", 16e-6)]
        .into_iter()
        .for_each(|(entry, value)| {
            expect(
                &result,
                &format!("/points/P/covariance/{entry}"),
                value,
                1e-14,
            )
        });
}

#[test]
fn what_a_gama_file_has_beyond_our_reach_is_listed() {
    let body = "<point id=\"A\" x=\"0\" y=\"0\" fix=\"xy\"/><obs from=\"A\"><gravity val=\"9.8\"/>\n<distance \
                to=\"Z\" val=\"5\"/>\n<distance to=\"Z\" val=\"five\"/></obs>";
    let outcome = import_with(
        "network",
        &[gama(r#"epoch="2020""#, body).as_bytes()],
        Options::default(),
    );
    ["<gravity>", "epoch", "tol-abs", "left out: Z"]
        .into_iter()
        .for_each(|words| mentions(outcome.sources[0].notes.join(" "), words));
    mentions(&outcome.sources[0].problems[0], "Line 3");
}
