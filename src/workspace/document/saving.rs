//! Keeps a study in the browser's storage, and never over another tab's work.

use crate::app::{App, UnsavedWork};
use crate::platform::browser;
use crate::platform::route;
use crate::platform::storage::Entry;
use leptos::prelude::*;
use sigmafix_engine::tools::Tool;

#[derive(Clone, Copy)]
pub struct Saver {
    pub notice: RwSignal<Option<&'static str>>,
    pub is_stored: RwSignal<bool>,
    entry: StoredValue<Option<Entry>>,
    /// Tells this study from others among the app's unsaved work.
    key: u32,
    tool: Tool,
    app: App,
}

impl Saver {
    pub fn new(app: App, tool: Tool) -> Self {
        Self {
            notice: RwSignal::new(None),
            is_stored: RwSignal::new(false),
            entry: StoredValue::new(None),
            key: browser::random_number(),
            tool,
            app,
        }
    }

    /// Makes `entry` the one that is written to, and that the page's address names.
    pub fn adopt(self, entry: Entry) {
        if self.entry_id().as_ref() != Some(&entry.id) {
            route::rename(&route::saved(self.tool, &entry.id));
            self.is_stored.set(true);
        }
        self.entry.set_value(Some(entry));
    }

    fn entry_id(self) -> Option<String> {
        Some(self.entry.read_value().as_ref()?.id.clone())
    }

    pub fn save(self, text: &str) {
        let has_conflict = self
            .entry
            .with_value(|entry| entry.as_ref().is_some_and(Entry::is_outdated));
        let id = if has_conflict { None } else { self.entry_id() };

        let was_unsaved = self.app.is_unsaved(self.key);
        self.forget_unsaved();

        match Entry::save(id.as_deref(), self.tool, text) {
            Ok(entry) => {
                self.adopt(entry);
                if has_conflict {
                    self.notice.set(Some(
                        "Another tab has changed this study too. This tab now works on a copy; \
                         both are under My studies.",
                    ));
                } else if was_unsaved {
                    self.notice.set(None);
                }
            }
            Err(advice) => {
                self.app.unsaved.write().push(UnsavedWork {
                    key: self.key,
                    tool: self.tool,
                    text: text.into(),
                });
                self.notice.set(Some(advice));
            }
        }
    }

    pub fn forget_unsaved(self) {
        self.app.forget_unsaved(self.key);
    }
}
