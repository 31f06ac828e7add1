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
    /// The cell whose box `event` happened in, of the table at the JSON pointer `table`.
    pub fn of(event: &Event, table: &str) -> Option<Self> {
        let input = event.target()?.dyn_into::<HtmlInputElement>().ok()?;
        Self::at(&input.get_attribute("data-path")?, table)
    }

    /// The cell that `pointer` leads to. Its field is empty if that is a whole row.
    pub fn at(pointer: &str, table: &str) -> Option<Self> {
        let within = pointer.strip_prefix(table)?.strip_prefix('/')?;
        let (row, field) = within.split_once('/').unwrap_or((within, ""));
        Some(Self {
            row: row.parse().ok()?,
            field: field.into(),
        })
    }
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
