//! The blocks of a report as HTML. Without a workspace they are for paper, and have nothing to
//! press.

use super::{controls, table};
use crate::workspace::Workspace;
use leptos::prelude::*;
use sigmafix_engine::plot::{Bounds, Camera, Figure, Mark, to_svg};
use sigmafix_engine::report::{Block, Fact, Tone};

/// The width and height of a figure on paper, in pixels.
const FIGURE_SIZE: (f64, f64) = (800.0, 400.0);
const SMALL_FIGURE_SIZE: (f64, f64) = (400.0, 330.0);

pub fn view(workspace: Option<Workspace>, block: Block) -> AnyView {
    match block {
        Block::Answer(result, detail) => answer(result, detail),
        Block::Note(tone, text) => note(tone, text),
        Block::Text(text) => view! { <p class="prose">{text}</p> }.into_any(),
        Block::Math(_, mathml) => {
            view! { <div class="math" tabindex="0" inner_html=mathml></div> }.into_any()
        }
        Block::Facts(facts) => fact_list(facts),
        Block::Signatures(labels) => signatures(labels),
        Block::Table(table) => table::view(workspace, table.without_empty_columns()),
        Block::Figure(figure) => still_figure(&figure),
        Block::Controls(controls) => workspace
            .filter(|_| !controls.is_empty())
            .map(|workspace| controls::view(workspace, controls))
            .into_any(),
    }
}

fn answer(result: String, detail: String) -> AnyView {
    view! {
        <p class="answer">
            <output>{result}</output>
            " "
            <span>{detail}</span>
        </p>
    }
    .into_any()
}

fn note(tone: Tone, text: String) -> AnyView {
    let class = match tone {
        Tone::Good => "note good",
        Tone::Neutral => "note",
        Tone::Warning => "note warning",
    };
    view! { <p class=class>{text}</p> }.into_any()
}

fn fact_list(facts: Vec<Fact>) -> AnyView {
    let facts = facts.into_iter().map(|Fact { name, value }| {
        view! {
            <div>
                <dt>{name}</dt>
                <dd>{value}</dd>
            </div>
        }
    });
    view! { <dl class="facts">{facts.collect_view()}</dl> }.into_any()
}

fn signatures(labels: Vec<String>) -> AnyView {
    let lines = labels.into_iter().map(|label| view! { <p>{label}</p> });
    view! { <div class="signatures">{lines.collect_view()}</div> }.into_any()
}

/// A figure as SVG, for paper. One with a field shows just that field.
fn still_figure(figure: &Figure) -> AnyView {
    let camera = Camera {
        bounds: field_bounds(figure),
        ..Camera::default()
    };
    let size = if figure.small {
        SMALL_FIGURE_SIZE
    } else {
        FIGURE_SIZE
    };
    let svg = to_svg(figure, &camera, size);

    view! {
        <figure class:small=figure.small>
            <h3>{figure.title.clone()}</h3>
            <div inner_html=svg></div>
            <figcaption>{figure.caption.clone()}</figcaption>
        </figure>
    }
    .into_any()
}

fn field_bounds(figure: &Figure) -> Option<Bounds> {
    figure.layers.iter().find_map(|layer| match &layer.mark {
        Mark::Field(field) => Some(field.bounds),
        _ => None,
    })
}
