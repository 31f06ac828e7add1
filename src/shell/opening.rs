//! Decides which study a tool opens with, and opens files.

use crate::app::App;
use crate::app::open_files;
use crate::platform::browser;
use crate::platform::route::Route;
use crate::platform::storage::Entry;
use crate::workspace::Origin;
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::diagnostic::{Code, Error, Result};
use sigmafix_engine::study::{self, link};
use sigmafix_engine::tools::Tool;
use wasm_bindgen::JsCast;

pub fn study_for(app: App, tool: Tool, route: &Route) -> Result<(Value, Origin)> {
    let page = crate::tools::page(tool);
    let stored = |entry: Entry| match entry.read().filter(|saved| saved.tool == tool) {
        Some(saved) => Ok((saved.study, Origin::Stored(entry))),
        None => Err(Error::new(
            Code::Damaged,
            "The stored study is damaged and cannot be opened. It is kept under My studies, where you can save it as \
             a file.",
        )),
    };
    if let Some(study) = app.handed_over.write_value().take() {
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
            Err(Error::new(
                Code::NotAStudy,
                "This link's study belongs to another tool.",
            ))
        };
    }
    if let Some(id) = route.get("saved") {
        let missing = "This address names a study that is not in this browser. To pass a study on, use Copy link, not \
                       the address bar.";
        return stored(Entry::load(&id).ok_or_else(|| Error::new(Code::Unavailable, missing))?);
    }
    let text = match route.get("example") {
        Some(id) if id == "blank" => page.blank,
        Some(id) => {
            page.examples
                .iter()
                .find(|example| example.id == id)
                .ok_or_else(|| {
                    Error::new(
                        Code::Unavailable,
                        format!("There is no example called “{id}”."),
                    )
                })?
                .study
        }
        None => match Entry::last_of(tool).filter(|_| !route.is_embedded()) {
            Some(entry) => return stored(entry),
            None => page.examples[0].study,
        },
    };
    Ok((study::parse(text)?, Origin::BuiltIn))
}

pub fn accept_drops(app: App) {
    browser::listen("dragover", |event| event.prevent_default());
    browser::listen("drop", move |event| {
        open_files(app, browser::dropped_files(event.unchecked_ref()), "")
    });
}
