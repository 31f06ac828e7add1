//! A total station's sightings, one to a row, reduced to the observations of a network.

use super::Source;
use super::assemble::Assembly;
use crate::error::{Result, name_list};
use crate::quantity::{Measure, angle};
use crate::study::edit::snapped;
use crate::study::tables::{self, Column, Kind, TableSpec};
use crate::study::{Names, Node};
use crate::tools::network::SET;
use crate::uncertainty::statistics::mean;
use serde_json::{Value, json};
use std::f64::consts::{PI, TAU};

pub static SIGHTINGS: TableSpec = TableSpec {
    field: "sightings",
    title: "Total-station sightings",
    columns: &[
        tables::FROM,
        tables::TO,
        Column::new("direction", "Direction", Kind::Angle, "hz ha har hzangle horizontalangle horizontaldirection dir")
            .optional(),
        Column::new("zenith", "Zenith", Kind::Angle, "v vz za zenithangle").optional(),
        Column::new("slope_distance", "Slope distance", Kind::Length, "sd slope slopedist").optional(),
        Column::new("distance", "Horizontal distance", Kind::Length, "hd hdist dist").rare(),
        Column::new("azimuth", "Azimuth", Kind::Angle, "az bearing").rare(),
        Column::new("height_difference", "Height difference", Kind::Length, "dh deltah").rare(),
        tables::INSTRUMENT_HEIGHT,
        tables::TARGET_HEIGHT,
        SET,
    ],
    sample: "A,B,35.3363,89.5012,102.345",
};

pub static VECTORS: TableSpec = TableSpec {
    field: "vectors",
    title: "Vectors",
    columns: &[
        tables::FROM,
        tables::TO,
        Column::new("east_difference", "dE", Kind::Length, "deast deltae deltaeast"),
        Column::new("north_difference", "dN", Kind::Length, "dnorth deltan deltanorth"),
        Column::new("height_difference", "dH", Kind::Length, "du dup deltah deltau").optional(),
    ],
    sample: "A,B,120.004,-35.118,1.207",
};

const KINDS: [&str; 6] = ["direction", "zenith", "slope_distance", "distance", "azimuth", "height_difference"];
pub const DIRECTION: usize = 0;
pub const ZENITH: usize = 1;
pub const SLOPE: usize = 2;
pub const HORIZONTAL: usize = 3;

/// A repeated direction that is off by more than this, about half a degree, means that the circle was turned.
const CIRCLE_TURNED: f64 = 0.01;
/// Repeats in one face that differ by more than this (a minute of arc, 2 cm) are pointed out.
const DISAGREEMENT: [f64; 6] = [3e-4, 3e-4, 0.02, 0.02, 3e-4, 0.02];

#[derive(Clone, Default)]
pub struct Sighting {
    pub from: String,
    pub to: String,
    pub set: String,
    /// By [`KINDS`], in SI units.
    pub values: [Option<f64>; 6],
    /// Of the instrument and of the target.
    pub heights: [Option<f64>; 2],
}

impl Sighting {
    pub fn from_row(row: &Value) -> Result<Self> {
        let (row, mut values) = (Node::root(row), [None; 6]);
        for (value, kind) in values.iter_mut().zip(KINDS) {
            *value = row
                .get(kind)
                .optional(|node| if is_angle(kind) { node.quantity(&Measure::angle(None)) } else { node.length() })?;
        }
        let heights =
            [row.get("instrument_height").optional(Node::length)?, row.get("target_height").optional(Node::length)?];
        Ok(Self {
            from: row.get("from").text()?,
            to: row.get("to").text()?,
            set: row.get("set").optional(Node::text)?.unwrap_or_default(),
            values,
            heights,
        })
    }

    /// Its face, and its values as the first face would read them. `earlier` is a direction to the same target.
    fn in_first_face(&self, earlier: Option<f64>) -> (usize, [Option<f64>; 6]) {
        let mut values = self.values;
        let opposite = || {
            values[DIRECTION]
                .zip(earlier)
                .is_some_and(|(own, earlier)| angle::wrap(own - earlier - PI).abs() < CIRCLE_TURNED)
        };
        if !values[ZENITH].map_or_else(opposite, |zenith| zenith > PI) {
            return (0, values);
        }
        (values[DIRECTION], values[ZENITH]) =
            (values[DIRECTION].map(|direction| direction - PI), values[ZENITH].map(|zenith| TAU - zenith));
        (1, values)
    }
}

fn is_angle(kind: &str) -> bool {
    ["direction", "zenith", "azimuth"].contains(&kind)
}

pub fn vector_observations(row: &Value) -> Vec<Value> {
    let parts = VECTORS.columns[2..].iter().filter(|column| !row[column.field].is_null());
    parts
        .map(|column| json!({"kind": column.field, "from": row["from"], "to": row["to"], "value": row[column.field]}))
        .collect()
}

