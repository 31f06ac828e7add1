//! A place in a study, which reads its value and names itself in any error.

use super::limits::MOST_ROWS;
use crate::diagnostic::{Code, Error, Result};
use crate::quantity::{Measure, Spread, TypedList, Unit, number, rounding};
use serde_json::Value;

/// No survey is larger, and below this, fourth powers of a length stay far from overflowing.
const MOST_METRES: f64 = 1e12;

/// A value in a study, with its JSON pointer. Declared fields are read through [`Node::read`].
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
        Value::Bool(_) | Value::Number(_) => false,
    }
}

impl<'a> Node<'a> {
    pub fn root(value: &'a Value) -> Self {
        Self::placed_at(value, String::new())
    }

    pub(super) fn placed_at(value: &'a Value, path: String) -> Self {
        Self { value, path }
    }

    pub fn raw(&self) -> &'a Value {
        self.value
    }

    pub fn path(&self) -> &str {
        &self.path
    }

    /// Its place in the list that holds it.
    pub fn index(&self) -> usize {
        let last_step = self.path.rsplit('/').next();
        last_step.and_then(|step| step.parse().ok()).unwrap_or(0)
    }

    pub fn item(&self, index: usize) -> Self {
        Self::placed_at(&self.value[index], format!("{}/{index}", self.path))
    }

    pub fn is_blank(&self) -> bool {
        is_blank(self.value)
    }

    /// An error, or a warning, at this place.
    pub fn error(&self, code: Code, message: impl Into<String>) -> Error {
        Error::at(code, &self.path, message)
    }

    /// Gives an error this place.
    pub fn placed<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.within(&self.path))
    }

    /// The items of a list, without the blank ones. A missing list is empty.
    pub fn rows(&self) -> Result<Vec<Self>> {
        match self.value {
            Value::Array(items) if items.len() > MOST_ROWS => {
                Err(self.error(Code::LimitExceeded, "The limit is 1 000 000 rows."))
            }
            Value::Array(items) => {
                let rows = (0..items.len()).map(|index| self.item(index));
                Ok(rows.filter(|row| !row.is_blank()).collect())
            }
            _ if self.is_blank() => Ok(Vec::new()),
            _ => Err(self.error(Code::WrongType, "A list is needed here.")),
        }
    }

    pub fn text(&self) -> Result<String> {
        match self.value {
            _ if self.is_blank() => Err(self.error(Code::Empty, "This is empty. Fill it in.")),
            Value::String(text) => Ok(text.trim().into()),
            Value::Number(number) => Ok(number.to_string()),
            _ => Err(self.error(Code::WrongType, "Text or a number is needed here.")),
        }
    }

    /// False if it is empty.
    pub fn flag(&self) -> Result<bool> {
        match self.value {
            Value::Bool(flag) => Ok(*flag),
            _ if self.is_blank() => Ok(false),
            _ => Err(self.error(Code::WrongType, "Give true or false.")),
        }
    }

    /// Which of these names it holds, in any letter case.
    pub fn choice_among(&self, names: &[&str]) -> Result<usize> {
        if self.is_blank() {
            let message = format!("This is empty. Choose one of: {}.", names.join(", "));
            return Err(self.error(Code::Empty, message));
        }

        let text = self.text()?;
        names
            .iter()
            .position(|name| name.eq_ignore_ascii_case(&text))
            .ok_or_else(|| {
                let message = format!(
                    "“{text}” is not known here. Choose one of: {}.",
                    names.join(", ")
                );
                self.error(Code::UnknownChoice, message)
            })
    }

    pub fn unit(&self) -> Result<Unit> {
        self.placed(Unit::parse(&self.text()?))
    }

    /// The value in SI units.
    pub fn quantity(&self, measure: &Measure) -> Result<f64> {
        self.placed(match self.value.as_f64() {
            Some(number) => measure.bare_value(number),
            None => measure.value(&self.text()?),
        })
    }

    pub fn length(&self) -> Result<f64> {
        // Tables hold many of these, so bare numbers skip the units.
        match self.value.as_f64() {
            Some(metres) if metres.abs() < MOST_METRES => Ok(metres),
            _ => self.between(&Measure::length(), -MOST_METRES, MOST_METRES),
        }
    }

    /// Refuses `value`, which was read here, unless it is above zero.
    pub fn above_zero(&self, value: f64) -> Result<f64> {
        if value > 0.0 {
            Ok(value)
        } else {
            Err(self.error(Code::OutOfRange, "This must be greater than zero."))
        }
    }

    /// A value from `low` to `high`, which are in the measure's own unit.
    pub fn between(&self, measure: &Measure, low: f64, high: f64) -> Result<f64> {
        let value = self.quantity(measure)?;
        let unit = &measure.unit;
        if (unit.to_si(low)..=unit.to_si(high)).contains(&value) {
            return Ok(value);
        }

        let [low, high] = [low, high].map(|limit| unit.after(&rounding::plain(limit)));
        let mut message = format!("This must be from {low} to {high}.");
        let is_bare = self.text().is_ok_and(|text| number::parse(&text).is_ok());
        if let Some(bare) = &measure.bare
            && is_bare
            && !bare.symbol.is_empty()
        {
            message += &format!(
                " With no unit it is read in {}; add the one meant.",
                bare.symbol
            );
        }
        Err(self.error(Code::OutOfRange, message))
    }

    pub fn whole(&self, least: u64, most: u64) -> Result<u64> {
        let number = self.quantity(&Measure::number())?;
        if number.fract() == 0.0 && (least as f64..=most as f64).contains(&number) {
            return Ok(number as u64);
        }

        let [least, most] = [least, most].map(rounding::count);
        Err(self.error(
            Code::OutOfRange,
            format!("Give a whole number from {least} to {most}."),
        ))
    }

    pub fn spread(&self, measure: &Measure) -> Result<Spread> {
        self.placed(measure.spread(&self.text()?))
    }

    /// The size of an error of this `value`, of which it may be a share.
    pub fn size_beside(&self, value: f64, measure: &Measure) -> Result<f64> {
        Ok(self.spread(measure)?.beside(value, &measure.unit))
    }

    /// The size of an error that does not depend on any value.
    pub fn size(&self, measure: &Measure) -> Result<f64> {
        let spread = self.spread(measure)?;
        if spread.relative != 0.0 {
            return Err(self.error(
                Code::WrongUnit,
                "A share has no meaning here. Give the size with a unit.",
            ));
        }
        Ok(spread.constant)
    }

    /// A list, or one text with its items parted by semicolons, tabs, line breaks or spaces.
    pub fn quantities(&self, measure: &Measure) -> Result<Vec<f64>> {
        let is_text = self.value.is_string() || self.value.is_number();
        if !is_text || self.is_blank() {
            return self
                .rows()?
                .iter()
                .map(|item| item.quantity(measure))
                .collect();
        }

        let text = self.text()?;
        let mut values = Vec::new();
        for (index, item) in TypedList::split(&text, measure).items.iter().enumerate() {
            values.push(measure.value(item).map_err(|mut error| {
                if *item == text && item.matches(',').count() > 1 {
                    error.message += " Part the items with semicolons.";
                }
                error
                    .prefixed(&format!("Item {}", index + 1))
                    .within(&self.path)
            })?);
        }
        Ok(values)
    }

    /// Two or three lengths.
    pub fn coordinates(&self) -> Result<Vec<f64>> {
        let Some(items) = self.value.as_array().filter(|items| items.len() <= 3) else {
            return Err(self.error(
                Code::WrongType,
                "A position is a list of two or three coordinates.",
            ));
        };
        let has_height = items.get(2).is_some_and(|z| !is_blank(z));
        let count = if has_height { 3 } else { 2 };
        (0..count).map(|axis| self.item(axis).length()).collect()
    }
}
