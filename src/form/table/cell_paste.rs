//! A paste of plain cells fills a table from the cell that it lands in, as in a spreadsheet.

use super::cells::{Cell, pasted_text};
use super::grid::Grid;
use leptos::prelude::*;
use sigmafix_engine::study::columns::{Column, Kind};
use sigmafix_engine::study::{MOST_ROWS, edit};
use web_sys::ClipboardEvent;

/// A number has a digit within this many characters, as `-.5` does.
const LEADING_CHARACTERS: usize = 3;

impl Grid {
    /// Leaves a whole table, or one with a header, to the import preview, and one cell to its box.
    pub fn fill_from_cell(&self, event: &ClipboardEvent) {
        let Some(start) = Cell::of(event) else {
            return;
        };
        let shown = self.shown_columns.get_untracked();
        let shown: Vec<Column> = shown.iter().map(|&index| self.columns[index]).collect();
        let first_column = shown
            .iter()
            .position(|column| column.field == start.field)
            .unwrap_or(0);
        let columns = &shown[first_column..];

        let text = pasted_text(event);
        let rows = split_into_cells(&text);
        let cell_count: usize = rows.iter().map(Vec::len).sum();
        let starts_table = first_column == 0 && text.trim().contains(['\t', ',', ';', ' ']);
        let is_plain = rows.iter().all(|cells| row_fits(cells, columns));
        if starts_table || !is_plain || !(2..=MOST_ROWS).contains(&cell_count) {
            return;
        }

        event.prevent_default();
        event.stop_propagation();
        self.table.update(&|table| {
            for (row, cells) in (start.row..).zip(&rows) {
                for (&cell, column) in cells.iter().zip(columns) {
                    edit::set(table, &format!("/{row}/{}", column.field), cell.into());
                }
            }
        });
    }
}

fn split_into_cells(text: &str) -> Vec<Vec<&str>> {
    text.trim_end()
        .lines()
        .map(|line| line.split('\t').map(str::trim).collect())
        .collect()
}

fn row_fits(cells: &[&str], columns: &[Column]) -> bool {
    let mut placed = cells.iter().zip(columns);
    cells.len() <= columns.len() && placed.all(|(cell, column)| cell_fits(cell, column.kind))
}

fn cell_fits(cell: &str, kind: Kind) -> bool {
    match kind {
        Kind::Name => !cell.contains([',', ';']),
        Kind::Choice(choices) => choices.iter().any(|choice| choice.name == cell),
        Kind::Flag => false,
        _ => cell.is_empty() || starts_like_number(cell),
    }
}

fn starts_like_number(cell: &str) -> bool {
    cell.chars()
        .take(LEADING_CHARACTERS)
        .any(|character| character.is_ascii_digit())
}
