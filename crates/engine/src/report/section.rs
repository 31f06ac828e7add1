//! A report, and its sections.

use super::block::{Block, Fact};
use super::table::Table;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub title: String,
    pub sections: Vec<Section>,
    /// How each input was understood, by its name. The form shows each beside its input.
    pub understood: Vec<Fact>,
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

impl Report {
    pub fn section(&self, id: &str) -> Option<&Section> {
        self.sections.iter().find(|section| section.id == id)
    }

    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        self.sections.iter().flat_map(|section| &section.blocks)
    }

    pub fn tables(&self) -> impl Iterator<Item = &Table> {
        self.blocks().filter_map(Block::as_table)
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
        let blocks = paragraphs.iter().copied().map(paragraph).collect();
        Self::new("method", "Method", blocks).folded()
    }
}

fn paragraph(text: &str) -> Block {
    match text.strip_prefix('$') {
        Some(equation) => Block::equation(equation),
        None => Block::Text(text.into()),
    }
}
