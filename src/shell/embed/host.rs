//! Listens to the host page, and keeps it told.

use super::messages::{FromHost, ToHost, Wish};
use crate::platform::browser;
use crate::workspace::Workspace;
use js_sys::{JSON, Object};
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::diagnostic::Error;
use sigmafix_engine::report::result::to_json;
use sigmafix_engine::session::protocol::{Reply, Request};
use sigmafix_engine::study;
use std::cell::RefCell;
use wasm_bindgen::JsCast;
use web_sys::MessageEvent;

const ANY_ORIGIN: &str = "*";

/// A host that has spoken. Studies and results go only to one that has asked for them.
#[derive(Clone)]
struct Host {
    origin: String,
    /// Of its last message.
    id: Value,
}

thread_local! {
    /// It outlives a change of study.
    static HOST: RefCell<Option<Host>> = const { RefCell::new(None) };
}

fn host() -> Option<Host> {
    HOST.with_borrow(Clone::clone)
}

pub fn connect(workspace: Workspace) {
    let asked = RwSignal::new(());
    browser::listen("message", move |event| {
        receive(workspace, event.unchecked_ref(), asked)
    });

    Effect::new(move || {
        asked.track();
        if let Some(error) = workspace.solver.error.get() {
            send_error(&error);
        } else if workspace.solver.is_settled() && host().is_some() {
            send_result(workspace);
        }
    });
    keep_sending_height();

    if host().is_none() {
        let version = sigmafix_engine::VERSION;
        post(&ToHost::Ready { version }, ANY_ORIGIN);
    }
}

fn receive(workspace: Workspace, event: &MessageEvent, asked: RwSignal<()>) {
    let Some(FromHost { wish, id }) = message_from_parent(event) else {
        return;
    };

    // A host that is itself sandboxed, or a file, has no origin to address.
    let mut origin = event.origin();
    if !origin.starts_with("http") {
        origin = ANY_ORIGIN.into();
    }
    HOST.set(Some(Host { origin, id }));

    match wish {
        Wish::Get => asked.notify(),
        Wish::Set { study } => {
            if let Err(error) = study::parse(&study).and_then(|study| workspace.app.open(study)) {
                send_error(&error);
            }
        }
    }
}

fn message_from_parent(event: &MessageEvent) -> Option<FromHost> {
    let parent = window().parent().ok()??;
    let sender = event.source()?;
    if !Object::is(&parent, &sender) {
        return None;
    }

    let json = JSON::stringify(&event.data()).ok()?.as_string()?;
    FromHost::from_json(&json)
}

fn send_result(workspace: Workspace) {
    let reply = workspace.solver.ask(Request::Result);
    let study = workspace.document.study.get_untracked();

    browser::spawn(async move {
        if let Ok(Reply::Text(json)) = reply.await
            && let Some(host) = host()
        {
            let message = ToHost::Result {
                study: &study,
                result: &serde_json::from_str(&json).unwrap_or_default(),
                id: &host.id,
            };
            post(&message, &host.origin);
        }
    });
}

fn send_error(error: &Error) {
    if let Some(host) = host() {
        let message = ToHost::Error {
            code: error.code,
            message: &error.to_string(),
            path: &error.path,
            id: &host.id,
        };
        post(&message, &host.origin);
    }
}

fn keep_sending_height() {
    let Some(body) = document().body() else {
        return;
    };
    browser::observe_size(&body.clone(), move || {
        let height = body.scroll_height() + 1;
        post(&ToHost::Height { height }, ANY_ORIGIN);
    });
}

fn post(message: &ToHost, origin: &str) {
    if let Ok(Some(parent)) = window().parent()
        && let Ok(message) = JSON::parse(&to_json(message).to_string())
    {
        let _ = parent.post_message(&message, origin);
    }
}
