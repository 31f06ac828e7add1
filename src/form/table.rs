//! The editor of a table. It shows one page of rows, so its speed does not depend on their number.

use super::{Form, length};
use crate::platform::browser;
use crate::widgets::pager;
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::study::edit::{self, is_blank};
use sigmafix_engine::study::tables::{Column, Kind, TableSpec};
use wasm_bindgen::JsCast;
use web_sys::{HtmlInputElement, KeyboardEvent};

const PAGE_ROWS: usize = 10;

#[derive(Clone)]
struct Editor {
    table: Form,
    spec: &'static TableSpec,
    count: Memo<usize>,
    page: RwSignal<usize>,
}

impl Form {
    pub fn table(&self, spec: &'static TableSpec) -> AnyView {
        let table = self.at(spec.field);
        let editor = Editor {
            count: table.watch(length),
            page: RwSignal::new(0),
            table,
            spec,
        };
        let (Editor { count, page, .. }, every_column, fault) =
            (editor.clone(), RwSignal::new(false), editor.table.fault());
        let study = self.workspace.document.study;
        let columns = Memo::new(move |earlier: Option<&Vec<Column>>| {
            let study = study.read();
            let rows = study[spec.field].as_array().map_or(&[][..], Vec::as_slice);
            let used = |column: &Column| {
                let pointer = format!("/{}", column.field);
                let sample = rows
                    .iter()
                    .step_by(rows.len() / 500 + 1)
                    .chain(rows.iter().skip(page.get() * PAGE_ROWS).take(PAGE_ROWS));
                // A column that is emptied by typing must not vanish under the cursor.
                sample.into_iter().any(|row| {
                    row.pointer(&pointer).is_some_and(|cell| {
                        !is_blank(cell) || earlier.is_some_and(|shown| shown.contains(column))
                    })
                })
            };
            spec.columns
                .iter()
                .filter(|column| !column.rare || every_column.get() || used(column))
                .copied()
                .collect::<Vec<_>>()
        });
        Effect::new(move |_| {
            fault
                .read()
                .as_ref()
                .and_then(|error| row_of(&error.path))
                .map(|row| {
                    // Stay with a user who is typing on another page.
                    if document()
                        .active_element()
                        .is_none_or(|focused| focused.tag_name() != "INPUT")
                    {
                        page.set(row / PAGE_ROWS);
                    }
                })
        });
        let shown_page = move || page.get().min(count.get().saturating_sub(1) / PAGE_ROWS);
        let rows =
            move || shown_page() * PAGE_ROWS..count.get().min((shown_page() + 1) * PAGE_ROWS);
        let (for_rows, for_keys, for_adding) = (editor.clone(), editor.clone(), editor.clone());
        let for_pasting = editor.table.clone();
        let grid = view! {
            <div class="scroller" on:paste=move |event| for_pasting.fill_from_cell(&event, &columns.get_untracked()) on:keydown=move |event| for_keys.navigate(&event)>
                <table aria-label=spec.title hidden=move || count.get() == 0>
                    <thead><tr>{move || columns.get().iter().map(heading).collect_view()}<td class="flag"></td></tr></thead>
                    <tbody><For each=rows key=|row| *row children=move |row| for_rows.row(row, columns) /></tbody>
                </table>
            </div>
            {move || fault.get().map(|error| view! { <p class="fault">{row_of(&error.path).map(|row| format!("Row {}: ", row + 1))}{error.message}</p> })}
        };
        let more = spec.columns.iter().any(|column| column.rare).then(|| {
            let label = move || if every_column.get() { "Fewer columns" } else { "More columns" };
            view! { <button class="quiet" on:click=move |_| every_column.update(|all| *all = !*all)>{label}</button> }
        });
        let pages = move || {
            pager(
                spec.title,
                shown_page(),
                PAGE_ROWS,
                count.get(),
                move |to| page.set(to),
            )
        };
        let add = editor.table.button("Add row", move |_| {
            for_adding.add_row(spec.columns[0].field)
        });
        self.import_zone(
            spec,
            grid.into_any(),
            vec![add, more.into_any(), pages.into_any()],
        )
    }
}

