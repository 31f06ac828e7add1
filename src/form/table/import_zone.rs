//! Lets a table take a paste from a spreadsheet, a dropped file or a chosen one.

use super::cells::{Cell, pasted_text};
use crate::app::{App, PendingImport, open_files};
use crate::form::place::Form;
use crate::platform::browser;
use leptos::prelude::*;
use sigmafix_engine::import::File;
use sigmafix_engine::study::columns::Kind;
use sigmafix_engine::study::field::Spec;
use web_sys::{ClipboardEvent, DragEvent, Event};

impl Form {
    /// Wraps the `editor` of the `table` that is here. `commands` stand beside those that it adds.
    pub fn import_zone(
        &self,
        table: &'static Spec,
        editor: AnyView,
        commands: Vec<AnyView>,
    ) -> AnyView {
        let zone = Zone {
            app: self.workspace.app,
            table,
            is_locked: self.is_locked(),
        };

        view! {
            <div
                class="table-editor"
                data-table=table.name
                on:paste=move |event| zone.take_paste(&event)
                on:drop=move |event| zone.take_drop(&event)
            >
                {editor}
                <div class="table-commands">
                    {zone.import_button()}
                    {zone.template_button()}
                    {commands}
                </div>
            </div>
        }
        .into_any()
    }
}

#[derive(Clone, Copy)]
struct Zone {
    app: App,
    table: &'static Spec,
    is_locked: bool,
}

impl Zone {
    fn import_button(self) -> AnyView {
        view! {
            <label
                class="button quiet"
                hidden=self.is_locked
                title="You can also paste cells into the table, or drop a file on it"
            >
                "Import file"
                <input
                    type="file"
                    aria-label=format!("Import {}", self.table.label)
                    on:change=move |event| self.take_chosen(&event)
                />
            </label>
        }
        .into_any()
    }

    fn template_button(self) -> AnyView {
        view! {
            <button
                class="quiet"
                aria-label=format!("Template for {}", self.table.label)
                on:click=move |_| self.save_template()
            >
                "Template"
            </button>
        }
        .into_any()
    }

    fn save_template(self) {
        let file_name = format!("{}-template.csv", self.table.name);
        browser::download(&file_name, &self.table.template());
    }

    fn take_chosen(self, event: &Event) {
        open_files(self.app, browser::chosen_files(event), self.table.name);
    }

    fn take_drop(self, event: &DragEvent) {
        let files = browser::dropped_files(event);
        if files.is_empty() || self.is_locked {
            return;
        }

        event.stop_propagation();
        // Several files are for several tables.
        let table = match files.len() {
            1 => self.table.name,
            _ => "",
        };
        open_files(self.app, files, table);
    }

    fn take_paste(self, event: &ClipboardEvent) {
        let text = pasted_text(event);
        if self.is_locked || !self.is_table(&text) {
            return;
        }

        event.prevent_default();
        let file = File {
            name: "Pasted text".into(),
            bytes: text.into_bytes(),
        };
        self.app.import.set(Some(PendingImport {
            files: vec![file],
            table: self.table.name,
            append: Cell::of(event, &self.table.pointer("")).is_some_and(|cell| cell.row > 0),
        }));
    }

    /// A box of free text takes plain numbers as they are; anything else with rows or cells is a
    /// table.
    fn is_table(self, text: &str) -> bool {
        let has_cells = text.trim().contains('\t');
        let has_rows = text.trim().contains(['\n', '\r']);
        let is_plain_list = self.table.columns()[0].kind == Kind::Number
            && !text.contains(|character: char| character == ',' || character.is_alphabetic());
        has_cells || (has_rows && !is_plain_list)
    }
}
