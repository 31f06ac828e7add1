//! A paste of plain cells fills a table from the cell that it lands in, as in a spreadsheet.

use super::Form;
use super::table::cell_of;
use sigmafix_engine::study::tables::{Column, Kind};
use sigmafix_engine::study::{MOST_ROWS, edit};
use web_sys::ClipboardEvent;

impl Form {
    /// Leaves a whole table, or one with a header, to the import preview. `shown` are the columns in view.
    pub(super) fn fill_from_cell(&self, event: &ClipboardEvent, shown: &[Column]) {
        let text = event
            .clipboard_data()
            .and_then(|data| data.get_data("text/plain").ok())
            .unwrap_or_default();
        let Some((first_row, field)) = cell_of(event) else {
            return;
        };
        let columns = &shown[shown
            .iter()
            .position(|column| column.field == field)
            .unwrap_or(0)..];
        let rows: Vec<Vec<&str>> = text
            .trim_end()
            .lines()
            .map(|line| line.split('\t').map(str::trim).collect())
            .collect();
        let starts_table =
            columns.len() == shown.len() && text.trim().contains(['\t', ',', ';', ' ']);
        let fits = |(cell, column): (&&str, &Column)| match column.kind {
            Kind::Name => !cell.contains([',', ';']),
            Kind::Choice(choices) => choices.contains(cell),
            Kind::Flag => false,
            _ => cell.is_empty() || cell.chars().take(3).any(|c| c.is_ascii_digit()),
        };
        let is_plain = rows
            .iter()
            .all(|row| row.len() <= columns.len() && row.iter().zip(columns).all(fits));
        if starts_table || !is_plain || !(2..=MOST_ROWS).contains(&rows.iter().map(Vec::len).sum())
        {
            return;
        }
        event.prevent_default();
        event.stop_propagation();
        self.update(&|table| {
            for (row, cells) in (first_row..).zip(&rows) {
                for (&cell, column) in cells.iter().zip(columns) {
                    edit::set(table, &format!("/{row}/{}", column.field), cell.into());
                }
            }
        });
    }
}
