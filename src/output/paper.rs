//! A document as it will be printed.

use super::blocks;
use crate::workspace::Workspace;
use leptos::prelude::*;
use sigmafix_engine::report::{Report, Section};

/// Nothing, until a document is asked for.
pub fn view(workspace: Workspace) -> AnyView {
    (move || workspace.paper.get().map(|report| sheet(workspace, report))).into_any()
}

fn sheet(workspace: Workspace, report: Report) -> AnyView {
    view! {
        <div class="paper-commands">
            <button on:click=move |_| workspace.paper.set(None)>"Back to the study"</button>
            <button class="primary" on:click=|_| drop(window().print())>
                "Print or save as PDF"
            </button>
        </div>
        <article class="paper">
            <h1>{report.title}</h1>
            {report.sections.into_iter().map(section).collect_view()}
            <p class="small-print">{format!("Made on {} (UTC).", today())}</p>
        </article>
    }
    .into_any()
}

fn section(section: Section) -> AnyView {
    let blocks = section
        .blocks
        .into_iter()
        .map(|block| blocks::view(None, block));

    view! {
        <section>
            <h2>{section.title}</h2>
            <div class="blocks">{blocks.collect_view()}</div>
        </section>
    }
    .into_any()
}

/// The date in UTC, in the ISO form.
fn today() -> String {
    let now = String::from(js_sys::Date::new_0().to_iso_string());
    now.get(.."YYYY-MM-DD".len()).unwrap_or("").into()
}
