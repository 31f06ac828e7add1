//! The parts that a section of a report is made of.

use super::control::Control;
use super::table::Table;
use crate::expression::typeset_equation;
use crate::plot::Figure;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Block {
    /// A result as a person would write it, and the small print beside it.
    Answer(String, String),
    Note(Tone, String),
    Text(String),
    /// The formula as typed, and as MathML in which all user text is escaped.
    Math(String, String),
    Facts(Vec<Fact>),
    Table(Table),
    Figure(Box<Figure>),
    Controls(Vec<Control>),
    /// Lines to sign on, by their labels.
    Signatures(Vec<String>),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Tone {
    Good,
    Neutral,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fact {
    pub name: String,
    pub value: String,
}

impl Block {
    /// Typeset if it can be, and otherwise as typed.
    pub fn equation(text: &str) -> Self {
        match typeset_equation(text) {
            Some(mathml) => Self::Math(text.into(), mathml),
            None => Self::Text(text.into()),
        }
    }

    /// From the name and the value of each.
    pub fn facts(facts: Vec<(&str, String)>) -> Self {
        let facts = facts.into_iter().map(|(name, value)| Fact {
            name: name.into(),
            value,
        });
        Self::Facts(facts.collect())
    }

    /// Those of the controls that there are.
    pub fn controls(controls: impl IntoIterator<Item = Option<Control>>) -> Self {
        Self::Controls(controls.into_iter().flatten().collect())
    }

    /// A note on a test that was passed or failed.
    pub fn verdict(good: bool, text: String) -> Self {
        let tone = if good { Tone::Good } else { Tone::Warning };
        Self::Note(tone, text)
    }

    pub fn as_table(&self) -> Option<&Table> {
        match self {
            Self::Table(table) => Some(table),
            _ => None,
        }
    }

    pub fn as_figure(&self) -> Option<&Figure> {
        match self {
            Self::Figure(figure) => Some(figure),
            _ => None,
        }
    }
}

impl From<Figure> for Block {
    fn from(figure: Figure) -> Self {
        Self::Figure(Box::new(figure))
    }
}
