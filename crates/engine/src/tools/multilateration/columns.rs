//! The tables of a multilateration study.

use crate::study::tables::{self, Column, Kind, TableSpec};

const X: Column = Column::new("position/0", "x", Kind::Length, tables::EAST);
const Y: Column = Column::new("position/1", "y", Kind::Length, tables::NORTH);
const Z: Column = Column::new("position/2", "z", Kind::Length, tables::HEIGHT).optional();

pub static STATIONS: TableSpec = TableSpec {
    field: "stations",
    title: "Stations",
    columns: &[
        Column::new(
            "id",
            "Station",
            Kind::Name,
            "anchor head id name point pt no nr number pointid pointname label",
        ),
        X,
        Y,
        Z,
        Column::new("u", "u", Kind::Length, "sd sigma stdev uncertainty").rare(),
        Column::new("offset", "Offset", Kind::Length, "bias").rare(),
        Column::new("offset_u", "u of offset", Kind::Length, "offsetu").rare(),
    ],
    sample: "A,0.000,0.000,3.000",
};

pub static TARGETS: TableSpec = TableSpec {
    field: "targets",
    title: "Rough target positions",
    columns: &[
        Column::new(
            "id",
            "Target",
            Kind::Name,
            "tag id name point pt no nr number pointid pointname label",
        ),
        X,
        Y,
        Z,
    ],
    sample: "T1,2.0,3.0,1.0",
};

pub static DISTANCES: TableSpec = TableSpec {
    field: "distances",
    title: "Distances",
    columns: &[
        tables::FROM,
        tables::TO,
        Column::new(
            "value",
            "Distance",
            Kind::Length,
            "value range dist d length median mean slopedistance",
        ),
        Column::new("u", "u", Kind::Length, "sigma uncertainty stdev").rare(),
        Column::new("azimuth", "Azimuth", Kind::Angle, "az hz theta").rare(),
        Column::new("elevation", "Elevation", Kind::Angle, "el phi").rare(),
        tables::LEFT_OUT,
    ],
    sample: "A,T1,4.1231",
};

pub static BETWEEN: TableSpec = TableSpec {
    field: "between",
    title: "Distances between points",
    columns: &[
        Column::new("0", "Point", Kind::Name, "first"),
        Column::new("1", "Other point", Kind::Name, "second"),
        Column::new("2", "Measured", Kind::Length, "direct").optional(),
        Column::new("3", "Its u", Kind::Length, "u sigma").optional(),
    ],
    sample: "T1,T2,0.324105,0.0000071",
};
