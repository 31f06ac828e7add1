//! The studies kept in this browser.
//!
//! `sigmafix.study.<id>` holds `{"updated": <milliseconds>, "study": {…}}`, and
//! `sigmafix.last.<tool>` the id that the tool last saved. Released versions wrote these, so they
//! must stay readable.

use super::browser;
use leptos::prelude::window;
use serde_json::Value;
use sigmafix_engine::tools::Tool;
use web_sys::Storage;

const STUDY_PREFIX: &str = "sigmafix.study.";
const LAST_PREFIX: &str = "sigmafix.last.";

const STORAGE_FULL: &str = "Not saved: this browser's storage is full. Save the study as a file, \
                            or delete some under My studies.";
const STORAGE_BLOCKED: &str =
    "Not saved: this browser blocks storage. Save the study as a file before you leave.";

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

pub fn is_available() -> bool {
    storage().is_some()
}

pub fn get(key: &str) -> Option<String> {
    storage()?.get_item(key).ok()?
}

/// Whether it was stored.
pub fn set(key: &str, value: &str) -> bool {
    storage().is_some_and(|storage| storage.set_item(key, value).is_ok())
}

/// A stored entry, as this tab last saw it.
#[derive(Clone)]
pub struct Entry {
    pub id: String,
    pub raw: String,
}

/// What an entry holds.
pub struct Saved {
    pub tool: Tool,
    /// In milliseconds since 1970.
    pub updated: f64,
    pub study: Value,
}

impl Saved {
    /// By hand, since a derived reader would add to the download.
    fn from_json(json: &str) -> Option<Self> {
        let mut entry: Value = serde_json::from_str(json).ok()?;
        let study = entry.get_mut("study")?.take();

        Some(Self {
            tool: Tool::of(&study).ok()?,
            updated: entry["updated"].as_f64().unwrap_or(0.0),
            study,
        })
    }

    /// The study is JSON already, and need not be read and written again at each keystroke.
    fn json_of(study: &str) -> String {
        let updated = browser::now() as u64;
        format!(r#"{{"updated":{updated},"study":{study}}}"#)
    }
}

impl Entry {
    pub fn load(id: &str) -> Option<Self> {
        Some(Self {
            id: id.into(),
            raw: get(&study_key(id))?,
        })
    }

    pub fn last_of(tool: Tool) -> Option<Self> {
        Self::load(&get(&last_key(tool))?)
    }

    pub fn all() -> Vec<Self> {
        let Some(storage) = storage() else {
            return Vec::new();
        };

        (0..storage.length().unwrap_or(0))
            .filter_map(|index| storage.key(index).ok()?)
            .filter_map(|key| Self::load(key.strip_prefix(STUDY_PREFIX)?))
            .collect()
    }

    /// `None` if the entry is damaged.
    pub fn read(&self) -> Option<Saved> {
        Saved::from_json(&self.raw)
    }

    /// Whether another tab has written to it since.
    pub fn is_outdated(&self) -> bool {
        Self::load(&self.id).is_some_and(|stored| stored.raw != self.raw)
    }

    /// Writes under `id`, or under a new one. The error tells the user what to do.
    pub fn save(id: Option<&str>, tool: Tool, study: &str) -> Result<Self, &'static str> {
        let entry = Self {
            id: id.map_or_else(new_id, String::from),
            raw: Saved::json_of(study),
        };

        if entry.store() {
            set(&last_key(tool), &entry.id);
            Ok(entry)
        } else if is_available() {
            Err(STORAGE_FULL)
        } else {
            Err(STORAGE_BLOCKED)
        }
    }

    /// Whether it was stored.
    pub fn store(&self) -> bool {
        set(&study_key(&self.id), &self.raw)
    }

    pub fn delete(&self) {
        if let Some(storage) = storage() {
            let _ = storage.remove_item(&study_key(&self.id));
        }
    }
}

fn study_key(id: &str) -> String {
    [STUDY_PREFIX, id].concat()
}

fn last_key(tool: Tool) -> String {
    [LAST_PREFIX, tool.id()].concat()
}

fn new_id() -> String {
    let time = browser::now() as u64;
    format!("{time:x}{:08x}", browser::random_number())
}
