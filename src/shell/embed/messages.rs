//! The messages between an embedded study and its host page. Hosts rely on their names.

use serde::Serialize;
use serde_json::Value;
use sigmafix_engine::diagnostic::Code;
use sigmafix_engine::study::edit::as_text;

/// Each `id` is that of the host's last message.
#[derive(Serialize)]
#[serde(tag = "type")]
pub enum ToHost<'a> {
    #[serde(rename = "sigmafix:ready")]
    Ready { version: &'a str },
    /// In CSS pixels.
    #[serde(rename = "sigmafix:height")]
    Height { height: i32 },
    #[serde(rename = "sigmafix:result")]
    Result {
        study: &'a Value,
        result: &'a Value,
        id: &'a Value,
    },
    #[serde(rename = "sigmafix:error")]
    Error {
        code: Code,
        message: &'a str,
        path: &'a str,
        id: &'a Value,
    },
}

pub struct FromHost {
    pub wish: Wish,
    /// Anything that the host likes; null if it gave none.
    pub id: Value,
}

pub enum Wish {
    /// To show this study, which is JSON, and send its result.
    Set { study: String },
    /// To send the result of the present study.
    Get,
}

impl FromHost {
    /// `None` for a message that is not for Sigmafix. It is read by hand, since a derived reader
    /// would add to the download.
    pub fn from_json(json: &str) -> Option<Self> {
        let message: Value = serde_json::from_str(json).ok()?;
        let wish = match message["type"].as_str()? {
            "sigmafix:set" => Wish::Set {
                study: as_text(&message["study"]),
            },
            "sigmafix:get" => Wish::Get,
            _ => return None,
        };

        Some(Self {
            wish,
            id: message["id"].clone(),
        })
    }
}
