use super::{ToolPage, examples};
use crate::form::Form;
use crate::widgets::{group, hint, row};
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::study::edit::{as_text, is_blank};
use sigmafix_engine::tools::edm::{LINES, PILLARS, RECORD};

pub static PAGE: ToolPage = ToolPage {
    short_name: "Total station",
    question: "What is my total station's constant?",
    summary: "From baseline readings to a pass or fail, a protocol and a certificate.",
    sketch: r#"<path d="M6 56h108M16 56V38M40 56V38M70 56V38M108 56V38"/><path class="accent" d="M16 30h92M16 22h54M16 14h24"/><path class="solid" d="M11 27h10v11H11z"/>"#,
    examples: examples!("edm":
        "field" => "Field baseline",
        "laboratory" => "Laboratory zigzag, cyclic error",
        "no-reference" => "Seven pillars, no reference lengths",
    ),
    blank: r#"{"format": 1, "tool": "edm", "site": "field", "resolution": "0.1 mm", "lines": [{}, {}, {}], "monte_carlo": {"trials": 200000, "seed": 1}}"#,
    form,
    simulates: true,
    documents: &[
        ("record", "Record"),
        ("protocol", "Protocol"),
        ("certificate", "Certificate"),
    ],
};

fn has_no_references(study: &Value) -> bool {
    let rows = || study["lines"].as_array().into_iter().flatten();
    rows().all(|row| is_blank(&row["reference"])) && rows().any(|row| !is_blank(&row["from"]))
}

fn own_error(line: &Form) -> AnyView {
    line.folded(
        line.at("reference").watch(as_text),
        "reference_error",
        |line| vec![line.errors("reference_error", "This reference", "0.3 mm")],
    )
}

fn references(form: &Form) -> Vec<AnyView> {
    vec![
        form.errors(
            "reference_error",
            "Error of each reference length",
            "0.3 mm",
        ),
        form.tucked("Errors of single references", "", |form| {
            vec![form.at("lines").each(60, own_error)]
        }),
    ]
}

fn weather(form: &Form) -> Vec<AnyView> {
    let air = form.at("air");
    vec![
        hint("Weather given in a row of the readings replaces this for that row."),
        row(vec![
            air.text("temperature", "Temperature", "14 °C"),
            air.text("pressure", "Pressure", "1002 hPa"),
            air.text("humidity", "Humidity", "60 %"),
        ]),
        row(vec![
            air.text("temperature_error", "Error of temperature", "0.2 K"),
            air.text("pressure_error", "Error of pressure", "2 hPa"),
        ]),
        row(vec![
            air.text("refraction_constant", "Instrument's D", "79.4"),
            air.text("wavelength", "or its wavelength", "850 nm"),
        ]),
        form.check("apply_air", "Apply the air correction"),
        form.when(
            |study| study["apply_air"] == true,
            |form| {
                vec![form.text(
                    "air/reference_refractivity",
                    "Instrument's reference refractivity C",
                    "281.8 ppm",
                )]
            },
        ),
    ]
}

fn tests(form: &Form) -> Vec<AnyView> {
    let tests = form.at("tests");
    vec![row(vec![
        tests.text("sigma", "Stated σ of a line", "1 mm"),
        tests.text("earlier_s", "Earlier s", "0.8 mm"),
        tests.text("expected_constant", "Expected constant", "0 mm"),
    ])]
}

fn form(form: Form) -> Vec<AnyView> {
    let readings = vec![
        row(vec![
            form.select(
                "site",
                "Site",
                &[
                    ("", "Choose…"),
                    ("field", "Field"),
                    ("laboratory", "Laboratory"),
                ],
            ),
            form.text("resolution", "Resolution", "0.1 mm"),
        ]),
        form.table(&LINES),
        hint(
            "One row for each line, its readings parted by semicolons, or one row for each reading. With no reference \
             lengths, name the pillars instead.",
        ),
        form.when(|study| !has_no_references(study), references),
        form.check("apply_slope", "Reduce to the horizontal"),
    ];
    let decision = vec![
        row(vec![
            form.text("specification", "Maker's limit", "2 mm + 2 ppm"),
            form.text("coverage_factor", "Coverage factor k", "Student's"),
        ]),
        form.select(
            "decision_rule",
            "Decision rule",
            &[
                ("simple", "Simple: correction within the limit"),
                ("guarded", "Guarded: correction ± U within the limit"),
            ],
        ),
    ];
    vec![
        group("Readings", readings),
        group("Pass or fail", decision),
        form.when(has_no_references, |form| vec![group("Tests", tests(form))]),
        form.folded("Weather", "air apply_air", weather),
        form.folded("Pillar levels", "pillars", |form| {
            vec![
                hint("With the heights of instrument and target, these give each line's height difference."),
                form.table(&PILLARS),
            ]
        }),
        form.folded("Cyclic terms", "unit_length cyclic_order", |form| {
            vec![row(vec![
                form.select("cyclic_order", "Fit", &[("0", "None"), ("1", "First order"), ("2", "First and second")]),
                form.text("unit_length", "Unit length", "1.5 m"),
            ])]
        }),
        form.folded("For the documents", "record site", |form| {
            RECORD
                .chunks(2)
                .map(|pair| row(pair.iter().map(|(field, label)| form.at("record").text(field, label, "")).collect()))
                .collect()
        }),
    ]
}
