//! The editor of a quantity's error components.

use super::{Form, Options, length};
use crate::widgets::labelled;
use leptos::prelude::*;
use serde_json::{Value, json};
use sigmafix_engine::study::components::FORMS;
use sigmafix_engine::study::edit::as_text;

const DISTRIBUTIONS: Options = &[
    ("", "Choose…"),
    ("normal", "Normal"),
    ("uniform", "Uniform"),
    ("triangular", "Triangular"),
    ("arcsine", "Arcsine"),
    ("trapezoid", "Trapezoid"),
    ("curvilinear", "Curvilinear"),
    ("student", "Student t"),
    ("resolution", "Resolution"),
    ("readings", "Readings"),
    ("range", "Range"),
];

/// The fields that can give a component's size; it has one of them.
const SIZES: Options = &[
    ("half_width", "± limit"),
    ("u", "standard u"),
    ("expanded", "expanded U"),
    ("scale", "scale"),
    ("step", "step"),
    ("readings", "values"),
    ("sd", "sd of one"),
    ("range", "max − min"),
];

fn fields_of(distribution: &str) -> Vec<&'static str> {
    FORMS
        .iter()
        .find(|form| form.0.eq_ignore_ascii_case(distribution))
        .map_or("u half_width", |form| form.1)
        .split(' ')
        .collect()
}

fn sizes_of(distribution: &str) -> Vec<(&'static str, &'static str)> {
    fields_of(distribution)
        .into_iter()
        .filter_map(|field| SIZES.iter().find(|size| size.0 == field).copied())
        .collect()
}

fn size_field(component: &Value) -> String {
    let sizes = sizes_of(&as_text(&component["distribution"]));
    sizes
        .iter()
        .find(|size| !component[size.0].is_null())
        .unwrap_or(&sizes[0])
        .0
        .into()
}

/// The further fields that this distribution and way of giving its size call for.
fn extras(component: &Value) -> Vec<(&'static str, &'static str)> {
    let (distribution, size) = (as_text(&component["distribution"]), size_field(component));
    let wanted = [
        (size == "expanded", "k", "Coverage factor k"),
        (
            size == "sd" || size == "range",
            "count",
            "Number of readings",
        ),
        (distribution == "trapezoid", "top_ratio", "Top ÷ base"),
        (
            distribution == "curvilinear",
            "limit_doubt",
            "Doubt in the limit ±",
        ),
        (distribution == "student", "dof", "Degrees of freedom"),
    ];
    wanted
        .into_iter()
        .filter(|extra| extra.0)
        .map(|(_, field, label)| (field, label))
        .collect()
}

/// Keeps what was typed where it still applies.
fn reshape(component: &mut Value, distribution: &str, size: &str) {
    let mut reshaped = json!({"distribution": distribution, size: as_text(&component[size_field(component).as_str()])});
    let kept = extras(&reshaped)
        .into_iter()
        .map(|extra| extra.0)
        .chain(["name"])
        .chain(
            fields_of(distribution)
                .into_iter()
                .filter(|&field| field == "dof"),
        );
    for field in kept.filter(|field| !component[field].is_null()) {
        reshaped[field] = component[field].clone();
    }
    *component = reshaped;
}

impl Form {
    /// `field` holds one component or a list of them. `hint` is an example of a size.
    pub fn errors(&self, field: &str, label: &'static str, hint: &'static str) -> AnyView {
        let own = self.at(field);
        let (shape, list) = (
            own.watch(|value| (value.is_object(), length(value))),
            own.clone(),
        );
        let components = move || match shape.get() {
            (true, _) => vec![untrack(|| list.component(label, hint))],
            (false, count) => untrack(|| {
                (0..count)
                    .map(|at| list.at(&at.to_string()).component(label, hint))
                    .collect()
            }),
        };
        let add = own.button("Add an error", |own| {
            own.update(&|value| {
                let mut list = if value.is_object() {
                    vec![value.take()]
                } else {
                    value.as_array().cloned().unwrap_or_default()
                };
                list.push(json!({"distribution": "normal", "u": ""}));
                *value = list.into();
            });
            crate::platform::browser::focus_field_soon(format!(
                "{}/{}/u",
                own.pointer,
                length(&own.value()).saturating_sub(1)
            ));
        });
        view! { <div class="errors" role="group" aria-label=label><div class="caption"><span>{label}</span>{add}</div>{components}{own.message()}</div> }.into_any()
    }

    fn component(&self, label: &'static str, hint: &'static str) -> AnyView {
        let (distribution, size, extra) = (
            self.at("distribution").watch(as_text),
            self.watch(size_field),
            self.watch(extras),
        );
        let detailed = RwSignal::new(
            ["name", "dof"]
                .iter()
                .any(|field| !self.value()[field].is_null()),
        );
        // A limit that had to become a u for the normal distribution is a limit again for the next that allows it.
        let (own, meant) = (self.clone(), StoredValue::new(size.get_untracked()));
        let choose_distribution = Box::new(move |chosen: String| {
            let sizes = sizes_of(&chosen);
            let offered = |size: String| sizes.iter().find(|option| option.0 == size);
            let kept = offered(meant.get_value())
                .or_else(|| offered(size.get_untracked()))
                .unwrap_or(&sizes[0])
                .0;
            own.update(&|component| reshape(component, &chosen, kept));
        });
        let own = self.clone();
        let size_chooser = move || {
            let (options, target) = (sizes_of(&distribution.get()), own.clone());
            let choose = Box::new(move |chosen: String| {
                target.update(&|component| {
                    reshape(component, &distribution.get_untracked(), &chosen)
                });
                meant.set_value(chosen);
            });
            own.chooser(Some(format!("{label}: given as")), options, size, choose)
        };
        let own = self.clone();
        let size_input = move || {
            own.at(&size.get())
                .input(Some(format!("{label}: size")), hint)
        };
        let own = self.clone();
        let further = move || {
            let mut fields = extra.get();
            if detailed.get() {
                fields.push(("name", "Name in the budget"));
                fields.extend(
                    (!["student", "readings"].contains(&distribution.get().as_str()))
                        .then_some(("dof", "Degrees of freedom")),
                );
            }
            (!fields.is_empty()).then(|| {
                crate::widgets::row(
                    fields
                        .into_iter()
                        .map(|(field, label)| labelled(label, own.at(field).input(None, "")))
                        .collect(),
                )
            })
        };
        view! {
            <div class="component">
                {self.at("distribution").chooser(Some(format!("{label}: distribution")), DISTRIBUTIONS.to_vec(), distribution, choose_distribution)}
                {size_chooser}
                {size_input}
                <button class="icon" title="Name and degrees of freedom" aria-label=format!("{label}: name and degrees of freedom")
                    aria-expanded=move || detailed.get().to_string() on:click=move |_| detailed.update(|shown| *shown = !*shown)>"⋯"</button>
                {self.remove_button(format!("{label}: remove"))}
            </div>
            {further}
        }
        .into_any()
    }
}
