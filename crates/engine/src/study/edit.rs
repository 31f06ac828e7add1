//! Changes to a study by JSON pointer.

pub use super::node::is_blank;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

/// A change that only the tool knows how to make.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Edit {
    /// Something in a plot was dragged, or a place was picked. `grain` is the size of a pixel there.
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
    /// Sets or clears `left_out` in the row at `path`.
    pub fn leave_out(path: &str, leave: bool) -> Self {
        Self::Set {
            pointer: format!("{path}/left_out"),
            json: if leave { "true" } else { "null" }.into(),
        }
    }
}

/// Sets the value at `pointer`, making lists and objects on the way. Null removes a field.
pub fn set(document: &mut Value, pointer: &str, value: Value) {
    let Some(rest) = pointer.strip_prefix('/') else {
        *document = value;
        return;
    };
    let (step, rest) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
    if let Ok(index) = step.parse::<usize>() {
        if !document.is_array() {
            *document = Value::Array(Vec::new());
        }
        if let Some(items) = document
            .as_array_mut()
            .filter(|_| index <= super::limits::MOST_ROWS)
        {
            items.resize(items.len().max(index + 1), Value::Null);
            set(&mut items[index], rest, value);
        }
        return;
    }
    if !document.is_object() {
        *document = Value::Object(Map::new());
    }
    if let Some(fields) = document.as_object_mut() {
        if rest.is_empty() && value.is_null() {
            fields.shift_remove(step);
        } else {
            set(fields.entry(step).or_insert(Value::Null), rest, value);
        }
    }
}

/// A value as it is shown in a field. The items of a list are parted by semicolons.
pub fn as_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(as_text).collect::<Vec<_>>().join("; "),
        Value::Number(number) => number.to_string().trim_end_matches(".0").into(),
        other => other.to_string(),
    }
}

/// `x` rounded to the power of ten just below `grain`, so that a dragged point gets tidy coordinates.
pub fn snapped(x: f64, grain: f64) -> f64 {
    let decimals = (-grain.log10().floor()).clamp(0.0, 9.0) as usize;
    format!("{x:.decimals$}").parse::<f64>().unwrap_or(x) + 0.0
}
