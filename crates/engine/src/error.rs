//! The one error type: a cause, and the place in the study where it lies.

use serde::{Deserialize, Serialize};
use std::fmt;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Error {
    /// A JSON pointer into the study; empty when the fault is with the whole.
    pub path: String,
    pub message: String,
    /// The offending characters within the field's text.
    pub span: Option<(usize, usize)>,
}

impl Error {
    pub fn new(message: impl Into<String>) -> Self {
        Self::at("", message)
    }

    pub fn at(path: impl Into<String>, message: impl Into<String>) -> Self {
        Self {
            path: path.into(),
            message: message.into(),
            span: None,
        }
    }

    /// Gives the error a place if it has none yet.
    pub fn within(mut self, path: &str) -> Self {
        if self.path.is_empty() {
            self.path = path.into();
        }
        self
    }

    /// The path as a person would say it: "stations, row 2, east".
    pub fn place(&self) -> String {
        let mut steps: Vec<String> = Vec::new();
        for step in self.path.split('/').skip(1) {
            steps.push(match step.parse::<usize>() {
                Ok(axis @ 0..3) if steps.last().is_some_and(|field| field == "position") => {
                    ["x", "y", "z"][axis].into()
                }
                Ok(index) => format!("row {}", index + 1),
                Err(_) => step.into(),
            });
        }
        steps.join(", ")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.path.as_str(), self.span) {
            ("", _) => f.write_str(&self.message),
            (_, None) => write!(f, "{}: {}", self.place(), self.message),
            (_, Some((start, _))) => write!(
                f,
                "{}, character {}: {}",
                self.place(),
                start + 1,
                self.message
            ),
        }
    }
}

impl std::error::Error for Error {}

/// Returns early with an error that has no place yet.
macro_rules! refuse {
    ($($message:tt)*) => { return Err($crate::error::Error::new(format!($($message)*))) };
}
pub(crate) use refuse;

/// "A, B and C", cut short when there are many.
pub fn name_list<T: AsRef<str>>(names: &[T]) -> String {
    const MOST: usize = 8;
    let shown: Vec<&str> = names.iter().take(MOST).map(AsRef::as_ref).collect();
    match shown.split_last() {
        _ if names.len() > MOST => format!("{} and {} more", shown.join(", "), names.len() - MOST),
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => shown.concat(),
    }
}
