//! Errors and warnings as data: a code for programs, a place in the study, and whole sentences for
//! people.

mod code;

pub use code::Code;

use serde::{Deserialize, Serialize};
use std::fmt;

/// A diagnostic that leaves no result.
pub type Error = Diagnostic;
/// A diagnostic that stands beside a result.
pub type Warning = Diagnostic;

pub type Result<T> = std::result::Result<T, Error>;

/// Something that the user must know about their input.
///
/// ```
/// use sigmafix_engine::diagnostic::{Code, Error};
///
/// let error = Error::at(Code::Empty, "/stations/1/east", "This is empty. Fill it in.");
/// assert_eq!(error.to_string(), "stations, row 2, east: This is empty. Fill it in.");
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Diagnostic {
    pub code: Code,
    /// A JSON pointer into the study; empty when it concerns the whole.
    pub path: String,
    pub message: String,
    /// The offending characters within the field's text.
    pub span: Option<Span>,
}

/// The characters of a text from `start` up to, and not including, `end`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Diagnostic {
    /// One with no place yet, or about the whole study.
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self::at(code, "", message)
    }

    pub fn at(code: Code, path: impl Into<String>, message: impl Into<String>) -> Self {
        Self {
            code,
            path: path.into(),
            message: message.into(),
            span: None,
        }
    }

    /// Gives it a place if it has none yet.
    pub fn within(mut self, path: &str) -> Self {
        if self.path.is_empty() {
            self.path = path.into();
        }
        self
    }

    /// Starts the message with a place that no pointer can name, such as a file or an item of a
    /// typed list.
    pub fn prefixed(self, place: &str) -> Self {
        Self {
            message: format!("{place}: {}", self.message),
            ..self
        }
    }

    /// The path as a person would say it: "stations, row 2, east".
    pub fn place(&self) -> String {
        let mut steps: Vec<String> = Vec::new();
        let mut parent = "";
        for step in self.path.split('/').skip(1) {
            let is_coordinate = matches!(parent, "position" | "from" | "to");
            let is_in_a_row = parent.parse::<usize>().is_ok();
            steps.push(match step.parse::<usize>() {
                Ok(axis @ 0..3) if is_coordinate => ["x", "y", "z"][axis].into(),
                Ok(index) if is_in_a_row => format!("column {}", index + 1),
                Ok(index) => format!("row {}", index + 1),
                Err(_) => step.into(),
            });
            parent = step;
        }
        steps.join(", ")
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.path.is_empty() {
            formatter.write_str(&self.place())?;
            if let Some(span) = self.span {
                write!(formatter, ", character {}", span.start + 1)?;
            }
            formatter.write_str(": ")?;
        }
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Diagnostic {}

/// Returns early with an error that has this code, and no place yet.
macro_rules! refuse {
    ($code:expr, $($message:tt)*) => {
        return Err($crate::diagnostic::Error::new($code, format!($($message)*)))
    };
}
pub(crate) use refuse;

/// "A, B and C", cut short when there are many.
pub fn name_list<T: AsRef<str>>(names: &[T]) -> String {
    const MOST_SHOWN: usize = 8;
    let shown: Vec<&str> = names.iter().take(MOST_SHOWN).map(AsRef::as_ref).collect();
    join_names(&shown, names.len() - shown.len())
}

fn join_names(shown: &[&str], hidden: usize) -> String {
    match shown {
        _ if hidden > 0 => format!("{} and {hidden} more", shown.join(", ")),
        [] | [_] => shown.concat(),
        [others @ .., last] => format!("{} and {last}", others.join(", ")),
    }
}
