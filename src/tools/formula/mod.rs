mod names;

use super::{ToolPage, examples};
use crate::form::{Form, length};
use crate::widgets::{group, hint, labelled, row};
use leptos::prelude::*;
use serde_json::{Value, json};
use sigmafix_engine::study::edit::{as_text, set};
use sigmafix_engine::study::tables::CORRELATIONS;
use sigmafix_engine::tools::formula::FUNCTIONS;

pub static PAGE: ToolPage = ToolPage {
    short_name: "Formula",
    question: "How uncertain is my own formula?",
    summary: "Any formula with units: budget, Monte Carlo, and intervals that really cover.",
    sketch: r#"<path d="M6 56h108M38 56V14M82 56V14"/><path class="accent" d="M10 55c28 0 32-46 50-46s22 46 50 46"/>"#,
    examples: examples!("formula":
        "polar" => "A polar survey point",
        "end-gauge" => "JCGM 100 H.1: end gauge",
        "impedance" => "JCGM 100 H.2: read together",
        "mass" => "JCGM 101 9.3: mass",
        "loss" => "JCGM 101 9.4: zero sensitivity",
        "mix-normal" => "Normal + triangular + uniform",
        "mix-uniform" => "Three uniform errors",
        "mix-arcsine" => "A dominant arcsine",
    ),
    blank: r#"{"format": 1, "tool": "formula", "outputs": [{"name": "y", "formula": ""}], "inputs": [], "monte_carlo": {"trials": 1000000, "seed": 1}}"#,
    form,
    simulates: true,
    documents: &[],
};

fn output(output: &Form) -> AnyView {
    let formula = output.at("formula");
    let options = output.folded(
        "Tolerance limits and target",
        "lower_limit upper_limit target_u",
        |output| {
            vec![row(vec![
                output.text("lower_limit", "Lower limit", ""),
                output.text("upper_limit", "Upper limit", ""),
                output.text("target_u", "Target u", ""),
            ])]
        },
    );
    view! {
        <div class="card fields">
            <div class="card-title">{row(vec![output.text("name", "Result", "y"), output.text("unit", "Shown in", "SI units")])}{output.remove_button("Remove this result")}</div>
            <div class="field formula">{labelled("Formula", formula.input(None, "a*sin(b) + 2[mm]"))}{formula.message()}</div>
            {options}
        </div>
    }
    .into_any()
}

fn input(input: &Form) -> AnyView {
    let (name, study) = (
        input.at("name").watch(as_text),
        input.workspace.document.study,
    );
    let unused = Memo::new(move |_| {
        names::needed(&study.read()).is_some_and(|needed| !needed.contains(&name.get()))
    });
    let own = input.clone();
    let switch = input.button("Value or readings", |input| {
        input.update(&|input| {
            let (from, to) = if input["readings"].is_null() {
                ("value", "readings")
            } else {
                ("readings", "value")
            };
            let typed = as_text(&input[from]);
            set(input, &format!("/{from}"), Value::Null);
            set(input, &format!("/{to}"), typed.into());
        });
    });
    view! {
        <div class="card fields" role="group" aria-label=name>
            <div class="card-title">
                <h3>{name}{move || unused.get().then_some(" (in no formula)")}</h3>
                {move || unused.get().then(|| own.remove_button("Remove this input"))}
                {switch}
            </div>
            {input.at("name").message()}
            {input.when(|input| input["readings"].is_null(), |input| vec![row(vec![input.text("value", "Value", "12.5 mm"), input.text("unit", "Unit of bare numbers", "none")])])}
            {input.when(|input| !input["readings"].is_null(), |input| vec![input.area("readings", "Readings", "5.007; 4.994; 5.005", 2), input.text("unit", "Unit of bare numbers", "none")])}
            {input.errors("errors", "Errors", "0.1 mm or 1 %")}
        </div>
    }
    .into_any()
}

fn simultaneous(form: &Form) -> Vec<AnyView> {
    let groups = form.at("simultaneous");
    vec![
        form.table(&CORRELATIONS),
        groups.each(20, |group| view! { <div class="field">{labelled("Inputs whose readings were taken together", group.input(None, "V; I; phi"))}{group.message()}</div> }.into_any()),
        groups.button("Add a group read together", |groups| groups.update(&|groups| set(groups, &format!("/{}", length(groups)), "".into()))),
    ]
}

fn form(form: Form) -> Vec<AnyView> {
    form.workspace.document.keep_tidy(names::follow_formulas);
    let outputs = form.at("outputs");
    let add = outputs.button("Add a formula", |outputs| {
        outputs.update(&|outputs| {
            set(
                outputs,
                &format!("/{}", length(outputs)),
                json!({"name": format!("y{}", length(outputs) + 1), "formula": ""}),
            )
        });
    });
    let help = form.tucked("How to write formulas", "", |_| {
        vec![
            hint(
                "Use + − * / and ^. A number with a unit is 2[mm] or 30°. A formula may use another's result. pi is \
                 the only constant; e and E are ordinary names.",
            ),
            hint(FUNCTIONS),
        ]
    });
    vec![
        group("Formulas", vec![outputs.each(50, output), add, help]),
        group(
            "Inputs",
            vec![
                hint("They appear here as you name them in a formula."),
                form.at("inputs").each(300, input),
            ],
        ),
        form.folded("Correlations", "correlations simultaneous", simultaneous),
        form.folded("Sweep an input", "sweep", |form| {
            vec![row(vec![
                form.text("sweep/input", "Input", ""),
                form.text("sweep/from", "From", ""),
                form.text("sweep/to", "To", ""),
            ])]
        }),
    ]
}
