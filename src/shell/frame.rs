//! The whole page: the header, whatever the route names, and what lies over them.

use super::{header, home, importing, library, theme, tool_page};
use crate::app::{App, open_files};
use crate::platform::browser;
use crate::platform::route::Route;
use crate::workspace::Workspace;
use leptos::prelude::*;
use sigmafix_engine::tools::Tool;
use wasm_bindgen::JsCast;

pub fn app() -> impl IntoView {
    let route = Route::current();
    let theme = theme::first(&route);
    let app = App::new(route, theme);
    let open_workspace = StoredValue::new(None);

    let update_ready = RwSignal::new(false);
    browser::listen("sigmafix-update", move |_| update_ready.set(true));
    follow_address(app);
    guard_unsaved_work(app);
    accept_drops(app);
    theme::follow(app);

    view! {
        <div class="app" class:embedded=move || is_embedded(app)>
            {move || (!is_embedded(app)).then(|| header::view(app, update_ready))}
            <main>{move || page(app, open_workspace)}</main>
            {move || import_preview(app, open_workspace)}
            <div class="toast" role="status">{app.toast}</div>
        </div>
    }
}

fn is_embedded(app: App) -> bool {
    app.route.read().is_embedded()
}

fn follow_address(app: App) {
    browser::listen("hashchange", move |_| {
        app.import.set(None);
        app.route.set(Route::current());
        browser::scroll_to_top();
    });
}

/// Has the browser ask before it closes a page whose work it could not store.
fn guard_unsaved_work(app: App) {
    browser::listen("beforeunload", move |event| {
        if !app.unsaved.read_untracked().is_empty() {
            event.prevent_default();
        }
    });
}

fn accept_drops(app: App) {
    browser::listen("dragover", |event| event.prevent_default());
    browser::listen("drop", move |event| {
        open_files(app, browser::dropped_files(event.unchecked_ref()), "")
    });
}

/// It is built again when the route changes, and for nothing else.
fn page(app: App, open_workspace: StoredValue<Option<Workspace>>) -> AnyView {
    let route = app.route.get();
    open_workspace.set_value(None);

    untrack(|| match Tool::from_id(&route.page) {
        Some(tool) => tool_page::view(app, tool, &route, open_workspace),
        None if route.page == library::PAGE => library::view(app),
        None if route.page.is_empty() => home::view(None),
        None => home::view(Some(&route.page)),
    })
}

fn import_preview(app: App, open_workspace: StoredValue<Option<Workspace>>) -> Option<AnyView> {
    let pending = app.import.get()?;
    let workspace = open_workspace.get_value();
    Some(untrack(|| importing::view(app, pending, workspace)))
}
