//! The page for positions from distances.

use super::tool_page::{ToolPage, examples};
use crate::form::Form;
use crate::widgets::{group, hint, row};
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::study::Node;
use sigmafix_engine::study::field::{Choices, Spec};
use sigmafix_engine::tools::multilateration::fields::{AIR, PLANNING, REGION, STATION, STUDY};
use sigmafix_engine::tools::multilateration::fields::{Frame, Offsets, Stations};

pub static PAGE: ToolPage = ToolPage {
    short_name: "Multilateration",
    question: "Where is it, from distances alone?",
    summary: "Targets from known, uncertain or self-calibrated stations, and layouts to plan.",
    sketch: concat!(
        r#"<circle cx="36" cy="24" r="23"/>"#,
        r#"<circle cx="82" cy="26" r="24"/>"#,
        r#"<path d="M40 60a22 22 0 0 1 40-2"/>"#,
        r#"<ellipse class="accent" cx="58" cy="38" rx="6" ry="10"/>"#,
        r#"<path class="solid" d="m36 19 4 8h-8zM82 21l4 8h-8z"/>"#,
    ),
    examples: examples!("multilateration":
        "small-volume" => "Self-calibration in 1 m³",
        "large-volume" => "Self-calibration at 5 m, from angles",
        "glass-spheres" => "Distances alone, offsets estimated",
        "uncertain" => "Uncertain stations, one blunder",
        "uwb-ceiling" => "UWB anchors on a ceiling",
        "tetrahedron" => "Best layout: regular tetrahedron",
        "cone" => "Best layout: cone",
        "isosceles" => "Best layout: isosceles tetrahedron",
        "planning" => "Plan and improve a layout",
    ),
    blank: r#"{
        "format": 1, "tool": "multilateration", "stations_are": "known", "distance_u": "",
        "stations": [{"id": "A"}, {"id": "B"}, {"id": "C"}, {"id": "D"}],
        "distances": [
            {"from": "A", "to": "T1"}, {"from": "B", "to": "T1"},
            {"from": "C", "to": "T1"}, {"from": "D", "to": "T1"}
        ],
        "monte_carlo": {"trials": 10000, "seed": 1}
    }"#,
    form,
    simulates: true,
    documents: &[],
};

fn form(study: Form) -> Vec<AnyView> {
    let distances = study.fields(&[&STUDY.distance_u, &STUDY.distances, &STUDY.side]);
    vec![
        group(STUDY.stations.label, stations(&study)),
        group(STUDY.distances.label, distances),
        study.folded(
            "Target positions, rough or planned",
            &[&STUDY.targets],
            |study| study.fields(&[&STUDY.targets]),
        ),
        study.folded_field(&STUDY.between, between),
        study.folded_field(&STUDY.planning, planning),
        study.folded_field(&STUDY.air, air),
        study.tucked(
            "Angles and map",
            &[&STUDY.angle_unit, &STUDY.tolerance],
            angles_and_map,
        ),
    ]
}

fn stations(study: &Form) -> Vec<AnyView> {
    vec![
        study.row(&[&STUDY.stations_are, &STUDY.offsets, &STUDY.dimension]),
        study.field(&STUDY.stations),
        study.when(takes_or_has_station_u, |study| {
            study.fields(&[&STUDY.station_u])
        }),
        study.when(
            |study| STUDY.offsets.of(study) == Offsets::Known.name(),
            known_offsets,
        ),
        study.when(
            |study| STUDY.stations_are.of(study) == Stations::Unknown.name(),
            unknown_stations,
        ),
        study.when(takes_or_has_frame, |study| study.fields(&[&STUDY.frame])),
    ]
}

/// A value that is left over stays in view, since a warning points to it.
fn takes_or_has_station_u(study: &Value) -> bool {
    STUDY.stations_are.of(study) == Stations::Uncertain.name()
        || Node::root(study).has(&STUDY.station_u)
}

fn takes_or_has_frame(study: &Value) -> bool {
    STUDY.stations_are.of(study) == Stations::Unknown.name()
        || STUDY.frame.of(study) == Frame::Given.name()
}

fn known_offsets(_: &Form) -> Vec<AnyView> {
    vec![hint(
        "Give each offset and its u under More columns. True = measured + offset.",
    )]
}

fn unknown_stations(_: &Form) -> Vec<AnyView> {
    vec![hint("Positions are rough, and may be left empty.")]
}

fn between(study: &Form) -> Vec<AnyView> {
    vec![
        hint("Add a direct measurement to compare it."),
        study.field(&STUDY.between),
    ]
}

fn planning(study: &Form) -> Vec<AnyView> {
    let planning = study.at(&STUDY.planning);
    vec![
        hint(
            "With no distances, the study is a plan. Give targets or a working volume, and a box \
             in which Improve the layout may move the stations.",
        ),
        corner_row(&planning, &PLANNING.volume, &REGION.from),
        corner_row(&planning, &PLANNING.volume, &REGION.to),
        corner_row(&planning, &PLANNING.room, &REGION.from),
        corner_row(&planning, &PLANNING.room, &REGION.to),
    ]
}

/// A box for each coordinate. The first label also names the corner: "Volume from x", "y", "z".
fn corner_row(planning: &Form, region: &Spec, corner: &Spec) -> AnyView {
    let position = planning.at(region).at(corner);

    let mut boxes = Vec::new();
    for (index, axis) in STATION.position.parts.iter().enumerate() {
        let label = match index {
            0 => [region.label, corner.label, axis.label].join(" "),
            _ => axis.label.into(),
        };
        boxes.push(position.item(index).text_box(&label, corner));
    }
    row(boxes)
}

fn air(study: &Form) -> Vec<AnyView> {
    let air = study.at(&STUDY.air);
    vec![
        air.row(&[&AIR.index, &AIR.wavelength]),
        air.field(&AIR.reference_refractivity),
        air.row(&[&AIR.temperature, &AIR.pressure]),
        air.row(&[&AIR.humidity, &AIR.carbon_dioxide]),
        air.button("No air correction", |air| air.set(Value::Null)),
    ]
}

fn angles_and_map(study: &Form) -> Vec<AnyView> {
    vec![
        hint(
            "A head's azimuth runs anticlockwise from its own x axis, and its elevation up from \
             level. They only start a self-calibration.",
        ),
        study.field(&STUDY.angle_unit),
        study.field(&STUDY.tolerance),
    ]
}
