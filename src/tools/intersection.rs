//! The page for an intersection of bearings.

use super::tool_page::{ToolPage, examples};
use crate::form::Form;
use crate::widgets::{group, hint};
use leptos::prelude::*;
use sigmafix_engine::tools::intersection::fields::{STATION, STUDY};

pub static PAGE: ToolPage = ToolPage {
    short_name: "Intersection",
    question: "Where do my bearings cross?",
    summary: "A point from bearings at or to known stations, and where that layout works.",
    sketch: concat!(
        r#"<path d="M14 56 84 8M106 56 58 6"/>"#,
        r#"<path class="solid" d="m14 50 5 9H9zM106 50l5 9h-10z"/>"#,
        r#"<ellipse class="accent" cx="69.500" cy="18" rx="14" ry="8"/>"#,
    ),
    examples: examples!("intersection":
        "two-stations" => "Two stations, one target",
        "grid" => "Grid coordinates, three stations",
        "narrow" => "A weak angle",
        "compass" => "A compass fix from my own position",
    ),
    blank: r#"{
        "format": 1, "tool": "intersection",
        "stations": [{"id": "A"}, {"id": "B"}],
        "bearings": [{"from": "A", "to": "P"}, {"from": "B", "to": "P"}],
        "angle_unit": "deg",
        "errors": {
            "east": {"distribution": "uniform", "half_width": ""},
            "north": {"distribution": "uniform", "half_width": ""},
            "instrument": {"distribution": "uniform", "half_width": ""},
            "orientation": {"distribution": "uniform", "half_width": ""}
        },
        "monte_carlo": {"trials": 1000000, "seed": 1}
    }"#,
    form,
    simulates: true,
    documents: &[],
};

/// Only so many stations are offered errors of their own.
const MOST_LISTED_STATIONS: usize = 200;

fn form(study: Form) -> Vec<AnyView> {
    vec![
        group(STUDY.stations.label, stations(&study)),
        group(STUDY.bearings.label, bearings(&study)),
        study.headed(&STUDY.errors),
        study.tucked("Errors of single stations", &[], single_stations),
        study.folded_field(&STUDY.correlations, correlations),
        study.tucked(
            "Map and budget options",
            &[&STUDY.tolerance, &STUDY.finite_step],
            |study| study.fields(&[&STUDY.tolerance, &STUDY.finite_step]),
        ),
    ]
}

fn stations(study: &Form) -> Vec<AnyView> {
    vec![
        study.field(&STUDY.stations),
        hint(
            "In metres, unless you add a unit such as ft. Every table takes a paste from a \
             spreadsheet.",
        ),
    ]
}

fn bearings(study: &Form) -> Vec<AnyView> {
    vec![
        study.field(&STUDY.bearings),
        hint(
            "For a compass fix, put your own position under From and the landmark under To. Such \
             bearings have the common instrument error, and share one error of orientation.",
        ),
        study.row(&[&STUDY.angle_unit, &STUDY.convention]),
        hint("35°20'10.5\", 35 20 10.5, N35.3E and 39.26 gon all work."),
    ]
}

fn single_stations(study: &Form) -> Vec<AnyView> {
    let stations = study.at(&STUDY.stations);
    vec![
        hint("An error given here replaces the common one for that station."),
        stations.each(MOST_LISTED_STATIONS, station_errors),
    ]
}

fn station_errors(station: &Form) -> AnyView {
    station.folded_by_name(&STATION.id, &STATION.errors, |station| {
        station.fields(&[&STATION.errors])
    })
}

fn correlations(study: &Form) -> Vec<AnyView> {
    vec![
        hint("Name inputs as the budget does: A east, A to P, P to A, A orientation."),
        study.field(&STUDY.correlations),
    ]
}
