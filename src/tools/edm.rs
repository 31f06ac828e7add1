//! The page for calibrating a total station.

use super::tool_page::{PrintedDocument, ToolPage, examples};
use crate::form::{Form, items};
use crate::widgets::{group, hint};
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::study::is_blank;
use sigmafix_engine::tools::edm::fields::{AIR, LINE, STUDY, TEST};

pub static PAGE: ToolPage = ToolPage {
    short_name: "Total station",
    question: "What is my total station's constant?",
    summary: "From baseline readings to a pass or fail, a protocol and a certificate.",
    sketch: concat!(
        r#"<path d="M6 56h108M16 56V38M40 56V38M70 56V38M108 56V38"/>"#,
        r#"<path class="accent" d="M16 30h92M16 22h54M16 14h24"/>"#,
        r#"<path class="solid" d="M11 27h10v11H11z"/>"#,
    ),
    examples: examples!("edm":
        "field" => "Field baseline",
        "laboratory" => "Laboratory zigzag, cyclic error",
        "no-reference" => "Seven pillars, no reference lengths",
    ),
    blank: r#"{
        "format": 1, "tool": "edm", "site": "field", "resolution": "0.1 mm",
        "lines": [{}, {}, {}],
        "monte_carlo": {"trials": 200000, "seed": 1}
    }"#,
    form,
    simulates: true,
    documents: &[
        PrintedDocument {
            id: "record",
            label: "Record",
        },
        PrintedDocument {
            id: "protocol",
            label: "Protocol",
        },
        PrintedDocument {
            id: "certificate",
            label: "Certificate",
        },
    ],
};

/// Only so many lines are offered an error of their own.
const MOST_LISTED_LINES: usize = 60;

fn form(study: Form) -> Vec<AnyView> {
    vec![
        group(STUDY.lines.label, readings(&study)),
        group("Pass or fail", decision(&study)),
        study.when(shows_tests, tests),
        study.folded(STUDY.air.label, &[&STUDY.air, &STUDY.apply_air], weather),
        study.folded_field(&STUDY.pillars, pillars),
        study.folded(
            "Cyclic terms",
            &[&STUDY.unit_length, &STUDY.cyclic_order],
            cyclic_terms,
        ),
        study.folded(STUDY.record.label, &[&STUDY.record, &STUDY.site], record),
    ]
}

/// Whether the lines name their pillars in place of giving reference lengths.
fn has_no_references(study: &Value) -> bool {
    let lines = items(STUDY.lines.of(study));
    let mut in_use = lines.iter().filter(|line| *LINE.left_out.of(line) != true);
    in_use.all(|line| is_blank(LINE.reference.of(line)))
        && lines.iter().any(|line| !is_blank(LINE.from.of(line)))
}

// A field that has no effect stays in view while it holds something, so that it can be emptied.

fn shows_tests(study: &Value) -> bool {
    has_no_references(study) || !is_blank(STUDY.tests.of(study))
}

fn shows_reference_errors(study: &Value) -> bool {
    let lines = items(STUDY.lines.of(study));
    !has_no_references(study)
        || !is_blank(STUDY.reference_error.of(study))
        || lines
            .iter()
            .any(|line| !is_blank(LINE.reference_error.of(line)))
}

fn shows_refractivity(study: &Value) -> bool {
    let air = STUDY.air.of(study);
    *STUDY.apply_air.of(study) == true || !is_blank(AIR.reference_refractivity.of(air))
}

fn readings(study: &Form) -> Vec<AnyView> {
    vec![
        study.row(&[&STUDY.site, &STUDY.resolution]),
        study.field(&STUDY.lines),
        hint(
            "One row for each line, its readings parted by semicolons, or one row for each \
             reading. With no reference lengths, name the pillars instead.",
        ),
        study.when(shows_reference_errors, reference_errors),
        study.field(&STUDY.apply_slope),
    ]
}

fn reference_errors(study: &Form) -> Vec<AnyView> {
    vec![
        study.field(&STUDY.reference_error),
        study.tucked("Errors of single references", &[], |study| {
            vec![study.at(&STUDY.lines).each(MOST_LISTED_LINES, line_error)]
        }),
    ]
}

fn line_error(line: &Form) -> AnyView {
    line.folded_by_name(&LINE.reference, &LINE.reference_error, |line| {
        line.fields(&[&LINE.reference_error])
    })
}

fn decision(study: &Form) -> Vec<AnyView> {
    vec![
        study.field(&STUDY.specification),
        study.field(&STUDY.decision_rule),
    ]
}

fn tests(study: &Form) -> Vec<AnyView> {
    let tests = study.at(&STUDY.tests);
    let fields = tests.row(&[&TEST.sigma, &TEST.earlier_s, &TEST.expected_constant]);
    vec![group(STUDY.tests.label, vec![fields])]
}

fn weather(study: &Form) -> Vec<AnyView> {
    let air = study.at(&STUDY.air);
    vec![
        hint("Weather given in a row of the readings replaces this for that row."),
        air.row(&[&AIR.temperature, &AIR.pressure, &AIR.humidity]),
        air.row(&[&AIR.temperature_error, &AIR.pressure_error]),
        air.row(&[&AIR.refraction_constant, &AIR.wavelength]),
        study.field(&STUDY.apply_air),
        study.when(shows_refractivity, |study| {
            study.at(&STUDY.air).fields(&[&AIR.reference_refractivity])
        }),
    ]
}

fn pillars(study: &Form) -> Vec<AnyView> {
    vec![
        hint(
            "With the heights of instrument and target, these give each line's height difference.",
        ),
        study.field(&STUDY.pillars),
    ]
}

fn cyclic_terms(study: &Form) -> Vec<AnyView> {
    vec![study.row(&[&STUDY.cyclic_order, &STUDY.unit_length])]
}

fn record(study: &Form) -> Vec<AnyView> {
    let record = study.at(&STUDY.record);
    let pairs = STUDY.record.fields().chunks(2);
    pairs.map(|pair| record.row(pair)).collect()
}
