//! The page for intervals from a sample of values.

use super::tool_page::{ToolPage, examples};
use crate::form::{Form, fixed_plan, record, set_field};
use crate::widgets::{group, hint};
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::study::COMMON;
use sigmafix_engine::study::components::{COMPONENT, Form as Distribution};
use sigmafix_engine::study::field::Choices;
use sigmafix_engine::tools::sample::fields::{EXPERIMENT, STUDY};

pub static PAGE: ToolPage = ToolPage {
    short_name: "Sample",
    question: "Where do my values fall?",
    summary: "Intervals for observed values that are not normal, by Johnson curves.",
    sketch: concat!(
        r#"<path d="M6 56h108M18 56V40h12v16V18h12v38V24h12v32V36h12v20V45h12v11V51h12v5"/>"#,
        r#"<path class="accent" d="M12 55c12-2 14-42 26-42 16 0 18 40 70 42"/>"#,
    ),
    examples: examples!("sample":
        "skewed" => "A skewed set of 300 values",
        "interlaboratory" => "A round of 24 laboratories",
        "experiment" => "The repeated-sampling experiment",
    ),
    blank: r#"{"format": 1, "tool": "sample", "values": ""}"#,
    form,
    simulates: true,
    documents: &[],
};

// What a new experiment starts with.
const FIRST_SAMPLE_SIZE: u32 = 1000;
const FIRST_TRIALS: u32 = 10_000;

fn form(study: Form) -> Vec<AnyView> {
    vec![
        group("Observed values", values(&study)),
        study.folded_field(&STUDY.experiment, experiment),
    ]
}

fn values(study: &Form) -> Vec<AnyView> {
    let area = study.area(&STUDY.values, 10);
    let values = study.at(&STUDY.values);
    vec![
        values.import_zone(&STUDY.values, area, Vec::new()),
        hint(STUDY.values.help),
        study.field(&STUDY.unit),
    ]
}

fn experiment(study: &Form) -> Vec<AnyView> {
    vec![
        hint(
            "Draws many samples from a known mix and compares the rules. Each Monte Carlo trial \
             is one sample.",
        ),
        study.when(
            |study| STUDY.experiment.of(study).is_null(),
            |study| vec![study.button("Set up the experiment", set_up_experiment)],
        ),
        study.when(
            |study| !STUDY.experiment.of(study).is_null(),
            experiment_fields,
        ),
    ]
}

fn set_up_experiment(study: &Form) {
    let term = record(&[
        (&COMPONENT.distribution, Distribution::Uniform.name().into()),
        (&COMPONENT.u, 1.into()),
    ]);
    let experiment = record(&[
        (&EXPERIMENT.terms, Value::Array(vec![term])),
        (&EXPERIMENT.sample_size, FIRST_SAMPLE_SIZE.into()),
    ]);

    study.update(&|study| {
        set_field(study, &STUDY.experiment, experiment.clone());
        set_field(study, &COMMON.monte_carlo, fixed_plan(FIRST_TRIALS));
    });
}

fn experiment_fields(study: &Form) -> Vec<AnyView> {
    let experiment = study.at(&STUDY.experiment);
    vec![
        experiment.field(&EXPERIMENT.terms),
        experiment.field(&EXPERIMENT.sample_size),
        experiment.button("Remove the experiment", |experiment| {
            experiment.set(Value::Null)
        }),
    ]
}
