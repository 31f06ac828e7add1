//! The fields that every study has.

use super::monte_carlo;
use super::place::Form;
use crate::widgets::{labelled, live, nothing};
use crate::workspace::Workspace;
use leptos::prelude::*;
use sigmafix_engine::diagnostic::{Error, Result};
use sigmafix_engine::study::{self, COMMON};
use sigmafix_engine::tools::Tool;

impl Form {
    pub fn title(&self) -> AnyView {
        view! { <div class="group">{self.field(&COMMON.title)}</div> }.into_any()
    }

    /// What follows a tool's own fields. A tool that `simulates` has a coverage and Monte Carlo.
    pub fn settings(&self, simulates: bool) -> AnyView {
        let mut sections = Vec::new();
        if simulates {
            sections.push(self.tucked(
                "Coverage and Monte Carlo",
                &[
                    &COMMON.coverage,
                    &COMMON.coverage_factor,
                    &COMMON.monte_carlo,
                ],
                |study| {
                    vec![
                        study.row(&[&COMMON.coverage, &COMMON.coverage_factor]),
                        monte_carlo::editor(study),
                    ]
                },
            ));
        }
        sections.push(self.tucked("Notes", &[], |study| vec![study.area(&COMMON.notes, 4)]));
        if !self.is_locked() {
            sections.push(self.tucked("Study as text", &[], |study| vec![source(study.workspace)]));
        }
        sections.into_any()
    }
}

/// The way to mend a field that no widget shows.
fn source(workspace: Workspace) -> AnyView {
    let refusal = RwSignal::new(None);
    let area = view! {
        <textarea
            class="source"
            rows="14"
            spellcheck="false"
            prop:value=move || format!("{:#}", *workspace.document.study.read())
            on:change=move |event| refusal.set(apply(workspace, &event_target_value(&event)).err())
        ></textarea>
    };

    view! {
        <div class="field">
            {labelled("The study file. A change applies when you leave this box.", area.into_any())}
            {live(move || refusal.get().map_or_else(nothing, alert))}
        </div>
    }
    .into_any()
}

/// A study for another tool opens on that tool's page.
fn apply(workspace: Workspace, text: &str) -> Result<()> {
    let study = study::parse(text)?;
    if Tool::of(&study)? != workspace.tool {
        return workspace.app.open(study);
    }

    workspace
        .document
        .change("", &|current| *current = study.clone());
    Ok(())
}

fn alert(error: Error) -> AnyView {
    view! { <p class="fault" role="alert">{error.to_string()}</p> }.into_any()
}
