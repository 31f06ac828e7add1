//! What outlives a change of page.

use crate::platform::browser;
use crate::platform::route::Route;
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::import::File;
use sigmafix_engine::plot::Theme;
use sigmafix_engine::tools::Tool;

/// What outlives a change of page.
#[derive(Clone, Copy)]
pub struct App {
    pub theme: RwSignal<Theme>,
    pub route: RwSignal<Route>,
    /// A passing message.
    pub toast: RwSignal<String>,
    /// A study to show next, in place of what the route names: one from a file, or from a host page.
    pub handed_over: StoredValue<Option<Value>>,
    /// Files whose import is being previewed.
    pub import: RwSignal<Option<PendingImport>>,
    /// Work that the browser would not store, kept for as long as the page lives.
    pub unsaved: RwSignal<Vec<(u32, Tool, String)>>,
}

impl App {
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
    pub fn open(self, study: Value) -> sigmafix_engine::diagnostic::Result<()> {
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

#[derive(Clone)]
pub struct PendingImport {
    pub files: Vec<File>,
    /// The table that they were pasted or dropped on, if any.
    pub table: &'static str,
    /// They were pasted below the table's first row.
    pub append: bool,
}
