//! A table of a report, or the page of it that is in view.

use super::cell::Cell;
use super::ids::BUDGET_TABLE_PREFIX;
use serde::{Deserialize, Serialize};

/// Rows of a table on one page of the screen.
pub const PAGE_ROWS: usize = 25;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub id: String,
    pub title: String,
    pub headings: Vec<String>,
    /// One page of them, unless the view asks for all.
    pub rows: Vec<Vec<Cell>>,
    /// The index, in the whole table, of the first of `rows`.
    pub first_row: usize,
    pub total_rows: usize,
}

impl Table {
    /// For reading. An export keeps every column, so that programs can rely on them.
    pub fn without_empty_columns(mut self) -> Self {
        let has_other_pages = self.rows.len() != self.total_rows;
        if has_other_pages || self.rows.is_empty() {
            return self;
        }

        for column in (0..self.headings.len()).rev() {
            if self.is_empty(column) {
                self.headings.remove(column);
                for row in &mut self.rows {
                    row.remove(column);
                }
            }
        }
        self
    }

    fn is_empty(&self, column: usize) -> bool {
        self.rows
            .iter()
            .all(|row| row.get(column).is_some_and(shows_nothing))
    }

    pub fn is_numeric(&self, column: usize) -> bool {
        self.rows
            .iter()
            .any(|row| row.get(column).is_some_and(Cell::is_numeric))
    }

    pub fn is_budget(&self) -> bool {
        self.id.starts_with(BUDGET_TABLE_PREFIX)
    }
}

fn shows_nothing(cell: &Cell) -> bool {
    !matches!(cell, Cell::Button { .. }) && cell.words().is_empty()
}
