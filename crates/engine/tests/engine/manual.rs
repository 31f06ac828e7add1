//! Holds the manual's tables to the declarations in the code.
//!
//! A page has each table between `<!-- declared: NAME -->` and `<!-- end -->`. To write them
//! afresh, run with `SIGMAFIX_UPDATE_SNAPSHOTS=1`.

use crate::support::*;
use serde_json::json;
use sigmafix_engine::diagnostic::Code;
use sigmafix_engine::quantity::rounding;
use sigmafix_engine::study::CommonFields;
use sigmafix_engine::study::components::ComponentFields;
use sigmafix_engine::study::field::{Holds, Measured, Preset, Record, Spec};
use sigmafix_engine::tools::Tool;

fn hold(page: &str, name: &str, table: &str) {
    let path = repository().join("docs").join(page);
    let text = std::fs::read_to_string(&path).unwrap();
    let opening = format!("<!-- declared: {name} -->\n");
    let (before, rest) = text
        .split_once(&opening)
        .unwrap_or_else(|| panic!("{page} lacks {opening}"));
    let (written, after) = rest.split_once("<!-- end -->").unwrap();

    if is_updating_snapshots() {
        std::fs::write(path, format!("{before}{opening}{table}<!-- end -->{after}")).unwrap();
    } else {
        assert_eq!(
            written, table,
            "the table “{name}” in {page} is out of date"
        );
    }
}

/// What the field's quantities measure, with the unit of a bare number.
fn measure(field: &Spec) -> String {
    let name = match field.measured {
        Measured::Number | Measured::Percent | Measured::PartsPerMillion => "number",
        Measured::Length => "length",
        Measured::Angle => "angle",
        Measured::Temperature => "temperature",
        Measured::TemperatureDifference => "temperature difference",
        Measured::Pressure => "pressure",
        Measured::Varies => "quantity",
    };
    match field.measured.bare_unit() {
        Some(unit) => format!("{name} ({unit})"),
        None => name.into(),
    }
}

fn limits(field: &Spec) -> String {
    let Some(limits) = field.limits else {
        return if field.is_above_zero {
            ", above 0".into()
        } else {
            String::new()
        };
    };

    let low = if field.is_above_zero {
        "above 0".into()
    } else {
        rounding::plain(limits.low)
    };
    let unit = limits
        .unit
        .map(|unit| format!(" {unit}"))
        .unwrap_or_default();
    let high = match field.holds {
        Holds::Whole => rounding::count(limits.high as u64),
        _ => rounding::plain(limits.high),
    };
    format!(", {low} to {high}{unit}")
}

fn holds(field: &Spec) -> String {
    let shape = match field.holds {
        Holds::Text => "text".into(),
        Holds::Flag => "true or false".into(),
        Holds::Choice => {
            let names: Vec<String> = field
                .choices
                .iter()
                .map(|choice| format!("`{}`", choice.name))
                .collect();
            names.join(", ")
        }
        Holds::Unit => "unit".into(),
        Holds::Whole => "whole number".into(),
        Holds::Quantity => measure(field),
        Holds::Size => format!("size: {}", measure(field)),
        Holds::Spread => format!("size or share: {}", measure(field)),
        Holds::Quantities => format!("list: {}", measure(field)),
        Holds::PerAxis => format!("one or a list: {}", measure(field)),
        Holds::Position => "2 or 3 lengths (m)".into(),
        Holds::List => "list".into(),
        Holds::Errors => format!("errors: {}", measure(field)),
        Holds::Group(_) => "group".into(),
        Holds::Table(_) => "table".into(),
    };
    shape + &limits(field)
}

fn default(field: &Spec) -> String {
    match field.default {
        Some(Preset::Number(number)) => rounding::plain(number),
        Some(Preset::FirstChoice) => format!("`{}`", field.choices[0].name),
        None if matches!(field.holds, Holds::Flag) => "false".into(),
        None => String::new(),
    }
}

fn names(fields: &[&Spec]) -> Vec<(&'static str, &'static str)> {
    fields
        .iter()
        .map(|field| (field.name, field.help))
        .collect()
}

/// A group that is declared like an earlier one refers to it, and is not spelled out again.
fn add_rows(
    table: &mut String,
    fields: &[&'static Spec],
    prefix: &str,
    described: &mut Vec<(String, &'static Spec)>,
) {
    for &field in fields {
        let path = format!("{prefix}{}", field.name);
        let members = field.fields();
        let twin = described
            .iter()
            .find(|(_, earlier)| names(earlier.fields()) == names(members));
        let holds = match twin {
            Some((earlier, _)) => format!("as `{earlier}`"),
            None => holds(field),
        };
        *table += &format!(
            "| `{path}` | {holds} | {} | {} |\n",
            default(field),
            field.help
        );

        if twin.is_none() && !members.is_empty() {
            let separator = if matches!(field.holds, Holds::Table(_)) {
                "[]."
            } else {
                "."
            };
            described.push((path.clone(), field));
            add_rows(table, members, &format!("{path}{separator}"), described);
        }
    }
}

fn field_table(fields: &[&'static Spec]) -> String {
    let mut table = String::from("| field | holds | default | meaning |\n|---|---|---|---|\n");
    add_rows(&mut table, fields, "", &mut Vec::new());
    table
}

#[test]
fn the_manual_lists_every_field_as_it_is_declared() {
    hold("fields.md", "common", &field_table(CommonFields::FIELDS));
    hold("fields.md", "errors", &field_table(ComponentFields::FIELDS));
    for tool in Tool::ALL {
        hold("fields.md", tool.id(), &field_table(tool.fields()));
    }
}

#[test]
fn the_manual_lists_every_code() {
    let mut table = String::from("| code | meaning |\n|---|---|\n");
    for code in Code::ALL {
        table += &format!(
            "| `{}` | {} |\n",
            json!(code).as_str().unwrap(),
            code.meaning()
        );
    }
    hold("diagnostics.md", "codes", &table);
}
