//! Moves about a table by keyboard, and adds rows.

use super::cells::Cell;
use super::grid::Grid;
use crate::platform::browser;
use leptos::prelude::*;
use serde_json::{Map, Value};
use sigmafix_engine::study::columns::Kind;
use sigmafix_engine::study::edit;
use web_sys::KeyboardEvent;

impl Grid {
    /// Up and down move within a column. Enter moves down, and adds a row at the end.
    pub fn navigate(&self, event: &KeyboardEvent) {
        let Some(Cell { row, field }) = Cell::of(event, &self.table.pointer) else {
            return;
        };
        let is_last = row + 1 >= self.row_count.get_untracked();

        match event.key().as_str() {
            "ArrowUp" => self.focus(row.saturating_sub(1), &field),
            "ArrowDown" | "Enter" if !is_last => self.focus(row + 1, &field),
            "Enter" => self.add_row(),
            _ => return,
        }
        event.prevent_default();
    }

    pub fn add_row(&self) {
        let row = self.row_count.get_untracked();
        self.table.update(&|rows| {
            let above = row.checked_sub(1).and_then(|above| rows.get(above));
            let added = self.row_below(above.unwrap_or(&Value::Null));
            edit::set(rows, &format!("/{row}"), added);
        });
        self.focus(row, self.columns[0].field);
    }

    /// A new row is most likely of the same kind, or role, as the one above.
    fn row_below(&self, above: &Value) -> Value {
        let mut row = Map::new();
        for column in self.columns.iter() {
            if let Kind::Choice(_) = column.kind
                && let Some(chosen) = above.get(column.field)
            {
                row.insert(column.field.into(), chosen.clone());
            }
        }
        row.into()
    }

    fn focus(&self, row: usize, field: &str) {
        self.turn_to_row(row);
        browser::focus_field_soon(self.table.item(row).below(field).pointer);
    }
}
