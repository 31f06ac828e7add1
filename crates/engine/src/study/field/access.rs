//! Reads declared fields from the object that holds them.

use super::Field;
use super::spec::Spec;
use super::types::{Group, Readable, Record, Table};
use crate::diagnostic::{Code, Result};
use crate::quantity::Measure;
use crate::study::node::{Node, is_blank};
use serde_json::Value;

impl<'a> Node<'a> {
    /// The place of a field, to read it by hand or to lay an error there.
    pub fn at(&self, field: &Spec) -> Self {
        Self::placed_at(field.of(self.raw()), field.pointer(self.path()))
    }

    /// Whether anything was entered in the field.
    pub fn has(&self, field: &Spec) -> bool {
        !is_blank(field.of(self.raw()))
    }

    /// The field's value, in SI units. If it is empty, its default; with no default, that is an
    /// error.
    pub fn read<T: Readable>(&self, field: &Field<T>) -> Result<T::Value> {
        self.read_with(field, None)
    }

    /// The same in a measure that depends on other fields, as that of angles does on `angle_unit`.
    pub fn read_as<T: Readable>(&self, field: &Field<T>, measure: &Measure) -> Result<T::Value> {
        self.read_with(field, Some(measure))
    }

    /// The field's value, or `None` if it is empty.
    pub fn optional<T: Readable>(&self, field: &Field<T>) -> Result<Option<T::Value>> {
        self.has(field).then(|| self.read(field)).transpose()
    }

    pub fn optional_as<T: Readable>(
        &self,
        field: &Field<T>,
        measure: &Measure,
    ) -> Result<Option<T::Value>> {
        self.has(field)
            .then(|| self.read_as(field, measure))
            .transpose()
    }

    fn read_with<T: Readable>(
        &self,
        field: &Field<T>,
        measure: Option<&Measure>,
    ) -> Result<T::Value> {
        let default = if self.has(field) {
            None
        } else {
            field.default_value()
        };
        let value = default.as_ref().unwrap_or(field.of(self.raw()));
        T::read(
            &Node::placed_at(value, field.pointer(self.path())),
            field,
            measure,
        )
    }

    /// A group that has none but its declared fields. One that is missing reads as empty.
    pub fn group<R: Record>(&self, field: &Field<Group<R>>) -> Result<Self> {
        let group = self.at(field);
        group.check_fields(R::FIELDS)?;
        Ok(group)
    }

    /// The same, or `None` if nothing was entered in it.
    pub fn optional_group<R: Record>(&self, field: &Field<Group<R>>) -> Result<Option<Self>> {
        self.has(field).then(|| self.group(field)).transpose()
    }

    /// The rows of a table, without the blank ones. Each has none but its declared fields.
    pub fn table<R: Record>(&self, field: &Field<Table<R>>) -> Result<Vec<Self>> {
        let rows = self.at(field).rows()?;
        for row in &rows {
            row.check_fields(R::FIELDS)?;
        }
        Ok(rows)
    }

    /// Refuses any field but the `known` ones, so that a misspelt one is not passed over.
    pub fn check_fields(&self, known: &[&Spec]) -> Result<()> {
        let entered = match self.raw() {
            Value::Object(entered) => entered,
            Value::Null => return Ok(()),
            _ => {
                let message = format!(
                    "An object is needed here, with fields from: {}.",
                    names(known).join(" ")
                );
                return Err(self.error(Code::WrongType, message));
            }
        };

        match entered
            .keys()
            .find(|&key| known.iter().all(|field| field.name != key))
        {
            Some(unknown) => {
                let message = format!(
                    "“{unknown}” is not a field here. Known: {}.",
                    names(known).join(", ")
                );
                Err(self.error(Code::UnknownField, message))
            }
            None => Ok(()),
        }
    }
}

fn names(fields: &[&Spec]) -> Vec<&'static str> {
    fields.iter().map(|field| field.name).collect()
}
