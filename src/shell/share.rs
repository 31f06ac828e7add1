//! Links and embed snippets.

use crate::platform::route;
use crate::widgets::dialog;
use crate::workspace::Workspace;
use leptos::prelude::*;
use sigmafix_engine::diagnostic::Result;
use sigmafix_engine::expression::escape;
use sigmafix_engine::report::inputs::label;
use sigmafix_engine::study::edit::as_text;
use sigmafix_engine::study::link;

/// Lets each frame set its own height. Course systems that strip scripts still get a frame that scrolls.
const RESIZER: &str = "<script>addEventListener(\"message\",e=>{if(e.data?.type===\"sigmafix:height\")for(const f of \
                       document.querySelectorAll(\"iframe\"))if(f.contentWindow===e.source)f.style.height=e.data.\
                       height+\"px\"})</script>";

pub fn link_to(workspace: Workspace) -> Result<String> {
    let packed = link::pack(&workspace.document.text())?;
    Ok(route::url(&route::fragment(
        workspace.tool,
        &format!("study={packed}"),
    )))
}

pub fn copy_link(workspace: Workspace) {
    let from_a_file = window()
        .location()
        .protocol()
        .is_ok_and(|protocol| protocol == "file:");
    match link_to(workspace) {
        Ok(link) => workspace.app.copy(
            link,
            if from_a_file {
                "A link that works only on this computer was"
            } else {
                "Link"
            },
        ),
        Err(error) => workspace.app.tell(error.message),
    }
}

pub fn embed_dialog(workspace: Workspace, open: RwSignal<bool>) -> AnyView {
    let link = match link_to(workspace) {
        Ok(link) => link,
        Err(error) => {
            return dialog(
                "Embed in a page",
                move || open.set(false),
                view! { <p class="note error">{error.message}</p> }.into_any(),
            );
        }
    };
    let sections = workspace
        .solver
        .report
        .read()
        .sections
        .iter()
        .map(|section| (section.id.clone(), section.title.clone()))
        .collect();
    let panels = [vec![("inputs".to_string(), "Inputs".to_string())], sections].concat();
    let fields = lockable(&workspace.document.study.read());
    let shown = RwSignal::new(
        panels
            .iter()
            .take(3)
            .map(|panel| panel.0.clone())
            .collect::<Vec<_>>(),
    );
    let locked = RwSignal::new(Vec::<String>::new());
    let title = escape(&workspace.document.title());
    let snippet = Memo::new(move |_| {
        let list = |name: &str, items: Vec<String>| {
            if items.is_empty() {
                String::new()
            } else {
                format!("&{name}={}", items.join(","))
            }
        };
        let source = escape(&format!(
            "{link}&embed=1{}{}",
            list("panels", shown.get()),
            list("lock", locked.get())
        ));
        format!(
            "<iframe src=\"{source}\" title=\"{title}\" style=\"width:100%;height:720px;border:0\" \
             loading=\"lazy\"></iframe>\n{RESIZER}"
        )
    });
    workspace.app.copy(snippet.get_untracked(), "Embed code");
    let body = view! {
        {checklist("Panels to show", panels, shown)}
        {checklist("Inputs to lock", fields, locked)}
        <label class="field"><span>"Paste this into the page's HTML"</span><textarea readonly rows="5" prop:value=snippet></textarea></label>
        <button class="primary" on:click=move |_| workspace.app.copy(snippet.get(), "Embed code")>"Copy the code"</button>
    };
    dialog("Embed in a page", move || open.set(false), body.into_any())
}

/// What an embed may lock, each with a label: everything, the study's fields, and each input of a formula.
fn lockable(study: &serde_json::Value) -> Vec<(String, String)> {
    let fields = study
        .as_object()
        .into_iter()
        .flat_map(|fields| fields.keys());
    let fields =
        fields.filter(|field| !["format", "tool", "title", "notes"].contains(&field.as_str()));
    let inputs = study["inputs"].as_array().into_iter().flatten().enumerate();
    std::iter::once(("all".into(), "Everything".into()))
        .chain(fields.map(|field| (field.clone(), label(field))))
        .chain(inputs.map(|(at, input)| {
            (
                format!("inputs/{at}"),
                format!("Input {}", as_text(&input["name"])),
            )
        }))
        .collect()
}

fn checklist(
    legend: &'static str,
    options: Vec<(String, String)>,
    chosen: RwSignal<Vec<String>>,
) -> AnyView {
    let option = |(id, label): (String, String)| {
        let checked = chosen.read_untracked().contains(&id);
        let toggle = move |event| {
            chosen.update(|chosen| {
                chosen.retain(|other| *other != id);
                chosen.extend(event_target_checked(&event).then(|| id.clone()));
            });
        };
        view! { <label class="check"><input type="checkbox" checked=checked on:change=toggle />{label}</label> }
    };
    view! { <fieldset class="checklist"><legend>{legend}</legend>{options.into_iter().map(option).collect_view()}</fieldset> }.into_any()
}
