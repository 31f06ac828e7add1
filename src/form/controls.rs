//! Bare controls, each bound to the value at one place. A `label` here is for screen readers, on a
//! control that has no visible one.

use super::place::Form;
use crate::widgets::{live, nothing};
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::diagnostic::{Error, Span};
use sigmafix_engine::study::edit::as_text;
use sigmafix_engine::study::field::{Choice, Spec};

/// How many characters are quoted on each side of those that an error marks.
const QUOTED_CHARACTERS: usize = 40;

impl Form {
    /// A text box. What is typed goes into the study as it is, whether or not it can be read.
    pub fn input(&self, label: Option<String>, example: &'static str) -> AnyView {
        let text = self.watch(as_text);
        let fault = self.fault();
        let place = self.clone();

        view! {
            <input
                type="text"
                spellcheck="false"
                autocomplete="off"
                autocapitalize="off"
                placeholder=example
                aria-label=label
                data-path=self.pointer.clone()
                disabled=self.is_locked()
                prop:value=text
                aria-invalid=invalid_while(fault)
                aria-description=move || fault.get().map(|error| error.message)
                on:input=move |event| place.set(event_target_value(&event).into())
            />
        }
        .into_any()
    }

    pub(super) fn textarea(&self, example: &'static str, rows: u32) -> AnyView {
        let text = self.watch(as_text);
        let fault = self.fault();
        let place = self.clone();

        view! {
            <textarea
                rows=rows.to_string()
                spellcheck="false"
                placeholder=example
                data-path=self.pointer.clone()
                disabled=self.is_locked()
                prop:value=text
                aria-invalid=invalid_while(fault)
                on:input=move |event| place.set(event_target_value(&event).into())
            ></textarea>
        }
        .into_any()
    }

    /// Clearing it removes the field.
    pub(super) fn checkbox(&self, label: Option<String>) -> AnyView {
        let checked = self.watch(|value| *value == true);
        let place = self.clone();

        view! {
            <input
                type="checkbox"
                aria-label=label
                data-path=self.pointer.clone()
                disabled=self.is_locked()
                prop:checked=checked
                on:change=move |event| {
                    place.set(event_target_checked(&event).then_some(true).into())
                }
            />
        }
        .into_any()
    }

    /// A list that sets the value here. An option with an empty name removes the field.
    pub(super) fn select(&self, label: Option<String>, options: &[Choice]) -> AnyView {
        let place = self.clone();
        self.chooser(
            label,
            options,
            self.watch(as_text),
            Box::new(move |name| place.set((!name.is_empty()).then_some(name).into())),
        )
    }

    /// A list that leaves the change to `choose`. An empty `chosen` shows the first option.
    pub(super) fn chooser(
        &self,
        label: Option<String>,
        options: &[Choice],
        chosen: Memo<String>,
        choose: Box<dyn Fn(String)>,
    ) -> AnyView {
        let listed: Vec<AnyView> = options
            .iter()
            .map(|&choice| listed_option(choice, options[0], chosen))
            .collect();
        let options = options.to_vec();

        view! {
            <select
                aria-label=label
                data-path=self.pointer.clone()
                disabled=self.is_locked()
                on:change=move |event| choose(event_target_value(&event))
            >
                {listed}
                {live(move || unlisted_option(chosen.get(), &options))}
            </select>
        }
        .into_any()
    }

    /// `action` is given this place.
    pub fn button(&self, label: &'static str, action: impl Fn(&Self) + 'static) -> AnyView {
        self.boxed_button(label, Box::new(action))
    }

    fn boxed_button(&self, label: &'static str, action: Box<dyn Fn(&Self)>) -> AnyView {
        let place = self.clone();
        view! {
            <button class="quiet" disabled=self.is_locked() on:click=move |_| action(&place)>
                {label}
            </button>
        }
        .into_any()
    }

