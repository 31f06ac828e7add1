//! The page of any tool: inputs on one side, the answer on the other.

use super::opening::study_for;
use super::{embed, toolbar};
use crate::app::App;
use crate::form::Form;
use crate::output;
use crate::platform::browser;
use crate::platform::route::{self, Route};
use crate::workspace::Workspace;
use leptos::prelude::*;
use sigmafix_engine::tools::Tool;
use wasm_bindgen::JsCast;

pub fn view(
    app: App,
    tool: Tool,
    route: Route,
    open_workspace: StoredValue<Option<Workspace>>,
) -> AnyView {
    document().set_title(&format!("{} · Sigmafix", tool.name()));
    let (study, origin) = match study_for(app, tool, &route) {
        Ok(found) => found,
        Err(error) => return cannot_open(tool, error.to_string()),
    };
    let (workspace, page, embedded) = (
        Workspace::new(app, tool, &route, study, origin),
        crate::tools::page(tool),
        route.is_embedded(),
    );
    open_workspace.set_value(Some(workspace));
    browser::listen("keydown", move |event| {
        shortcut(workspace, event.unchecked_ref())
    });
    if embedded {
        embed::connect(workspace);
    }
    let panels = route.list("panels");
    let with_inputs = panels.is_empty() || panels.iter().any(|panel| panel == "inputs");
    let inputs = move || {
        let form = Form::new(workspace);
        view! { <section class="inputs" aria-label="Inputs">{(!embedded).then(|| form.title())}{(page.form)(form.clone())}{form.settings(page.simulates)}</section> }
    };
    view! {
        <div class="tool" hidden=move || workspace.paper.read().is_some()>
            {if embedded { embed::heading(workspace) } else { toolbar::view(workspace, &route) }}
            {move || workspace.document.notice.get().map(|notice| view! { <p class="note warning" role="alert">{notice}</p> })}
            <div class="columns" class:single=!with_inputs>
                {output::view(workspace, panels)}
                {with_inputs.then(inputs)}
            </div>
        </div>
        {output::paper::view(workspace)}
    }
    .into_any()
}

fn cannot_open(tool: Tool, reason: String) -> AnyView {
    let example = route::fragment(
        tool,
        &format!("example={}", crate::tools::page(tool).examples[0].id),
    );
    view! {
        <div class="library">
            <h1>{tool.name()}</h1>
            <p class="note error" role="alert">{reason}</p>
            <p><a href=example>"Open an example"</a>" or see "<a href="#/studies">"My studies"</a>"."</p>
        </div>
    }
    .into_any()
}

fn shortcut(workspace: Workspace, event: &web_sys::KeyboardEvent) {
    if !(event.ctrl_key() || event.meta_key()) || event.alt_key() {
        return;
    }
    match (event.key().to_lowercase().as_str(), event.shift_key()) {
        ("z", false) => workspace.document.undo(),
        ("z", true) | ("y", false) => workspace.document.redo(),
        ("s", false) => workspace.document.save_file(),
        _ => return,
    }
    event.prevent_default();
}
