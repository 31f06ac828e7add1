//! A source's first rows, under headings that say what each column holds.

use super::corrections::{SKIP, SourceCorrections};
use super::select::Select;
use leptos::prelude::*;
use sigmafix_engine::import::{ColumnPreview, Source};

const MOST_COLUMNS_SHOWN: usize = 40;
const SUGGESTED_UNITS: [&str; 9] = [
    "m", "mm", "ft", "ftUS", "deg", "gon", "DDD.MMSS", "mil", "rad",
];

pub fn view(source: &Source, corrections: SourceCorrections) -> AnyView {
    let shown = source.columns.len().min(MOST_COLUMNS_SHOWN);
    let headings = (0..shown).map(|index| heading(source, index, corrections));
    let rows = source.first_rows.iter().map(|cells| row(cells));

    view! {
        <div class="scroller result-table preview" tabindex="0">
            <table>
                <thead><tr>{headings.collect_view()}</tr></thead>
                <tbody>{rows.collect_view()}</tbody>
            </table>
            {corrections.is_of_first_source().then(suggested_units)}
        </div>
    }
    .into_any()
}

fn heading(source: &Source, index: usize, corrections: SourceCorrections) -> impl IntoView + use<> {
    let column = &source.columns[index];

    let mut fields =
        Select::of_pairs(&source.fields).named(format!("Meaning of {}", column.header));
    fields.add(SKIP, "(skip)");
    let choose = corrections.setter(move |options, field| put(&mut options.fields, index, field));

    view! {
        <th scope="col">
            {column.header.clone()}
            {fields.view(&column.field, choose)}
            {unit_box(column, index, corrections)}
        </th>
    }
}

/// `None` for a column that takes no unit.
fn unit_box(
    column: &ColumnPreview,
    index: usize,
    corrections: SourceCorrections,
) -> Option<impl IntoView + use<>> {
    let unit = column.unit.clone()?;
    let set_unit = corrections.setter(move |options, unit| put(&mut options.units, index, unit));

    Some(view! {
        <input
            type="text"
            list="import-units"
            placeholder="unit"
            aria-label=format!("Unit of {}", column.header)
            prop:value=unit
            on:change=move |event| set_unit(event_target_value(&event))
        />
    })
}

/// Sets one column's correction. Those before it that have none get empty text.
fn put(by_column: &mut Vec<String>, index: usize, value: String) {
    if by_column.len() <= index {
        by_column.resize(index + 1, String::new());
    }
    by_column[index] = value;
}

fn row(cells: &[String]) -> impl IntoView + use<> {
    let cells = cells
        .iter()
        .take(MOST_COLUMNS_SHOWN)
        .map(|cell| view! { <td>{cell.clone()}</td> });
    view! { <tr>{cells.collect_view()}</tr> }
}

/// One list serves the unit boxes of all sources.
fn suggested_units() -> impl IntoView {
    let options = SUGGESTED_UNITS
        .iter()
        .map(|&unit| view! { <option value=unit></option> });
    view! { <datalist id="import-units">{options.collect_view()}</datalist> }
}
