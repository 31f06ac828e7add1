//! The studies kept in this browser.
//!
//! `sigmafix.study.<id>` holds `{"updated": <milliseconds>, "study": {…}}`, and `sigmafix.last.<tool>` the id that
//! the tool last saved. Released versions wrote these, so they must stay readable.

use crate::platform::browser;
use leptos::prelude::window;
use serde_json::Value;
use sigmafix_engine::tools::Tool;
use web_sys::Storage;

const STUDY: &str = "sigmafix.study.";

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

pub fn is_available() -> bool {
    storage().is_some()
}

pub fn get(key: &str) -> Option<String> {
    storage()?.get_item(key).ok()?
}

pub fn set(key: &str, value: &str) -> bool {
    storage().is_some_and(|storage| storage.set_item(key, value).is_ok())
}

/// A stored entry, as this tab last saw it.
#[derive(Clone)]
pub struct Entry {
    pub id: String,
    pub raw: String,
}

pub struct Saved {
    pub tool: Tool,
    pub updated: f64,
    pub study: Value,
}

impl Entry {
    pub fn load(id: &str) -> Option<Self> {
        Some(Self {
            id: id.into(),
            raw: get(&format!("{STUDY}{id}"))?,
        })
    }

    pub fn last_of(tool: Tool) -> Option<Self> {
        Self::load(&get(&format!("sigmafix.last.{}", tool.id()))?)
    }

    pub fn all() -> Vec<Self> {
        let Some(storage) = storage() else {
            return Vec::new();
        };
        let keys = (0..storage.length().unwrap_or(0)).filter_map(|at| storage.key(at).ok()?);
        keys.filter_map(|key| Self::load(key.strip_prefix(STUDY)?))
            .collect()
    }

    /// `None` if the entry is damaged.
    pub fn read(&self) -> Option<Saved> {
        let mut entry: Value = serde_json::from_str(&self.raw).ok()?;
        let study = entry.get_mut("study")?.take();
        Some(Saved {
            tool: Tool::of(&study).ok()?,
            updated: entry["updated"].as_f64().unwrap_or(0.0),
            study,
        })
    }

    /// Whether another tab has written to it since.
    pub fn is_outdated(&self) -> bool {
        Self::load(&self.id).is_some_and(|stored| stored.raw != self.raw)
    }

    /// Writes under `id`, or under a new one. The error tells the user what to do.
    pub fn save(id: Option<&str>, tool: Tool, study: &str) -> Result<Self, &'static str> {
        let id = id.map_or_else(
            || {
                format!(
                    "{:x}{:08x}",
                    browser::now() as u64,
                    browser::random_number()
                )
            },
            String::from,
        );
        let entry = Self {
            id,
            raw: format!(
                "{{\"updated\":{},\"study\":{study}}}",
                browser::now() as u64
            ),
        };
        if entry.store() {
            set(&format!("sigmafix.last.{}", tool.id()), &entry.id);
            Ok(entry)
        } else if is_available() {
            Err(
                "Not saved: this browser's storage is full. Save the study as a file, or delete some under My studies.",
            )
        } else {
            Err(
                "Not saved: this browser blocks storage. Save the study as a file before you leave.",
            )
        }
    }

    pub fn store(&self) -> bool {
        set(&format!("{STUDY}{}", self.id), &self.raw)
    }

    pub fn delete(&self) {
        storage().map(|storage| storage.remove_item(&format!("{STUDY}{}", self.id)));
    }
}
