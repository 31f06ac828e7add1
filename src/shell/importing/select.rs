//! A list to choose from.

use leptos::prelude::*;
use sigmafix_engine::study::field::Choice;

pub struct Select {
    items: Vec<Item>,
    /// For one that stands in no label.
    aria_label: Option<String>,
}

struct Item {
    value: String,
    label: String,
}

impl Select {
    pub fn of(choices: &[Choice]) -> Self {
        let empty = Self {
            items: Vec::new(),
            aria_label: None,
        };
        empty.and(choices)
    }

    /// From the importer's values, each with its label.
    pub fn of_pairs(pairs: &[(String, String)]) -> Self {
        let mut select = Self::of(&[]);
        for (value, label) in pairs {
            select.add(value, label);
        }
        select
    }

    pub fn and(mut self, choices: &[Choice]) -> Self {
        for choice in choices {
            self.add(choice.name, choice.label);
        }
        self
    }

    pub fn add(&mut self, value: &str, label: &str) {
        self.items.push(Item {
            value: value.into(),
            label: label.into(),
        });
    }

    pub fn named(mut self, aria_label: String) -> Self {
        self.aria_label = Some(aria_label);
        self
    }

    pub fn view(self, chosen: &str, choose: Box<dyn Fn(String)>) -> AnyView {
        let options = self.items.into_iter().map(|Item { value, label }| {
            let is_chosen = value == chosen;
            view! { <option prop:selected=is_chosen value=value>{label}</option> }
        });

        view! {
            <select
                aria-label=self.aria_label
                on:change=move |event| choose(event_target_value(&event))
            >
                {options.collect_view()}
            </select>
        }
        .into_any()
    }
}
