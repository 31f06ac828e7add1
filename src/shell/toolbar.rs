//! A tool's heading and its commands.

use super::share;
use crate::platform::browser;
use crate::platform::route::{self, Route};
use crate::workspace::Workspace;
use leptos::prelude::*;

pub fn view(workspace: Workspace, route: &Route) -> AnyView {
    let (
        Workspace {
            document,
            tool,
            app,
            ..
        },
        sharing,
    ) = (workspace, RwSignal::new(false));
    let page = crate::tools::page(tool);
    let example = move |id: &str| {
        let fragment = route::fragment(tool, &format!("example={id}"));
        // The same address would not load again by itself.
        if window()
            .location()
            .hash()
            .is_ok_and(|current| current == fragment)
        {
            app.route.set(Route::current())
        } else {
            route::go(&fragment)
        }
    };
    let (shown, stored) = (route.get("example"), document.is_stored);
    let options = page.examples.iter().map(|example| {
        let chosen = shown.as_deref() == Some(example.id);
        view! { <option value=example.id prop:selected=move || chosen && !stored.get()>{example.label}</option> }
    });
    let unsolved = Memo::new(move |_| {
        workspace.solver.dragged.read().is_some() || !workspace.solver.is_current()
    });
    let documents = page.documents.iter().map(
        |&(id, label)| view! { <button disabled=unsolved on:click=move |_| workspace.show_paper(id)>{label}</button> },
    );
    view! {
        <div class="toolbar">
            <div class="heading"><h1>{tool.name()}</h1><p>{page.question}</p></div>
            <div class="commands">
                <select aria-label="Examples" on:change=move |event| example(&event_target_value(&event))>
                    <option value="" hidden prop:selected=stored>"Examples…"</option>
                    {options.collect_view()}
                </select>
                <button on:click=move |_| example("blank")>"New"</button>
                <label class="button">"Open"<input type="file" multiple on:change=move |event| crate::app::open_files(app, browser::chosen_files(&event), "") /></label>
                <button on:click=move |_| document.save_file()>"Save"</button>
                <button disabled=move || !document.can_undo() on:click=move |_| document.undo()>"Undo"</button>
                <button disabled=move || !document.can_redo() on:click=move |_| document.redo()>"Redo"</button>
                <button on:click=move |_| share::copy_link(workspace)>"Copy link"</button>
                <button on:click=move |_| sharing.set(true)>"Embed"</button>
                {documents.collect_view()}
                <button class="primary" disabled=unsolved on:click=move |_| workspace.show_paper("report")>"Report"</button>
            </div>
        </div>
        {move || sharing.get().then(|| untrack(|| share::embed_dialog(workspace, sharing)))}
    }
    .into_any()
}
