//! Reads and makes pieces of a study by their declared fields.

use serde_json::{Map, Value};
use sigmafix_engine::study::edit;
use sigmafix_engine::study::field::Spec;

/// A value that is not a list has none.
pub fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

pub fn length(list: &Value) -> usize {
    items(list).len()
}

/// An object with these fields, in this order.
pub fn record(entries: &[(&Spec, Value)]) -> Value {
    let mut record = Value::Object(Map::new());
    for (field, value) in entries {
        set_field(&mut record, field, value.clone());
    }
    record
}

/// Null removes the field.
pub fn set_field(record: &mut Value, field: &Spec, value: Value) {
    edit::set(record, &field.pointer(""), value);
}
