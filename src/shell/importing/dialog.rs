//! The dialog: a card for each source, the choice of where the rows go, and the Import button.

use super::destination::Destination;
use super::preview::Preview;
use super::select::Select;
use super::source;
use crate::app::{App, PendingImport};
use crate::widgets::{dialog, labelled};
use crate::workspace::Workspace;
use leptos::prelude::*;
use sigmafix_engine::study::field::Choices;
use sigmafix_engine::tools::Tool;

pub fn view(app: App, pending: PendingImport, workspace: Option<Workspace>) -> AnyView {
    let preview = Preview::start(app, pending, workspace);

    let body = view! {
        {move || sources(preview)}
        <div class="import-commands">
            <div class="field">{move || target(preview)}</div>
            <button
                class="primary"
                disabled=move || !preview.can_accept()
                on:click=move |_| preview.accept()
            >
                {move || if preview.is_reading() { "Reading…" } else { "Import" }}
            </button>
        </div>
    };
    dialog("Import", move || preview.close(), body.into_any())
}

fn sources(preview: Preview) -> AnyView {
    match preview.outcome.get() {
        Ok(outcome) => outcome
            .sources
            .iter()
            .enumerate()
            .map(|(index, source)| source::view(source, preview.corrections.of_source(index)))
            .collect_view()
            .into_any(),
        Err(message) => view! { <p class="note error" role="alert">{message}</p> }.into_any(),
    }
}

/// `None` if a file is not a table, since it then makes a new study of the tool that it is for.
fn target(preview: Preview) -> Option<AnyView> {
    let outcome = preview.outcome.get().unwrap_or_default();
    if !outcome.sources.iter().all(source::is_table) {
        return None;
    }

    Some(if preview.workspace.is_some() {
        labelled("Import into", destination_picker(preview.destination))
    } else {
        labelled("Tool", tool_picker(&outcome.tool, preview.tool))
    })
}

fn destination_picker(destination: RwSignal<Destination>) -> AnyView {
    let choose = Box::new(move |name: String| {
        if let Some(chosen) = Destination::named(&name) {
            destination.set(chosen);
        }
    });
    Select::of(Destination::LISTED).view(destination.get().name(), choose)
}

fn tool_picker(shown_id: &str, chosen: RwSignal<Option<Tool>>) -> AnyView {
    let mut tools = Select::of(&[]);
    for tool in Tool::ALL {
        if tool.tables().next().is_some() {
            tools.add(tool.id(), tool.name());
        }
    }

    tools.view(shown_id, Box::new(move |id| chosen.set(Tool::from_id(&id))))
}
