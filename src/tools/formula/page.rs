//! The formula tool's words, examples and form.

use super::cards::{input_card, output_card};
use super::{fits, names};
use crate::form::{Form, record};
use crate::tools::tool_page::{ToolPage, examples};
use crate::widgets::{group, hint};
use leptos::prelude::*;
use sigmafix_engine::tools::formula::FUNCTIONS;
use sigmafix_engine::tools::formula::fields::{OUTPUT, STUDY, SWEEP};

pub static PAGE: ToolPage = ToolPage {
    short_name: "Formula",
    question: "How uncertain is my own formula?",
    summary: "Any formula with units: budget, Monte Carlo, and intervals that really cover.",
    sketch: concat!(
        r#"<path d="M6 56h108M38 56V14M82 56V14"/>"#,
        r#"<path class="accent" d="M10 55c28 0 32-46 50-46s22 46 50 46"/>"#,
    ),
    examples: examples!("formula":
        "polar" => "A polar survey point",
        "end-gauge" => "JCGM 100 H.1: end gauge",
        "impedance" => "JCGM 100 H.2: read together",
        "thermometer" => "JCGM 100 H.3: a fitted line",
        "mass" => "JCGM 101 9.3: mass",
        "loss" => "JCGM 101 9.4: zero sensitivity",
        "mix-normal" => "Normal + triangular + uniform",
        "mix-uniform" => "Three uniform errors",
        "mix-arcsine" => "A dominant arcsine",
    ),
    blank: r#"{
        "format": 1, "tool": "formula",
        "outputs": [{"name": "y", "formula": ""}],
        "inputs": [],
        "monte_carlo": {"trials": 1000000, "seed": 1}
    }"#,
    form,
    simulates: true,
    documents: &[],
};

// The form shows only so many items of each list.
const MOST_LISTED_OUTPUTS: usize = 50;
const MOST_LISTED_INPUTS: usize = 300;
const MOST_LISTED_GROUPS: usize = 20;

fn form(study: Form) -> Vec<AnyView> {
    study.workspace.document.keep_tidy(names::follow_formulas);

    vec![
        group(STUDY.outputs.label, outputs(&study)),
        group(STUDY.inputs.label, inputs(&study)),
        study.folded_field(&STUDY.fits, fits::section),
        study.folded(
            STUDY.correlations.label,
            &[&STUDY.correlations, &STUDY.simultaneous],
            correlations,
        ),
        study.folded_field(&STUDY.sweep, sweep),
    ]
}

fn outputs(study: &Form) -> Vec<AnyView> {
    let outputs = study.at(&STUDY.outputs);
    vec![
        outputs.each(MOST_LISTED_OUTPUTS, output_card),
        outputs.button("Add a formula", add_output),
        study.tucked("How to write formulas", &[], syntax),
    ]
}

fn add_output(outputs: &Form) {
    let name = format!("y{}", outputs.count() + 1);
    outputs.push(record(&[
        (&OUTPUT.name, name.into()),
        (&OUTPUT.formula, "".into()),
    ]));
}

fn syntax(_: &Form) -> Vec<AnyView> {
    vec![
        hint(
            "Use + − * / and ^; a product needs no sign, as in 4pi^2 L/T^2. A number with a unit \
             is 2[mm] or 30°. A formula may use another's result. pi is the only constant; e and \
             E are ordinary names.",
        ),
        hint(FUNCTIONS),
    ]
}

fn inputs(study: &Form) -> Vec<AnyView> {
    vec![
        hint("They appear here as you name them in a formula."),
        study.at(&STUDY.inputs).each(MOST_LISTED_INPUTS, input_card),
    ]
}

fn correlations(study: &Form) -> Vec<AnyView> {
    let groups = study.at(&STUDY.simultaneous);
    vec![
        study.field(&STUDY.correlations),
        groups.each(MOST_LISTED_GROUPS, |group| {
            group.text_box(STUDY.simultaneous.label, &STUDY.simultaneous)
        }),
        groups.button("Add a group read together", |groups| groups.push("".into())),
    ]
}

fn sweep(study: &Form) -> Vec<AnyView> {
    let sweep = study.at(&STUDY.sweep);
    vec![sweep.row(&[&SWEEP.input, &SWEEP.from, &SWEEP.to])]
}
