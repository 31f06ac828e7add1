//! Reads the text of a study file.

use super::limits::check_size;
use super::settings::COMMON;
use crate::diagnostic::{Code, Error, Result};
use serde_json::Value;

/// The format version that this release reads and writes.
pub const FORMAT: u64 = 1;

/// Reads the JSON and checks its format version. Whether it can be solved is another matter.
///
/// ```
/// use sigmafix_engine::{diagnostic::Code, study};
///
/// assert!(study::parse(r#"{"format": 1, "tool": "camera", "pixel": "half typ"}"#).is_ok());
/// assert_eq!(study::parse(r#"{"format": 99}"#).unwrap_err().code, Code::NewerFormat);
/// ```
pub fn parse(text: &str) -> Result<Value> {
    check_size(text.len())?;
    let study: Value =
        serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(|error| {
            Error::new(
                Code::NotAStudy,
                format!("This is not a study file: its JSON is broken ({error})."),
            )
        })?;

    let path = COMMON.format.pointer("");
    match COMMON.format.of(&study).as_u64() {
        Some(FORMAT) => Ok(study),
        Some(newer) if newer > FORMAT => {
            let message = format!(
                "This study has format {newer}, from a newer Sigmafix. This one reads format \
                 {FORMAT}; update it."
            );
            Err(Error::at(Code::NewerFormat, path, message))
        }
        _ => {
            let message = format!("A study file states \"format\": {FORMAT}.");
            Err(Error::at(Code::NotAStudy, path, message))
        }
    }
}

/// The same for a file, which an editor may have saved as UTF-16.
pub fn from_bytes(bytes: &[u8]) -> Result<Value> {
    let text = match bytes {
        [0xff, 0xfe, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        _ => String::from_utf8(bytes.to_vec()).ok(),
    };
    match text {
        Some(text) => parse(&text),
        None => Err(Error::new(
            Code::NotAStudy,
            "This is not a study file: it is not Unicode text. Save it as UTF-8.",
        )),
    }
}

fn from_utf16(bytes: &[u8], code_unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, _) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(code_unit).collect();
    String::from_utf16(&units).ok()
}
