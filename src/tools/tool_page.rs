//! What each tool states about itself.

use crate::form::Form;
use leptos::prelude::AnyView;

pub struct ToolPage {
    pub short_name: &'static str,
    pub question: &'static str,
    pub summary: &'static str,
    /// The inside of an SVG for the home page, 120 by 64.
    pub sketch: &'static str,
    pub examples: &'static [Example],
    /// The JSON of a new study.
    pub blank: &'static str,
    /// Draws its own fields, given the whole study.
    pub form: fn(Form) -> Vec<AnyView>,
    /// Whether it has a coverage probability and Monte Carlo.
    pub simulates: bool,
    /// What it prints besides the report.
    pub documents: &'static [PrintedDocument],
}

pub struct Example {
    /// Links name it, so it never changes.
    pub id: &'static str,
    pub label: &'static str,
    pub study: &'static str,
}

pub struct PrintedDocument {
    /// What the engine knows it by.
    pub id: &'static str,
    pub label: &'static str,
}

/// The examples in `studies/<folder>`, each as `"file name" => "label"`.
macro_rules! examples {
    ($folder:literal: $($id:literal => $label:literal),+ $(,)?) => {
        &[$($crate::tools::tool_page::Example {
            id: $id,
            label: $label,
            study: include_str!(
                concat!(env!("CARGO_MANIFEST_DIR"), "/studies/", $folder, "/", $id, ".json")
            ),
        }),+]
    };
}
pub(super) use examples;
