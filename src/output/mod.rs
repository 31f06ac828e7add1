//! Shows the report that the solver sends.

mod blocks;
mod canvas;
pub mod paper;
mod plot;
mod runs;

use crate::platform::browser;
use crate::workspace::{Solver, Workspace};
use leptos::prelude::*;
use sigmafix_engine::report::{Block, Section};
use sigmafix_engine::session::Job;
use sigmafix_engine::session::protocol::{Reply, Request};

/// While a marker is dragged, its own figure and the answer follow every move, and the rest only this often (ms).
const BEAT: u64 = 300;

/// `panels` are the ids of the sections to show; none means all.
pub fn view(workspace: Workspace, panels: Vec<String>) -> AnyView {
    let (solver, complete) = (workspace.solver, panels.is_empty());
    let ids = Memo::new(move |_| {
        let ids: Vec<String> = solver
            .report
            .read()
            .sections
            .iter()
            .map(|section| section.id.clone())
            .collect();
        ids.into_iter()
            .filter(|id| complete || panels.contains(id))
            .collect::<Vec<_>>()
    });
    let state = Memo::new(move |_| match () {
        () if solver.error.read().is_some() => "refused",
        () if solver.dragged.read().is_some() => "running",
        () if !solver.is_current() => "solving",
        () if solver.is_settled() => "settled",
        () => "running",
    });
    // The dragged figure must stay in the page, also over a place that has no solution.
    let detail_state = move || {
        if state.get() == "refused" && solver.dragged.read().is_some() {
            "solving"
        } else {
            state.get()
        }
    };
    let answer_pane = NodeRef::new();
    let download = move |_| {
        workspace.request(Request::Result, move |reply| {
            if let Reply::Text(text) = reply {
                browser::download(
                    &browser::file_name(&format!("{} result", workspace.document.title()), "json"),
                    &text,
                );
            }
        });
    };
    let pace = pace(solver);
    let answer = move || {
        ids.get()
            .into_iter()
            .filter(|id| id == "answer")
            .collect::<Vec<_>>()
    };
    let others = move || {
        ids.get()
            .into_iter()
            .filter(|id| id != "answer")
            .collect::<Vec<_>>()
    };
    view! {
        <section class="output answer-pane" aria-label="Answer" data-state=state node_ref=answer_pane style=steady_height(solver, answer_pane)>
            {status(workspace)}
            <For each=answer key=String::clone children=move |id| section(workspace, id, pace) />
        </section>
        <section class="output detail-pane" aria-label="Details" data-state=detail_state>
            <For each=others key=String::clone children=move |id| section(workspace, id, pace) />
            {move || (complete && !ids.read().is_empty()).then(|| view! { <p class="small-print"><button class="quiet" on:click=download>"Download the whole result as JSON"</button></p> })}
        </section>
    }
    .into_any()
}

/// A style that keeps what lies below the answer from jumping under the pointer or the cursor.
fn steady_height(solver: Solver, pane: NodeRef<leptos::html::Section>) -> Memo<String> {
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
        match (
            solver.dragged.read().is_some(),
            solver.error.read().is_some(),
        ) {
            (true, _) => format!("height:{}px;overflow:hidden", height.get_value()),
            (false, true) => format!("min-height:{}px", height.get_value()),
            (false, false) => String::new(),
        }
    })
}

/// Fires for each new report, but during a drag only once in a beat.
fn pace(solver: Solver) -> RwSignal<()> {
    let (due, waiting) = (RwSignal::new(()), StoredValue::new(false));
    Effect::new(move || {
        solver.report.track();
        if solver.dragged.read().is_none() {
            due.notify();
        } else if !std::mem::replace(&mut *waiting.write_value(), true) {
            browser::after(BEAT, move || {
                waiting.try_set_value(false);
                due.try_set(());
            });
        }
    });
    due
}

