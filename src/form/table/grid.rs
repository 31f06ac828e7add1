//! Which rows and columns of a table are in view. That is one page of rows, so the editor's speed
//! does not depend on their number.

use crate::form::place::Form;
use crate::form::values::{items, length};
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::study::columns::Column;
use sigmafix_engine::study::field::Spec;
use sigmafix_engine::study::is_blank;
use std::ops::Range;
use std::sync::Arc;

pub const PAGE_ROWS: usize = 10;
/// Each keystroke looks for values in the rare columns, so it looks at only about this many rows.
const SAMPLED_ROWS: usize = 500;

#[derive(Clone)]
pub struct Grid {
    pub table: Form,
    pub spec: &'static Spec,
    pub columns: Arc<[Column]>,
    /// The indices of the columns in view.
    pub shown_columns: Memo<Vec<usize>>,
    pub shows_rare_columns: RwSignal<bool>,
    pub row_count: Memo<usize>,
    /// The page last turned to. Rows may have been removed since.
    pub page: RwSignal<usize>,
}

impl Grid {
    pub fn new(table: &Form, spec: &'static Spec) -> Self {
        let study = table.workspace.document.study;
        let columns: Arc<[Column]> = spec.columns().into();
        let shows_rare_columns = RwSignal::new(false);
        let page = RwSignal::new(0);

        let candidates = columns.clone();
        let place = table.clone();
        let shown_columns = Memo::new(move |earlier: Option<&Vec<usize>>| {
            let study = study.read();
            let rows = items(place.value_in(&study));

            let mut shown = Vec::new();
            for (index, column) in candidates.iter().enumerate() {
                let was_shown = earlier.is_some_and(|earlier| earlier.contains(&index));
                if !column.rare
                    || shows_rare_columns.get()
                    || is_in_use(column, rows, page.get(), was_shown)
                {
                    shown.push(index);
                }
            }
            shown
        });

        Self {
            table: table.clone(),
            spec,
            columns,
            shown_columns,
            shows_rare_columns,
            row_count: table.watch(length),
            page,
        }
    }

    pub fn shown_page(&self) -> usize {
        let last_page = self.row_count.get().saturating_sub(1) / PAGE_ROWS;
        self.page.get().min(last_page)
    }

    pub fn shown_rows(&self) -> Range<usize> {
        let first = self.shown_page() * PAGE_ROWS;
        first..self.row_count.get().min(first + PAGE_ROWS)
    }

    pub fn turn_to_row(&self, row: usize) {
        self.page.set(row / PAGE_ROWS);
    }
}

/// Whether the column has a value on this `page`, or in a sample of all the rows.
fn is_in_use(column: &Column, rows: &[Value], page: usize, was_shown: bool) -> bool {
    let sample = rows.iter().step_by(rows.len() / SAMPLED_ROWS + 1);
    let on_page = rows.iter().skip(page * PAGE_ROWS).take(PAGE_ROWS);
    let pointer = format!("/{}", column.field);

    // A column that is emptied by typing must not vanish under the cursor.
    sample
        .chain(on_page)
        .filter_map(|row| row.pointer(&pointer))
        .any(|cell| was_shown || !is_blank(cell))
}
