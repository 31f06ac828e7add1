//! Finds a field of the form by its JSON pointer, which it carries as `data-path`.

use super::services::{after, spawn};
use leptos::prelude::document;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

/// What the page calls the field at this JSON pointer.
pub fn field_name(pointer: &str) -> Option<String> {
    let field = field_at(pointer)?;
    let name = field
        .get_attribute("aria-label")
        .or_else(|| label_around(&field))?;

    Some(match card_title(&field) {
        Some(card) => format!("{card}: {name}"),
        None => name,
    })
}

/// Focuses the field for this JSON pointer, or the first within it, or else the nearest around it.
pub fn focus_field(pointer: &str) {
    if let Some(field) = field_at(pointer).or_else(|| first_field_within(pointer)) {
        unfold_around(&field);
        let _ = field.unchecked_ref::<HtmlElement>().focus();
    } else if let Some((parent, _)) = pointer.rsplit_once('/')
        && !parent.is_empty()
    {
        focus_field(parent);
    }
}

/// The same as [`focus_field`], once the page has caught up with a change.
pub fn focus_field_soon(pointer: String) {
    spawn(async move {
        leptos::task::tick().await;
        after(0, move || focus_field(&pointer));
    });
}

fn field_at(pointer: &str) -> Option<Element> {
    find(&format!("[data-path=\"{pointer}\"]"))
}

fn first_field_within(pointer: &str) -> Option<Element> {
    find(&format!("[data-path^=\"{pointer}/\"]"))
}

fn find(selector: &str) -> Option<Element> {
    document().query_selector(selector).ok()?
}

fn label_around(field: &Element) -> Option<String> {
    let label = field.closest("label").ok()??;
    label.first_element_child()?.text_content()
}

fn card_title(field: &Element) -> Option<String> {
    let card = field.closest(".card").ok()??;
    let title = card.query_selector(".card-title > :first-child").ok()??;
    title.text_content()
}

/// Opens every disclosure that hides the field.
fn unfold_around(field: &Element) {
    for details in std::iter::successors(disclosure_around(field), disclosure_around) {
        let _ = details.set_attribute("open", "");
    }
}

fn disclosure_around(element: &Element) -> Option<Element> {
    element.parent_element()?.closest("details").ok()?
}
