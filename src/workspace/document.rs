//! The study being edited, with undo and autosave.

use crate::app::App;
use crate::platform::browser;
use crate::platform::route::{self, Route};
use crate::platform::storage::Entry;
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::study::edit;
use sigmafix_engine::tools::Tool;
use std::cell::RefCell;

/// Changes to one thing within this many milliseconds are one step to undo.
const SAME_STEP: f64 = 1200.0;
const HISTORY_BYTES: usize = 60_000_000;

#[derive(Default)]
struct History {
    text: String,
    past: Vec<String>,
    future: Vec<String>,
    /// What was last changed, and when.
    last: (String, f64),
}

thread_local! {
    /// The history of each tool's last study, so that Undo still works after a visit to another page.
    static LEFT: RefCell<Vec<(Tool, History)>> = const { RefCell::new(Vec::new()) };
}

#[derive(Clone, Copy)]
pub struct Document {
    pub study: RwSignal<Value>,
    /// Something that the user must know about how the study is stored.
    pub notice: RwSignal<Option<&'static str>>,
    pub is_stored: RwSignal<bool>,
    history: RwSignal<History>,
    entry: StoredValue<Option<Entry>>,
    /// The JSON pointers that an embed has locked.
    locks: StoredValue<Vec<String>>,
    /// Run on the study after every change.
    tidy: StoredValue<fn(&mut Value)>,
    /// An embedded study is not the visitor's work, so it is never stored.
    autosaves: bool,
    key: u32,
    pub tool: Tool,
    app: App,
}

impl Document {
    pub fn new(app: App, tool: Tool, route: &Route, study: Value, origin: Origin) -> Self {
        let pointer = |lock: &String| {
            if lock == "all" {
                String::new()
            } else {
                format!("/{}", lock.trim_start_matches('/'))
            }
        };
        let document = Self {
            history: RwSignal::new(History {
                text: study.to_string(),
                ..History::default()
            }),
            study: RwSignal::new(study),
            notice: RwSignal::new(None),
            is_stored: RwSignal::new(false),
            entry: StoredValue::new(None),
            locks: StoredValue::new(route.list("lock").iter().map(pointer).collect()),
            tidy: StoredValue::new(|_| {}),
            autosaves: !route.is_embedded(),
            key: browser::random_number(),
            tool,
            app,
        };
        match origin {
            Origin::Stored(entry) => {
                document.adopt(entry);
                document.resume_history();
            }
            Origin::File => document.autosave(),
            Origin::BuiltIn | Origin::Link => {}
        }
        on_cleanup(move || document.leave_history());
        document
    }

    fn leave_history(self) {
        if let Some(history) = self
            .history
            .try_update_untracked(std::mem::take)
            .filter(|own| !own.past.is_empty())
        {
            LEFT.with_borrow_mut(|left| {
                left.retain(|own| own.0 != self.tool);
                left.push((self.tool, history));
            });
        }
    }

    fn resume_history(self) {
        LEFT.with_borrow_mut(|left| {
            if let Some(at) = left
                .iter()
                .position(|own| own.1.text == self.history.read_untracked().text)
            {
                self.history.set(left.swap_remove(at).1);
            }
        });
    }

    pub fn text(self) -> String {
        self.history.read_untracked().text.clone()
    }

    pub fn title(self) -> String {
        Some(edit::as_text(&self.study.read_untracked()["title"]))
            .filter(|title| !title.trim().is_empty())
            .unwrap_or(self.tool.name().into())
    }

    pub fn keep_tidy(self, tidy: fn(&mut Value)) {
        self.tidy.set_value(tidy);
    }

    pub fn has_locks(self) -> bool {
        !self.locks.read_value().is_empty()
    }

    pub fn is_locked(self, pointer: &str) -> bool {
        self.locks
            .read_value()
            .iter()
            .any(|lock| is_within(pointer, lock))
    }

    pub fn set(self, pointer: &str, value: Value) {
        self.change(pointer, &|study| edit::set(study, pointer, value.clone()));
    }

