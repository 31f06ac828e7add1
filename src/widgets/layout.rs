//! Labels, rows, groups and dialogs.

use leptos::html::Dialog;
use leptos::prelude::*;

pub fn labelled(label: &'static str, control: AnyView) -> AnyView {
    view! { <label><span>{label}</span>{control}</label> }.into_any()
}

pub fn group(title: &'static str, fields: Vec<AnyView>) -> AnyView {
    view! { <div class="group"><h2>{title}</h2><div class="fields">{fields}</div></div> }.into_any()
}

pub fn row(fields: Vec<AnyView>) -> AnyView {
    view! { <div class="row">{fields}</div> }.into_any()
}

pub fn hint(text: &'static str) -> AnyView {
    view! { <p class="hint">{text}</p> }.into_any()
}

/// A modal dialog, open for as long as it is in the page.
pub fn dialog(title: &'static str, closed: impl Fn() + 'static, body: AnyView) -> AnyView {
    let element = NodeRef::<Dialog>::new();
    Effect::new(move |_| element.get().map(|element| element.show_modal().is_ok()));
    view! {
        <dialog node_ref=element aria-label=title on:close=move |_: web_sys::Event| closed()>
            <div class="dialog-title">
                <h2>{title}</h2>
                <button on:click=move |_| element.get().into_iter().for_each(|element| element.close())>"Close"</button>
            </div>
            <div class="fields">{body}</div>
        </dialog>
    }
    .into_any()
}
