//! What the reader of a report can press or set.

use crate::study::edit::Edit;
use serde::{Deserialize, Serialize};

/// One that has a `key` sets that key of the view, and shows its present `value`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Control {
    Choice {
        key: String,
        label: String,
        options: Vec<Alternative>,
        value: String,
    },
    Slider {
        key: String,
        label: String,
        low: f64,
        high: f64,
        value: f64,
    },
    /// Free text, for a choice among too many to list.
    Entry {
        key: String,
        label: String,
        value: String,
    },
    /// A button that changes the study.
    Edit { label: String, edit: Edit },
    /// A button that saves the file which the tool knows by this id.
    Download { label: String, id: String },
}

/// One option of a choice.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Alternative {
    /// What the view holds when it is chosen.
    pub value: String,
    pub label: String,
}
