//! Parts of a form that come and go: with a value, with the items of a list, or by unfolding.

use super::place::Form;
use super::values::length;
use crate::widgets::{effect, keyed, live, nothing};
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::study::edit::{as_text, is_blank};
use sigmafix_engine::study::field::Spec;
use web_sys::Element;

/// Draws the fields of a part, given the place that the part was asked of.
type Content = fn(&Form) -> Vec<AnyView>;

impl Form {
    /// Fields that are there only while `test` holds of the value here.
    pub fn when(&self, test: fn(&Value) -> bool, content: Content) -> AnyView {
        self.shown_while(self.watch(test), content)
    }

    /// Fields for each of the first `most` items of the list here.
    pub fn each(&self, most: usize, draw: fn(&Self) -> AnyView) -> AnyView {
        let count = self.watch(length);
        let list = self.clone();
        keyed(
            move || (0..count.get().min(most)).collect(),
            move |index| draw(&list.item(index)),
        )
    }

    /// Rare options. They show at once if any of the `fields` is in use, and open on an error
    /// there.
    pub fn folded(&self, title: &'static str, fields: &[&Spec], content: Content) -> AnyView {
        self.disclosure(title.into_any(), fields, self.uses_any(fields), content)
    }

    /// The same for one field, under its label.
    pub fn folded_field(&self, field: &Spec, content: Content) -> AnyView {
        self.folded(field.label, &[field], content)
    }

    /// The same for one field of a row, under whatever the row's `name` holds.
    pub fn folded_by_name(&self, name: &Spec, field: &Spec, content: Content) -> AnyView {
        let name = self.at(name).watch(as_text);
        let title = live(move || name.get().into_any());
        self.disclosure(title, &[field], self.uses_any(&[field]), content)
    }

    /// Like [`folded`](Self::folded), but closed at first whatever the fields hold.
    pub fn tucked(&self, title: &'static str, fields: &[&Spec], content: Content) -> AnyView {
        self.disclosure(title.into_any(), fields, false, content)
    }

    fn uses_any(&self, fields: &[&Spec]) -> bool {
        fields.iter().any(|field| !self.at(field).peek(is_blank))
    }

    fn disclosure(
        &self,
        title: AnyView,
        fields: &[&Spec],
        starts_open: bool,
        content: Content,
    ) -> AnyView {
        let open = RwSignal::new(starts_open);
        let faults: Vec<_> = fields.iter().map(|field| self.at(field).fault()).collect();
        effect(move || {
            if faults.iter().any(|fault| fault.read().is_some()) {
                open.set(true);
            }
        });

        // Opening what is already open must not draw the content again.
        let shown = Memo::new(move |_| open.get());
        view! {
            <details
                class="group"
                prop:open=shown
                on:toggle=move |event| {
                    open.set(event_target::<Element>(&event).has_attribute("open"))
                }
            >
                <summary>{title}</summary>
                <div class="fields">{self.shown_while(shown, content)}</div>
            </details>
        }
        .into_any()
    }

    fn shown_while(&self, shown: Memo<bool>, content: Content) -> AnyView {
        let place = self.clone();
        live(move || {
            if shown.get() {
                untrack(|| content(&place)).into_any()
            } else {
                nothing()
            }
        })
    }
}
