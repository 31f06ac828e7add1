//! Reports as data. The page, the printed documents and the command line all render these same blocks.

pub mod adjusted;
mod cell;
pub mod export;
pub mod inputs;
pub mod result;
pub mod scalar;
pub mod text;

pub use cell::{Cell, Digits, Number};

use crate::plot::{Bounds, Figure};
use crate::study::edit::Edit;
use serde::{Deserialize, Serialize};

/// Rows of a table on one page of the screen.
pub const PAGE_ROWS: usize = 25;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub title: String,
    pub sections: Vec<Section>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Section {
    /// Embeds choose their panels by it, so it never changes.
    pub id: String,
    pub title: String,
    /// Shown closed until asked for.
    pub folded: bool,
    pub blocks: Vec<Block>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Tone {
    Good,
    Neutral,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Block {
    /// A result as a person would write it, and the small print beside it.
    Answer(String, String),
    Note(Tone, String),
    Text(String),
    /// The formula as typed, and as MathML in which all user text is escaped.
    Math(String, String),
    Facts(Vec<(String, String)>),
    Table(Table),
    Figure(Box<Figure>),
    Controls(Vec<Control>),
    /// Lines to sign on, by their labels.
    Signatures(Vec<String>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Control {
    /// Options are (value, label).
    Choice {
        key: String,
        label: String,
        options: Vec<(String, String)>,
        value: String,
    },
    Slider {
        key: String,
        label: String,
        low: f64,
        high: f64,
        value: f64,
    },
    /// Free text, for a choice among too many to list.
    Entry {
        key: String,
        label: String,
        value: String,
    },
    Edit {
        label: String,
        edit: Edit,
    },
    Download {
        label: String,
        id: String,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub id: String,
    pub title: String,
    pub headings: Vec<String>,
    /// One page of them, unless the view asks for all.
    pub rows: Vec<Vec<Cell>>,
    pub first_row: usize,
    pub total_rows: usize,
}

/// What the user chose to look at. It is no part of the study, and changes no result.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct View {
    pub choices: Vec<(String, String)>,
    /// Give every row of every table.
    pub whole: bool,
}

impl View {
    pub fn whole() -> Self {
        Self {
            choices: Vec::new(),
            whole: true,
        }
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.choices
            .iter()
            .find(|choice| choice.0 == key)
            .map(|choice| choice.1.as_str())
    }

    pub fn set(&mut self, key: &str, value: Option<String>) {
        self.choices.retain(|choice| choice.0 != key);
        self.choices.extend(value.map(|value| (key.into(), value)));
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        self.get(key)?
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite())
    }

    /// What the page shows of the figure with this id.
    pub fn bounds(&self, id: &str) -> Option<Bounds> {
        let sides: Option<Vec<f64>> = self
            .get(id)?
            .split(',')
            .map(|side| side.parse().ok())
            .collect();
        sides?.try_into().ok()
    }

    /// The index of the chosen name, and the control that chooses it unless there is only one.
    pub fn choose<T: AsRef<str>>(
        &self,
        key: &str,
        label: &str,
        names: &[T],
        default: usize,
    ) -> (usize, Option<Control>) {
        let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
        let chosen = names
            .iter()
            .position(|&name| Some(name) == self.get(key))
            .unwrap_or(default);
        let (key, label, value) = (
            key.into(),
            label.into(),
            names.get(chosen).copied().unwrap_or("").into(),
        );
        let control = match names.len() {
            0 | 1 => None,
            2..=200 => Some(Control::Choice {
                key,
                label,
                options: names
                    .iter()
                    .map(|&name| (name.into(), name.into()))
                    .collect(),
                value,
            }),
            _ => Some(Control::Entry { key, label, value }),
        };
        (chosen, control)
    }

    /// A table of `count` rows, of which only those in view are made.
    pub fn table(
        &self,
        id: &str,
        title: &str,
        headings: &[&str],
        count: usize,
        row: &dyn Fn(usize) -> Vec<Cell>,
    ) -> Block {
        let last_page = count.saturating_sub(1) / PAGE_ROWS;
        let page = (self.number(&format!("{id}.page")).unwrap_or(0.0) as usize).min(last_page);
        let rows = if self.whole {
            0..count
        } else {
            page * PAGE_ROWS..count.min((page + 1) * PAGE_ROWS)
        };
        Block::Table(Table {
            id: id.into(),
            title: title.into(),
            headings: headings.iter().map(|&heading| heading.into()).collect(),
            first_row: rows.start,
            rows: rows.map(row).collect(),
            total_rows: count,
        })
    }
}

impl Section {
    pub fn new(id: &str, title: impl Into<String>, blocks: Vec<Block>) -> Self {
        Self {
            id: id.into(),
            title: title.into(),
            folded: false,
            blocks,
        }
    }

    pub fn folded(self) -> Self {
        Self {
            folded: true,
            ..self
        }
    }

    /// A tool's method, from paragraphs; one that starts with `$` is an equation.
    pub fn method(paragraphs: &[&str]) -> Self {
        let block = |text: &&str| {
            text.strip_prefix('$')
                .map_or_else(|| Block::Text((*text).into()), Block::equation)
        };
        Self::new("method", "Method", paragraphs.iter().map(block).collect()).folded()
    }
}

impl Block {
    pub fn equation(text: &str) -> Self {
        match crate::expression::typeset_equation(text) {
            Some(mathml) => Self::Math(text.into(), mathml),
            None => Self::Text(text.into()),
        }
    }

    pub fn facts(facts: Vec<(&str, String)>) -> Self {
        Self::Facts(
            facts
                .into_iter()
                .map(|(name, value)| (name.into(), value))
                .collect(),
        )
    }

    pub fn controls(controls: impl IntoIterator<Item = Option<Control>>) -> Self {
        Self::Controls(controls.into_iter().flatten().collect())
    }

    pub fn verdict(good: bool, text: String) -> Self {
        Self::Note(if good { Tone::Good } else { Tone::Warning }, text)
    }
}

impl From<Figure> for Block {
    fn from(figure: Figure) -> Self {
        Self::Figure(Box::new(figure))
    }
}

impl Table {
    /// For reading. An export keeps every column, so that programs can rely on them.
    pub fn without_empty_columns(mut self) -> Self {
        let is_empty =
            |cell: &Cell| !matches!(cell, Cell::Button { .. }) && cell.words().is_empty();
        for column in (0..self.headings.len())
            .rev()
            .filter(|_| self.total_rows > 0)
        {
            if self.rows.len() == self.total_rows
                && self
                    .rows
                    .iter()
                    .all(|row| row.get(column).is_some_and(is_empty))
            {
                self.headings.remove(column);
                self.rows
                    .iter_mut()
                    .for_each(|row| drop(row.remove(column)));
            }
        }
        self
    }

    pub fn is_numeric(&self, column: usize) -> bool {
        self.rows
            .iter()
            .any(|row| row.get(column).is_some_and(Cell::is_numeric))
    }
}

impl Report {
    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        self.sections.iter().flat_map(|section| &section.blocks)
    }

    pub fn tables(&self) -> impl Iterator<Item = &Table> {
        self.blocks().filter_map(|block| {
            if let Block::Table(table) = block {
                Some(table)
            } else {
                None
            }
        })
    }
}
