//! What surrounds the tools: header, routes, theme and notices.

mod embed;
mod home;
pub mod importing;
mod library;
pub mod opening;
pub mod route;
mod share;
mod tool_page;
mod toolbar;

use crate::{browser, storage};
use leptos::prelude::*;
use route::Route;
use serde_json::Value;
use sigmafix_engine::plot::Theme;
use sigmafix_engine::tools::Tool;
use wasm_bindgen::prelude::*;

const THEME_KEY: &str = "sigmafix.theme";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = sigmafixHost, js_name = applyUpdate)]
    fn apply_update();
}

/// What outlives a change of page.
#[derive(Clone, Copy)]
pub struct Shell {
    pub theme: RwSignal<Theme>,
    route: RwSignal<Route>,
    /// A passing message.
    toast: RwSignal<String>,
    /// A study to show next, in place of what the route names: one from a file, or from a host page.
    handed_over: StoredValue<Option<Value>>,
    /// Files whose import is being previewed.
    pub import: RwSignal<Option<importing::Pending>>,
    /// The open study, which dropped files may go into.
    workspace: StoredValue<Option<crate::workspace::Workspace>>,
    /// Work that the browser would not store, kept for as long as the page lives.
    pub unsaved: RwSignal<Vec<(u32, Tool, String)>>,
}

impl Shell {
    pub fn tell(self, message: impl Into<String>) {
        let message = message.into();
        self.toast.set(message.clone());
        browser::after(3000 + 60 * message.len() as u64, move || {
            if self.toast.get_untracked() == message {
                self.toast.set(String::new());
            }
        });
    }

    /// Shows `study` in its own tool, leaving the present one as it was saved.
    pub fn open(self, study: Value) -> sigmafix_engine::error::Result<()> {
        let (tool, mut route) = (Tool::of(&study)?, self.route.get_untracked());
        route.page = tool.id().into();
        self.handed_over.set_value(Some(study));
        self.route.set(route);
        Ok(())
    }

    pub fn copy(self, text: String, what: &'static str) {
        browser::spawn(async move {
            match browser::copy(&text).await {
                true => self.tell(format!("{what} copied.")),
                false => self
                    .tell("The browser would not copy it. Select the text and copy it yourself."),
            }
        });
    }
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
    let shell = Shell {
        theme: RwSignal::new(first_theme(&route)),
        route: RwSignal::new(route),
        toast: RwSignal::default(),
        handed_over: StoredValue::new(None),
        import: RwSignal::default(),
        workspace: StoredValue::new(None),
        unsaved: RwSignal::default(),
    };
    let update_ready = RwSignal::new(false);
    browser::listen("sigmafix-update", move |_| update_ready.set(true));
    browser::listen("hashchange", move |_| {
        shell.import.set(None);
        shell.route.set(Route::current());
        window().scroll_to_with_x_and_y(0.0, 0.0);
    });
    browser::listen("beforeunload", move |event| {
        if !shell.unsaved.read_untracked().is_empty() {
            event.prevent_default();
        }
    });
    opening::accept_drops(shell);
    Effect::new(move || {
        let name = if shell.theme.get() == Theme::Dark {
            "dark"
        } else {
            "light"
        };
        document()
            .document_element()
            .map(|root| root.set_attribute("data-theme", name));
    });
    let embedded = move || shell.route.read().is_embedded();
    view! {
        <div class="app" class:embedded=embedded>
            {move || (!embedded()).then(|| header(shell, update_ready))}
            <main>{move || {
                let route = shell.route.get();
                untrack(|| page(shell, route))
            }}</main>
            {move || shell.import.get().map(|pending| untrack(|| importing::view(shell, pending)))}
            <div class="toast" role="status">{shell.toast}</div>
        </div>
    }
}

fn page(shell: Shell, route: Route) -> AnyView {
    shell.workspace.set_value(None);
    match (Tool::from_id(&route.page), route.page.as_str()) {
        (Some(tool), _) => tool_page::view(shell, tool, route),
        (None, "studies") => library::view(shell),
        (None, "") => home::view(None),
        (None, unknown) => home::view(Some(unknown)),
    }
}

fn header(shell: Shell, update_ready: RwSignal<bool>) -> AnyView {
    let dark = move || shell.theme.get() == Theme::Dark;
    let switch_theme = move |_| {
        shell
            .theme
            .set(if dark() { Theme::Light } else { Theme::Dark });
        storage::set(THEME_KEY, if dark() { "dark" } else { "light" });
    };
    let link = move |id: &'static str, label: &'static str| {
        view! { <a href=format!("#/{id}") aria-current=move || (shell.route.read().page == id).then_some("page")>{label}</a> }
    };
    view! {
        <header class="masthead">
            <a class="brand" href="#/"><span class="mark" aria-hidden="true"></span>"Sigmafix"</a>
            <nav aria-label="Tools">{Tool::ALL.into_iter().map(|tool| link(tool.id(), crate::tools::page(tool).short_name)).collect_view()}</nav>
            <div class="extras">
                {move || update_ready.get().then(|| view! { <button class="primary" on:click=|_| apply_update()>"Update Sigmafix"</button> })}
                {link("studies", "My studies")}
                <button class="quiet" on:click=switch_theme>{move || if dark() { "Light theme" } else { "Dark theme" }}</button>
            </div>
        </header>
    }
    .into_any()
}
