//! Links and embed snippets.

use crate::platform::route;
use crate::widgets::dialog;
use crate::workspace::Workspace;
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::diagnostic::Result;
use sigmafix_engine::expression::escape;
use sigmafix_engine::report::Report;
use sigmafix_engine::report::inputs::label;
use sigmafix_engine::study::edit::as_text;
use sigmafix_engine::study::{COMMON, link};
use sigmafix_engine::tools::formula::fields as formula;

/// The id of the form, among those of the report's sections.
pub const INPUTS_PANEL: &str = "inputs";
/// An embed shows this many panels unless others are chosen, the inputs among them.
const PANELS_AT_FIRST: usize = 3;

/// Lets each frame set its own height. Course systems that strip scripts still get a frame that
/// scrolls.
const RESIZER: &str = "<script>addEventListener(\"message\",e=>{\
                       if(e.data?.type===\"sigmafix:height\")\
                       for(const f of document.querySelectorAll(\"iframe\"))\
                       if(f.contentWindow===e.source)f.style.height=e.data.height+\"px\"\
                       })</script>";

/// Something that can be ticked in a list.
struct Item {
    /// As in the embed's address.
    id: String,
    label: String,
}

impl Item {
    fn new(id: &str, label: &str) -> Self {
        Self {
            id: id.into(),
            label: label.into(),
        }
    }
}

pub fn link_to(workspace: Workspace) -> Result<String> {
    let packed = link::pack(&workspace.document.text())?;
    Ok(route::url(&route::packed(workspace.tool, &packed)))
}

pub fn copy_link(workspace: Workspace) {
    let what = if route::is_local_file() {
        "A link that works only on this computer was"
    } else {
        "Link"
    };

    match link_to(workspace) {
        Ok(link) => workspace.app.copy(link, what),
        Err(error) => workspace.app.tell(error.message),
    }
}

pub fn embed_dialog(workspace: Workspace, open: RwSignal<bool>) -> AnyView {
    let body = match link_to(workspace) {
        Ok(link) => snippet_editor(workspace, link),
        Err(error) => view! { <p class="note error">{error.message}</p> }.into_any(),
    };
    dialog("Embed in a page", move || open.set(false), body)
}

fn snippet_editor(workspace: Workspace, link: String) -> AnyView {
    let panels = panels(&workspace.solver.report.read());
    let lockable = lockable(&workspace.document.study.read());
    let title = workspace.document.title();

    let first_panels = panels.iter().take(PANELS_AT_FIRST);
    let shown: RwSignal<Vec<String>> =
        RwSignal::new(first_panels.map(|panel| panel.id.clone()).collect());
    let locked: RwSignal<Vec<String>> = RwSignal::new(Vec::new());
    let code = Memo::new(move |_| snippet(&link, &title, &shown.get(), &locked.get()));
    workspace.app.copy(code.get_untracked(), "Embed code");

    view! {
        {checklist("Panels to show", panels, shown)}
        {checklist("Inputs to lock", lockable, locked)}
        <label class="field">
            <span>"Paste this into the page's HTML"</span>
            <textarea readonly rows="5" prop:value=code></textarea>
        </label>
        <button class="primary" on:click=move |_| workspace.app.copy(code.get(), "Embed code")>
            "Copy the code"
        </button>
    }
    .into_any()
}

fn snippet(link: &str, title: &str, panels: &[String], locks: &[String]) -> String {
    let panels = list_parameter("panels", panels);
    let locks = list_parameter("lock", locks);
    let source = escape(&format!("{link}&embed=1{panels}{locks}"));
    let title = escape(title);

    format!(
        "<iframe src=\"{source}\" title=\"{title}\" style=\"width:100%;height:720px;border:0\" \
         loading=\"lazy\"></iframe>\n{RESIZER}"
    )
}

fn list_parameter(name: &str, items: &[String]) -> String {
    if items.is_empty() {
        String::new()
    } else {
        format!("&{name}={}", items.join(","))
    }
}

/// What an embed may show.
fn panels(report: &Report) -> Vec<Item> {
    let mut panels = vec![Item::new(INPUTS_PANEL, "Inputs")];
    for section in &report.sections {
        panels.push(Item::new(&section.id, &section.title));
    }
    panels
}

/// What an embed may lock: everything, the study's fields, and each input of a formula.
fn lockable(study: &Value) -> Vec<Item> {
    let mut items = vec![Item::new("all", "Everything")];

    let not_inputs = [
        COMMON.format.name,
        COMMON.tool.name,
        COMMON.title.name,
        COMMON.notes.name,
    ];
    if let Some(fields) = study.as_object() {
        for field in fields.keys() {
            if !not_inputs.contains(&field.as_str()) {
                items.push(Item::new(field, &label(field)));
            }
        }
    }

    let table = &formula::STUDY.inputs;
    if let Some(inputs) = table.of(study).as_array() {
        for (row, input) in inputs.iter().enumerate() {
            items.push(Item {
                id: format!("{}/{row}", table.name),
                label: format!("Input {}", as_text(formula::INPUT.name.of(input))),
            });
        }
    }
    items
}

/// `ticked` holds the ids of those that are, in the order in which they were ticked.
fn checklist(legend: &'static str, items: Vec<Item>, ticked: RwSignal<Vec<String>>) -> AnyView {
    let boxes = items.into_iter().map(|item| checkbox(item, ticked));
    view! {
        <fieldset class="checklist">
            <legend>{legend}</legend>
            {boxes.collect_view()}
        </fieldset>
    }
    .into_any()
}

fn checkbox(item: Item, ticked: RwSignal<Vec<String>>) -> impl IntoView {
    let Item { id, label } = item;
    let is_ticked = ticked.read_untracked().contains(&id);

    view! {
        <label class="check">
            <input
                type="checkbox"
                checked=is_ticked
                on:change=move |event| set_ticked(ticked, &id, event_target_checked(&event))
            />
            {label}
        </label>
    }
}

fn set_ticked(ticked: RwSignal<Vec<String>>, id: &str, is_ticked: bool) {
    ticked.update(|ticked| {
        ticked.retain(|other| other != id);
        if is_ticked {
            ticked.push(id.into());
        }
    });
}
