//! How headings and cells look, and which cell a pointer or an event means.

use crate::form::place::Form;
use crate::widgets::tooltip;
use leptos::prelude::*;
use sigmafix_engine::study::columns::{Column, Kind};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, Event, HtmlInputElement};

pub struct Cell {
    pub row: usize,
    /// As in [`Column::field`].
    pub field: String,
}

impl Cell {
    /// The cell whose box `event` happened in.
    pub fn of(event: &Event) -> Option<Self> {
        let input = event.target()?.dyn_into::<HtmlInputElement>().ok()?;
        let pointer = input.get_attribute("data-path")?;
        Some(Self {
            row: row_of(&pointer)?,
            field: pointer.splitn(4, '/').nth(3)?.into(),
        })
    }
}

/// From a JSON pointer of the form `/table/row/field`.
pub fn row_of(pointer: &str) -> Option<usize> {
    pointer.split('/').nth(2)?.parse().ok()
}

pub fn pasted_text(event: &ClipboardEvent) -> String {
    event
        .clipboard_data()
        .and_then(|data| data.get_data("text/plain").ok())
        .unwrap_or_default()
}

pub fn heading(column: &Column) -> AnyView {
    let mut label = column.label.to_string();
    let mut help = column.help.to_string();
    if matches!(column.kind, Kind::Length | Kind::Lengths) {
        label.push_str(" (m)");
        help.push_str(" Metres, unless you type a unit");
    }

    let holds_words = matches!(
        column.kind,
        Kind::Name | Kind::Lengths | Kind::Flag | Kind::Choice(_)
    );
    view! {
        <th scope="col" class:number=!holds_words title=tooltip(help.trim_start())>{label}</th>
    }
    .into_any()
}

/// The cell of this `column` in the `row`. `label` is for screen readers.
pub fn cell(row: &Form, column: &Column, label: String) -> AnyView {
    let place = row.below(column.field);
    let control = match column.kind {
        Kind::Flag => place.checkbox(Some(label)),
        Kind::Choice(choices) => place.select(Some(label), choices),
        _ => place.input(Some(label), ""),
    };
    view! { <td class=class_of(column.kind)>{control}</td> }.into_any()
}

/// It sets the cell's width and alignment.
fn class_of(kind: Kind) -> &'static str {
    match kind {
        Kind::Flag => "flag",
        Kind::Choice(_) => "choice",
        Kind::Name => "name",
        Kind::Lengths => "list",
        Kind::Angle | Kind::Any => "angle",
        Kind::Length | Kind::Temperature | Kind::Pressure | Kind::Percent | Kind::Number => {
            "number"
        }
    }
}
