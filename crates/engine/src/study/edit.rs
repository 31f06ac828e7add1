//! Changes to a study by JSON pointer.

pub use super::node::is_blank;

use super::limits::MOST_ROWS;
use super::shared::LEFT_OUT;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

/// A change that a report offers to make.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Edit {
    /// Something in a plot was dragged, or a place was picked. `grain` is the size of a pixel
    /// there.
    Move {
        handle: String,
        to: [f64; 2],
        grain: f64,
    },
    /// Sets a field to this JSON.
    Set { pointer: String, json: String },
    /// A tool's own command, such as improving a layout.
    Command(String),
}

impl Edit {
    /// Leaves out the row at `path`, or puts it back.
    pub fn leave_out(path: &str, leave: bool) -> Self {
        Self::Set {
            pointer: LEFT_OUT.pointer(path),
            json: if leave { "true" } else { "null" }.into(),
        }
    }
}

/// Sets the value at `pointer`, making lists and objects on the way. Null removes a field.
///
/// ```
/// use serde_json::json;
///
/// let mut study = json!({});
/// sigmafix_engine::study::edit::set(&mut study, "/points/1/id", json!("B"));
/// assert_eq!(study, json!({"points": [null, {"id": "B"}]}));
/// ```
pub fn set(document: &mut Value, pointer: &str, value: Value) {
    let Some(steps) = pointer.strip_prefix('/') else {
        *document = value;
        return;
    };

    let (step, rest) = steps.split_at(steps.find('/').unwrap_or(steps.len()));
    match step.parse::<usize>() {
        Ok(index) => set_in_item(document, index, rest, value),
        Err(_) => set_in_field(document, step, rest, value),
    }
}

fn set_in_item(list: &mut Value, index: usize, pointer: &str, value: Value) {
    if !list.is_array() {
        *list = Value::Array(Vec::new());
    }
    if let Value::Array(items) = list
        && index <= MOST_ROWS
    {
        items.resize(items.len().max(index + 1), Value::Null);
        set(&mut items[index], pointer, value);
    }
}

fn set_in_field(object: &mut Value, name: &str, pointer: &str, value: Value) {
    if !object.is_object() {
        *object = Value::Object(Map::new());
    }
    let Value::Object(fields) = object else {
        return;
    };

    if pointer.is_empty() && value.is_null() {
        fields.shift_remove(name);
    } else {
        set(fields.entry(name).or_insert(Value::Null), pointer, value);
    }
}

/// A value as it is shown in a field. The items of a list are parted by semicolons.
pub fn as_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(as_text).collect::<Vec<_>>().join("; "),
        Value::Number(number) => number.to_string().trim_end_matches(".0").into(),
        Value::Bool(_) | Value::Object(_) => value.to_string(),
    }
}

/// `coordinate` rounded to the power of ten just below `grain`, so that a dragged point gets tidy
/// coordinates.
pub fn snapped(coordinate: f64, grain: f64) -> f64 {
    let decimals = (-grain.log10().floor()).clamp(0.0, 9.0) as usize;
    let rounded: f64 = format!("{coordinate:.decimals$}")
        .parse()
        .unwrap_or(coordinate);
    // Adding zero turns −0 into 0.
    rounded + 0.0
}
