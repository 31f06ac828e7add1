//! The tables of a network study.

use super::kind::KIND_NAMES;
use crate::study::tables::{self, Column, Kind, TableSpec};

pub static POINTS: TableSpec = TableSpec {
    field: "points",
    title: "Points",
    columns: &[
        Column::new("id", "Point", Kind::Name, tables::POINT_NAMES),
        Column::new("east", "East", Kind::Length, tables::EAST).optional(),
        Column::new("north", "North", Kind::Length, tables::NORTH).optional(),
        Column::new("height", "Height", Kind::Length, tables::HEIGHT).rare(),
        Column::new(
            "role",
            "Role",
            Kind::Choice(&["adjusted", "fixed", "uncertain", "datum"]),
            "status",
        )
        .optional(),
        Column::new(
            "height_role",
            "Height role",
            Kind::Choice(&["same", "adjusted", "fixed", "uncertain", "datum"]),
            "",
        )
        .rare(),
        Column::new("u", "u", Kind::Length, "sigma stdev").rare(),
    ],
    sample: "A,1000.000,2000.000,50.000,fixed",
};

pub static OBSERVATIONS: TableSpec = TableSpec {
    field: "observations",
    title: "Observations",
    columns: &[
        Column::new(
            "kind",
            "Kind",
            Kind::Choice(&KIND_NAMES),
            "type observation obs",
        ),
        tables::FROM,
        tables::TO.optional(),
        Column::new("value", "Value", Kind::Any, "val measured reading").optional(),
        Column::new("u", "u", Kind::Any, "sigma stdev").rare(),
        Column::new("back", "Backsight", Kind::Name, "back bs").rare(),
        SET,
        tables::INSTRUMENT_HEIGHT,
        tables::TARGET_HEIGHT,
        Column::new("group", "Group", Kind::Name, "").rare(),
        tables::LEFT_OUT,
    ],
    sample: "direction,A,B,35.3363 gon",
};

pub const SET: Column = Column::new("set", "Set", Kind::Name, "round series").rare();
