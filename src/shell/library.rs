//! My studies: everything that this browser has kept.

use crate::app::{App, UnsavedWork};
use crate::platform::storage::{self, Entry, Saved};
use crate::platform::{browser, route};
use leptos::prelude::*;
use sigmafix_engine::linear::order_by;
use sigmafix_engine::study::COMMON;
use sigmafix_engine::study::edit::as_text;
use wasm_bindgen::JsValue;

/// Its name in routes.
pub const PAGE: &str = "studies";

#[derive(Clone, Copy)]
struct Library {
    app: App,
    entries: RwSignal<Vec<Entry>>,
    /// The last one deleted, which can still be brought back.
    deleted: RwSignal<Option<Entry>>,
}

/// How an entry is shown, and the file that it is saved as.
struct Listing {
    description: AnyView,
    file_name: String,
    file_text: String,
}

pub fn view(app: App) -> AnyView {
    document().set_title("My studies · Sigmafix");
    let library = Library {
        app,
        entries: RwSignal::new(Entry::all()),
        deleted: RwSignal::new(None),
    };
    browser::listen("storage", move |_| library.reload());

    view! {
        <div class="library">
            <h1>"My studies"</h1>
            <p class="lead">{introduction()}</p>
            {move || library.unsaved_notes()}
            {move || library.deleted.read().is_some().then(|| library.deleted_note())}
            <ul>{move || library.rows()}</ul>
            {move || library.entries.read().is_empty().then(none_yet)}
        </div>
    }
    .into_any()
}

fn introduction() -> &'static str {
    if storage::is_available() {
        "Every study that you change is kept here, in this browser only. Save a file of any that \
         matter: clearing the browser's data clears this list."
    } else {
        "This browser blocks storage, so nothing can be kept here. Save your studies as files."
    }
}

fn none_yet() -> impl IntoView {
    view! { <p>"There are none yet. "<a href="#/">"Choose a tool"</a>"."</p> }
}

impl Library {
    fn reload(self) {
        self.entries.set(Entry::all());
    }

    fn delete(self, entry: Entry) {
        entry.delete();
        self.deleted.set(Some(entry));
        self.reload();
    }

    fn restore(self) {
        let deleted = self.deleted.get_untracked();
        if deleted.as_ref().is_some_and(Entry::store) {
            self.reload();
            self.deleted.set(None);
        } else {
            self.app
                .tell("There is no room to bring it back. Delete another study first.");
        }
    }

    fn rescue(self, work: &UnsavedWork) {
        browser::download(&browser::file_name(work.tool.name(), "json"), &work.text);
        self.app.forget_unsaved(work.key);
    }

    fn unsaved_notes(self) -> impl IntoView {
        let unsaved = self.app.unsaved.get().into_iter();
        unsaved.map(|work| self.unsaved_note(work)).collect_view()
    }

    fn unsaved_note(self, work: UnsavedWork) -> impl IntoView {
        let message = format!("Your work in {} could not be stored. ", work.tool.name());
        view! {
            <p class="note warning">
                {message}
                <button on:click=move |_| self.rescue(&work)>"Save as a file"</button>
            </p>
        }
    }

    fn deleted_note(self) -> impl IntoView {
        view! {
            <p class="note" role="status">
                "Deleted. "
                <button on:click=move |_| self.restore()>"Bring it back"</button>
            </p>
        }
    }

    /// Damaged entries come first, and then the newest.
    fn rows(self) -> Vec<AnyView> {
        let entries = self.entries.read();
        let contents: Vec<Option<Saved>> = entries.iter().map(Entry::read).collect();
        let order = order_by(contents.len(), &|index| match &contents[index] {
            Some(saved) => -saved.updated,
            None => f64::MIN,
        });

        order
            .into_iter()
            .map(|index| self.row(entries[index].clone(), contents[index].as_ref()))
            .collect()
    }

    fn row(self, entry: Entry, content: Option<&Saved>) -> AnyView {
        let Listing {
            description,
            file_name,
            file_text,
        } = match content {
            Some(saved) => Listing::of_study(&entry, saved),
            None => Listing::of_damaged(&entry),
        };

        view! {
            <li>
                <div>{description}</div>
                <button on:click=move |_| browser::download(&file_name, &file_text)>
                    "Save as a file"
                </button>
                <button on:click=move |_| self.delete(entry.clone())>"Delete"</button>
            </li>
        }
        .into_any()
    }
}

impl Listing {
    fn of_study(entry: &Entry, saved: &Saved) -> Self {
        let title = title_of(saved);
        let link = route::saved(saved.tool, &entry.id);
        let date = js_sys::Date::new(&saved.updated.into());
        let date = String::from(date.to_locale_string("default", &JsValue::UNDEFINED));
        let detail = format!("{} · {date}", saved.tool.name());

        Self {
            file_name: browser::file_name(&title, "json"),
            file_text: format!("{:#}\n", saved.study),
            description: view! { <a href=link>{title}</a><span>{detail}</span> }.into_any(),
        }
    }

    fn of_damaged(entry: &Entry) -> Self {
        let advice =
            "It cannot be opened, and is left as it is. Save it as a file to rescue what is in it.";
        let description = view! { <strong>"Damaged study"</strong><span>{advice}</span> };

        Self {
            description: description.into_any(),
            file_name: "damaged-study.txt".into(),
            file_text: entry.raw.clone(),
        }
    }
}

fn title_of(saved: &Saved) -> String {
    let title = as_text(COMMON.title.of(&saved.study));
    if title.trim().is_empty() {
        let kind = crate::tools::page(saved.tool).short_name.to_lowercase();
        format!("Untitled {kind}")
    } else {
        title
    }
}
