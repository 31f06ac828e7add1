//! Everything that was entered, as it was typed and as it was understood.

use super::block::{Block, Fact};
use super::cell::Cell;
use super::section::Section;
use super::view::View;
use crate::quantity::rounding;
use crate::study::columns::{Column, Kind};
use crate::study::components::COMPONENT;
use crate::study::edit::as_text;
use crate::study::field::Spec;
use crate::study::{COMMON, is_blank};
use crate::uncertainty::input::Input;
use serde_json::Value;

/// The formula tool's field for what its form calls formulas. It is spelt out because reports do
/// not use the tools.
const FORMULAS_FIELD: &str = "outputs";
/// A value with more digits than these beyond its uncertainty's was computed, not typed.
const MOST_SPARE_DIGITS: usize = 3;
/// Enough to recognise a converted value by.
const DIGITS_IN_SI: usize = 7;

/// A list of facts, then a table for each of the tool's `fields` that is edited as a grid.
pub fn section(study: &Value, fields: &[&Spec]) -> Section {
    let mut facts = Vec::new();
    let mut blocks = Vec::new();
    for (name, value) in study.as_object().into_iter().flatten() {
        if is_blank(value) || is_reported_elsewhere(name) {
            continue;
        }

        let grid = fields
            .iter()
            .find(|field| field.name == name && field.is_grid());
        match (grid, as_rows(value)) {
            (Some(grid), Some(rows)) => blocks.push(table(grid, rows)),
            _ => facts.extend(facts_of(name, value)),
        }
    }

    blocks.insert(0, Block::Facts(facts));
    Section::new("inputs", "Inputs", blocks)
}

/// An input's value, kind and standard uncertainty, on one line.
pub fn understood(input: &Input) -> Fact {
    let unit = &input.unit;
    let u = input.u();

    // What was typed keeps its digits, and a mean of readings gets no more than it needs.
    let figure = unit.express(input.value);
    let typed = rounding::plain(figure);
    let rounded = rounding::matching(figure, u / unit.factor);
    let is_endless = typed.len() > rounded.len() + MOST_SPARE_DIGITS;
    let value = unit.after(if is_endless { &rounded } else { &typed });

    let uncertainty = if u > 0.0 {
        format!(
            "standard uncertainty {}",
            rounding::size(u, &unit.for_size(u))
        )
    } else {
        "exact".into()
    };
    Fact {
        name: input.name.clone(),
        value: format!("{value}, {}; {uncertainty}", kind_of(input)),
    }
}

/// With the value that a formula takes, where that is easily mistaken.
fn kind_of(input: &Input) -> String {
    let unit = &input.unit;
    let in_si = rounding::plain(rounding::to_digits(input.value, DIGITS_IN_SI));
    if unit.is_difference {
        "a temperature difference".into()
    } else if unit.has_offset() {
        format!("a temperature ({in_si} K)")
    } else if unit.dimension.is_temperature() {
        "a temperature or a difference".into()
    } else if unit.is_ratio() {
        format!("a ratio ({in_si})")
    } else if unit.dimension.is_frequency() && unit.angles == 1.0 {
        format!("an angular speed ({in_si} rad/s)")
    } else if unit.label() == Some("Bq") {
        "an activity".into()
    } else {
        unit.kind()
    }
}

fn is_reported_elsewhere(name: &str) -> bool {
    let reported = [
        COMMON.format.name,
        COMMON.tool.name,
        COMMON.title.name,
        COMMON.monte_carlo.name,
    ];
    reported.contains(&name)
}

/// The items of a list of records; `None` for any other value.
fn as_rows(value: &Value) -> Option<&[Value]> {
    let rows = value.as_array()?;
    rows.iter().any(Value::is_object).then_some(rows)
}

/// One fact for a field; or one for each of its rows, or for each of its parts if all are compound.
fn facts_of(name: &str, value: &Value) -> Vec<Fact> {
    let label = label(name);

    let mut facts = Vec::new();
    if let Some(rows) = as_rows(value) {
        for (index, row) in rows.iter().enumerate() {
            facts.push(fact(format!("{label} {}", index + 1), row));
        }
    } else if let Some(parts) = value.as_object()
        && parts.values().all(is_compound)
    {
        for (part_name, part) in parts {
            facts.push(fact(format!("{label}: {}", as_words(part_name)), part));
        }
    } else {
        facts.push(fact(label, value));
    }
    facts
}