fn status(workspace: Workspace) -> AnyView {
    let solver = workspace.solver;
    let refusal = move || {
        solver.error.get().map(|error| {
            let (place, path) = (browser::field_name(&error.path).unwrap_or_else(|| error.place().replace('_', " ")), error.path.clone());
            view! {
                <div class="panel refusal" class:unfilled=error.message.starts_with("This is empty") role="alert">
                    <h2>"No result yet"</h2>
                    <p>{error.message.clone()}</p>
                    {(!place.is_empty()).then(|| view! { <button on:click=move |_| browser::focus_field(&path)>{format!("Go to {place}")}</button> })}
                </div>
            }
        })
    };
    let held = move || {
        solver.held.get().then(|| {
            view! { <div class="panel"><p>"This link's study takes more than a few seconds to solve."</p><button class="primary" on:click=move |_| solver.solve(true)>"Solve it"</button></div> }
        })
    };
    let is_solving =
        move || !solver.is_current() && solver.error.read().is_none() && !solver.held.get();
    let working =
        move || solver.dragged.read().is_none() && (is_solving() || solver.commanded.get());
    view! { {refusal}{held}<p class="working" hidden=move || !working()>"Working…"</p> }.into_any()
}

/// Tells a block from the others in its section, so that it keeps its place in the page as the report changes.
fn keys(blocks: &[Block]) -> Vec<String> {
    let mut others = 0;
    let key = |block: &Block| match block {
        Block::Figure(figure) => format!("figure {}", figure.id),
        Block::Table(table) => format!("table {}", table.id),
        _ => {
            others += 1;
            format!("block {others}")
        }
    };
    blocks.iter().map(key).collect()
}

fn section(workspace: Workspace, id: String, pace: RwSignal<()>) -> AnyView {
    let (report, own_id) = (workspace.solver.report, StoredValue::new(id.clone()));
    let find = move |read: &mut dyn FnMut(&Section)| {
        report
            .read_untracked()
            .sections
            .iter()
            .filter(|section| section.id == *own_id.read_value())
            .for_each(read)
    };
    let outline = Memo::new(move |_| {
        report.track();
        let mut outline = (String::new(), false, Vec::new());
        find(&mut |section| {
            outline = (section.title.clone(), section.folded, keys(&section.blocks))
        });
        outline
    });
    let block = move |key: String| {
        let is_figure = key.starts_with("figure");
        let block = Memo::new(move |earlier: Option<&Block>| {
            let is_dragged = workspace
                .solver
                .dragged
                .read()
                .as_deref()
                .is_some_and(|id| key.strip_prefix("figure ") == Some(id));
            if is_dragged || *own_id.read_value() == "answer" {
                report.track()
            } else {
                pace.track()
            }
            let mut found = None;
            find(&mut |section| {
                found = keys(&section.blocks)
                    .iter()
                    .position(|own| *own == key)
                    .map(|at| section.blocks[at].clone())
            });
            found
                .or_else(|| earlier.cloned())
                .unwrap_or(Block::Text(String::new()))
        });
        if is_figure {
            plot::view(workspace, block)
        } else {
            (move || blocks::view(Some(workspace), block.get())).into_any()
        }
    };
    let blocks = move || view! { <div class="blocks"><For each=move || outline.get().2 key=String::clone children=block /></div> };
    let title = move || outline.get().0;
    if id == "answer" {
        return view! { <div class="panel" data-panel=id><h2>{title}</h2>{blocks()}{runs::view(workspace.solver, Job::MonteCarlo)}</div> }.into_any();
    }
    let sweep = (id == "simulated-maps").then(|| runs::view(workspace.solver, Job::Sweep));
    let open = RwSignal::new(!outline.read_untracked().1);
    let shown = Memo::new(move |_| open.get());
    view! {
        <details class="panel" data-panel=id open=open.get_untracked() on:toggle=move |event| open.set(event_target::<web_sys::Element>(&event).has_attribute("open"))>
            <summary><h2>{title}</h2></summary>
            {sweep}
            {move || shown.get().then(|| untrack(blocks))}
        </details>
    }
    .into_any()
}
