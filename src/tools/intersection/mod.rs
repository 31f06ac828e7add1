use super::{ToolPage, examples};
use crate::form::{ANGLE_UNITS, Form};
use crate::widgets::{group, hint, row};
use leptos::prelude::*;
use sigmafix_engine::study::edit::as_text;
use sigmafix_engine::study::tables::CORRELATIONS;
use sigmafix_engine::tools::intersection::{BEARINGS, STATIONS};

pub static PAGE: ToolPage = ToolPage {
    short_name: "Intersection",
    question: "Where do my bearings cross?",
    summary: "A point from bearings at known stations, and where that layout works.",
    sketch: r#"<path d="M14 56 84 8M106 56 58 6"/><path class="solid" d="m14 50 5 9H9zM106 50l5 9h-10z"/><ellipse class="accent" cx="69.500" cy="18" rx="14" ry="8"/>"#,
    examples: examples!("intersection":
        "two-stations" => "Two stations, one target",
        "grid" => "Grid coordinates, three stations",
        "narrow" => "A weak angle",
    ),
    blank: r#"{"format": 1, "tool": "intersection", "stations": [{"id": "A"}, {"id": "B"}],
        "bearings": [{"from": "A", "to": "P"}, {"from": "B", "to": "P"}], "angle_unit": "deg",
        "errors": {"east": {"distribution": "uniform", "half_width": ""}, "north": {"distribution": "uniform", "half_width": ""},
        "instrument": {"distribution": "uniform", "half_width": ""}, "orientation": {"distribution": "uniform", "half_width": ""}},
        "monte_carlo": {"trials": 1000000, "seed": 1}}"#,
    form,
    simulates: true,
    documents: &[],
};

fn errors(form: &Form) -> Vec<AnyView> {
    vec![
        form.errors("errors/east", "Station east", "5 cm"),
        form.errors("errors/north", "Station north", "5 cm"),
        form.errors("errors/instrument", "Instrument", "30 arcsec"),
        form.errors("errors/orientation", "Orientation to north", "60 arcsec"),
    ]
}

fn form(form: Form) -> Vec<AnyView> {
    vec![
        group(
            "Stations",
            vec![
                form.table(&STATIONS),
                hint(
                    "In metres, unless you add a unit such as ft. Every table takes a paste from a spreadsheet.",
                ),
            ],
        ),
        group(
            "Bearings",
            vec![
                form.table(&BEARINGS),
                row(vec![
                    form.select("angle_unit", "Bare numbers", ANGLE_UNITS),
                    form.select(
                        "convention",
                        "Angles run",
                        &[
                            ("from_north", "Clockwise from north"),
                            ("from_x_axis", "Anticlockwise from east"),
                        ],
                    ),
                ]),
                hint("35°20'10.5\", 35 20 10.5, N35.3E and 39.26 gon all work."),
            ],
        ),
        group("Errors at every station", errors(&form)),
        form.tucked("Errors of single stations", "", |form| {
            let station =
                |station: &Form| station.folded(station.at("id").watch(as_text), "errors", errors);
            vec![
                hint("An error given here replaces the common one for that station."),
                form.at("stations").each(200, station),
            ]
        }),
        form.folded("Correlations", "correlations", |form| {
            vec![
                hint("Name inputs as the budget does: A east, A to P, A orientation."),
                form.table(&CORRELATIONS),
            ]
        }),
        form.tucked("Map and budget options", "tolerance finite_step", |form| {
            vec![
                form.text(
                    "tolerance",
                    "Tolerance on the radial u, outlined on the map",
                    "15 cm",
                ),
                form.check("finite_step", "Show finite-step sensitivities too"),
            ]
        }),
    ]
}
