//! A paste of plain cells fills a table from the cell that it lands in, as in a spreadsheet.

use super::cells::{Cell, pasted_text};
use super::grid::Grid;
use crate::form::values::items;
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::study::columns::{Column, Kind};
use sigmafix_engine::study::{MOST_ROWS, edit, is_blank};
use web_sys::ClipboardEvent;

/// A number has a digit within this many characters, as `-.5` does.
const LEADING_CHARACTERS: usize = 3;

impl Grid {
    /// Leaves one cell to its box. Where the table has an import preview, it leaves a whole table,
    /// or one with a header, to that.
    pub fn fill_from_cell(&self, event: &ClipboardEvent) {
        let Some(start) = Cell::of(event, &self.table.pointer) else {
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
        let rows = if self.spec.is_grid() {
            let starts_table = first_column == 0 && text.trim().contains(['\t', ',', ';', ' ']);
            let rows = split_into_cells(&text);
            if starts_table || !rows.iter().all(|cells| row_fits(cells, columns)) {
                return;
            }
            rows
        } else {
            self.numbers_in(&text, columns, start.row)
        };
        let cell_count: usize = rows.iter().map(Vec::len).sum();
        if !(2..=MOST_ROWS).contains(&cell_count) {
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

    /// For a table of numbers with no import preview. It says what it leaves out, and what stays.
    fn numbers_in<'a>(
        &self,
        text: &'a str,
        columns: &[Column],
        first_row: usize,
    ) -> Vec<Vec<&'a str>> {
        let lines = text.lines().filter(|line| !line.trim().is_empty());
        let mut rows: Vec<Vec<&str>> = lines.map(split_numbers).collect();

        let mut notes = Vec::new();
        if rows.len() > 1 && !rows[0].iter().any(|cell| starts_like_number(cell)) {
            let header = rows.remove(0).join(", ");
            notes.push(format!(
                "“{header}” was taken as a header. Give any units below the table."
            ));
        }
        if rows.iter().any(|cells| cells.len() > columns.len()) {
            notes.push(format!(
                "Only the first {} columns were taken.",
                columns.len()
            ));
        }

        let end = first_row + rows.len();
        if rows.len() > 1 && self.table.peek(filled_length) > end {
            notes.push(format!(
                "The rows after row {end} are as they were, and still count. Remove any that you \
                 do not want."
            ));
        }

        if !notes.is_empty() {
            self.table.workspace.app.tell(notes.join(" "));
        }
        rows
    }
}

/// The number of rows, up to the last that has something in it.
fn filled_length(table: &Value) -> usize {
    let last = items(table).iter().rposition(|row| !is_blank(row));
    last.map_or(0, |index| index + 1)
}

/// A comma parts cells only where it cannot be a decimal mark, and a space only between numbers.
fn split_numbers(line: &str) -> Vec<&str> {
    let cells: Vec<&str> = if line.contains(['\t', ';']) {
        line.split(['\t', ';']).collect()
    } else if line.contains(", ") {
        line.split(", ").collect()
    } else if line.contains(',') && line.contains('.') {
        line.split(',').collect()
    } else if line.split_whitespace().all(starts_like_number) {
        line.split_whitespace().collect()
    } else {
        vec![line]
    };
    cells.into_iter().map(str::trim).collect()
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

#[cfg(test)]
mod tests {
    use super::split_numbers;

    #[test]
    fn a_line_of_numbers_is_split_as_it_is_meant() {
        assert_eq!(split_numbers("1,5\t2,25 mm"), ["1,5", "2,25 mm"]);
        assert_eq!(split_numbers("1,5;2,25"), ["1,5", "2,25"]);
        assert_eq!(split_numbers("1, 2"), ["1", "2"]);
        assert_eq!(split_numbers("1.5,2"), ["1.5", "2"]);
        assert_eq!(split_numbers("1,5  -2,25"), ["1,5", "-2,25"]);
        assert_eq!(split_numbers("1,5"), ["1,5"]);
        assert_eq!(split_numbers("1.5 mm"), ["1.5 mm"]);
    }
}
