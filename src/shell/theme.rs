//! The light and dark themes.

use crate::app::App;
use crate::platform::route::Route;
use crate::platform::storage;
use leptos::prelude::*;
use sigmafix_engine::plot::Theme;

const STORAGE_KEY: &str = "sigmafix.theme";

/// As in routes, storage and the style sheets.
fn name(theme: Theme) -> &'static str {
    match theme {
        Theme::Light => "light",
        Theme::Dark => "dark",
    }
}

/// The one that the route names, or else the one last chosen here, or else the system's.
pub fn first(route: &Route) -> Theme {
    let is_dark = match route.get("theme").or_else(|| storage::get(STORAGE_KEY)) {
        Some(chosen) => chosen == name(Theme::Dark),
        None => system_is_dark(),
    };
    if is_dark { Theme::Dark } else { Theme::Light }
}

fn system_is_dark() -> bool {
    let query = window().match_media("(prefers-color-scheme: dark)");
    query.ok().flatten().is_some_and(|query| query.matches())
}

/// Keeps the style sheets in step with the app's theme.
pub fn follow(app: App) {
    Effect::new(move || {
        let theme = app.theme.get();
        if let Some(root) = document().document_element() {
            let _ = root.set_attribute("data-theme", name(theme));
        }
    });
}

pub fn switch(app: App) {
    let other = match app.theme.get_untracked() {
        Theme::Light => Theme::Dark,
        Theme::Dark => Theme::Light,
    };
    app.theme.set(other);
    storage::set(STORAGE_KEY, name(other));
}

/// What the button that switches it says.
pub fn switch_label(app: App) -> &'static str {
    match app.theme.get() {
        Theme::Light => "Dark theme",
        Theme::Dark => "Light theme",
    }
}
