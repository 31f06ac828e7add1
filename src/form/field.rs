//! Turns a field's declaration into its widget, with its label and its error.

use super::controls::options_of;
use super::place::Form;
use crate::widgets::{explained, group, row, tooltip};
use leptos::prelude::*;
use sigmafix_engine::study::field::{Holds, Spec};

impl Form {
    /// The widget for a field of the object here.
    pub fn field(&self, field: &'static Spec) -> AnyView {
        let place = self.at(field);
        match field.holds {
            Holds::Group(members) => place.fields(members).into_any(),
            Holds::Table(_) => place.table(field),
            Holds::Errors => place.error_editor(field),
            Holds::Flag => place.check(field),
            _ if field.choices.is_empty() => place.text_box(field.label, field),
            _ => place.framed(field.label, field, place.select(None, &options_of(field))),
        }
    }

    /// Fields one below another.
    pub fn fields(&self, fields: &[&'static Spec]) -> Vec<AnyView> {
        fields.iter().map(|field| self.field(field)).collect()
    }

    /// Fields side by side.
    pub fn row(&self, fields: &[&'static Spec]) -> AnyView {
        row(self.fields(fields))
    }

    /// A field with its label as a heading.
    pub fn headed(&self, field: &'static Spec) -> AnyView {
        group(field.label, vec![self.field(field)])
    }

    /// A box of several `rows` for a field of the object here.
    pub fn area(&self, field: &Spec, rows: u32) -> AnyView {
        let place = self.at(field);
        place.framed(field.label, field, place.textarea(field.example, rows))
    }

    /// A box for the value here, with the help and example of `field`. It serves where no one
    /// declaration has both the place and the words, as for an item of a list.
    pub fn text_box(&self, label: &str, field: &Spec) -> AnyView {
        self.framed(label, field, self.input(None, field.example))
    }

    fn framed(&self, label: &str, field: &Spec, control: AnyView) -> AnyView {
        self.with_message(explained(label, field.help, control))
    }

    fn check(&self, field: &Spec) -> AnyView {
        let labelled = view! {
            <label class="check" title=tooltip(field.help)>
                {self.checkbox(None)}
                {field.label}
            </label>
        };
        self.with_message(labelled.into_any())
    }

    fn with_message(&self, labelled: AnyView) -> AnyView {
        view! { <div class="field">{labelled}{self.message()}</div> }.into_any()
    }
}
