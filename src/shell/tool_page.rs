//! The page of any tool: inputs on one side, the answer on the other.

use super::opening::study_for;
use super::share::INPUTS_PANEL;
use super::{embed, toolbar};
use crate::app::App;
use crate::form::Form;
use crate::output;
use crate::platform::browser;
use crate::platform::route::{self, Route};
use crate::workspace::{Document, Workspace};
use leptos::prelude::*;
use sigmafix_engine::tools::Tool;
use wasm_bindgen::JsCast;
use web_sys::KeyboardEvent;

/// It leaves its workspace in `open_workspace`, for imports to go into.
pub fn view(
    app: App,
    tool: Tool,
    route: &Route,
    open_workspace: StoredValue<Option<Workspace>>,
) -> AnyView {
    document().set_title(&format!("{} · Sigmafix", tool.name()));
    let opening = match study_for(app, tool, route) {
        Ok(opening) => opening,
        Err(error) => return cannot_open(tool, error.to_string()),
    };

    let workspace = Workspace::new(app, tool, route, opening.study, opening.origin);
    open_workspace.set_value(Some(workspace));
    browser::listen("keydown", move |event| {
        shortcut(workspace.document, event.unchecked_ref())
    });

    let heading = if route.is_embedded() {
        embed::connect(workspace);
        embed::heading(workspace)
    } else {
        toolbar::view(workspace, route)
    };
    let panels = route.list("panels");
    let with_inputs = panels.is_empty() || panels.iter().any(|panel| panel == INPUTS_PANEL);

    view! {
        <div class="tool" hidden=move || workspace.paper.read().is_some()>
            {heading}
            {move || workspace.document.notice.get().map(storage_notice)}
            <div class="columns" class:single=!with_inputs>
                {output::view(workspace, panels)}
                {with_inputs.then(|| inputs(workspace, route))}
            </div>
        </div>
        {output::paper::view(workspace)}
    }
    .into_any()
}

fn storage_notice(notice: &'static str) -> impl IntoView {
    view! { <p class="note warning" role="alert">{notice}</p> }
}

fn inputs(workspace: Workspace, route: &Route) -> impl IntoView + use<> {
    let page = crate::tools::page(workspace.tool);
    let form = Form::new(workspace);

    view! {
        <section class="inputs" aria-label="Inputs">
            {(!route.is_embedded()).then(|| form.title())}
            {(page.form)(form.clone())}
            {form.settings(page.simulates)}
        </section>
    }
}

fn cannot_open(tool: Tool, reason: String) -> AnyView {
    let first_example = route::example(tool, crate::tools::page(tool).examples[0].id);
    view! {
        <div class="library">
            <h1>{tool.name()}</h1>
            <p class="note error" role="alert">{reason}</p>
            <p>
                <a href=first_example>"Open an example"</a>
                " or see "
                <a href="#/studies">"My studies"</a>
                "."
            </p>
        </div>
    }
    .into_any()
}

fn shortcut(document: Document, event: &KeyboardEvent) {
    let is_command = (event.ctrl_key() || event.meta_key()) && !event.alt_key();
    if !is_command {
        return;
    }

    let shift = event.shift_key();
    match event.key().to_lowercase().as_str() {
        "z" if shift => document.redo(),
        "z" => document.undo(),
        "y" if !shift => document.redo(),
        "s" if !shift => document.save_file(),
        _ => return,
    }
    event.prevent_default();
}
