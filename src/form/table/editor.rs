//! Draws a table with its commands and its error.

use super::cells::{Cell, cell, heading};
use super::grid::{Grid, PAGE_ROWS};
use crate::form::place::Form;
use crate::widgets::{effect, keyed, live, nothing, pager};
use leptos::prelude::*;
use sigmafix_engine::diagnostic::Error;
use sigmafix_engine::study::field::Spec;

impl Form {
    /// The editor of the table that is here.
    pub(in crate::form) fn table(&self, spec: &'static Spec) -> AnyView {
        let grid = Grid::new(self, spec);
        let fault = self.fault();
        grid.turn_to_faults(fault);

        let for_messages = grid.clone();
        let message = live(move || {
            fault
                .get()
                .map_or_else(nothing, |error| for_messages.row_message(error))
        });
        let editor = vec![grid.view(), message].into_any();
        if spec.is_grid() {
            return self.import_zone(spec, editor, grid.commands());
        }

        view! {
            <div class="table-editor" data-table=spec.name>
                {editor}
                <div class="table-commands">{grid.commands()}</div>
            </div>
        }
        .into_any()
    }
}

impl Grid {
    fn turn_to_faults(&self, fault: Memo<Option<Error>>) {
        let grid = self.clone();
        effect(move || {
            let row = fault.read().as_ref().and_then(|error| grid.row_of(error));
            // Stay with a user who is typing on another page.
            if let Some(row) = row
                && !is_typing()
            {
                grid.turn_to_row(row);
            }
        });
    }

    fn row_of(&self, error: &Error) -> Option<usize> {
        Cell::at(&error.path, &self.table.pointer).map(|cell| cell.row)
    }

    fn row_message(&self, error: Error) -> AnyView {
        let text = match self.row_of(&error) {
            Some(row) => format!("Row {}: {}", row + 1, error.message),
            None => error.message,
        };
        view! { <p class="fault">{text}</p> }.into_any()
    }

    fn view(&self) -> AnyView {
        let row_count = self.row_count;
        let for_pastes = self.clone();
        let for_keys = self.clone();

        view! {
            <div
                class="scroller"
                on:paste=move |event| for_pastes.fill_from_cell(&event)
                on:keydown=move |event| for_keys.navigate(&event)
            >
                <table aria-label=self.spec.label hidden=move || row_count.get() == 0>
                    <thead>
                        <tr>
                            {self.live(Self::headings)}
                            <td class="flag"></td>
                        </tr>
                    </thead>
                    <tbody>{self.rows()}</tbody>
                </table>
            </div>
        }
        .into_any()
    }

    fn live(&self, draw: fn(&Self) -> AnyView) -> AnyView {
        let grid = self.clone();
        live(move || draw(&grid))
    }

    fn headings(&self) -> AnyView {
        let shown = self.shown_columns.get();
        let headings = shown.iter().map(|&index| heading(&self.columns[index]));
        headings.collect::<Vec<_>>().into_any()
    }

    fn rows(&self) -> AnyView {
        let for_numbers = self.clone();
        let for_views = self.clone();
        keyed(
            move || for_numbers.shown_rows().collect(),
            move |row| for_views.row(row),
        )
    }

    fn row(&self, row: usize) -> AnyView {
        let shown_columns = self.shown_columns;
        let grid = self.clone();
        let cells = keyed(
            move || shown_columns.get(),
            move |column| grid.cell(row, column),
        );

        let remove_label = format!("{}, remove row {}", self.spec.label, row + 1);
        view! {
            <tr>
                {cells}
                <td class="flag">{self.table.item(row).remove_button(&remove_label)}</td>
            </tr>
        }
        .into_any()
    }

    fn cell(&self, row: usize, column: usize) -> AnyView {
        let column = &self.columns[column];
        let label = format!("{}, row {}, {}", self.spec.label, row + 1, column.label);
        cell(&self.table.item(row), column, label)
    }

    fn commands(&self) -> Vec<AnyView> {
        let grid = self.clone();
        let mut commands = vec![self.table.button("Add row", move |_| grid.add_row())];
        if self.columns.iter().any(|column| column.rare) {
            commands.push(rare_columns_button(self.shows_rare_columns));
        }
        commands.push(self.live(Self::pager));
        commands
    }

    fn pager(&self) -> AnyView {
        let page = self.page;
        pager(
            self.spec.label,
            self.shown_page(),
            PAGE_ROWS,
            self.row_count.get(),
            move |wanted| page.set(wanted),
        )
    }
}

fn rare_columns_button(shown: RwSignal<bool>) -> AnyView {
    let label = live(move || {
        if shown.get() {
            "Fewer columns".into_any()
        } else {
            "More columns".into_any()
        }
    });
    view! {
        <button class="quiet" on:click=move |_| shown.set(!shown.get_untracked())>{label}</button>
    }
    .into_any()
}

fn is_typing() -> bool {
    document()
        .active_element()
        .is_some_and(|focused| focused.tag_name() == "INPUT")
}
