//! The embedded view and its messages to and from the host page (docs/sharing.md).

use super::share;
use crate::platform::browser;
use crate::workspace::Workspace;
use js_sys::JSON;
use leptos::prelude::*;
use serde_json::{Value, json};
use sigmafix_engine::diagnostic::Error;
use sigmafix_engine::session::protocol::{Reply, Request};
use sigmafix_engine::study;
use std::cell::RefCell;
use wasm_bindgen::JsCast;
use web_sys::MessageEvent;

thread_local! {
    /// The origin of the host, once it has spoken, and the `id` of its last message. It outlives a change of study.
    static HOST: RefCell<Option<(String, Value)>> = const { RefCell::new(None) };
}

fn post(message: &Value, origin: &str) {
    if let (Ok(Some(parent)), Ok(message)) = (window().parent(), JSON::parse(&message.to_string()))
    {
        let _ = parent.post_message(&message, origin);
    }
}

/// Studies and results go only to a host that has asked for them.
fn reply(mut message: Value) {
    if let Some((origin, id)) = HOST.with_borrow(Clone::clone) {
        message["id"] = id;
        post(&message, &origin);
    }
}

fn reply_with_error(error: &Error) {
    reply(json!({"type": "sigmafix:error", "message": error.to_string(), "path": error.path}));
}

pub fn connect(workspace: Workspace) {
    let asked = RwSignal::new(());
    browser::listen("message", move |event| {
        receive(workspace, event.unchecked_ref(), asked)
    });
    Effect::new(move || {
        asked.track();
        if let Some(error) = workspace.solver.error.get() {
            reply_with_error(&error);
        } else if workspace.solver.is_settled() && HOST.with_borrow(Option::is_some) {
            let (result, study) = (
                workspace.solver.ask(Request::Result),
                workspace.document.study.get_untracked(),
            );
            browser::spawn(async move {
                if let Ok(Reply::Text(text)) = result.await {
                    reply(
                        json!({"type": "sigmafix:result", "study": study, "result": serde_json::from_str::<Value>(&text).unwrap_or_default()}),
                    );
                }
            });
        }
    });
    if let Some(body) = document().body() {
        let measured = body.clone();
        browser::observe_size(&body, move || {
            post(
                &json!({"type": "sigmafix:height", "height": measured.scroll_height() + 1}),
                "*",
            )
        });
    }
    if HOST.with_borrow(Option::is_none) {
        post(
            &json!({"type": "sigmafix:ready", "version": sigmafix_engine::VERSION}),
            "*",
        );
    }
}

fn receive(workspace: Workspace, event: &MessageEvent, asked: RwSignal<()>) {
    let from_parent = window()
        .parent()
        .ok()
        .flatten()
        .zip(event.source())
        .is_some_and(|(parent, source)| js_sys::Object::is(&parent, &source));
    let text = JSON::stringify(&event.data())
        .ok()
        .and_then(|text| text.as_string())
        .filter(|_| from_parent);
    let message: Value = text
        .and_then(|text| serde_json::from_str(&text).ok())
        .unwrap_or_default();
    let Some(kind @ ("sigmafix:set" | "sigmafix:get")) = message["type"].as_str() else {
        return;
    };
    // A host that is itself sandboxed, or a file, has no origin to address.
    let origin = Some(event.origin())
        .filter(|origin| origin.starts_with("http"))
        .unwrap_or("*".into());
    HOST.set(Some((origin, message["id"].clone())));
    if kind == "sigmafix:get" {
        asked.notify();
    } else if let Err(error) = study::parse(&study::edit::as_text(&message["study"]))
        .and_then(|study| workspace.app.open(study))
    {
        reply_with_error(&error);
    }
}

pub fn heading(workspace: Workspace) -> AnyView {
    let (document, link) = (workspace.document, RwSignal::new(String::new()));
    // Packed only when it is about to be used.
    let refresh = move || {
        link.set(share::link_to(workspace).unwrap_or_else(|_| crate::platform::route::url("#/")))
    };
    refresh();
    view! {
        <div class="toolbar">
            <div class="heading"><h1>{document.title()}</h1></div>
            <div class="commands">
                <button disabled=move || !document.can_undo() on:click=move |_| document.undo()>"Undo"</button>
                <a href=link target="_blank" rel="noopener" on:pointerenter=move |_| refresh() on:focus=move |_| refresh()>"Open in Sigmafix"</a>
            </div>
        </div>
    }
    .into_any()
}