/// All the sightings of one target, at one height, in one set.
struct Pointing<'a> {
    first: &'a Sighting,
    set: usize,
    /// By face, then by kind.
    readings: [[Vec<f64>; 6]; 2],
    direction: Option<f64>,
}

/// A set runs for as long as the station, its height and the circle's setting stay the same.
fn gather(sightings: &[Sighting], first_set: usize) -> Vec<Pointing<'_>> {
    let (mut pointings, mut set, mut start, mut targets) = (Vec::<Pointing>::new(), first_set, 0, Names::default());
    for sighting in sightings {
        let key = format!("{} {}", sighting.heights[1].unwrap_or(0.0), sighting.to);
        let earlier = targets.find(&key).and_then(|at| pointings[start + at].direction);
        let (face, values) = sighting.in_first_face(earlier);
        let turned = earlier
            .zip(values[DIRECTION])
            .is_some_and(|(earlier, own)| angle::wrap(own - earlier).abs() > CIRCLE_TURNED);
        let moved = |last: &Pointing| {
            (&last.first.from, &last.first.set, last.first.heights[0])
                != (&sighting.from, &sighting.set, sighting.heights[0])
        };
        if turned || pointings.last().is_none_or(moved) {
            (set, start, targets) = (set + 1, pointings.len(), Names::default());
        }
        let at = start + targets.find_or_add(&key);
        if at == pointings.len() {
            pointings.push(Pointing { first: sighting, set, readings: Default::default(), direction: None });
        }
        pointings[at].direction = pointings[at].direction.or(values[DIRECTION]);
        pointings[at].readings[face].iter_mut().zip(values).for_each(|(readings, value)| readings.extend(value));
    }
    pointings
}

/// Each face is averaged, and then the two, so that errors of collimation and index cancel however many readings
/// each face has.
pub fn add_reduced(sightings: &[Sighting], assembly: &mut Assembly, source: &mut Source) {
    let first_set =
        assembly.rows("observations").iter().filter_map(|row| row["set"].as_str()?.parse().ok()).max().unwrap_or(0);
    let (pointings, mut rows, mut disagreeing) = (gather(sightings, first_set), Vec::new(), Vec::new());
    let in_gon = assembly.angle_unit() == "gon";
    for (pointing, (index, kind)) in
        pointings.iter().flat_map(|pointing| KINDS.into_iter().enumerate().map(move |kind| (pointing, kind)))
    {
        let (Sighting { from, to, heights, .. }, faces) =
            (pointing.first, pointing.readings.iter().map(|face| &face[index]).filter(|face| !face.is_empty()));
        let Some(&origin) = faces.clone().next().and_then(|face| face.first()) else { continue };
        let offsets: Vec<Vec<f64>> = faces
            .map(|face| {
                face.iter()
                    .map(|value| if is_angle(kind) { angle::wrap(value - origin) } else { value - origin })
                    .collect()
            })
            .collect();
        if offsets.iter().any(|face| face.iter().any(|offset| (offset - face[0]).abs() > DISAGREEMENT[index])) {
            disagreeing.push(format!("{from} to {to} ({})", kind.replace('_', " ")));
        }
        let value = origin + mean(&offsets.iter().map(|face| mean(face)).collect::<Vec<_>>());
        let value: Value = match is_angle(kind) {
            true if in_gon => format!("{} gon", snapped(angle::positive(value) * 200.0 / PI, 1e-6)).into(),
            true => angle::dms(angle::positive(value), 3).into(),
            false => snapped(value, 1e-6).into(),
        };
        let mut row = json!({"kind": kind, "from": from, "to": to, "value": value});
        if index == DIRECTION {
            row["set"] = pointing.set.to_string().into();
        }
        let uses_heights = index == ZENITH || index == SLOPE;
        for (field, height) in ["instrument_height", "target_height"]
            .into_iter()
            .zip(heights)
            .filter(|(_, height)| uses_heights && height.is_some())
        {
            row[field] = (*height).into();
        }
        rows.push(row);
    }
    let two_faced = pointings
        .iter()
        .filter(|pointing| pointing.readings.iter().all(|face| face.iter().any(|readings| !readings.is_empty())))
        .count();
    let sets = pointings.last().map_or(0, |last| last.set - first_set);
    source.notes.push(format!(
        "{} sightings in {sets} sets were reduced to {} observations; {two_faced} of {} pointings have both faces.",
        sightings.len(),
        rows.len(),
        pointings.len()
    ));
    source.notes.extend(
        (!disagreeing.is_empty()).then(|| {
            format!("Repeated readings disagree, and were averaged all the same: {}.", name_list(&disagreeing))
        }),
    );
    assembly.extend("observations", rows);
}