    /// `what` names the thing changed, so that a run of changes to it is undone at once; empty for a step of its own.
    pub fn change(self, what: &str, change: &dyn Fn(&mut Value)) {
        let locked = || -> Vec<Option<Value>> {
            self.locks
                .read_value()
                .iter()
                .map(|lock| self.study.read_untracked().pointer(lock).cloned())
                .collect()
        };
        let before = locked();
        self.study.update(|study| {
            change(study);
            self.tidy.get_value()(study);
        });
        if locked() != before {
            self.study
                .set(serde_json::from_str(&self.text()).unwrap_or_default());
            return self
                .app
                .tell("That would change an input that this page has locked.");
        }
        let text = self.study.read_untracked().to_string();
        if text == self.history.read_untracked().text {
            return;
        }
        self.history.update(|history| {
            let earlier = std::mem::replace(&mut history.text, text);
            if what.is_empty()
                || history.last.0 != what
                || browser::now() - history.last.1 > SAME_STEP
            {
                history.past.push(earlier);
            }
            while history.past.len() > 1
                && history.past.iter().map(String::len).sum::<usize>() > HISTORY_BYTES
            {
                history.past.remove(0);
            }
            history.future.clear();
            history.last = (what.into(), browser::now());
        });
        self.autosave();
    }

    pub fn can_undo(self) -> bool {
        !self.history.read().past.is_empty()
    }

    pub fn can_redo(self) -> bool {
        !self.history.read().future.is_empty()
    }

    pub fn undo(self) {
        self.travel(true);
    }

    pub fn redo(self) {
        self.travel(false);
    }

    fn travel(self, back: bool) {
        let mut guard = self.history.write();
        let history = &mut *guard;
        let (from, to) = if back {
            (&mut history.past, &mut history.future)
        } else {
            (&mut history.future, &mut history.past)
        };
        let Some(text) = from.pop() else { return };
        let study = serde_json::from_str(&text).unwrap_or_default();
        to.push(std::mem::replace(&mut history.text, text));
        history.last = Default::default();
        drop(guard);
        self.study.set(study);
        self.autosave();
    }

    pub fn save_file(self) {
        browser::download(
            &browser::file_name(&self.title(), "json"),
            &format!("{:#}\n", *self.study.read_untracked()),
        );
        self.app
            .unsaved
            .update(|unsaved| unsaved.retain(|work| work.0 != self.key));
    }

    fn adopt(self, entry: Entry) {
        if self
            .entry
            .read_value()
            .as_ref()
            .is_none_or(|own| own.id != entry.id)
        {
            route::rename(&route::fragment(self.tool, &format!("saved={}", entry.id)));
            self.is_stored.set(true);
        }
        self.entry.set_value(Some(entry));
    }

    fn autosave(self) {
        if !self.autosaves {
            return;
        }
        let (id, conflict) = self.entry.with_value(|entry| match entry {
            Some(entry) if entry.is_outdated() => (None, true),
            _ => (entry.as_ref().map(|entry| entry.id.clone()), false),
        });
        let saved = Entry::save(
            id.as_deref(),
            self.tool,
            &self.history.read_untracked().text,
        );
        let was_unsaved = self
            .app
            .unsaved
            .read_untracked()
            .iter()
            .any(|work| work.0 == self.key);
        self.app.unsaved.update(|unsaved| {
            unsaved.retain(|work| work.0 != self.key);
            unsaved.extend(saved.is_err().then(|| (self.key, self.tool, self.text())));
        });
        match saved {
            Ok(entry) if conflict => {
                self.adopt(entry);
                self.notice.set(Some(
                    "Another tab has changed this study too. This tab now works on a copy; both are under My studies.",
                ));
            }
            Ok(entry) => {
                self.adopt(entry);
                if was_unsaved {
                    self.notice.set(None);
                }
            }
            Err(advice) => self.notice.set(Some(advice)),
        }
    }
}

/// Whether the JSON pointer `inner` is `outer` or leads through it.
pub fn is_within(inner: &str, outer: &str) -> bool {
    inner
        .strip_prefix(outer)
        .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

pub enum Origin {
    /// An example or a blank form. It is stored once it is changed.
    BuiltIn,
    /// Likewise, but from a stranger, so it may not start long work unasked.
    Link,
    /// It is stored at once.
    File,
    Stored(Entry),
}
