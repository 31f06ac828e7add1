//! A document as it will be printed.

use super::blocks;
use crate::workspace::Workspace;
use leptos::prelude::*;
use sigmafix_engine::plot::{Camera, Figure, Mark, to_svg};
use sigmafix_engine::report::{Report, Section};

pub fn view(workspace: Workspace) -> AnyView {
    let sheet = move |report: Report| {
        let section = |section: Section| {
            let blocks = section
                .blocks
                .into_iter()
                .map(|block| blocks::view(None, block))
                .collect_view();
            view! { <section><h2>{section.title}</h2><div class="blocks">{blocks}</div></section> }
        };
        let date = String::from(js_sys::Date::new_0().to_iso_string());
        view! {
            <div class="paper-commands">
                <button on:click=move |_| workspace.paper.set(None)>"Back to the study"</button>
                <button class="primary" on:click=|_| drop(window().print())>"Print or save as PDF"</button>
            </div>
            <article class="paper">
                <h1>{report.title}</h1>
                {report.sections.into_iter().map(section).collect_view()}
                <p class="small-print">{format!("Made on {} (UTC).", date.get(..10).unwrap_or(""))}</p>
            </article>
        }
    };
    (move || workspace.paper.get().map(sheet)).into_any()
}

pub fn figure(figure: &Figure) -> AnyView {
    let field = figure.layers.iter().find_map(|layer| {
        if let Mark::Field(field) = &layer.mark {
            Some(field.bounds)
        } else {
            None
        }
    });
    let svg = to_svg(
        figure,
        &Camera {
            bounds: field,
            ..Camera::default()
        },
        if figure.small {
            (400.0, 330.0)
        } else {
            (800.0, 400.0)
        },
    );
    view! { <figure class:small=figure.small><h3>{figure.title.clone()}</h3><div inner_html=svg></div><figcaption>{figure.caption.clone()}</figcaption></figure> }.into_any()
}
