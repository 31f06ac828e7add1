//! A line of controls for each error component of a quantity.

use super::component;
use crate::form::controls::options_of;
use crate::form::place::Form;
use crate::form::values::{items, length};
use crate::platform::browser;
use crate::widgets::{explained, live, nothing, row, tooltip};
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::study::components::COMPONENT;
use sigmafix_engine::study::field::{Choice, Spec};

impl Form {
    /// The value here is one component or a list of them. The example of `field` is one of a size.
    pub fn error_editor(&self, field: &Spec) -> AnyView {
        view! {
            <div class="errors" role="group" aria-label=field.label>
                <div class="caption">
                    <span title=tooltip(field.help)>{field.label}</span>
                    {self.button("Add an error", add_component)}
                </div>
                {components(self, field.label, field.example)}
                {self.message()}
            </div>
        }
        .into_any()
    }
}

fn components(errors: &Form, label: &'static str, example: &'static str) -> AnyView {
    let is_single = errors.watch(Value::is_object);
    let count = errors.watch(length);
    let errors = errors.clone();

    live(move || {
        let places = if is_single.get() {
            vec![errors.clone()]
        } else {
            (0..count.get()).map(|index| errors.item(index)).collect()
        };
        let editors: Vec<AnyView> = places
            .into_iter()
            .map(|place| untrack(|| Editor::new(place, label, example).view()))
            .collect();
        editors.into_any()
    })
}

fn add_component(errors: &Form) {
    errors.update(&|value| {
        let mut list = if value.is_object() {
            vec![value.take()]
        } else {
            items(value).to_vec()
        };
        list.push(component::blank());
        *value = list.into();
    });

    let added = errors.item(errors.count().saturating_sub(1));
    browser::focus_field_soon(added.at(&COMPONENT.u).pointer);
}

/// The editor of one component.
#[derive(Clone)]
struct Editor {
    place: Form,
    /// Of the quantity that has the error.
    label: &'static str,
    example: &'static str,
    distribution: Memo<String>,
    /// The name of the field that gives the size.
    size: Memo<String>,
    /// The same as the user last chose it. A limit that had to become a u for the normal
    /// distribution is a limit again for the next that allows it.
    meant_size: StoredValue<String>,
    shows_details: RwSignal<bool>,
}

impl Editor {
    fn new(place: Form, label: &'static str, example: &'static str) -> Self {
        let size = place.watch(|value| component::size_in(value).name.to_string());
        Self {
            label,
            example,
            distribution: place
                .at(&COMPONENT.distribution)
                .watch(component::listed_name),
            size,
            meant_size: StoredValue::new(size.get_untracked()),
            shows_details: RwSignal::new(place.peek(component::has_details)),
            place,
        }
    }

    fn view(&self) -> AnyView {
        view! {
            <div class="component">
                {self.distribution_chooser()}
                {self.live(Self::size_chooser)}
                {self.live(Self::size_input)}
                {self.details_button()}
                {self.place.remove_button(&self.label_for("remove"))}
            </div>
            {self.live(Self::further_fields)}
        }
        .into_any()
    }

    fn live(&self, draw: fn(&Self) -> AnyView) -> AnyView {
        let editor = self.clone();
        live(move || draw(&editor))
    }

    fn label_for(&self, control: &str) -> String {
        format!("{}: {control}", self.label)
    }

    fn distribution_chooser(&self) -> AnyView {
        let editor = self.clone();
        self.place.at(&COMPONENT.distribution).chooser(
            Some(self.label_for("distribution")),
            &options_of(&COMPONENT.distribution),
            self.distribution,
            Box::new(move |name| editor.choose_distribution(&name)),
        )
    }

    fn choose_distribution(&self, distribution: &str) {
        let offered = component::sizes_of(distribution);
        let size = component::find(&offered, &self.meant_size.get_value())
            .or_else(|| component::find(&offered, &self.size.get_untracked()))
            .unwrap_or(offered[0]);
        self.reshape(distribution, size);
    }

    fn size_chooser(&self) -> AnyView {
        let options: Vec<Choice> = component::sizes_of(&self.distribution.get())
            .iter()
            .map(|size| Choice::new(size.name, size.label))
            .collect();

        let editor = self.clone();
        self.place.chooser(
            Some(self.label_for("given as")),
            &options,
            self.size,
            Box::new(move |name| editor.choose_size(name)),
        )
    }

    fn choose_size(&self, name: String) {
        let distribution = self.distribution.get_untracked();
        self.reshape(&distribution, component::size_named(&name));
        self.meant_size.set_value(name);
    }

    fn reshape(&self, distribution: &str, size: &Spec) {
        self.place
            .update(&|value| component::reshape(value, distribution, size));
    }

    fn size_input(&self) -> AnyView {
        let size = self.place.at(component::size_named(&self.size.get()));
        size.input(Some(self.label_for("size")), self.example)
    }

    fn details_button(&self) -> AnyView {
        let shown = self.shows_details;
        view! {
            <button
                class="icon"
                title="Name and degrees of freedom"
                aria-label=self.label_for("name and degrees of freedom")
                aria-expanded=move || shown.get().to_string()
                on:click=move |_| shown.set(!shown.get_untracked())
            >
                "⋯"
            </button>
        }
        .into_any()
    }

    fn further_fields(&self) -> AnyView {
        let distribution = self.distribution.get();
        let size = component::size_named(&self.size.get());

        let mut fields = component::needed_fields(&distribution, size);
        if self.shows_details.get() {
            fields.extend(component::detail_fields(&distribution));
        }
        if fields.is_empty() {
            return nothing();
        }

        let boxes = fields.iter().map(|field| {
            let input = self.place.at(field).input(None, field.example);
            explained(field.label, field.help, input)
        });
        row(boxes.collect())
    }
}
