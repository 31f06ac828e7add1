//! Study files: one JSON document with everything that a user entered for one tool.

pub mod components;
pub mod edit;
pub mod link;
mod node;
pub mod tables;
pub mod weather;

pub use node::{Names, Node};

use crate::error::{Error, Result, refuse};
use crate::quantity::{Measure, Unit};
use crate::uncertainty::monte_carlo::{MOST_TRIALS, Plan};
use serde_json::Value;

pub const FORMAT: u64 = 1;
pub const MOST_BYTES: usize = 50_000_000;
pub const MOST_ROWS: usize = 1_000_000;
const ADAPTIVE_LIMIT: u64 = 100_000_000;

/// Reads the JSON and checks its format version. Whether it can be solved is another matter.
pub fn parse(text: &str) -> Result<Value> {
    check_size(text.len())?;
    let study: Value =
        serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(|error| {
            Error::new(format!(
                "This is not a study file: its JSON is broken ({error})."
            ))
        })?;
    match study.get("format").and_then(Value::as_u64) {
        Some(FORMAT) => Ok(study),
        Some(newer) if newer > FORMAT => Err(Error::at(
            "/format",
            format!(
                "This study has format {newer}, from a newer Sigmafix. This one reads format {FORMAT}; update it."
            ),
        )),
        _ => Err(Error::at(
            "/format",
            format!("A study file states \"format\": {FORMAT}."),
        )),
    }
}

/// The same for a file, which an editor may have saved as UTF-16.
pub fn from_bytes(bytes: &[u8]) -> Result<Value> {
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16(
            &rest
                .as_chunks()
                .0
                .iter()
                .map(|&pair| unit(pair))
                .collect::<Vec<_>>(),
        )
        .ok()
    };
    let text = match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ => String::from_utf8(bytes.to_vec()).ok(),
    };
    parse(&text.ok_or_else(|| {
        Error::new("This is not a study file: it is not Unicode text. Save it as UTF-8.")
    })?)
}

pub fn check_size(bytes: usize) -> Result<()> {
    if bytes > MOST_BYTES {
        refuse!("This is larger than the limit of 50 MB. Split it into parts.");
    }
    Ok(())
}

/// What every study has.
#[derive(Clone, Debug)]
pub struct Settings {
    pub title: String,
    pub coverage: f64,
    pub plan: Option<Plan>,
}

impl Settings {
    pub const FIELDS: &str = "format tool title notes coverage monte_carlo";

    pub fn read(study: &Node) -> Result<Self> {
        let field = study.get("coverage");
        let coverage = field.optional(Node::number)?.unwrap_or(0.95);
        if !(0.5..=0.9999 + 1e-12).contains(&coverage) {
            return Err(field.error("Give a probability from 0.5 to 0.9999, such as 0.95 or 95 %."));
        }
        let field = study.get("monte_carlo");
        let plan = if field.raw().is_null() {
            None
        } else {
            Some(read_plan(&field, coverage)?)
        };
        Ok(Self {
            title: study.get("title").optional(Node::text)?.unwrap_or_default(),
            coverage,
            plan,
        })
    }
}

fn read_plan(node: &Node, coverage: f64) -> Result<Plan> {
    node.only("trials digits seed max_trials truncate")?;
    let trials = node
        .get("trials")
        .optional(|trials| trials.whole(100, MOST_TRIALS))?;
    let digits = node.get("digits").optional(|digits| digits.whole(1, 4))?;
    let limit = node
        .get("max_trials")
        .optional(|trials| trials.whole(10_000, MOST_TRIALS))?;
    if trials.is_none() && digits.is_none() {
        return Err(node.error(
            "Give the number of trials, or the digits to which an adaptive run must be stable.",
        ));
    }
    if trials.is_some() && limit.is_some() {
        return Err(node
            .get("max_trials")
            .error("This limits an adaptive run. Remove it, or remove the trials."));
    }
    Ok(Plan {
        trials: trials.or(limit).unwrap_or(ADAPTIVE_LIMIT),
        seed: node
            .get("seed")
            .optional(|seed| seed.whole(0, 1 << 53))?
            .unwrap_or(1),
        coverage,
        digits: digits.unwrap_or(2) as usize,
        // JCGM 101 8.2 asks for a fifth of the tolerance when the run is to judge a budget.
        adaptive: trials.is_none().then_some(0.2),
        truncation: node
            .get("truncate")
            .optional(|limit| limit.between(&Measure::number(), 1.0, 10.0))?,
    })
}

/// How angles are read in a study that may declare an `angle_unit` for bare numbers.
pub fn angle_measure(study: &Node) -> Result<Measure> {
    let field = study.get("angle_unit");
    match field.optional(Node::unit)? {
        Some(Unit {
            is_angle: false,
            symbol,
            ..
        }) => Err(field.error(format!("“{symbol}” is not a unit of angle."))),
        declared => Ok(Measure::angle(declared)),
    }
}
