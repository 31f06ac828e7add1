//! Formats that are not read. They are refused by name, since as tables they would give nonsense.

use crate::diagnostic::{Code, Result, refuse};

pub fn refuse_known(text: &str) -> Result<()> {
    let lines: Vec<&str> = text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .take(12)
        .collect();
    let opens = |start: &str| {
        lines
            .first()
            .is_some_and(|line| line.trim_start_matches('\u{2}').starts_with(start))
    };
    let has = |start: &str| lines.iter().any(|line| line.starts_with(start));
    let format = match () {
        () if has("00NMSDR") || has("00EDSDR") => "Sokkia SDR",
        () if opens("CO,") && lines.len() > 1 && lines[1].starts_with("CO,") => {
            "Nikon or Ruide RAW"
        }
        () if lines
            .iter()
            .filter(|line| line.contains(" , MD , "))
            .count()
            > 1 =>
        {
            "Nikon DTM"
        }
        () if has("JOB  ") && (has("INST  ") || has("UNITS  ")) => "Topcon GTS-7",
        () if opens("_'") => "Topcon GTS-210",
        () if has("JB,NM") => "RW5",
        () if opens("<?xml") => "XML of another program than GNU Gama",
        () => return Ok(()),
    };
    refuse!(
        Code::UnsupportedFormat,
        "This is {format}, which Sigmafix does not read. Export it as CSV, Leica GSI or GNU Gama XML."
    )
}
