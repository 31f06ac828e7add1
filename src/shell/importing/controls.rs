//! The controls that say how a whole file or worksheet is read.

use super::corrections::{SKIP, SourceCorrections, is_observations};
use super::select::Select;
use crate::widgets::{labelled, row};
use leptos::prelude::*;
use sigmafix_engine::choices;
use sigmafix_engine::import::Source;
use sigmafix_engine::study::field::{Choice, Choices};
use sigmafix_engine::study::shared::ANGLE_UNIT;

const AUTOMATIC: Choice = Choice::new("", "Automatic");

const DECIMAL_MARKS: &[Choice] = &[
    AUTOMATIC,
    Choice::new(".", "Point: 1,234.5"),
    Choice::new(",", "Comma: 1.234,5"),
];

const ENCODINGS: &[Choice] = &[
    AUTOMATIC,
    Choice::new("utf-8", "UTF-8"),
    Choice::new("windows-1252", "Western"),
    Choice::new("windows-1250", "Central European"),
    Choice::new("windows-1251", "Cyrillic"),
];

choices! {
    pub enum AxisOrder {
        EastFirst = ("", "East first (X is east)"),
        NorthFirst = ("north", "North first (X is north)"),
    }
}

pub fn view(source: &Source, corrections: SourceCorrections) -> AnyView {
    let mut controls = vec![
        labelled("It holds", table(source, corrections)),
        labelled("Decimal mark", decimal_mark(corrections)),
        labelled("Encoding", encoding(corrections)),
        labelled("Only rows where", row_filter(corrections)),
    ];

    // A column of mixed kinds has no unit of its own to choose.
    if is_observations(&source.table) {
        controls.push(labelled(ANGLE_UNIT.label, angle_unit(corrections)));
    }
    if source.axes_assumed {
        controls.push(labelled("Axis order", axis_order(corrections)));
    }
    row(controls)
}

fn table(source: &Source, corrections: SourceCorrections) -> AnyView {
    let choose = corrections.setter(|options, table| {
        options.table = table;
        // These were for the columns of another table.
        options.fields.clear();
        options.units.clear();
    });

    let mut tables = Select::of_pairs(&source.tables);
    tables.add(SKIP, "Nothing (skip it)");
    tables.view(&source.table, choose)
}

fn decimal_mark(corrections: SourceCorrections) -> AnyView {
    let choose = corrections.setter(|options, mark| options.decimal_mark = mark);
    Select::of(DECIMAL_MARKS).view(&corrections.so_far().decimal_mark, choose)
}

fn encoding(corrections: SourceCorrections) -> AnyView {
    let choose = corrections.setter(|options, encoding| options.encoding = encoding);
    Select::of(ENCODINGS).view(&corrections.so_far().encoding, choose)
}

fn row_filter(corrections: SourceCorrections) -> AnyView {
    let set_filter = corrections.setter(|options, filter| options.only = filter);
    view! {
        <input
            type="text"
            placeholder="header=value"
            prop:value=corrections.so_far().only
            on:change=move |event| set_filter(event_target_value(&event))
        />
    }
    .into_any()
}

fn angle_unit(corrections: SourceCorrections) -> AnyView {
    let choose = corrections.setter(|options, unit| options.angle_unit = unit);
    let units = Select::of(&[Choice::new("", ANGLE_UNIT.example)]).and(ANGLE_UNIT.choices);
    units.view(&corrections.so_far().angle_unit, choose)
}

fn axis_order(corrections: SourceCorrections) -> AnyView {
    let chosen = if corrections.so_far().north_first {
        AxisOrder::NorthFirst
    } else {
        AxisOrder::EastFirst
    };
    let choose = corrections.setter(|options, order| {
        options.north_first = order == AxisOrder::NorthFirst.name();
    });

    Select::of(AxisOrder::LISTED).view(chosen.name(), choose)
}
