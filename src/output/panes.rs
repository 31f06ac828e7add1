//! The two panes of the output: the answer, and the details below it.

use super::section::{self, Pace};
use super::status;
use crate::platform::browser;
use crate::workspace::{Solver, Workspace};
use leptos::prelude::*;
use sigmafix_engine::report::{ANSWER_SECTION, Report};
use sigmafix_engine::session::protocol::{Reply, Request};

#[derive(Clone, Copy, PartialEq)]
enum Pane {
    Answer,
    Details,
}

impl Pane {
    fn of_section(id: &str) -> Self {
        if id == ANSWER_SECTION {
            Self::Answer
        } else {
            Self::Details
        }
    }
}

/// How the report stands to the study.
#[derive(Clone, Copy, PartialEq)]
enum State {
    /// The study has no result.
    Refused,
    /// The report is of an earlier study.
    Solving,
    /// A run or a drag is still changing the report.
    Running,
    /// Nothing more will happen until the user acts.
    Settled,
}

impl State {
    fn of(solver: Solver) -> Self {
        if solver.error.read().is_some() {
            Self::Refused
        } else if solver.dragged.read().is_some() {
            Self::Running
        } else if !solver.is_current() {
            Self::Solving
        } else if solver.is_settled() {
            Self::Settled
        } else {
            Self::Running
        }
    }

    /// The dragged figure must stay in the page, also over a place that has no solution.
    fn for_details(self, solver: Solver) -> Self {
        if self == Self::Refused && solver.dragged.read().is_some() {
            Self::Solving
        } else {
            self
        }
    }

    /// As the style sheet knows it.
    fn name(self) -> &'static str {
        match self {
            Self::Refused => "refused",
            Self::Solving => "solving",
            Self::Running => "running",
            Self::Settled => "settled",
        }
    }
}

/// `panels` are the ids of the sections to show; none means all.
pub fn view(workspace: Workspace, panels: Vec<String>) -> AnyView {
    let solver = workspace.solver;
    let shows_all = panels.is_empty();
    let ids = Memo::new(move |_| shown_ids(&solver.report.read(), &panels));
    let state = Memo::new(move |_| State::of(solver));
    let pace = Pace::new(solver);
    let answer_pane = NodeRef::new();

    view! {
        <section
            class="output answer-pane"
            aria-label="Answer"
            data-state=move || state.get().name()
            node_ref=answer_pane
            style=steady_height(solver, answer_pane)
        >
            {status::view(solver)}
            {sections(workspace, Pane::Answer, ids, pace)}
        </section>
        <section
            class="output detail-pane"
            aria-label="Details"
            data-state=move || state.get().for_details(solver).name()
        >
            {sections(workspace, Pane::Details, ids, pace)}
            {move || (shows_all && !ids.read().is_empty()).then(|| download_button(workspace))}
        </section>
    }
    .into_any()
}

fn shown_ids(report: &Report, panels: &[String]) -> Vec<String> {
    let ids = report.sections.iter().map(|section| section.id.clone());
    ids.filter(|id| panels.is_empty() || panels.contains(id))
        .collect()
}

/// Those of the sections with these `ids` that belong in the pane.
fn sections(workspace: Workspace, pane: Pane, ids: Memo<Vec<String>>, pace: Pace) -> AnyView {
    view! {
        <For
            each=move || ids_in(pane, ids.get())
            key=String::clone
            children=move |id| section::view(workspace, id, pace)
        />
    }
    .into_any()
}

fn ids_in(pane: Pane, mut ids: Vec<String>) -> Vec<String> {
    ids.retain(|id| Pane::of_section(id) == pane);
    ids
}

fn download_button(workspace: Workspace) -> AnyView {
    view! {
        <p class="small-print">
            <button class="quiet" on:click=move |_| download_result(workspace)>
                "Download the whole result as JSON"
            </button>
        </p>
    }
    .into_any()
}

fn download_result(workspace: Workspace) {
    workspace.request(Request::Result, move |reply| {
        if let Reply::Text(text) = reply {
            let title = format!("{} result", workspace.document.title());
            browser::download(&browser::file_name(&title, "json"), &text);
        }
    });
}

/// A style that keeps what lies below the answer from jumping under the pointer or the cursor.
fn steady_height(solver: Solver, pane: NodeRef<leptos::html::Section>) -> Memo<String> {
    // As it was when the study last had a result.
    let height = StoredValue::new(0.0);
    Effect::new(move || {
        if let Some(element) = pane.get() {
            browser::observe_size(&element.clone(), move || {
                if solver.error.try_with_untracked(Option::is_none) == Some(true) {
                    height.set_value(element.get_bounding_client_rect().height());
                }
            });
        }
    });

    Memo::new(move |_| {
        let is_dragging = solver.dragged.read().is_some();
        let is_refused = solver.error.read().is_some();
        if is_dragging {
            format!("height:{}px;overflow:hidden", height.get_value())
        } else if is_refused {
            format!("min-height:{}px", height.get_value())
        } else {
            String::new()
        }
    })
}
