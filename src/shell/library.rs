//! My studies: everything that this browser has kept.

use crate::app::App;
use crate::platform::browser;
use crate::platform::route;
use crate::platform::storage::{self, Entry};
use leptos::prelude::*;
use sigmafix_engine::linear::order_by;
use sigmafix_engine::study::edit::as_text;

pub fn view(app: App) -> AnyView {
    document().set_title("My studies · Sigmafix");
    let (entries, deleted) = (RwSignal::new(Entry::all()), RwSignal::new(None::<Entry>));
    browser::listen("storage", move |_| entries.set(Entry::all()));
    let delete = move |entry: Entry| {
        entry.delete();
        deleted.set(Some(entry));
        entries.set(Entry::all());
    };
    let restore = move |_| {
        match deleted.read_untracked().as_ref().is_some_and(Entry::store) {
            true => entries.set(Entry::all()),
            false => {
                return app.tell("There is no room to bring it back. Delete another study first.");
            }
        }
        deleted.set(None);
    };
    let rows = move || {
        let rows: Vec<_> = entries
            .get()
            .into_iter()
            .map(|entry| (entry.read(), entry))
            .collect();
        let order = order_by(rows.len(), &|at| {
            rows[at].0.as_ref().map_or(f64::MIN, |saved| -saved.updated)
        });
        order
            .into_iter()
            .map(|at| row(rows[at].0.as_ref(), rows[at].1.clone(), delete))
            .collect_view()
    };
    let unsaved = move || {
        let offer = |(key, tool, text): (u32, sigmafix_engine::tools::Tool, String)| {
            let save = move |_| {
                browser::download(&browser::file_name(tool.name(), "json"), &text);
                app.unsaved
                    .update(|unsaved| unsaved.retain(|work| work.0 != key));
            };
            view! { <p class="note warning">{format!("Your work in {} could not be stored. ", tool.name())}<button on:click=save>"Save as a file"</button></p> }
        };
        app.unsaved.get().into_iter().map(offer).collect_view()
    };
    view! {
        <div class="library">
            <h1>"My studies"</h1>
            <p class="lead">{match storage::is_available() {
                true => "Every study that you change is kept here, in this browser only. Save a file of any that matter: clearing the browser's data clears this list.",
                false => "This browser blocks storage, so nothing can be kept here. Save your studies as files.",
            }}</p>
            {unsaved}
            {move || deleted.read().is_some().then(|| view! { <p class="note" role="status">"Deleted. "<button on:click=restore>"Bring it back"</button></p> })}
            <ul>{rows}</ul>
            {move || entries.read().is_empty().then(|| view! { <p>"There are none yet. "<a href="#/">"Choose a tool"</a>"."</p> })}
        </div>
    }
    .into_any()
}

fn row(saved: Option<&storage::Saved>, entry: Entry, delete: impl Fn(Entry) + 'static) -> AnyView {
    let (description, name, text) = match saved {
        Some(saved) => {
            let title = Some(as_text(&saved.study["title"]))
                .filter(|title| !title.trim().is_empty())
                .unwrap_or_else(|| {
                    format!(
                        "Untitled {}",
                        crate::tools::page(saved.tool).short_name.to_lowercase()
                    )
                });
            let date = js_sys::Date::new(&saved.updated.into())
                .to_locale_string("default", &wasm_bindgen::JsValue::UNDEFINED);
            let (link, name) = (
                route::fragment(saved.tool, &format!("saved={}", entry.id)),
                browser::file_name(&title, "json"),
            );
            let detail = format!("{} · {}", saved.tool.name(), String::from(date));
            (
                view! { <a href=link>{title}</a><span>{detail}</span> }.into_any(),
                name,
                format!("{:#}\n", saved.study),
            )
        }
        None => {
            let advice = "It cannot be opened, and is left as it is. Save it as a file to rescue what is in it.";
            (
                view! { <strong>"Damaged study"</strong><span>{advice}</span> }.into_any(),
                "damaged-study.txt".into(),
                entry.raw.clone(),
            )
        }
    };
    view! {
        <li>
            <div>{description}</div>
            <button on:click=move |_| browser::download(&name, &text)>"Save as a file"</button>
            <button on:click=move |_| delete(entry.clone())>"Delete"</button>
        </li>
    }
    .into_any()
}
