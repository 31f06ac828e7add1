//! Lets a table take a paste from a spreadsheet, a dropped file or a chosen one.

use super::Form;
use crate::app::PendingImport;
use crate::app::open_files;
use crate::platform::browser;
use leptos::prelude::*;
use sigmafix_engine::import::File;
use sigmafix_engine::study::tables::{Kind, TableSpec};
use web_sys::{ClipboardEvent, DragEvent};

impl Form {
    /// Wraps the editor of the table `spec`. `commands` stand beside those that it adds.
    pub fn import_zone(
        &self,
        spec: &'static TableSpec,
        editor: AnyView,
        commands: Vec<AnyView>,
    ) -> AnyView {
        let (workspace, locked) = (self.workspace, self.at(spec.field).is_locked());
        let paste = move |event: ClipboardEvent| {
            let text = event
                .clipboard_data()
                .and_then(|data| data.get_data("text/plain").ok())
                .unwrap_or_default();
            // A box of free text takes plain numbers as they are; anything else with rows or cells is a table.
            let is_list = spec.columns[0].kind == Kind::Number
                && !text.contains(|c: char| c == ',' || c.is_alphabetic());
            if !locked
                && (text.trim().contains('\t') || (text.trim().contains(['\n', '\r']) && !is_list))
            {
                event.prevent_default();
                let files = vec![File {
                    name: "Pasted text".into(),
                    bytes: text.into_bytes(),
                }];
                let append = super::table::cell_of(&event).is_some_and(|(row, _)| row > 0);
                workspace.app.import.set(Some(PendingImport {
                    files,
                    table: spec.field,
                    append,
                }));
            }
        };
        let drop = move |event: DragEvent| {
            let files = browser::dropped_files(&event);
            if !files.is_empty() && !locked {
                event.stop_propagation();
                // Several files are for several tables.
                let table = if files.len() == 1 { spec.field } else { "" };
                open_files(workspace.app, files, table);
            }
        };
        view! {
            <div class="table-editor" data-table=spec.field on:paste=paste on:drop=drop>
                {editor}
                <div class="table-commands">
                    <label class="button quiet" hidden=locked title="You can also paste cells into the table, or drop a file on it">
                        "Import file"
                        <input type="file" aria-label=format!("Import {}", spec.title) on:change=move |event| open_files(workspace.app, browser::chosen_files(&event), spec.field) />
                    </label>
                    <button class="quiet" aria-label=format!("Template for {}", spec.title) on:click=move |_| browser::download(&format!("{}-template.csv", spec.field), &spec.template())>"Template"</button>
                    {commands}
                </div>
            </div>
        }
        .into_any()
    }
}
