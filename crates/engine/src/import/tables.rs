//! The tables that a file can be read as: each tool's own, and the shapes of field book that become
//! a network's.

use crate::fields;
use crate::study::columns::Column;
use crate::study::field::{Measured, Record, Spec, Table, angle, field, length, quantity};
use crate::study::shared;
use crate::tools::Tool;
use crate::tools::network::fields::SET;
use std::sync::LazyLock;

fields! {
    pub static FIELD_BOOK: FieldBookFields {
        sightings: Table<SightingFields> = field("Total-station sightings")
            .example("A,B,35.3363,89.5012,102.345"),
        vectors: Table<VectorFields> = field("Vectors").example("A,B,120.004,-35.118,1.207"),
    }
}

fields! {
    pub static SIGHTING: SightingFields {
        from: String = shared::FROM,
        to: String = shared::TO,
        direction: f64 = angle("Direction")
            .aliases("hz ha har angle hzangle horizontalangle horizontaldirection dir")
            .optional(),
        zenith: f64 = angle("Zenith").aliases("v vz va za zenithangle verticalangle").optional(),
        slope_distance: f64 = length("Slope distance").aliases("sd slope slopedist").optional(),
        distance: f64 = length("Horizontal distance").aliases("hd hdist dist").rare(),
        azimuth: f64 = angle("Azimuth").aliases("az bearing").rare(),
        height_difference: f64 = length("Height difference").aliases("dh deltah").rare(),
        elevation_angle: f64 = angle("Elevation angle").rare(),
        back: String = field("Backsight").aliases("bs").rare(),
        u: f64 = quantity("u", Measured::Varies).aliases("sigma stdev").rare(),
        instrument_height: f64 = shared::INSTRUMENT_HEIGHT,
        target_height: f64 = shared::TARGET_HEIGHT,
        set: String = SET,
    }
}

fields! {
    pub static VECTOR: VectorFields {
        from: String = shared::FROM,
        to: String = shared::TO,
        east_difference: f64 = length("dE").aliases("deast deltae deltaeast"),
        north_difference: f64 = length("dN").aliases("dnorth deltan deltanorth"),
        height_difference: f64 = length("dH").aliases("du dup deltah deltau").optional(),
    }
}

/// A declared table with its columns listed, since every cell of a file looks them up.
pub struct TableSpec {
    tool: Tool,
    /// The study's field that holds the rows.
    pub field: &'static str,
    pub title: &'static str,
    pub columns: Vec<Column>,
}

impl TableSpec {
    fn new(tool: Tool, table: &Spec) -> Self {
        Self {
            tool,
            field: table.name,
            title: table.label,
            columns: table.columns(),
        }
    }
}

static TABLES: LazyLock<Vec<TableSpec>> = LazyLock::new(|| {
    let mut tables = Vec::new();
    for &tool in Tool::ALL {
        tables.extend(tool.tables().map(|table| TableSpec::new(tool, table)));
    }
    for shape in FieldBookFields::FIELDS {
        tables.push(TableSpec::new(Tool::Network, shape));
    }
    tables
});

pub fn importable(tool: Tool) -> Vec<&'static TableSpec> {
    TABLES.iter().filter(|table| table.tool == tool).collect()
}
