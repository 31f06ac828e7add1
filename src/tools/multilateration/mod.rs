use super::{ToolPage, examples};
use crate::form::{ANGLE_UNITS, Form};
use crate::widgets::{group, hint, row};
use leptos::prelude::*;
use sigmafix_engine::tools::multilateration::{BETWEEN, DISTANCES, STATIONS, TARGETS};

pub static PAGE: ToolPage = ToolPage {
    short_name: "Multilateration",
    question: "Where is it, from distances alone?",
    summary: "Targets from known, uncertain or self-calibrated stations, and layouts to plan.",
    sketch: r#"<circle cx="36" cy="24" r="23"/><circle cx="82" cy="26" r="24"/><path d="M40 60a22 22 0 0 1 40-2"/><ellipse class="accent" cx="58" cy="38" rx="6" ry="10"/><path class="solid" d="m36 19 4 8h-8zM82 21l4 8h-8z"/>"#,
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
    blank: r#"{"format": 1, "tool": "multilateration", "stations_are": "known", "distance_u": "",
        "stations": [{"id": "A"}, {"id": "B"}, {"id": "C"}, {"id": "D"}],
        "distances": [{"from": "A", "to": "T1"}, {"from": "B", "to": "T1"}, {"from": "C", "to": "T1"}, {"from": "D", "to": "T1"}],
        "monte_carlo": {"trials": 10000, "seed": 1}}"#,
    form,
    simulates: true,
    documents: &[],
};

fn stations(form: &Form) -> Vec<AnyView> {
    let modes = &[
        ("", "Choose…"),
        ("known", "Known"),
        ("uncertain", "Uncertain"),
        ("unknown", "Unknown"),
    ];
    vec![
        row(vec![
            form.select("stations_are", "Positions are", modes),
            form.select(
                "offsets",
                "Offsets",
                &[
                    ("none", "None"),
                    ("known", "Known"),
                    ("estimated", "Estimated"),
                ],
            ),
            form.select(
                "dimension",
                "Space",
                &[("", "As given"), ("3", "3D"), ("2", "2D")],
            ),
        ]),
        form.table(&STATIONS),
        form.when(
            |study| study["stations_are"] == "uncertain",
            |form| {
                vec![form.text(
                    "station_u",
                    "u of each coordinate, unless the table has one",
                    "12 um",
                )]
            },
        ),
        form.when(
            |study| study["offsets"] == "known",
            |_| {
                vec![hint(
                    "Give each offset and its u under More columns. True = measured + offset.",
                )]
            },
        ),
        form.when(
            |study| study["stations_are"] == "unknown",
            |form| {
                let frames = &[
                    ("stations", "First station at the origin, second on x"),
                    ("given", "Fitted to the given positions"),
                ];
                vec![
                    hint("Positions are rough, and may be left empty."),
                    form.select("frame", "Frame", frames),
                ]
            },
        ),
    ]
}

fn corner(form: &Form, field: &str, labels: [&'static str; 3]) -> AnyView {
    row(labels
        .into_iter()
        .enumerate()
        .map(|(axis, label)| form.text(&format!("planning/{field}/{axis}"), label, ""))
        .collect())
}

fn planning(form: &Form) -> Vec<AnyView> {
    vec![
        hint(
            "With no distances, the study is a plan. Give targets or a working volume, and a box in which Improve the \
             layout may move the stations.",
        ),
        corner(form, "volume/from", ["Volume from x", "y", "z"]),
        corner(form, "volume/to", ["Volume to x", "y", "z"]),
        corner(form, "box/from", ["Box from x", "y", "z"]),
        corner(form, "box/to", ["Box to x", "y", "z"]),
    ]
}

fn air(form: &Form) -> Vec<AnyView> {
    let (air, indices) = (
        form.at("air"),
        &[
            ("", "Choose…"),
            ("phase", "Phase (interferometer)"),
            ("group", "Group (modulated)"),
        ],
    );
    vec![
        row(vec![
            air.select("index", "Index", indices),
            air.text("wavelength", "Wavelength", "633 nm"),
        ]),
        air.text(
            "reference_refractivity",
            "Refractivity that the instrument assumes",
            "0 ppm for vacuum",
        ),
        row(vec![
            air.text("temperature", "Temperature", "20 °C"),
            air.text("pressure", "Pressure", "1013 hPa"),
        ]),
        row(vec![
            air.text("humidity", "Humidity", "50 %"),
            air.text("carbon_dioxide", "CO₂", "400 ppm"),
        ]),
        air.button("No air correction", |air| air.set(serde_json::Value::Null)),
    ]
}

fn form(form: Form) -> Vec<AnyView> {
    let sides = &[
        ("", "Not known"),
        ("below", "Below the stations (in 2D, lower y)"),
        ("above", "Above the stations (in 2D, higher y)"),
    ];
    vec![
        group("Stations", stations(&form)),
        group(
            "Distances",
            vec![
                form.text("distance_u", "Standard uncertainty of a distance (m, or with a unit)", "2 mm + 2 ppm"),
                form.table(&DISTANCES),
                form.select("side", "If mirror solutions fit, targets are", sides),
            ],
        ),
        form.folded("Target positions, rough or planned", "targets", |form| vec![form.table(&TARGETS)]),
        form.folded("Distances between points", "between", |form| {
            vec![hint("Add a direct measurement to compare it."), form.table(&BETWEEN)]
        }),
        form.folded("Planning", "planning", planning),
        form.folded("Air correction", "air", air),
        form.tucked("Angles and map", "angle_unit tolerance", |form| {
            vec![
                hint(
                    "A head's azimuth runs anticlockwise from its own x axis, and its elevation up from level. They \
                     only start a self-calibration.",
                ),
                form.select("angle_unit", "Bare angles", ANGLE_UNITS),
                form.text("tolerance", "Tolerance on the radial u, outlined on the map", "10 um"),
            ]
        }),
    ]
}
