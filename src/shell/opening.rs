//! Decides which study a tool opens with.

use crate::app::App;
use crate::platform::route::Route;
use crate::platform::storage::Entry;
use crate::workspace::Origin;
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::diagnostic::{Code, Error, Result};
use sigmafix_engine::study::{self, link};
use sigmafix_engine::tools::Tool;

/// The id of the example that is a blank form.
pub const BLANK: &str = "blank";

pub struct Opening {
    pub study: Value,
    pub origin: Origin,
}

/// One that was handed over; or the one that the route names; or the last one worked on; or else
/// the tool's first example.
pub fn study_for(app: App, tool: Tool, route: &Route) -> Result<Opening> {
    if let Some(study) = app.handed_over.write_value().take() {
        let origin = if route.is_embedded() {
            Origin::Link
        } else {
            Origin::File
        };
        return Ok(Opening { study, origin });
    }

    if let Some(packed) = route.get("study") {
        return linked(tool, &packed);
    }
    if let Some(id) = route.get("saved") {
        return stored(tool, Entry::load(&id).ok_or_else(not_in_this_browser)?);
    }
    if let Some(id) = route.get("example") {
        return built_in(example(tool, &id)?);
    }

    match Entry::last_of(tool) {
        Some(entry) if !route.is_embedded() => stored(tool, entry),
        _ => built_in(crate::tools::page(tool).examples[0].study),
    }
}

fn linked(tool: Tool, packed: &str) -> Result<Opening> {
    let study = study::parse(&link::unpack(packed)?)?;
    if Tool::of(&study)? != tool {
        let message = "This link's study belongs to another tool.";
        return Err(Error::new(Code::NotAStudy, message));
    }

    Ok(Opening {
        study,
        origin: Origin::Link,
    })
}

fn stored(tool: Tool, entry: Entry) -> Result<Opening> {
    match entry.read() {
        Some(saved) if saved.tool == tool => Ok(Opening {
            study: saved.study,
            origin: Origin::Stored(entry),
        }),
        _ => Err(Error::new(
            Code::Damaged,
            "The stored study is damaged and cannot be opened. It is kept under My studies, where \
             you can save it as a file.",
        )),
    }
}

fn not_in_this_browser() -> Error {
    Error::new(
        Code::Unavailable,
        "This address names a study that is not in this browser. To pass a study on, use Copy \
         link, not the address bar.",
    )
}

fn built_in(text: &str) -> Result<Opening> {
    Ok(Opening {
        study: study::parse(text)?,
        origin: Origin::BuiltIn,
    })
}

fn example(tool: Tool, id: &str) -> Result<&'static str> {
    let page = crate::tools::page(tool);
    if id == BLANK {
        return Ok(page.blank);
    }

    match page.examples.iter().find(|example| example.id == id) {
        Some(example) => Ok(example.study),
        None => {
            let message = format!("There is no example called “{id}”.");
            Err(Error::new(Code::Unavailable, message))
        }
    }
}
