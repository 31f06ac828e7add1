//! Routes live in the URL's fragment, so that they work on any static host and are never sent to it.

use leptos::prelude::window;
use sigmafix_engine::tools::Tool;
use wasm_bindgen::JsValue;
use web_sys::UrlSearchParams;

#[derive(Clone, PartialEq)]
pub struct Route {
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

pub fn fragment(tool: Tool, query: &str) -> String {
    format!("#/{}?{query}", tool.id())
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
    let _ = window()
        .history()
        .map(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(&url(fragment))));
}
