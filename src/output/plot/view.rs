//! A plot's markup: its title and buttons, its canvas, and its caption.

use super::state::Plot;
use crate::workspace::Workspace;
use leptos::prelude::*;
use sigmafix_engine::plot::{Figure, Projection};
use sigmafix_engine::report::Block;

const KEYS: &str = "Arrow keys move the view; plus and minus zoom.";

/// `block` holds the figure.
pub fn view(workspace: Workspace, block: Memo<Block>) -> AnyView {
    let plot = Plot::new(workspace, block);
    plot.keep_drawn();
    on_cleanup(move || plot.abandon_gesture());

    let id = text_of(block, |figure| figure.id.clone());
    let title = text_of(block, |figure| figure.title.clone());
    let caption = text_of(block, caption_with_hints);
    let class = text_of(block, classes);

    view! {
        <figure class=class data-figure=id>
            {title_bar(plot, title)}
            {canvas(plot, title, caption)}
            <figcaption>{caption}</figcaption>
        </figure>
    }
    .into_any()
}

/// Follows one text of the figure.
fn text_of(block: Memo<Block>, read: fn(&Figure) -> String) -> Memo<String> {
    Memo::new(move |_| block.read().as_figure().map(read).unwrap_or_default())
}

fn caption_with_hints(figure: &Figure) -> String {
    let rotation = if figure.projection == Projection::Space {
        "Drag to rotate."
    } else {
        ""
    };
    [&figure.caption, rotation, &figure.hint].join(" ")
}

fn classes(figure: &Figure) -> String {
    let size = if figure.small { "small" } else { "" };
    let kind = match figure.projection {
        Projection::Chart => "chart",
        Projection::Map | Projection::Space => "scene",
    };
    format!("{size} {kind}")
}

fn title_bar(plot: Plot, title: Memo<String>) -> AnyView {
    view! {
        <div class="figure-bar">
            <h3>{title}</h3>
            {button(plot, title, "+", "Zoom in", Plot::zoom_in)}
            {button(plot, title, "−", "Zoom out", Plot::zoom_out)}
            {button(plot, title, "Fit", "Fit the view", Plot::fit)}
            {button(plot, title, "SVG", "Save as SVG", Plot::save_svg)}
            {button(plot, title, "PNG", "Save as PNG", Plot::save_png)}
        </div>
    }
    .into_any()
}

/// It shows its short `label`. A screen reader gets its `name`, with the figure's `title`.
fn button(
    plot: Plot,
    title: Memo<String>,
    label: &'static str,
    name: &'static str,
    action: fn(Plot),
) -> AnyView {
    view! {
        <button
            class="quiet"
            title=name
            aria-label=move || format!("{name}: {}", title.get())
            on:click=move |_| action(plot)
        >
            {label}
        </button>
    }
    .into_any()
}

fn canvas(plot: Plot, title: Memo<String>, caption: Memo<String>) -> AnyView {
    view! {
        <div class="figure-frame">
            <canvas
                node_ref=plot.element
                tabindex="0"
                role="img"
                data-cursor=plot.cursor
                aria-label=move || format!("{}. {} {KEYS}", title.get(), caption.get())
                on:pointerdown=move |event| plot.press(&event)
                on:pointermove=move |event| plot.follow_pointer(&event)
                on:pointerup=move |event| plot.release(&event)
                on:pointercancel=move |_| plot.end_gesture()
                on:pointerleave=move |_| plot.readout.set(String::new())
                on:wheel=move |event| plot.wheel(&event)
                on:keydown=move |event| plot.key(&event)
            ></canvas>
            <span class="readout" aria-hidden="true">{plot.readout}</span>
        </div>
    }
    .into_any()
}
