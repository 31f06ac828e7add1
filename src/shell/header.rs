//! The strip at the top of every page.

use super::{library, theme};
use crate::app::App;
use leptos::prelude::*;
use sigmafix_engine::tools::Tool;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = sigmafixHost, js_name = applyUpdate)]
    fn apply_update();
}

pub fn view(app: App, update_ready: RwSignal<bool>) -> AnyView {
    let tool_links = Tool::ALL
        .iter()
        .map(|&tool| link(app, tool.id(), crate::tools::page(tool).short_name));

    view! {
        <header class="masthead">
            <a class="brand" href="#/">
                <span class="mark" aria-hidden="true"></span>
                "Sigmafix"
            </a>
            <nav aria-label="Tools">{tool_links.collect_view()}</nav>
            <div class="extras">
                {move || update_ready.get().then(update_button)}
                {link(app, library::PAGE, "My studies")}
                <button class="quiet" on:click=move |_| theme::switch(app)>
                    {move || theme::switch_label(app)}
                </button>
            </div>
        </header>
    }
    .into_any()
}

fn link(app: App, page: &'static str, label: &'static str) -> impl IntoView {
    view! {
        <a
            href=format!("#/{page}")
            aria-current=move || (app.route.read().page == page).then_some("page")
        >
            {label}
        </a>
    }
}

fn update_button() -> impl IntoView {
    view! { <button class="primary" on:click=|_| apply_update()>"Update Sigmafix"</button> }
}
