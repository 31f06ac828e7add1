//! What surrounds the tools: header, routes, theme and notices.

mod embed;
mod home;
mod importing;
mod library;
mod opening;
mod share;
mod tool_page;
mod toolbar;

use crate::app::App;
use crate::platform::route::Route;
use crate::platform::{browser, storage};
use crate::workspace::Workspace;
use leptos::prelude::*;
use sigmafix_engine::plot::Theme;
use sigmafix_engine::tools::Tool;
use wasm_bindgen::prelude::*;

const THEME_KEY: &str = "sigmafix.theme";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = sigmafixHost, js_name = applyUpdate)]
    fn apply_update();
}

fn first_theme(route: &Route) -> Theme {
    let prefers_dark = || {
        window()
            .match_media("(prefers-color-scheme: dark)")
            .ok()
            .flatten()
            .is_some_and(|query| query.matches())
    };
    let chosen = route.get("theme").or_else(|| storage::get(THEME_KEY));
    if chosen.map_or_else(prefers_dark, |theme| theme == "dark") {
        Theme::Dark
    } else {
        Theme::Light
    }
}

pub fn app() -> impl IntoView {
    let route = Route::current();
    let app = App {
        theme: RwSignal::new(first_theme(&route)),
        route: RwSignal::new(route),
        toast: RwSignal::default(),
        handed_over: StoredValue::new(None),
        import: RwSignal::default(),
        unsaved: RwSignal::default(),
    };
    let open_workspace = StoredValue::new(None);
    let update_ready = RwSignal::new(false);
    browser::listen("sigmafix-update", move |_| update_ready.set(true));
    browser::listen("hashchange", move |_| {
        app.import.set(None);
        app.route.set(Route::current());
        window().scroll_to_with_x_and_y(0.0, 0.0);
    });
    browser::listen("beforeunload", move |event| {
        if !app.unsaved.read_untracked().is_empty() {
            event.prevent_default();
        }
    });
    opening::accept_drops(app);
    Effect::new(move || {
        let name = if app.theme.get() == Theme::Dark {
            "dark"
        } else {
            "light"
        };
        document()
            .document_element()
            .map(|root| root.set_attribute("data-theme", name));
    });
    let embedded = move || app.route.read().is_embedded();
    view! {
        <div class="app" class:embedded=embedded>
            {move || (!embedded()).then(|| header(app, update_ready))}
            <main>{move || {
                let route = app.route.get();
                untrack(|| page(app, route, open_workspace))
            }}</main>
            {move || app.import.get().map(|pending| untrack(|| importing::view(app, pending, open_workspace.get_value())))}
            <div class="toast" role="status">{app.toast}</div>
        </div>
    }
}

fn page(app: App, route: Route, open_workspace: StoredValue<Option<Workspace>>) -> AnyView {
    open_workspace.set_value(None);
    match (Tool::from_id(&route.page), route.page.as_str()) {
        (Some(tool), _) => tool_page::view(app, tool, route, open_workspace),
        (None, "studies") => library::view(app),
        (None, "") => home::view(None),
        (None, unknown) => home::view(Some(unknown)),
    }
}

fn header(app: App, update_ready: RwSignal<bool>) -> AnyView {
    let dark = move || app.theme.get() == Theme::Dark;
    let switch_theme = move |_| {
        app.theme
            .set(if dark() { Theme::Light } else { Theme::Dark });
        storage::set(THEME_KEY, if dark() { "dark" } else { "light" });
    };
    let link = move |id: &'static str, label: &'static str| {
        view! { <a href=format!("#/{id}") aria-current=move || (app.route.read().page == id).then_some("page")>{label}</a> }
    };
    view! {
        <header class="masthead">
            <a class="brand" href="#/"><span class="mark" aria-hidden="true"></span>"Sigmafix"</a>
            <nav aria-label="Tools">{Tool::ALL.iter().copied().map(|tool| link(tool.id(), crate::tools::page(tool).short_name)).collect_view()}</nav>
            <div class="extras">
                {move || update_ready.get().then(|| view! { <button class="primary" on:click=|_| apply_update()>"Update Sigmafix"</button> })}
                {link("studies", "My studies")}
                <button class="quiet" on:click=switch_theme>{move || if dark() { "Light theme" } else { "Dark theme" }}</button>
            </div>
        </header>
    }
    .into_any()
}
