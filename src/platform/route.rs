//! Routes live in the URL's fragment, so that they work on any static host and are never sent to
//! it.

use leptos::prelude::window;
use sigmafix_engine::tools::Tool;
use wasm_bindgen::JsValue;
use web_sys::UrlSearchParams;

/// A fragment such as `#/intersection?example=grid&embed=1`.
#[derive(Clone, PartialEq)]
pub struct Route {
    /// A tool's id, or the name of another page; empty for the home page.
    pub page: String,
    query: String,
}

impl Route {
    pub fn current() -> Self {
        let fragment = window().location().hash().unwrap_or_default();
        let fragment = fragment.trim_start_matches(['#', '/']);
        let (page, query) = fragment.split_once('?').unwrap_or((fragment, ""));

        Self {
            page: page.trim_end_matches('/').into(),
            query: query.into(),
        }
    }

    pub fn get(&self, name: &str) -> Option<String> {
        UrlSearchParams::new_with_str(&self.query).ok()?.get(name)
    }

    /// The items of a parameter, which are parted by commas.
    pub fn list(&self, name: &str) -> Vec<String> {
        self.get(name)
            .unwrap_or_default()
            .split(',')
            .filter(|item| !item.is_empty())
            .map(String::from)
            .collect()
    }

    pub fn is_embedded(&self) -> bool {
        self.get("embed").is_some_and(|value| value != "0")
    }
}

/// The fragment of one of a tool's examples.
pub fn example(tool: Tool, id: &str) -> String {
    fragment(tool, "example", id)
}

/// The fragment of a study that is stored in this browser.
pub fn saved(tool: Tool, id: &str) -> String {
    fragment(tool, "saved", id)
}

/// The fragment that carries a whole study.
pub fn packed(tool: Tool, study: &str) -> String {
    fragment(tool, "study", study)
}

fn fragment(tool: Tool, parameter: &str, value: &str) -> String {
    format!("#/{}?{parameter}={value}", tool.id())
}

pub fn is_current(fragment: &str) -> bool {
    let current = window().location().hash();
    current.is_ok_and(|current| current == fragment)
}

/// Whether the page was opened from a file, and not from a server.
pub fn is_local_file() -> bool {
    let protocol = window().location().protocol();
    protocol.is_ok_and(|protocol| protocol == "file:")
}

/// The whole URL of a fragment of this page.
pub fn url(fragment: &str) -> String {
    let here = window().location().href().unwrap_or_default();
    format!("{}{fragment}", here.split('#').next().unwrap_or_default())
}

pub fn go(fragment: &str) {
    let _ = window().location().set_hash(fragment);
}

/// Changes the address without opening it.
pub fn rename(fragment: &str) {
    if let Ok(history) = window().history() {
        let _ = history.replace_state_with_url(&JsValue::NULL, "", Some(&url(fragment)));
    }
}
