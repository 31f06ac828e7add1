//! A place in a study, which reads its value and names itself in any error.

use super::{MOST_ROWS, Settings};
use crate::error::{Error, Result, name_list};
use crate::quantity::{Measure, Spread, Unit, rounding};
use serde_json::Value;
use std::collections::HashMap;

#[derive(Clone)]
pub struct Node<'a> {
    value: &'a Value,
    path: String,
}

/// Nothing was entered: a missing field, empty text, or a row of those.
pub fn is_blank(value: &Value) -> bool {
    match value {
        Value::Null => true,
        Value::String(text) => text.trim().is_empty(),
        Value::Array(items) => items.iter().all(is_blank),
        Value::Object(fields) => fields.values().all(is_blank),
        _ => false,
    }
}

impl<'a> Node<'a> {
    pub fn root(value: &'a Value) -> Self {
        Self {
            value,
            path: String::new(),
        }
    }

    pub fn raw(&self) -> &'a Value {
        self.value
    }

    pub fn path(&self) -> &str {
        &self.path
    }

    /// Its place in the list that holds it.
    pub fn index(&self) -> usize {
        self.path
            .rsplit('/')
            .next()
            .and_then(|index| index.parse().ok())
            .unwrap_or(0)
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::at(&self.path, message)
    }

    pub fn get(&self, field: &str) -> Self {
        Self {
            value: &self.value[field],
            path: [&self.path, "/", field].concat(),
        }
    }

    pub fn item(&self, index: usize) -> Self {
        Self {
            value: &self.value[index],
            path: format!("{}/{index}", self.path),
        }
    }

    pub fn is_blank(&self) -> bool {
        is_blank(self.value)
    }

    pub fn has(&self, field: &str) -> bool {
        !is_blank(&self.value[field])
    }

    /// Refuses any field but the space-separated `known` ones.
    pub fn only(&self, known: &str) -> Result<()> {
        let fields = match self.value {
            Value::Object(fields) => fields,
            Value::Null => return Ok(()),
            _ => {
                return Err(self.error(format!(
                    "An object is needed here, with fields from: {known}."
                )));
            }
        };
        match fields
            .keys()
            .find(|field| !known.split(' ').any(|name| name == *field))
        {
            Some(field) => Err(self.error(format!(
                "“{field}” is not a field here. Known: {}.",
                known.replace(' ', ", ")
            ))),
            None => Ok(()),
        }
    }

    /// The same for the top of a study, where the common fields are allowed too.
    pub fn only_common_and(&self, known: &str) -> Result<()> {
        self.only(&format!("{} {known}", Settings::FIELDS))
    }

    pub fn optional<T>(&self, read: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        if self.is_blank() {
            Ok(None)
        } else {
            read(self).map(Some)
        }
    }

    /// The items of a list, without the blank ones. A missing list is empty.
    pub fn rows(&self) -> Result<Vec<Self>> {
        match self.value {
            Value::Array(items) if items.len() > MOST_ROWS => {
                Err(self.error("The limit is 1 000 000 rows."))
            }
            Value::Array(items) => Ok((0..items.len())
                .map(|at| self.item(at))
                .filter(|row| !row.is_blank())
                .collect()),
            _ if self.is_blank() => Ok(Vec::new()),
            _ => Err(self.error("A list is needed here.")),
        }
    }

    /// Reads each row, having checked that it has only the `known` fields.
    pub fn each<T>(&self, known: &str, mut read: impl FnMut(&Self) -> Result<T>) -> Result<Vec<T>> {
        self.rows()?
            .iter()
            .map(|row| row.only(known).and_then(|()| read(row)))
            .collect()
    }

    pub fn text(&self) -> Result<String> {
        match self.value {
            _ if self.is_blank() => Err(self.error("This is empty. Fill it in.")),
            Value::String(text) => Ok(text.trim().into()),
            Value::Number(number) => Ok(number.to_string()),
            _ => Err(self.error("Text or a number is needed here.")),
        }
    }

    pub fn flag(&self) -> Result<bool> {
        self.optional(|node| {
            node.value
                .as_bool()
                .ok_or_else(|| node.error("Give true or false."))
        })
        .map(|flag| flag.unwrap_or(false))
    }

    pub fn choice<T: Copy>(&self, options: &[(&str, T)]) -> Result<T> {
        let names: Vec<&str> = options.iter().map(|option| option.0).collect();
        self.position_among(&names).map(|at| options[at].1)
    }

    /// The same, with the first option as the documented default.
    pub fn choice_or_first<T: Copy>(&self, options: &[(&str, T)]) -> Result<T> {
        if self.is_blank() {
            Ok(options[0].1)
        } else {
            self.choice(options)
        }
    }

    fn position_among(&self, names: &[&str]) -> Result<usize> {
        let text = self.optional(Self::text)?.unwrap_or_default();
        names
            .iter()
            .position(|name| name.eq_ignore_ascii_case(&text))
            .ok_or_else(|| {
                let fault = if text.is_empty() {
                    "This is empty".into()
                } else {
                    format!("“{text}” is not known here")
                };
                self.error(format!("{fault}. Choose one of: {}.", names.join(", ")))
            })
    }

    pub fn unit(&self) -> Result<Unit> {
        self.placed(Unit::parse(&self.text()?))
    }

    /// Gives an error this place.
    pub fn placed<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.within(&self.path))
    }

    /// The value in SI units.
    pub fn quantity(&self, measure: &Measure) -> Result<f64> {
        self.placed(match self.value.as_f64() {
            Some(number) => measure.bare_value(number),
            None => measure.value(&self.text()?),
        })
    }

    pub fn number(&self) -> Result<f64> {
        self.quantity(&Measure::number())
    }

    pub fn length(&self) -> Result<f64> {
        // Tables hold many of these, so bare numbers skip the units.
        match self.value.as_f64() {
            Some(metres) if metres.abs() < 1e12 => Ok(metres),
            _ => self.between(&Measure::length(), -1e12, 1e12),
        }
    }

    pub fn positive_length(&self) -> Result<f64> {
        self.above_zero(self.length()?)
    }

    pub fn positive(&self, measure: &Measure) -> Result<f64> {
        self.above_zero(self.quantity(measure)?)
    }

    pub fn above_zero(&self, value: f64) -> Result<f64> {
        if value > 0.0 {
            Ok(value)
        } else {
            Err(self.error("This must be greater than zero."))
        }
    }

    /// A value from `low` to `high`, which are in the measure's own unit.
    pub fn between(&self, measure: &Measure, low: f64, high: f64) -> Result<f64> {
        let (value, unit) = (self.quantity(measure)?, &measure.unit);
        if (unit.to_si(low)..=unit.to_si(high)).contains(&value) {
            return Ok(value);
        }
        let [low, high] = [low, high].map(|limit| unit.after(&rounding::plain(limit)));
        let is_bare = self
            .text()
            .is_ok_and(|text| crate::quantity::number::parse(&text).is_ok());
        let read_in = measure
            .bare
            .as_ref()
            .filter(|bare| is_bare && !bare.symbol.is_empty());
        let remedy = read_in.map(|bare| {
            format!(
                " With no unit it is read in {}; add the one meant.",
                bare.symbol
            )
        });
        Err(self.error(format!(
            "This must be from {low} to {high}.{}",
            remedy.unwrap_or_default()
        )))
    }

    pub fn whole(&self, least: u64, most: u64) -> Result<u64> {
        match self.number()? {
            number if number.fract() == 0.0 && (least as f64..=most as f64).contains(&number) => {
                Ok(number as u64)
            }
            _ => Err(self.error(format!(
                "Give a whole number from {} to {}.",
                rounding::count(least),
                rounding::count(most)
            ))),
        }
    }

    pub fn spread(&self, measure: &Measure) -> Result<Spread> {
        self.placed(measure.spread(&self.text()?))
    }

    /// The size of an error that does not depend on any value.
    pub fn size(&self, measure: &Measure) -> Result<f64> {
        match self.spread(measure)? {
            Spread {
                constant,
                relative: 0.0,
            } => Ok(constant),
            _ => Err(self.error("A share has no meaning here. Give the size with a unit.")),
        }
    }

    /// A list, or one text with its items parted by semicolons, tabs or line breaks, or else by spaces.
    pub fn quantities(&self, measure: &Measure) -> Result<Vec<f64>> {
        if !matches!(self.value, Value::String(_) | Value::Number(_)) {
            return self
                .rows()?
                .iter()
                .map(|item| item.quantity(measure))
                .collect();
        }
        let text = self.optional(Self::text)?.unwrap_or_default();
        let read = |(at, item): (usize, &str)| {
            let remedy = if item == text && item.matches(',').count() > 1 {
                " Part the items with semicolons."
            } else {
                ""
            };
            measure
                .value(item)
                .map_err(|error| self.error(format!("Item {}: {}{remedy}", at + 1, error.message)))
        };
        split_list(&text)
            .into_iter()
            .enumerate()
            .map(read)
            .collect()
    }

    /// Two or three lengths; `None` if all are blank.
    pub fn position(&self) -> Result<Option<Vec<f64>>> {
        self.optional(|node| {
            let Some(items) = node.value.as_array().filter(|items| items.len() <= 3) else {
                return Err(node.error("A position is a list of two or three coordinates."));
            };
            let count = if items.get(2).is_some_and(|z| !is_blank(z)) {
                3
            } else {
                2
            };
            (0..count).map(|axis| node.item(axis).length()).collect()
        })
    }
}