fn is_compound(value: &Value) -> bool {
    value.is_object() || value.is_array()
}

fn fact(name: String, value: &Value) -> Fact {
    let value = describe(value);
    Fact { name, value }
}

/// The rows of one table, with a last column for whatever they hold besides its columns.
fn table(grid: &Spec, rows: &[Value]) -> Block {
    let rows: Vec<&Value> = rows.iter().filter(|row| !is_blank(row)).collect();

    // A column that is empty in every row is not printed.
    let mut columns = grid.columns();
    let extras: Vec<String> = rows.iter().map(|row| extras(row, &columns)).collect();
    columns.retain(|column| rows.iter().any(|row| !entry(row, column).is_empty()));
    let has_extras = extras.iter().any(|text| !text.is_empty());

    let labels: Vec<String> = columns.iter().map(heading).collect();
    let mut headings: Vec<&str> = labels.iter().map(String::as_str).collect();
    if has_extras {
        headings.push("Also");
    }

    let id = format!("input-{}", grid.name);
    View::whole().table(&id, grid.label, &headings, rows.len(), &|index| {
        let mut cells: Vec<Cell> = columns
            .iter()
            .map(|column| Cell::Text(entry(rows[index], column)))
            .collect();
        if has_extras {
            cells.push(Cell::Text(extras[index].clone()));
        }
        cells
    })
}

fn heading(column: &Column) -> String {
    match column.kind {
        Kind::Length | Kind::Lengths => format!("{} (m)", column.label),
        _ => column.label.into(),
    }
}

/// What the row has in this column.
fn entry(row: &Value, column: &Column) -> String {
    let value = row.pointer(&format!("/{}", column.field));
    value.map(describe).unwrap_or_default()
}

/// What the row holds besides its columns.
fn extras(row: &Value, columns: &[Column]) -> String {
    describe_record(row, &|name| {
        !columns.iter().any(|column| is_column_of(column, name))
    })
}

/// Whether the column shows this field of a row, or a part of it.
fn is_column_of(column: &Column, name: &str) -> bool {
    column.field.split('/').next() == Some(name)
}

/// The name of one of a study's own fields, as words that start with a capital.
pub fn label(field: &str) -> String {
    if field == COMMON.monte_carlo.name {
        return COMMON.monte_carlo.label.into();
    }
    if field == FORMULAS_FIELD {
        return "Formulas".into();
    }

    let words = as_words(field);
    let mut letters = words.chars();
    let capital = letters.next().into_iter().flat_map(char::to_uppercase);
    capital.chain(letters).collect()
}

fn as_words(name: &str) -> String {
    name.replace('_', " ")
}

/// Any value, on one line.
fn describe(value: &Value) -> String {
    match value {
        Value::Object(_) => describe_record(value, &|_| true),
        Value::Array(items) => items.iter().map(describe).collect::<Vec<_>>().join("; "),
        Value::Bool(flag) => if *flag { "yes" } else { "no" }.into(),
        other => as_text(other),
    }
}

/// Those fields of the record that are filled in, and whose names are wanted.
fn describe_record(record: &Value, is_wanted: &dyn Fn(&str) -> bool) -> String {
    let mut parts = Vec::new();
    for (name, value) in record.as_object().into_iter().flatten() {
        if is_wanted(name) && !is_blank(value) {
            parts.push(describe_field(name, value));
        }
    }
    parts.join(", ")
}

fn describe_field(name: &str, value: &Value) -> String {
    // Other records with a name call it what an error component does.
    let needs_no_label = name == COMPONENT.name.name || name == COMPONENT.distribution.name;
    let holds_records = value.is_object() || value[0].is_object();

    let description = describe(value);
    if needs_no_label {
        description
    } else if holds_records {
        format!("{} ({description})", as_words(name))
    } else {
        format!("{} {description}", as_words(name))
    }
}