    /// Removes the value here from the list or the object that it stands in.
    pub fn remove_button(&self, label: &str) -> AnyView {
        let place = self.clone();
        view! {
            <button
                class="icon"
                title="Remove"
                aria-label=label.to_string()
                disabled=self.is_locked()
                on:click=move |_| place.remove()
            >
                "×"
            </button>
        }
        .into_any()
    }

    fn remove(&self) {
        let (parent, last_step) = self.pointer.rsplit_once('/').unwrap_or_default();
        let Ok(index) = last_step.parse::<usize>() else {
            return self.update(&|value| *value = Value::Null);
        };

        self.elsewhere(parent.into()).update(&|list| {
            if let Some(items) = list.as_array_mut()
                && index < items.len()
            {
                items.remove(index);
            }
        });
    }

    /// The solver's error, while it lies here or within.
    pub fn message(&self) -> AnyView {
        let fault = self.fault();
        let place = self.clone();
        live(move || fault.get().map_or_else(nothing, |error| place.show(error)))
    }

    /// How the engine understood the input of this `name`. While that is out of date it is hidden,
    /// but keeps its room, so that the form does not jump at each key.
    pub fn understood(&self, name: Memo<String>) -> AnyView {
        let solver = self.workspace.solver;
        let line = Memo::new(move |_| {
            let report = solver.report.read();
            let name = name.read();
            let fact = report
                .understood
                .iter()
                .find(|fact| fact.name == name.trim());
            fact.map(|fact| format!("Read as {}.", fact.value))
                .unwrap_or_default()
        });

        view! {
            <p class="hint understood" class:outdated=move || !solver.is_current()>{line}</p>
        }
        .into_any()
    }

    fn show(&self, error: Error) -> AnyView {
        let id = format!("fault{}", self.pointer.replace('/', "-"));
        let quotation = error.span.map_or_else(nothing, |span| {
            let typed = self.elsewhere(error.path).peek(as_text);
            marked(typed.trim(), span)
        });
        view! { <p class="fault" id=id>{quotation}{error.message}</p> }.into_any()
    }
}

/// What a list offers for a field. One with no default can also be left empty.
pub(super) fn options_of(field: &Spec) -> Vec<Choice> {
    let mut options = field.choices.to_vec();
    if field.default.is_none() {
        let label = match field.example {
            "" => "Choose…",
            example => example,
        };
        options.insert(0, Choice::new("", label));
    }
    options
}

fn listed_option(choice: Choice, first: Choice, chosen: Memo<String>) -> AnyView {
    let is_first = choice == first;
    view! {
        <option
            value=choice.name
            prop:selected=move || {
                let chosen = chosen.read();
                chosen.eq_ignore_ascii_case(choice.name) || (chosen.is_empty() && is_first)
            }
        >
            {choice.label}
        </option>
    }
    .into_any()
}

/// A file may hold a value that the list lacks; it must show as it is.
fn unlisted_option(chosen: String, options: &[Choice]) -> AnyView {
    let is_listed = options
        .iter()
        .any(|option| option.name.eq_ignore_ascii_case(&chosen));
    if chosen.is_empty() || is_listed {
        return nothing();
    }
    view! { <option prop:selected=true>{chosen}</option> }.into_any()
}

/// The value of `aria-invalid`.
fn invalid_while(fault: Memo<Option<Error>>) -> impl Fn() -> Option<&'static str> {
    move || fault.read().is_some().then_some("true")
}

/// Quotes `text` around the offending characters, and marks those.
fn marked(text: &str, Span { start, end }: Span) -> AnyView {
    view! {
        <code>
            {characters(text, start.saturating_sub(QUOTED_CHARACTERS), start)}
            <mark>{characters(text, start, end)}</mark>
            {characters(text, end, end + QUOTED_CHARACTERS)}
        </code>
    }
    .into_any()
}

fn characters(text: &str, start: usize, end: usize) -> String {
    text.chars().take(end).skip(start).collect()
}