fn split_list(text: &str) -> Vec<&str> {
    let parts = text
        .split([';', '\t', '\n'])
        .flat_map(|part| part.split(", "));
    let parts: Vec<&str> = parts
        .map(str::trim)
        .filter(|part| !part.is_empty())
        .collect();
    let only_numbers = |part: &str| {
        part.split_whitespace()
            .all(|word| crate::quantity::number::parse(word).is_ok())
    };
    match parts[..] {
        [only] if only_numbers(only) => only.split_whitespace().collect(),
        _ => parts,
    }
}

/// Names in the order of their first appearance.
#[derive(Clone, Debug, Default)]
pub struct Names {
    pub list: Vec<String>,
    indices: HashMap<String, usize>,
}

impl Names {
    pub fn find(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    pub fn find_or_add(&mut self, name: &str) -> usize {
        self.find(name).unwrap_or_else(|| {
            self.indices.insert(name.into(), self.list.len());
            self.list.push(name.into());
            self.list.len() - 1
        })
    }

    /// Adds the name in `node`, which must be new.
    pub fn declare(&mut self, node: &Node) -> Result<usize> {
        let name = node.text()?;
        match self.find(&name) {
            Some(_) => Err(node.error(format!(
                "The name “{name}” is used twice. Give each its own."
            ))),
            None => Ok(self.find_or_add(&name)),
        }
    }

    /// The index of the name in `node`, which must be one of these `kinds`: "stations", say.
    pub fn resolve(&self, node: &Node, kinds: &str) -> Result<usize> {
        let name = node.text()?;
        self.find(&name).ok_or_else(|| match self.list.is_empty() {
            true => node.error(format!("“{name}” is not known: there are no {kinds} yet.")),
            false => node.error(format!(
                "“{name}” is not among the {kinds}: {}.",
                name_list(&self.list)
            )),
        })
    }
}
