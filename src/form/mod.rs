//! The widgets that every tool's form is made of. Each is bound to a JSON pointer into the study.

mod cell_paste;
mod error_editor;
mod import_zone;
mod settings;
mod table;

use crate::widgets::labelled;
use crate::workspace::{Workspace, is_within};
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::diagnostic::Error;
use sigmafix_engine::study::edit::{as_text, is_blank};

pub type Options = &'static [(&'static str, &'static str)];

pub const ANGLE_UNITS: Options = &[
    ("", "Need their own unit"),
    ("deg", "Degrees"),
    ("gon", "Gon"),
    ("DDD.MMSS", "DDD.MMSS"),
    ("mil", "Mil (6400)"),
    ("rad", "Radians"),
];

/// A place in the study, from which fields are addressed.
#[derive(Clone)]
pub struct Form {
    pub workspace: Workspace,
    pointer: String,
}

impl Form {
    pub fn new(workspace: Workspace) -> Self {
        Self {
            workspace,
            pointer: String::new(),
        }
    }

    pub fn at(&self, field: &str) -> Self {
        Self {
            workspace: self.workspace,
            pointer: format!("{}/{field}", self.pointer),
        }
    }

    /// Follows something about the value here.
    pub fn watch<T: PartialEq + Send + Sync + 'static>(&self, read: fn(&Value) -> T) -> Memo<T> {
        let (study, pointer) = (self.workspace.document.study, self.pointer.clone());
        Memo::new(move |_| read(study.read().pointer(&pointer).unwrap_or(&Value::Null)))
    }

    pub fn value(&self) -> Value {
        self.workspace
            .document
            .study
            .read_untracked()
            .pointer(&self.pointer)
            .cloned()
            .unwrap_or_default()
    }

    pub fn set(&self, value: impl Into<Value>) {
        self.workspace.document.set(&self.pointer, value.into());
    }

    /// Changes the value here, as one step to undo.
    pub fn update(&self, change: &dyn Fn(&mut Value)) {
        self.workspace.document.change("", &|study| {
            let mut value = study
                .pointer_mut(&self.pointer)
                .map(Value::take)
                .unwrap_or_default();
            change(&mut value);
            sigmafix_engine::study::edit::set(study, &self.pointer, value);
        });
    }

    pub fn is_locked(&self) -> bool {
        self.workspace.document.is_locked(&self.pointer)
    }

    /// The solver's error, if it lies here or within.
    pub fn fault(&self) -> Memo<Option<Error>> {
        let (error, pointer) = (self.workspace.solver.error, self.pointer.clone());
        Memo::new(move |_| {
            error
                .read()
                .as_ref()
                .filter(|error| is_within(&error.path, &pointer))
                .cloned()
        })
    }

    fn message_id(&self) -> String {
        format!("fault{}", self.pointer.replace('/', "-"))
    }

    /// The error within, with the offending characters marked if it names some.
    pub fn message(&self) -> AnyView {
        let (fault, id, study) = (
            self.fault(),
            self.message_id(),
            self.workspace.document.study,
        );
        let show = move |error: Error| {
            let marked = error.span.map(|sigmafix_engine::diagnostic::Span { start, end }| {
                let text = study.read_untracked().pointer(&error.path).map(as_text).unwrap_or_default();
                let part = |from: usize, to: usize| text.trim().chars().take(to).skip(from).collect::<String>();
                view! { <code>{part(start.saturating_sub(40), start)}<mark>{part(start, end)}</mark>{part(end, end + 40)}</code> }
            });
            view! { <p class="fault" id=id.clone()>{marked}{error.message}</p> }
        };
        (move || fault.get().map(&show)).into_any()
    }

    /// A bare text box. `label` is for a box that has no visible one.
    pub fn input(&self, label: Option<String>, hint: &'static str) -> AnyView {
        let (text, fault, own) = (self.watch(as_text), self.fault(), self.clone());
        view! {
            <input type="text" spellcheck="false" autocomplete="off" autocapitalize="off" placeholder=hint aria-label=label
                data-path=self.pointer.clone() disabled=self.is_locked() prop:value=text
                aria-invalid=move || fault.read().is_some().then_some("true")
                aria-description=move || fault.get().map(|error| error.message)
                on:input=move |event| own.set(event_target_value(&event)) />
        }
        .into_any()
    }

    pub fn text(&self, field: &str, label: &'static str, hint: &'static str) -> AnyView {
        let own = self.at(field);
        view! { <div class="field">{labelled(label, own.input(None, hint))}{own.message()}</div> }
            .into_any()
    }

    pub fn area(&self, field: &str, label: &'static str, hint: &'static str, rows: u32) -> AnyView {
        let own = self.at(field);
        let (text, fault, target) = (own.watch(as_text), own.fault(), own.clone());
        let area = view! {
            <textarea rows=rows spellcheck="false" placeholder=hint data-path=own.pointer.clone() disabled=own.is_locked() prop:value=text
                aria-invalid=move || fault.read().is_some().then_some("true")
                on:input=move |event| target.set(event_target_value(&event))></textarea>
        };
        view! { <div class="field">{labelled(label, area.into_any())}{own.message()}</div> }
            .into_any()
    }

    /// A bare list to choose from. An empty `chosen` shows the first option.
    pub fn chooser(
        &self,
        label: Option<String>,
        options: Vec<(&'static str, &'static str)>,
        chosen: Memo<String>,
        choose: Box<dyn Fn(String)>,
    ) -> AnyView {
        let values: Vec<&str> = options.iter().map(|option| option.0).collect();
        let first = values[0];
        let option = |(value, label): (&'static str, &'static str)| {
            let selected = move || {
                chosen.with(|chosen| {
                    chosen.eq_ignore_ascii_case(value) || (chosen.is_empty() && value == first)
                })
            };
            view! { <option value=value prop:selected=selected>{label}</option> }
        };
        // A file may hold a value that the list lacks; it must show as it is.
        let stranger = move || {
            Some(chosen.get()).filter(|chosen| {
                !chosen.is_empty()
                    && !values
                        .iter()
                        .any(|value| value.eq_ignore_ascii_case(chosen))
            })
        };
        view! {
            <select aria-label=label data-path=self.pointer.clone() disabled=self.is_locked() on:change=move |event| choose(event_target_value(&event))>
                {options.into_iter().map(option).collect_view()}
                {move || stranger().map(|value| view! { <option prop:selected=true>{value}</option> })}
            </select>
        }
        .into_any()
    }

    fn plain_chooser(
        &self,
        label: Option<String>,
        options: Vec<(&'static str, &'static str)>,
    ) -> AnyView {
        let own = self.clone();
        self.chooser(
            label,
            options,
            self.watch(as_text),
            Box::new(move |value| own.set(Some(value).filter(|value| !value.is_empty()))),
        )
    }

    pub fn select(&self, field: &str, label: &'static str, options: Options) -> AnyView {
        let own = self.at(field);
        view! { <div class="field">{labelled(label, own.plain_chooser(None, options.to_vec()))}{own.message()}</div> }
            .into_any()
    }

    fn checkbox(&self, label: Option<String>) -> AnyView {
        let (checked, own) = (self.watch(|value| *value == true), self.clone());
        view! {
            <input type="checkbox" aria-label=label data-path=self.pointer.clone() disabled=self.is_locked() prop:checked=checked
                on:change=move |event| own.set(event_target_checked(&event).then_some(true)) />
        }
        .into_any()
    }

    pub fn check(&self, field: &str, label: &'static str) -> AnyView {
        let own = self.at(field);
        view! { <div class="field"><label class="check">{own.checkbox(None)}{label}</label>{own.message()}</div> }
            .into_any()
    }

    pub fn button(&self, label: &'static str, action: impl Fn(&Self) + 'static) -> AnyView {
        let own = self.clone();
        let action: Box<dyn Fn(&Self)> = Box::new(action);
        view! { <button class="quiet" disabled=self.is_locked() on:click=move |_| action(&own)>{label}</button> }
            .into_any()
    }

    /// Removes the value here from the list that it stands in.
    pub fn remove_button(&self, label: impl Into<String>) -> AnyView {
        let (list, index) = self.pointer.rsplit_once('/').unwrap_or_default();
        let (own, list, index) = (
            self.clone(),
            Self {
                workspace: self.workspace,
                pointer: list.into(),
            },
            index.parse::<usize>(),
        );
        let locked = list.is_locked() || self.is_locked();
        let remove = move |_| match index {
            Ok(index) => list.update(&|items| {
                drop(
                    items
                        .as_array_mut()
                        .filter(|items| index < items.len())
                        .map(|items| items.remove(index)),
                )
            }),
            Err(_) => own.update(&|value| *value = Value::Null),
        };
        view! { <button class="icon" title="Remove" aria-label=label.into() disabled=locked on:click=remove>"×"</button> }.into_any()
    }

    /// Fields that are there only while `test` holds of the value here.
    pub fn when(&self, test: fn(&Value) -> bool, fields: fn(&Self) -> Vec<AnyView>) -> AnyView {
        let (shown, own) = (self.watch(test), self.clone());
        (move || shown.get().then(|| untrack(|| fields(&own)))).into_any()
    }

    /// Fields for each of the first `most` items of the list here.
    pub fn each(&self, most: usize, fields: fn(&Self) -> AnyView) -> AnyView {
        let (count, own) = (self.watch(length), self.clone());
        view! { <For each=move || 0..count.get().min(most) key=|at| *at children=move |at| fields(&own.at(&at.to_string())) /> }.into_any()
    }

    /// Rare options. They show at once if any of the space-separated `fields` is in use, and open on an error there.
    pub fn folded(
        &self,
        title: impl IntoView + 'static,
        fields: &'static str,
        content: fn(&Self) -> Vec<AnyView>,
    ) -> AnyView {
        self.disclosure(title.into_any(), fields, true, content)
    }

    /// The same, but closed at first whatever the fields hold.
    pub fn tucked(
        &self,
        title: &'static str,
        fields: &'static str,
        content: fn(&Self) -> Vec<AnyView>,
    ) -> AnyView {
        self.disclosure(title.into_any(), fields, false, content)
    }

    fn disclosure(
        &self,
        title: AnyView,
        fields: &'static str,
        open_if_used: bool,
        content: fn(&Self) -> Vec<AnyView>,
    ) -> AnyView {
        let places: Vec<Self> = fields
            .split_whitespace()
            .map(|field| self.at(field))
            .collect();
        let study = self.workspace.document.study;
        let open = RwSignal::new(
            open_if_used
                && places.iter().any(|place| {
                    study
                        .read_untracked()
                        .pointer(&place.pointer)
                        .is_some_and(|value| !is_blank(value))
                }),
        );
        let faults: Vec<_> = places.iter().map(Self::fault).collect();
        Effect::new(move |_| {
            faults
                .iter()
                .any(|fault| fault.read().is_some())
                .then(|| open.set(true))
        });
        let (own, shown) = (self.clone(), Memo::new(move |_| open.get()));
        view! {
            <details class="group" prop:open=shown on:toggle=move |event| open.set(event_target::<web_sys::Element>(&event).has_attribute("open"))>
                <summary>{title}</summary>
                <div class="fields">{move || shown.get().then(|| untrack(|| content(&own)))}</div>
            </details>
        }
        .into_any()
    }
}

pub fn length(list: &Value) -> usize {
    list.as_array().map_or(0, Vec::len)
}
