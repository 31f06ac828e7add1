//! Decides which study a tool opens with, and opens files.

use super::Shell;
use super::importing::Pending;
use super::route::Route;
use crate::browser;
use crate::storage::Entry;
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::error::{Error, Result};
use sigmafix_engine::import;
use sigmafix_engine::study::{self, link};
use sigmafix_engine::tools::Tool;
use wasm_bindgen::JsCast;
use web_sys::File;

pub enum Origin {
    /// An example or a blank form. It is stored once it is changed.
    BuiltIn,
    /// Likewise, but from a stranger, so it may not start long work unasked.
    Link,
    /// It is stored at once.
    File,
    Stored(Entry),
}

pub fn study_for(shell: Shell, tool: Tool, route: &Route) -> Result<(Value, Origin)> {
    let page = crate::tools::page(tool);
    let stored = |entry: Entry| match entry.read().filter(|saved| saved.tool == tool) {
        Some(saved) => Ok((saved.study, Origin::Stored(entry))),
        None => Err(Error::new(
            "The stored study is damaged and cannot be opened. It is kept under My studies, where you can save it as \
             a file.",
        )),
    };
    if let Some(study) = shell.handed_over.write_value().take() {
        return Ok((
            study,
            if route.is_embedded() {
                Origin::Link
            } else {
                Origin::File
            },
        ));
    }
    if let Some(packed) = route.get("study") {
        let study = study::parse(&link::unpack(&packed)?)?;
        return if Tool::of(&study)? == tool {
            Ok((study, Origin::Link))
        } else {
            Err(Error::new("This link's study belongs to another tool."))
        };
    }
    if let Some(id) = route.get("saved") {
        let missing = "This address names a study that is not in this browser. To pass a study on, use Copy link, not \
                       the address bar.";
        return stored(Entry::load(&id).ok_or_else(|| Error::new(missing))?);
    }
    let text = match route.get("example") {
        Some(id) if id == "blank" => page.blank,
        Some(id) => {
            page.examples
                .iter()
                .find(|example| example.id == id)
                .ok_or_else(|| Error::new(format!("There is no example called “{id}”.")))?
                .study
        }
        None => match Entry::last_of(tool).filter(|_| !route.is_embedded()) {
            Some(entry) => return stored(entry),
            None => page.examples[0].study,
        },
    };
    Ok((study::parse(text)?, Origin::BuiltIn))
}

/// A study file opens; any other goes to the import preview, for the study's `table` if one is named.
pub fn open_files(shell: Shell, chosen: Vec<File>, table: &'static str) {
    browser::spawn(async move {
        let mut files = Vec::new();
        for file in chosen {
            let is_study =
                |bytes: &[u8]| bytes.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'{');
            let opened = browser::read_file(&file)
                .await
                .and_then(|bytes| match is_study(&bytes) {
                    true => shell.open(study::from_bytes(&bytes)?),
                    false => {
                        files.push(import::File {
                            name: file.name(),
                            bytes,
                        });
                        Ok(())
                    }
                });
            if let Err(error) = opened {
                return shell.tell(format!("{}: {error}", file.name()));
            }
        }
        if !files.is_empty() {
            shell.import.set(Some(Pending {
                files,
                table,
                append: false,
                workspace: shell.workspace.get_value(),
            }));
        }
    });
}

pub fn accept_drops(shell: Shell) {
    browser::listen("dragover", |event| event.prevent_default());
    browser::listen("drop", move |event| {
        open_files(shell, browser::dropped_files(event.unchecked_ref()), "")
    });
}
