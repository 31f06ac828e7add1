//! A tool's heading and its commands.

use super::opening::BLANK;
use super::share;
use crate::app::{App, open_files};
use crate::platform::browser;
use crate::platform::route::{self, Route};
use crate::workspace::{Document, Workspace};
use leptos::prelude::*;

pub fn view(workspace: Workspace, route: &Route) -> AnyView {
    let document = workspace.document;
    let page = crate::tools::page(workspace.tool);
    let embedding = RwSignal::new(false);

    view! {
        <div class="toolbar">
            <div class="heading">
                <h1>{workspace.tool.name()}</h1>
                <p>{page.question}</p>
            </div>
            <div class="commands">
                {example_picker(workspace, route.get("example"))}
                <button on:click=move |_| open_example(workspace, BLANK)>"New"</button>
                {open_button(workspace.app)}
                <button on:click=move |_| document.save_file()>"Save"</button>
                {undo_button(document)}
                {redo_button(document)}
                <button on:click=move |_| share::copy_link(workspace)>"Copy link"</button>
                <button on:click=move |_| embedding.set(true)>"Embed"</button>
                {paper_buttons(workspace)}
            </div>
        </div>
        {move || embedding.get().then(|| untrack(|| share::embed_dialog(workspace, embedding)))}
    }
    .into_any()
}

/// It shows the example that the route names until that is changed, and so becomes a stored study.
fn example_picker(workspace: Workspace, named: Option<String>) -> impl IntoView {
    let is_stored = workspace.document.is_stored;
    let examples = crate::tools::page(workspace.tool).examples;
    let options = examples.iter().map(|example| {
        let is_named = named.as_deref() == Some(example.id);
        view! {
            <option value=example.id prop:selected=move || is_named && !is_stored.get()>
                {example.label}
            </option>
        }
    });

    view! {
        <select
            aria-label="Examples"
            on:change=move |event| open_example(workspace, &event_target_value(&event))
        >
            <option value="" hidden prop:selected=is_stored>"Examples…"</option>
            {options.collect_view()}
        </select>
    }
}

fn open_example(workspace: Workspace, id: &str) {
    let fragment = route::example(workspace.tool, id);
    // The same address would not load again by itself.
    if route::is_current(&fragment) {
        workspace.app.route.set(Route::current());
    } else {
        route::go(&fragment);
    }
}

fn open_button(app: App) -> impl IntoView {
    view! {
        <label class="button">
            "Open"
            <input
                type="file"
                multiple
                on:change=move |event| open_files(app, browser::chosen_files(&event), "")
            />
        </label>
    }
}

pub fn undo_button(document: Document) -> impl IntoView {
    view! {
        <button disabled=move || !document.can_undo() on:click=move |_| document.undo()>
            "Undo"
        </button>
    }
}

fn redo_button(document: Document) -> impl IntoView {
    view! {
        <button disabled=move || !document.can_redo() on:click=move |_| document.redo()>
            "Redo"
        </button>
    }
}

/// One for each of the tool's own printed documents, and one for the report.
fn paper_buttons(workspace: Workspace) -> impl IntoView {
    let solver = workspace.solver;
    let unsolved = Memo::new(move |_| solver.dragged.read().is_some() || !solver.is_current());

    let page = crate::tools::page(workspace.tool);
    let documents = page.documents.iter().map(|printed| {
        view! {
            <button disabled=unsolved on:click=move |_| workspace.show_paper(printed.id)>
                {printed.label}
            </button>
        }
    });

    view! {
        {documents.collect_view()}
        <button class="primary" disabled=unsolved on:click=move |_| workspace.show_paper("report")>
            "Report"
        </button>
    }
}
