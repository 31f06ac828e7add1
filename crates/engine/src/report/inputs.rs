//! Everything that was entered, as it was typed, for a printed report.

use super::{Block, Cell, Section, View};
use crate::study::columns::{Column, Kind};
use crate::study::edit::{as_text, is_blank};
use crate::study::field::Spec;
use serde_json::Value;

pub fn section(study: &Value, fields: &[&Spec]) -> Section {
    let tables: Vec<&Spec> = fields
        .iter()
        .copied()
        .filter(|field| field.is_grid())
        .collect();
    let (mut facts, mut blocks) = (Vec::new(), Vec::new());
    let fields = study.as_object().into_iter().flatten();
    for (field, value) in fields.filter(|(field, value)| {
        !is_blank(value) && !["format", "tool", "title", "monte_carlo"].contains(&field.as_str())
    }) {
        match (tables.iter().find(|table| table.name == field), value) {
            (Some(spec), Value::Array(rows)) if rows.iter().any(Value::is_object) => {
                blocks.push(table(spec, rows))
            }
            (_, Value::Array(rows)) if rows.iter().any(Value::is_object) => {
                facts.extend(
                    rows.iter()
                        .enumerate()
                        .map(|(at, row)| (format!("{} {}", label(field), at + 1), describe(row))),
                );
            }
            (_, Value::Object(parts))
                if parts
                    .values()
                    .all(|part| part.is_object() || part.is_array()) =>
            {
                facts.extend(parts.iter().map(|(name, part)| {
                    (
                        format!("{}: {}", label(field), name.replace('_', " ")),
                        describe(part),
                    )
                }));
            }
            _ => facts.push((label(field), describe(value))),
        }
    }
    blocks.insert(0, Block::Facts(facts));
    Section::new("inputs", "Inputs", blocks)
}

/// The rows of one table, with a last column for whatever they hold besides its columns.
pub fn table(spec: &Spec, rows: &[Value]) -> Block {
    let rows: Vec<&Value> = rows.iter().filter(|row| !is_blank(row)).collect();
    let cell = |row: &Value, field: &str| {
        row.pointer(&format!("/{field}"))
            .map(describe)
            .unwrap_or_default()
    };
    let all_columns = spec.columns();
    let columns: Vec<_> = all_columns
        .iter()
        .filter(|column| rows.iter().any(|row| !cell(row, column.field).is_empty()))
        .collect();
    let known = all_columns
        .iter()
        .filter_map(|column| column.field.split('/').next())
        .collect::<Vec<_>>()
        .join(" ");
    let others = |row: &Value| {
        let fields = row
            .as_object()
            .into_iter()
            .flatten()
            .filter(|(field, _)| !known.split(' ').any(|own| own == *field));
        describe(&Value::Object(
            fields
                .map(|(field, value)| (field.clone(), value.clone()))
                .collect(),
        ))
    };
    let heading = |column: &Column| match column.kind {
        Kind::Length | Kind::Lengths => format!("{} (m)", column.label),
        _ => column.label.into(),
    };
    let labels: Vec<String> = columns.iter().map(|column| heading(column)).collect();
    let mut headings: Vec<&str> = labels.iter().map(String::as_str).collect();
    headings.extend(
        rows.iter()
            .any(|row| !others(row).is_empty())
            .then_some("Also"),
    );
    View::whole().table(
        &format!("input-{}", spec.name),
        spec.label,
        &headings,
        rows.len(),
        &|at| {
            let cells = columns
                .iter()
                .map(|column| cell(rows[at], column.field))
                .chain([others(rows[at])]);
            cells.take(headings.len()).map(Cell::Text).collect()
        },
    )
}

/// A field's name as words.
pub fn label(field: &str) -> String {
    let field = field
        .replace("monte_carlo", "Monte Carlo")
        .replace("outputs", "formulas");
    let mut letters = field.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect::<String>()
        .replace('_', " ")
}

fn describe(value: &Value) -> String {
    match value {
        Value::Object(fields) => {
            let given = fields.iter().filter(|(_, value)| !is_blank(value));
            let part = |(field, value): (&String, &Value)| match field.as_str() {
                "distribution" | "name" => describe(value),
                _ if value.is_object() || value[0].is_object() => {
                    format!("{} ({})", field.replace('_', " "), describe(value))
                }
                _ => format!("{} {}", field.replace('_', " "), describe(value)),
            };
            given.map(part).collect::<Vec<_>>().join(", ")
        }
        Value::Array(items) => items.iter().map(describe).collect::<Vec<_>>().join("; "),
        Value::Bool(flag) => if *flag { "yes" } else { "no" }.into(),
        other => as_text(other),
    }
}
