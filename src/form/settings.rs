//! The fields that every study has.

use super::Form;
use crate::platform::browser;
use crate::widgets::{hint, labelled, row};
use leptos::prelude::*;
use serde_json::{Value, json};
use sigmafix_engine::study;
use sigmafix_engine::tools::Tool;

fn mode(plan: &Value) -> String {
    if plan.is_null() {
        "off"
    } else if plan["trials"].is_null() {
        "adaptive"
    } else {
        "fixed"
    }
    .into()
}

impl Form {
    pub fn title(&self) -> AnyView {
        view! { <div class="group">{self.text("title", "Title", "Name this study")}</div> }
            .into_any()
    }

    pub fn settings(&self, simulates: bool) -> AnyView {
        let probability = |form: &Self| {
            vec![
                form.text("coverage", "Coverage probability", "0.95"),
                form.at("monte_carlo").monte_carlo(),
            ]
        };
        let uncertain = simulates.then(|| {
            self.tucked(
                "Coverage and Monte Carlo",
                "coverage monte_carlo",
                probability,
            )
        });
        let notes = self.folded("Notes", "", |form| {
            vec![form.area("notes", "Notes, printed in the report", "", 4)]
        });
        let source = (!self.is_locked())
            .then(|| self.folded("Study as text", "", |form| vec![form.source()]));
        view! { {uncertain}{notes}{source} }.into_any()
    }

    fn monte_carlo(&self) -> AnyView {
        let own = self.clone();
        let choose = Box::new(move |mode: String| {
            own.update(&|plan| {
                let seed = if plan["seed"].is_null() {
                    json!(1)
                } else {
                    plan["seed"].clone()
                };
                *plan = match mode.as_str() {
                    "fixed" => json!({"trials": 1_000_000, "seed": seed}),
                    "adaptive" => json!({"digits": 2, "seed": seed}),
                    _ => Value::Null,
                };
            });
        });
        let modes = vec![
            ("off", "Off"),
            ("fixed", "A fixed number of trials"),
            ("adaptive", "Until stable (adaptive)"),
        ];
        let fields = self.when(
            |plan| !plan.is_null(),
            |plan| {
                let trials = plan.when(
                    |plan| mode(plan) == "fixed",
                    |plan| vec![plan.text("trials", "Trials", "1000000")],
                );
                let limit = plan.when(
                    |plan| mode(plan) == "adaptive",
                    |plan| vec![plan.text("max_trials", "At most, trials", "100000000")],
                );
                vec![
                    row(vec![
                        trials,
                        limit,
                        plan.text("digits", "Digits of u that matter", "2"),
                    ]),
                    row(vec![
                        plan.text("seed", "Seed", "1"),
                        plan.text("truncate", "Cut normal errors at (σ)", "no cut"),
                    ]),
                    plan.at("seed").button("New seed", |seed| {
                        seed.set(browser::random_number() % 1_000_000)
                    }),
                    hint("The same seed gives the same numbers on any number of workers."),
                ]
            },
        );
        view! { <div class="field">{labelled("Monte Carlo", self.chooser(None, modes, self.watch(mode), choose))}</div>{fields} }.into_any()
    }

    /// The way to mend a field that no widget shows.
    fn source(&self) -> AnyView {
        let (workspace, problem) = (self.workspace, RwSignal::new(None));
        let apply = move |event| {
            let parsed = study::parse(&event_target_value(&event))
                .and_then(|study| Ok((Tool::of(&study)?, study)));
            problem.set(match parsed {
                Ok((tool, study)) if tool == workspace.tool => {
                    workspace
                        .document
                        .change("", &|current| *current = study.clone());
                    None
                }
                Ok((_, study)) => workspace.app.open(study).err(),
                Err(error) => Some(error),
            });
        };
        let text = move || format!("{:#}", *workspace.document.study.read());
        let area = view! { <textarea class="source" rows="14" spellcheck="false" prop:value=text on:change=apply></textarea> };
        view! {
            <div class="field">
                {labelled("The study file. A change applies when you leave this box.", area.into_any())}
                {move || problem.get().map(|error| view! { <p class="fault" role="alert">{error.to_string()}</p> })}
            </div>
        }
        .into_any()
    }
}