fn heading(column: &Column) -> AnyView {
    let is_words = matches!(
        column.kind,
        Kind::Name | Kind::Lengths | Kind::Flag | Kind::Choice(_)
    );
    let unit = matches!(column.kind, Kind::Length | Kind::Lengths).then_some(" (m)");
    view! { <th scope="col" class:number=!is_words title=unit.map(|_| "Metres, unless you type a unit")>{column.label}{unit}</th> }.into_any()
}

fn row_of(pointer: &str) -> Option<usize> {
    pointer.split('/').nth(2)?.parse().ok()
}

/// The row and field of the text box in which `event` happened.
pub(super) fn cell_of(event: &web_sys::Event) -> Option<(usize, String)> {
    let pointer = event
        .target()?
        .dyn_into::<HtmlInputElement>()
        .ok()?
        .get_attribute("data-path")?;
    Some((row_of(&pointer)?, pointer.splitn(4, '/').nth(3)?.into()))
}

impl Editor {
    fn row(&self, row: usize, columns: Memo<Vec<Column>>) -> AnyView {
        let (own, title) = (self.table.at(&row.to_string()), self.spec.title);
        let remove = own.remove_button(format!("{title}, remove row {}", row + 1));
        let cell = move |column: Column| {
            let (cell, label) = (
                own.at(column.field),
                Some(format!("{title}, row {}, {}", row + 1, column.label)),
            );
            let (class, control) = match column.kind {
                Kind::Flag => ("flag", cell.checkbox(label)),
                Kind::Choice(choices) => (
                    "choice",
                    cell.plain_chooser(
                        label,
                        choices.iter().map(|&choice| (choice, choice)).collect(),
                    ),
                ),
                Kind::Name => ("name", cell.input(label, "")),
                Kind::Lengths => ("list", cell.input(label, "")),
                Kind::Angle | Kind::Any => ("angle", cell.input(label, "")),
                _ => ("number", cell.input(label, "")),
            };
            view! { <td class=class>{control}</td> }
        };
        view! {
            <tr>
                <For each=move || columns.get() key=|column| column.field children=cell />
                <td class="flag">{remove}</td>
            </tr>
        }
        .into_any()
    }

    fn add_row(&self, field: &str) {
        let row = self.count.get_untracked();
        self.table.update(&|rows: &mut Value| {
            // A new row is most likely of the same kind, or role, as the one above.
            let choices = self
                .spec
                .columns
                .iter()
                .filter(|column| matches!(column.kind, Kind::Choice(_)));
            let kept = choices.filter_map(|column| {
                Some((
                    column.field,
                    rows.get(row.checked_sub(1)?)?.get(column.field)?.clone(),
                ))
            });
            let fresh: Value = kept.collect();
            edit::set(rows, &format!("/{row}"), fresh);
        });
        self.focus(row, field);
    }

    fn focus(&self, row: usize, field: &str) {
        self.page.set(row / PAGE_ROWS);
        browser::focus_field_soon(format!("/{}/{row}/{field}", self.spec.field));
    }

    /// Up and down move within a column. Enter moves down, and adds a row at the end.
    fn navigate(&self, event: &KeyboardEvent) {
        let Some((row, field)) = cell_of(event) else {
            return;
        };
        match (event.key().as_str(), row + 1 < self.count.get_untracked()) {
            ("ArrowUp", _) => self.focus(row.saturating_sub(1), &field),
            ("ArrowDown" | "Enter", true) => self.focus(row + 1, &field),
            ("Enter", false) => self.add_row(self.spec.columns[0].field),
            _ => return,
        }
        event.prevent_default();
    }
}
