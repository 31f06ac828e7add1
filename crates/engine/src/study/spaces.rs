//! Finds the typed lists of any study whose spaces can be read in two ways.

use super::field::{Holds, Measured, Spec};
use super::node::Node;
use crate::diagnostic::{Code, Warning};
use crate::quantity::{Measure, TypedList};
use serde_json::Value;

/// Adds a warning for each such list among the `fields` of the `record`, however deep.
pub fn doubt_spaces(record: &Node, fields: &[&Spec], warnings: &mut Vec<Warning>) {
    for field in fields {
        match field.holds {
            Holds::Quantities => warnings.extend(doubt_list(record, fields, field)),
            Holds::Group(members) => doubt_spaces(&record.at(field), members, warnings),
            Holds::Table(columns) if columns.iter().any(|column| is_list(column)) => {
                for row in record.at(field).rows().unwrap_or_default() {
                    doubt_spaces(&row, columns, warnings);
                }
            }
            _ => {}
        }
    }
}

fn is_list(field: &Spec) -> bool {
    matches!(field.holds, Holds::Quantities)
}

fn doubt_list(record: &Node, fields: &[&Spec], field: &Spec) -> Option<Warning> {
    if field.of(record.raw()).is_null() {
        return None;
    }

    // Where the record does not say what the list measures, it may hold degrees and minutes.
    let unit_field = fields
        .iter()
        .find(|other| matches!(other.holds, Holds::Unit));
    let measure = match unit_field {
        Some(unit) => record
            .at(unit)
            .unit()
            .map_or(Measure::number(), Measure::assuming),
        None if field.measured == Measured::Varies => Measure::angle(None),
        None => field.measured.measure(),
    };

    let doubt = match field.of(record.raw()) {
        Value::String(text) => TypedList::split(text, &measure).doubt?,
        Value::Array(items) => {
            let texts: Option<Vec<&str>> = items.iter().map(Value::as_str).collect();
            TypedList::doubt_about_items(&texts?, &measure)?
        }
        _ => return None,
    };
    Some(record.at(field).error(Code::DoubtfulNotation, doubt))
}
