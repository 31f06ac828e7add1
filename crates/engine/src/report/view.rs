//! What the user chose to look at, and the controls and tables that follow from it.

use super::block::Block;
use super::cell::Cell;
use super::control::{Alternative, Control};
use super::table::{PAGE_ROWS, Table};
use crate::plot::Bounds;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// A choice among more names than this is typed, not picked from a list.
const MOST_LISTED: usize = 200;

/// What the user chose to look at. It is no part of the study, and changes no result.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct View {
    pub choices: Vec<Selection>,
    /// Give every row of every table.
    pub whole: bool,
}

/// What one control, pager or figure is set to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Selection {
    key: String,
    value: String,
}

impl View {
    pub fn whole() -> Self {
        Self {
            choices: Vec::new(),
            whole: true,
        }
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        let choice = self.choices.iter().find(|choice| choice.key == key)?;
        Some(&choice.value)
    }

    /// `None` takes the choice back.
    pub fn set(&mut self, key: &str, value: Option<String>) {
        self.choices.retain(|choice| choice.key != key);
        if let Some(value) = value {
            let key = key.into();
            self.choices.push(Selection { key, value });
        }
    }

    /// The value of `key`, if it is a finite number.
    pub fn number(&self, key: &str) -> Option<f64> {
        let number: f64 = self.get(key)?.parse().ok()?;
        number.is_finite().then_some(number)
    }

    /// What the page shows of the figure with this id.
    pub fn bounds(&self, id: &str) -> Option<Bounds> {
        let sides: Option<Vec<f64>> = self
            .get(id)?
            .split(',')
            .map(|side| side.parse().ok())
            .collect();
        sides?.try_into().ok()
    }

    /// The value to set under a figure's id, for [`Self::bounds`] to read.
    pub fn bounds_value(bounds: Bounds) -> String {
        bounds.map(|side| side.to_string()).join(",")
    }

    /// The key that holds the page, from 0, of the table with this id.
    pub fn page_key(id: &str) -> String {
        format!("{id}.page")
    }

    /// The index of the chosen name, and the control that chooses it unless there is only one.
    pub fn choose<T: AsRef<str>>(
        &self,
        key: &str,
        label: &str,
        names: &[T],
        default: usize,
    ) -> (usize, Option<Control>) {
        let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
        let chosen = self.index_of_choice(key, &names).unwrap_or(default);
        (chosen, choice_control(key, label, &names, chosen))
    }

    fn index_of_choice(&self, key: &str, names: &[&str]) -> Option<usize> {
        let chosen = self.get(key)?;
        names.iter().position(|&name| name == chosen)
    }

    /// A table of `count` rows, of which only those in view are made.
    pub fn table(
        &self,
        id: &str,
        title: &str,
        headings: &[&str],
        count: usize,
        row: &dyn Fn(usize) -> Vec<Cell>,
    ) -> Block {
        let rows = self.rows_in_view(id, count);
        Block::Table(Table {
            id: id.into(),
            title: title.into(),
            headings: headings.iter().map(|&heading| heading.into()).collect(),
            first_row: rows.start,
            rows: rows.map(row).collect(),
            total_rows: count,
        })
    }

    fn rows_in_view(&self, id: &str, count: usize) -> Range<usize> {
        if self.whole {
            return 0..count;
        }

        let asked_page = self.number(&Self::page_key(id)).unwrap_or(0.0) as usize;
        let last_page = count.saturating_sub(1) / PAGE_ROWS;
        let first = asked_page.min(last_page) * PAGE_ROWS;
        first..count.min(first + PAGE_ROWS)
    }
}

fn choice_control(key: &str, label: &str, names: &[&str], chosen: usize) -> Option<Control> {
    if names.len() <= 1 {
        return None;
    }

    let key = key.into();
    let label = label.into();
    let value = names.get(chosen).copied().unwrap_or("").into();
    if names.len() > MOST_LISTED {
        return Some(Control::Entry { key, label, value });
    }

    let options = names.iter().map(|&name| Alternative {
        value: name.into(),
        label: name.into(),
    });
    Some(Control::Choice {
        key,
        label,
        options: options.collect(),
        value,
    })
}
