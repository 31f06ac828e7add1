//! A modal dialog.

use super::reactive::effect;
use leptos::html::Dialog;
use leptos::prelude::*;

/// It is open for as long as it is in the page.
pub fn dialog(title: &'static str, closed: impl Fn() + 'static, body: AnyView) -> AnyView {
    boxed_dialog(title, Box::new(closed), body)
}

fn boxed_dialog(title: &'static str, closed: Box<dyn Fn()>, body: AnyView) -> AnyView {
    let element = NodeRef::<Dialog>::new();
    effect(move || {
        if let Some(dialog) = element.get() {
            let _ = dialog.show_modal();
        }
    });

    view! {
        <dialog node_ref=element aria-label=title on:close=move |_: web_sys::Event| closed()>
            <div class="dialog-title">
                <h2>{title}</h2>
                <button on:click=move |_| close(element)>"Close"</button>
            </div>
            <div class="fields">{body}</div>
        </dialog>
    }
    .into_any()
}

fn close(element: NodeRef<Dialog>) {
    if let Some(dialog) = element.get() {
        dialog.close();
    }
}
