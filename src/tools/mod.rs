//! What the page needs of each tool: its words, its examples and its form. Its results come ready from the engine.

mod camera;
mod edm;
mod formula;
mod intersection;
mod multilateration;
mod network;
mod sample;
mod underwater;

use crate::form::Form;
use leptos::prelude::AnyView;
use sigmafix_engine::tools::Tool;

pub struct Example {
    /// Links name it, so it never changes.
    pub id: &'static str,
    pub label: &'static str,
    pub study: &'static str,
}

pub struct ToolPage {
    pub short_name: &'static str,
    pub question: &'static str,
    pub summary: &'static str,
    /// The inside of an SVG for the home page, 120 by 64.
    pub sketch: &'static str,
    pub examples: &'static [Example],
    pub blank: &'static str,
    pub form: fn(Form) -> Vec<AnyView>,
    /// Whether it has a coverage probability and Monte Carlo.
    pub simulates: bool,
    /// The ids and names of its own printed documents.
    pub documents: &'static [(&'static str, &'static str)],
}

/// The examples in `studies/<folder>`, each as `"file name" => "label"`.
macro_rules! examples {
    ($folder:literal: $($id:literal => $label:literal),+ $(,)?) => {
        &[$($crate::tools::Example {
            id: $id,
            label: $label,
            study: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/studies/", $folder, "/", $id, ".json")),
        }),+]
    };
}
use examples;

pub fn page(tool: Tool) -> &'static ToolPage {
    match tool {
        Tool::Intersection => &intersection::PAGE,
        Tool::Multilateration => &multilateration::PAGE,
        Tool::Edm => &edm::PAGE,
        Tool::Underwater => &underwater::PAGE,
        Tool::Camera => &camera::PAGE,
        Tool::Sample => &sample::PAGE,
        Tool::Formula => &formula::PAGE,
        Tool::Network => &network::PAGE,
    }
}
