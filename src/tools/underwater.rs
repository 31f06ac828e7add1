//! The page for testing a sonar on a pool rig.

use super::tool_page::{ToolPage, examples};
use crate::form::Form;
use crate::widgets::{group, hint, row};
use leptos::prelude::*;
use sigmafix_engine::study::field::{Measured, Spec};
use sigmafix_engine::tools::underwater::fields::{INPUT, RIG, SONAR, STEP, STUDY, SWEEP};

pub static PAGE: ToolPage = ToolPage {
    short_name: "Underwater",
    question: "Does this sonar meet its specification?",
    summary: "Reference positions from a pool rig, a test plan, and a verdict on the readings.",
    sketch: concat!(
        r#"<path d="M6 12q7-6 14 0t14 0 14 0 14 0 14 0 14 0 14 0"#,
        r#"M6 60h108M48 26q4 7 0 14M60 26q6 10 0 20"/>"#,
        r#"<path class="accent" d="M24 6v12l12 10"/>"#,
        r#"<path class="solid" d="m98 49 6 11H92z"/>"#,
    ),
    examples: examples!("underwater":
        "pool" => "The paper's pool rig",
        "sonar-test" => "A sonar's readings, compared",
    ),
    blank: r#"{
        "format": 1, "tool": "underwater", "angle_unit": "deg",
        "monte_carlo": {"digits": 2, "seed": 1}
    }"#,
    form,
    simulates: true,
    documents: &[],
};

fn form(study: Form) -> Vec<AnyView> {
    vec![
        group(STUDY.inputs.label, rig(&study)),
        study.folded(STUDY.sonar.label, &[&STUDY.readings, &STUDY.sonar], sonar),
        study.folded(STUDY.sweep.label, &[&STUDY.sweep, &STUDY.inputs], sweep),
        group(INPUT.errors.label, errors(&study)),
        study.headed(&STUDY.noise),
        study.folded_field(&STUDY.simulated_range, simulated_range),
    ]
}

fn rig(study: &Form) -> Vec<AnyView> {
    let rig = study.at(&STUDY.inputs);
    vec![
        value_row(&rig, &[&RIG.x, &RIG.y, &RIG.z]),
        value_row(&rig, &[&RIG.arm, &RIG.sonar_offset]),
        value_row(&rig, &[&RIG.heading, &RIG.tilt, &RIG.roll]),
        study.field(&STUDY.angle_unit),
    ]
}

/// A box for the value of each input, in the words of that input.
fn value_row(rig: &Form, inputs: &[&Spec]) -> AnyView {
    let boxes = inputs
        .iter()
        .map(|input| rig.at(input).at(&INPUT.value).text_box(input.label, input));
    row(boxes.collect())
}

fn errors(study: &Form) -> Vec<AnyView> {
    let rig = study.at(&STUDY.inputs);
    let inputs: [&Spec; 8] = [
        &RIG.x,
        &RIG.y,
        &RIG.z,
        &RIG.arm,
        &RIG.sonar_offset,
        &RIG.heading,
        &RIG.tilt,
        &RIG.roll,
    ];
    inputs.iter().map(|input| errors_of(&rig, input)).collect()
}

fn errors_of(rig: &Form, input: &Spec) -> AnyView {
    let likely_size = match input.measured {
        Measured::Angle => "0.1 deg",
        _ => "0.05 mm",
    };
    let errors = INPUT.errors.labelled(input.label).example(likely_size);
    rig.at(input).at(&errors).error_editor(&errors)
}

fn sonar(study: &Form) -> Vec<AnyView> {
    let sonar = study.at(&STUDY.sonar);
    vec![
        hint("Save the test plan under The sweep, fill in its sonar columns, and drop it here."),
        study.field(&STUDY.readings),
        sonar.row(&[&SONAR.range_limit, &SONAR.direction_limit]),
        sonar.field(&SONAR.range_u),
    ]
}

fn sweep(study: &Form) -> Vec<AnyView> {
    let sweep = study.at(&STUDY.sweep);
    vec![
        step_row(&sweep, &SWEEP.heading),
        step_row(&sweep, &SWEEP.tilt),
    ]
}

/// The first label also names the angle: "Heading from", "To", "Step".
fn step_row(sweep: &Form, angle: &Spec) -> AnyView {
    let steps = sweep.at(angle);
    let first_label = format!("{} from", angle.label);
    row(vec![
        steps.at(&STEP.from).text_box(&first_label, &STEP.from),
        steps.field(&STEP.to),
        steps.field(&STEP.step),
    ])
}

fn simulated_range(study: &Form) -> Vec<AnyView> {
    let range = &STUDY.simulated_range;
    vec![study.at(range).row(range.fields())]
}
