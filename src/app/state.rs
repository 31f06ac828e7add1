//! What outlives a change of page.

use crate::platform::browser;
use crate::platform::route::Route;
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::diagnostic::Result;
use sigmafix_engine::import::File;
use sigmafix_engine::plot::Theme;
use sigmafix_engine::tools::Tool;

/// A passing message stays for this many milliseconds, and for longer the more there is to read.
const TIME_TO_NOTICE: u64 = 3000;
const TIME_PER_LETTER: u64 = 60;

#[derive(Clone, Copy)]
pub struct App {
    pub theme: RwSignal<Theme>,
    pub route: RwSignal<Route>,
    /// A passing message.
    pub toast: RwSignal<String>,
    /// A study to show next, in place of what the route names: one from a file, or from a host
    /// page.
    pub handed_over: StoredValue<Option<Value>>,
    /// Files whose import is being previewed.
    pub import: RwSignal<Option<PendingImport>>,
    pub unsaved: RwSignal<Vec<UnsavedWork>>,
}

#[derive(Clone)]
pub struct PendingImport {
    pub files: Vec<File>,
    /// The table that they were pasted or dropped on, if any.
    pub table: &'static str,
    /// They were pasted below the table's first row.
    pub append: bool,
}

/// A study that the browser would not store, kept for as long as the page lives.
#[derive(Clone)]
pub struct UnsavedWork {
    /// The same for each version of one open study.
    pub key: u32,
    pub tool: Tool,
    pub text: String,
}

impl App {
    pub fn new(route: Route, theme: Theme) -> Self {
        Self {
            theme: RwSignal::new(theme),
            route: RwSignal::new(route),
            toast: RwSignal::default(),
            handed_over: StoredValue::new(None),
            import: RwSignal::default(),
            unsaved: RwSignal::default(),
        }
    }

    /// Shows a passing message.
    pub fn tell(self, message: impl Into<String>) {
        let message = message.into();
        self.toast.set(message.clone());

        let duration = TIME_TO_NOTICE + TIME_PER_LETTER * message.len() as u64;
        browser::after(duration, move || {
            if self.toast.get_untracked() == message {
                self.toast.set(String::new());
            }
        });
    }

    /// Shows `study` in its own tool, leaving the present one as it was saved.
    pub fn open(self, study: Value) -> Result<()> {
        let tool = Tool::of(&study)?;
        let mut route = self.route.get_untracked();
        route.page = tool.id().into();

        self.handed_over.set_value(Some(study));
        self.route.set(route);
        Ok(())
    }

    /// Copies `text`, and says so with `what` as the subject.
    pub fn copy(self, text: String, what: &'static str) {
        browser::spawn(async move {
            if browser::copy(&text).await {
                self.tell(format!("{what} copied."));
            } else {
                self.tell("The browser would not copy it. Select the text and copy it yourself.");
            }
        });
    }

    pub fn is_unsaved(self, key: u32) -> bool {
        let unsaved = self.unsaved.read_untracked();
        unsaved.iter().any(|work| work.key == key)
    }

    pub fn forget_unsaved(self, key: u32) {
        self.unsaved.write().retain(|work| work.key != key);
    }
}
