//! Every change to the study passes through here, to be checked, recorded and saved.

use super::history::History;
use super::locks::Locks;
use super::saving::Saver;
use crate::app::App;
use crate::platform::browser;
use crate::platform::route::Route;
use crate::platform::storage::Entry;
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::study::{COMMON, edit};
use sigmafix_engine::tools::Tool;

/// Where a study came from.
pub enum Origin {
    /// An example or a blank form. It is stored once it is changed.
    BuiltIn,
    /// Likewise, but from a stranger, so it may not start long work unasked.
    Link,
    /// It is stored at once.
    File,
    Stored(Entry),
}

#[derive(Clone, Copy)]
pub struct Document {
    pub study: RwSignal<Value>,
    /// Something that the user must know about how the study is stored.
    pub notice: RwSignal<Option<&'static str>>,
    pub is_stored: RwSignal<bool>,
    pub tool: Tool,
    history: RwSignal<History>,
    locks: StoredValue<Locks>,
    /// Run on the study after every change.
    tidy: StoredValue<fn(&mut Value)>,
    saver: Saver,
    /// An embedded study is not the visitor's work, so it is never stored.
    autosaves: bool,
    app: App,
}

impl Document {
    pub fn new(app: App, tool: Tool, route: &Route, study: Value, origin: Origin) -> Self {
        let saver = Saver::new(app, tool);
        let document = Self {
            history: RwSignal::new(History::new(study.to_string())),
            study: RwSignal::new(study),
            notice: saver.notice,
            is_stored: saver.is_stored,
            tool,
            locks: StoredValue::new(Locks::of(route)),
            tidy: StoredValue::new(|_| {}),
            saver,
            autosaves: !route.is_embedded(),
            app,
        };

        match origin {
            Origin::Stored(entry) => {
                document.saver.adopt(entry);
                document.resume_history();
            }
            Origin::File => document.autosave(),
            Origin::BuiltIn | Origin::Link => {}
        }

        on_cleanup(move || document.leave_history());
        document
    }

    fn leave_history(self) {
        if let Some(history) = self.history.try_update_untracked(std::mem::take) {
            history.shelve(self.tool);
        }
    }

    fn resume_history(self) {
        if let Some(history) = History::unshelve(&self.text()) {
            self.history.set(history);
        }
    }

    /// The study as JSON.
    pub fn text(self) -> String {
        self.history.read_untracked().text.clone()
    }

    /// The study's title, or else the name of its tool.
    pub fn title(self) -> String {
        let title = edit::as_text(COMMON.title.of(&self.study.read_untracked()));
        if title.trim().is_empty() {
            self.tool.name().into()
        } else {
            title
        }
    }

    pub fn keep_tidy(self, tidy: fn(&mut Value)) {
        self.tidy.set_value(tidy);
    }

    pub fn has_locks(self) -> bool {
        !self.locks.read_value().is_empty()
    }

    pub fn is_locked(self, pointer: &str) -> bool {
        self.locks.read_value().cover(pointer)
    }

    pub fn set(self, pointer: &str, value: Value) {
        self.change(pointer, &|study| edit::set(study, pointer, value.clone()));
    }

    /// `what` names the thing changed, so that a run of changes to it is undone at once; empty for
    /// a step of its own.
    pub fn change(self, what: &str, change: &dyn Fn(&mut Value)) {
        let locked_before = self.locked_values();
        self.study.update(|study| {
            change(study);
            self.tidy.get_value()(study);
        });

        if self.locked_values() != locked_before {
            self.restore_from_history();
            self.app
                .tell("That would change an input that this page has locked.");
            return;
        }

        let text = self.study.read_untracked().to_string();
        if text != self.history.read_untracked().text {
            self.history.write().record(text, what, browser::now());
            self.autosave();
        }
    }

    fn locked_values(self) -> Vec<Option<Value>> {
        let study = self.study.read_untracked();
        self.locks.read_value().values_in(&study)
    }

    fn restore_from_history(self) {
        let study = serde_json::from_str(&self.history.read_untracked().text);
        self.study.set(study.unwrap_or_default());
    }

    pub fn can_undo(self) -> bool {
        self.history.read().can_undo()
    }

    pub fn can_redo(self) -> bool {
        self.history.read().can_redo()
    }

    pub fn undo(self) {
        self.travel(History::undo);
    }

    pub fn redo(self) {
        self.travel(History::redo);
    }

    fn travel(self, step: fn(&mut History) -> bool) {
        let has_moved = step(&mut self.history.write());
        if has_moved {
            self.restore_from_history();
            self.autosave();
        }
    }

    pub fn save_file(self) {
        let name = browser::file_name(&self.title(), "json");
        browser::download(&name, &format!("{:#}\n", *self.study.read_untracked()));
        self.saver.forget_unsaved();
    }

    fn autosave(self) {
        if self.autosaves {
            self.saver.save(&self.history.read_untracked().text);
        }
    }
}
