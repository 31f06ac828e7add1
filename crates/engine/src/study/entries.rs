//! Doubts about fields that have no effect, or that seem to lack their unit. They look at the
//! study's JSON as it stands, which keeps them quick in a long table.

use super::field::Spec;
use super::node::Node;
use crate::diagnostic::{Code, Warning};
use crate::quantity::{number, rounding};
use serde_json::Value;

/// The rows of a table, blank ones too.
pub fn raw_rows<'a>(study: &Node<'a>, table: &Spec) -> &'a [Value] {
    table.of(study.raw()).as_array().map_or(&[], Vec::as_slice)
}

pub fn has(row: &Value, field: &Spec) -> bool {
    !Node::root(field.of(row)).is_blank()
}

/// A column of one of the study's tables.
#[derive(Clone, Copy)]
pub struct Column<'a> {
    study: &'a Node<'a>,
    table: &'a Spec,
    field: &'a Spec,
}

impl<'a> Column<'a> {
    pub fn new(study: &'a Node<'a>, table: &'a Spec, field: &'a Spec) -> Self {
        Self {
            study,
            table,
            field,
        }
    }

    /// The first cell that is filled in, among the rows for which `is_wanted` holds.
    pub fn first_entry(self, is_wanted: &dyn Fn(&Value) -> bool) -> Option<Node<'a>> {
        let mut rows = raw_rows(self.study, self.table).iter();
        let index = rows.position(|row| has(row, self.field) && is_wanted(row))?;
        Some(self.study.at(self.table).item(index).at(self.field))
    }

    /// One warning, at the first entry in a row for which `is_idle` holds.
    pub fn unused(self, is_idle: &dyn Fn(&Value) -> bool, message: &str) -> Option<Warning> {
        unused(&self.first_entry(is_idle)?, true, message)
    }

    /// The same if the whole column `is_idle`. Otherwise it is not even searched.
    pub fn wholly_unused(self, is_idle: bool, message: &str) -> Option<Warning> {
        is_idle.then(|| self.unused(&|_| true, message))?
    }

    /// [`Node::doubt_bare_metres`] of the first cell that calls for it.
    pub fn bare_metres(self, least: f64) -> Option<Warning> {
        let cell = self.first_entry(&|row| bare_term(self.field.of(row), least).is_some())?;
        cell.doubt_bare_metres(least)
    }
}

/// A warning if something was entered in a field that `is_idle`.
pub fn unused(field: &Node, is_idle: bool, message: &str) -> Option<Warning> {
    (is_idle && !field.is_blank()).then(|| field.error(Code::Unused, message))
}

impl Node<'_> {
    /// A warning if this length has no unit and is at `least` so many metres.
    pub fn doubt_bare_metres(&self, least: f64) -> Option<Warning> {
        let size = rounding::plain(bare_term(self.raw(), least)?);
        let message = format!(
            "With no unit, {size} is read as {size} m, which is very large here. Write {size} mm \
             if you mean that, or {size} m to confirm it."
        );
        Some(self.error(Code::DoubtfulUnit, message))
    }
}

/// It may be one term of a sum, as in `2 + 2 ppm`, or one item of a list.
fn bare_term(value: &Value, least: f64) -> Option<f64> {
    match value {
        Value::Array(items) => items.iter().find_map(|item| bare_term(item, least)),
        Value::String(text) => text
            .split(['+', '±', ';'])
            .filter_map(|term| number::parse(term.trim()).ok())
            .find(|size| size.abs() >= least),
        _ => value.as_f64().filter(|size| size.abs() >= least),
    }
}
