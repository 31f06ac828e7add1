use super::{ToolPage, examples};
use crate::form::Form;
use crate::widgets::{group, hint};
use leptos::prelude::*;
use serde_json::{Value, json};
use sigmafix_engine::tools::sample::VALUES;

pub static PAGE: ToolPage = ToolPage {
    short_name: "Sample",
    question: "Where do my values fall?",
    summary: "Intervals for observed values that are not normal, by Johnson curves.",
    sketch: r#"<path d="M6 56h108M18 56V40h12v16V18h12v38V24h12v32V36h12v20V45h12v11V51h12v5"/><path class="accent" d="M12 55c12-2 14-42 26-42 16 0 18 40 70 42"/>"#,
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

fn experiment(form: &Form) -> Vec<AnyView> {
    let start = |form: &Form| {
        vec![form.button("Set up the experiment", |form| {
            form.update(&|study| {
                study["experiment"] =
                    json!({"terms": [{"distribution": "uniform", "u": 1}], "sample_size": 1000});
                study["monte_carlo"] = json!({"trials": 10_000, "seed": 1});
            });
        })]
    };
    let fields = |form: &Form| {
        let experiment = form.at("experiment");
        vec![
            experiment.errors("terms", "Terms of the mix", "1"),
            experiment.text("sample_size", "Values in each sample", "1000"),
            experiment.button("Remove the experiment", |experiment| {
                experiment.set(Value::Null)
            }),
        ]
    };
    vec![
        hint(
            "Draws many samples from a known mix and compares the rules. Each Monte Carlo trial is one sample.",
        ),
        form.when(|study| study["experiment"].is_null(), start),
        form.when(|study| !study["experiment"].is_null(), fields),
    ]
}

fn form(form: Form) -> Vec<AnyView> {
    let values = form.area(
        "values",
        "One a line, or parted by semicolons",
        "10.86; 12.12; 11.40",
        10,
    );
    vec![
        group(
            "Observed values",
            vec![
                form.import_zone(&VALUES, values, Vec::new()),
                form.text("unit", "Unit", "none"),
            ],
        ),
        form.folded("Repeated-sampling experiment", "experiment", experiment),
    ]
}
