//! Labels, rows and groups.

use leptos::prelude::*;

pub fn labelled(label: &'static str, control: AnyView) -> AnyView {
    explained(label, "", control)
}

/// A labelled control that shows `help` under the pointer.
pub fn explained(label: &str, help: &str, control: AnyView) -> AnyView {
    view! {
        <label title=tooltip(help)>
            <span>{label.to_string()}</span>
            {control}
        </label>
    }
    .into_any()
}

/// The value of a `title` attribute, which is left out if it would be empty.
pub fn tooltip(help: &str) -> Option<String> {
    (!help.is_empty()).then(|| help.into())
}

pub fn group(title: &'static str, fields: Vec<AnyView>) -> AnyView {
    view! {
        <div class="group">
            <h2>{title}</h2>
            <div class="fields">{fields}</div>
        </div>
    }
    .into_any()
}

pub fn row(fields: Vec<AnyView>) -> AnyView {
    view! { <div class="row">{fields}</div> }.into_any()
}

pub fn hint(text: &'static str) -> AnyView {
    view! { <p class="hint">{text}</p> }.into_any()
}
