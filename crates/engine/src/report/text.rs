//! A report as plain text, for a terminal.

use super::block::{Block, Fact, Tone};
use super::cell::Cell;
use super::section::Report;
use super::table::Table;

/// No column is padded to more characters than this, however long one of its cells.
const WIDEST_COLUMN: usize = 200;

impl Report {
    pub fn to_text(&self) -> String {
        let mut lines = vec![self.title.clone()];
        for section in &self.sections {
            let body: Vec<String> = section.blocks.iter().flat_map(block_lines).collect();
            if body.is_empty() {
                continue;
            }

            let underline = "─".repeat(section.title.chars().count());
            lines.extend([String::new(), section.title.clone(), underline]);
            lines.extend(body);
        }

        // A name in a study must not be able to steer the terminal.
        lines
            .iter()
            .map(|line| line.replace(char::is_control, " ") + "\n")
            .collect()
    }
}

fn block_lines(block: &Block) -> Vec<String> {
    match block {
        Block::Answer(answer, detail) => vec![format!("{answer} {detail}").trim_end().into()],
        Block::Note(Tone::Warning, text) => vec![format!("Warning: {text}")],
        Block::Note(_, text) | Block::Text(text) => vec![text.clone()],
        Block::Math(text, _) => vec![format!("    {text}")],
        Block::Facts(facts) => facts
            .iter()
            .map(|Fact { name, value }| format!("{name}: {value}"))
            .collect(),
        Block::Table(table) => table_lines(table),
        Block::Figure(_) | Block::Controls(_) | Block::Signatures(_) => Vec::new(),
    }
}

/// The title and the aligned rows, between blank lines.
fn table_lines(table: &Table) -> Vec<String> {
    let mut rows = vec![table.headings.clone()];
    for cells in &table.rows {
        rows.push(cells.iter().map(Cell::words).collect());
    }

    let columns: Vec<Column> = (0..table.headings.len())
        .map(|index| Column {
            width: column_width(&rows, index),
            is_numeric: table.is_numeric(index),
        })
        .collect();

    let mut lines = vec![String::new(), table.title.clone()];
    for row in &rows {
        lines.push(row_line(row, &columns));
    }
    lines.push(String::new());
    lines
}

struct Column {
    /// In characters.
    width: usize,
    is_numeric: bool,
}

impl Column {
    /// Numbers stand to the right, and words to the left.
    fn pad(&self, text: &str) -> String {
        let width = self.width;
        if self.is_numeric {
            format!("{text:>width$}")
        } else {
            format!("{text:<width$}")
        }
    }
}

fn column_width(rows: &[Vec<String>], column: usize) -> usize {
    let texts = rows.iter().filter_map(|row| row.get(column));
    let longest = texts.map(|text| text.chars().count()).max();
    longest.unwrap_or(0).min(WIDEST_COLUMN)
}

fn row_line(row: &[String], columns: &[Column]) -> String {
    let padded: Vec<String> = row
        .iter()
        .zip(columns)
        .map(|(text, column)| column.pad(text))
        .collect();
    padded.join("  ").trim_end().into()
}
