//! A total station's sightings, one to a row, reduced to the observations of a network.

use super::Source;
use super::assemble::Assembly;
use super::tables::{SIGHTING, VECTOR};
use crate::diagnostic::{Result, name_list};
use crate::quantity::angle;
use crate::study::edit::snapped;
use crate::study::{Names, Node};
use crate::tools::network::is_angle;
use crate::uncertainty::statistics::mean;
use serde_json::{Value, json};
use std::f64::consts::{PI, TAU};

const KINDS: [&str; 6] = [
    "direction",
    "zenith",
    "slope_distance",
    "distance",
    "azimuth",
    "height_difference",
];
pub const DIRECTION: usize = 0;
pub const ZENITH: usize = 1;
pub const SLOPE: usize = 2;
pub const HORIZONTAL: usize = 3;
const RISE: usize = 5;

/// A repeated direction that is off by more than this, about half a degree, means that the circle
/// was turned.
const CIRCLE_TURNED: f64 = 0.01;
/// Repeats that differ by more than this (5′, 2 cm) hold a blunder. Averaging would hide it from
/// the adjustment.
const DISAGREEMENT: [f64; 6] = [1.5e-3, 1.5e-3, 0.02, 0.02, 1.5e-3, 0.02];

#[derive(Clone, Default)]
pub struct Sighting {
    pub from: String,
    pub to: String,
    pub set: String,
    /// If there is one, the direction is an angle counted from it.
    pub back: Option<String>,
    /// As typed; it serves a row that has only one observation.
    pub u: Option<Value>,
    /// By [`KINDS`], in SI units.
    pub values: [Option<f64>; 6],
    /// Of the instrument and of the target.
    pub heights: [Option<f64>; 2],
}

impl Sighting {
    pub fn from_row(row: &Value) -> Result<Self> {
        let row = Node::root(row);
        let mut values = [
            row.optional(&SIGHTING.direction)?,
            row.optional(&SIGHTING.zenith)?,
            row.optional(&SIGHTING.slope_distance)?,
            row.optional(&SIGHTING.distance)?,
            row.optional(&SIGHTING.azimuth)?,
            row.optional(&SIGHTING.height_difference)?,
        ];
        let elevation = row.optional(&SIGHTING.elevation_angle)?;
        values[ZENITH] =
            values[ZENITH].or(elevation.map(|elevation| angle::positive(PI / 2.0 - elevation)));
        // An instrument writes zero where it measured no distance.
        for distance in [SLOPE, HORIZONTAL] {
            values[distance] = values[distance].filter(|&length| length != 0.0);
        }
        let heights = [
            row.optional(&SIGHTING.instrument_height)?,
            row.optional(&SIGHTING.target_height)?,
        ];
        Ok(Self {
            from: row.read(&SIGHTING.from)?,
            to: row.read(&SIGHTING.to)?,
            set: row.optional(&SIGHTING.set)?.unwrap_or_default(),
            back: row.optional(&SIGHTING.back)?,
            u: row
                .has(&SIGHTING.u)
                .then(|| row.at(&SIGHTING.u).raw().clone()),
            values,
            heights,
        })
    }

    /// Beside a slope distance and a zenith angle, the rest is only computed from those.
    fn repeats_itself(&self) -> bool {
        self.values[SLOPE]
            .and(self.values[ZENITH])
            .and(self.values[HORIZONTAL].or(self.values[RISE]))
            .is_some()
    }

    /// Its face, and its values as the first face would read them. `earlier` is a direction to the
    /// same target.
    fn in_first_face(&self, earlier: Option<f64>) -> (usize, [Option<f64>; 6]) {
        let mut values = self.values;
        if self.repeats_itself() {
            (values[HORIZONTAL], values[RISE]) = (None, None);
        }
        let opposite = || {
            values[DIRECTION]
                .zip(earlier)
                .is_some_and(|(own, earlier)| angle::wrap(own - earlier - PI).abs() < CIRCLE_TURNED)
        };
        if !values[ZENITH].map_or_else(opposite, |zenith| zenith > PI) {
            return (0, values);
        }
        let turn = if self.back.is_some() { 0.0 } else { PI };
        (values[DIRECTION], values[ZENITH]) = (
            values[DIRECTION].map(|direction| direction - turn),
            values[ZENITH].map(|zenith| TAU - zenith),
        );
        (1, values)
    }
}

pub fn vector_observations(row: &Value) -> Vec<Value> {
    let parts = [
        &VECTOR.east_difference,
        &VECTOR.north_difference,
        &VECTOR.height_difference,
    ]
    .into_iter()
    .filter(|part| !row[part.name].is_null());
    parts
        .map(|part| json!({"kind": part.name, "from": row["from"], "to": row["to"], "value": row[part.name]}))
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
fn gather<'a>(
    sightings: &'a [Sighting],
    first_set: usize,
    source: &mut Source,
) -> Vec<Pointing<'a>> {
    let (mut pointings, mut set, mut start, mut targets) =
        (Vec::<Pointing>::new(), first_set, 0, Names::default());
    for sighting in sightings {
        let key = format!(
            "{} {:?} {:?} {}",
            sighting.heights[1].unwrap_or(0.0),
            sighting.back,
            sighting.u,
            sighting.to
        );
        let earlier = targets
            .find(&key)
            .and_then(|at| pointings[start + at].direction);
        let (face, values) = sighting.in_first_face(earlier);
        let turned = earlier
            .filter(|_| sighting.back.is_none())
            .zip(values[DIRECTION])
            .is_some_and(|(earlier, own)| angle::wrap(own - earlier).abs() > CIRCLE_TURNED);
        let moved = |last: &Pointing| {
            (&last.first.from, &last.first.set, last.first.heights[0])
                != (&sighting.from, &sighting.set, sighting.heights[0])
        };
        // A new round begins on the first target again. Elsewhere, a direction that has changed is
        // a blunder.
        let new_round =
            turned && targets.find(&key) == Some(0) && !pointings.last().is_some_and(moved);
        if new_round {
            let Sighting { from, to, .. } = sighting;
            source.notes.push(format!(
                "At {from}, the direction to {to} has changed, so a new set begins there."
            ));
        }
        if new_round || pointings.last().is_none_or(moved) {
            (set, start, targets) = (set + 1, pointings.len(), Names::default());
        }
        let at = start + targets.find_or_add(&key);
        if at == pointings.len() {
            pointings.push(Pointing {
                first: sighting,
                set,
                readings: Default::default(),
                direction: None,
            });
        }
        pointings[at].direction = pointings[at].direction.or(values[DIRECTION]);
        pointings[at].readings[face]
            .iter_mut()
            .zip(values)
            .for_each(|(readings, value)| readings.extend(value));
    }
    pointings
}

impl Pointing<'_> {
    /// Each face is averaged, and then the two, so that errors of collimation and index cancel
    /// however many readings each face has. Readings that disagree are returned one by one.
    fn reduced(&self, kind: usize) -> Vec<f64> {
        let faces = self
            .readings
            .iter()
            .map(|face| &face[kind])
            .filter(|face| !face.is_empty());
        let all: Vec<f64> = faces.clone().flatten().copied().collect();
        let offset = |value: &f64| {
            if is_angle(KINDS[kind]) {
                angle::wrap(value - all[0])
            } else {
                value - all[0]
            }
        };
        if all.is_empty()
            || all
                .iter()
                .any(|value| offset(value).abs() > DISAGREEMENT[kind])
        {
            return all;
        }
        let means: Vec<f64> = faces
            .map(|face| mean(&face.iter().map(offset).collect::<Vec<_>>()))
            .collect();
        vec![all[0] + mean(&means)]
    }

    fn row(&self, kind: usize, value: f64, in_gon: bool) -> Value {
        let Sighting {
            from,
            to,
            heights,
            back,
            u,
            values,
            ..
        } = self.first;
        let value: Value = match is_angle(KINDS[kind]) {
            true if in_gon => {
                format!("{} gon", snapped(angle::positive(value) * 200.0 / PI, 1e-6)).into()
            }
            true => angle::dms(angle::positive(value), 3).into(),
            false => snapped(value, 1e-6).into(),
        };
        let mut row = json!({"kind": KINDS[kind], "from": from, "to": to, "value": value});
        match back {
            Some(back) if kind == DIRECTION => {
                (row["kind"], row["back"]) = ("angle".into(), back.as_str().into())
            }
            None if kind == DIRECTION => row["set"] = self.set.to_string().into(),
            _ => {}
        }
        if let Some(u) = u.as_ref().filter(|_| values.iter().flatten().count() == 1) {
            row["u"] = u.clone();
        }
        for (field, height) in ["instrument_height", "target_height"]
            .into_iter()
            .zip(heights)
        {
            if let Some(height) = height.filter(|_| kind == ZENITH || kind == SLOPE) {
                row[field] = height.into();
            }
        }
        row
    }
}

pub fn add_reduced(sightings: &[Sighting], assembly: &mut Assembly, source: &mut Source) {
    let first_set = assembly
        .rows("observations")
        .iter()
        .filter_map(|row| row["set"].as_str()?.parse().ok())
        .max()
        .unwrap_or(0);
    let (pointings, mut rows, mut disagreeing) =
        (gather(sightings, first_set, source), Vec::new(), Vec::new());
    let in_gon = assembly.angle_unit() == "gon";
    for pointing in &pointings {
        for (kind, name) in KINDS.into_iter().enumerate() {
            let (values, Sighting { from, to, .. }) = (pointing.reduced(kind), pointing.first);
            disagreeing.extend(
                (values.len() > 1).then(|| format!("{from} to {to} ({})", name.replace('_', " "))),
            );
            rows.extend(
                values
                    .into_iter()
                    .map(|value| pointing.row(kind, value, in_gon)),
            );
        }
    }
    let two_faced = pointings
        .iter()
        .filter(|pointing| {
            pointing
                .readings
                .iter()
                .all(|face| face.iter().any(|readings| !readings.is_empty()))
        })
        .count();
    let sets = pointings.last().map_or(0, |last| last.set - first_set);
    source.notes.push(format!(
        "{} sightings in {sets} sets were reduced to {} observations; {two_faced} of {} pointings have both faces.",
        sightings.len(),
        rows.len(),
        pointings.len()
    ));
    source.problems.extend((!disagreeing.is_empty()).then(|| {
        format!(
            "Repeated readings disagree, so each was kept for the adjustment to judge: {}.",
            name_list(&disagreeing)
        )
    }));
    let mut note = |applies: fn(&Sighting) -> bool, note: &str| {
        source
            .notes
            .extend(sightings.iter().any(applies).then(|| note.into()))
    };
    note(
        Sighting::repeats_itself,
        "Horizontal distances and height differences that follow from a slope distance and a zenith angle were not \
         used again.",
    );
    note(
        |own| {
            own.values[RISE]
                .and(own.heights[0].or(own.heights[1]))
                .is_some()
                && !own.repeats_itself()
        },
        "Height differences were taken as from mark to mark, so heights of instrument and target were not applied to \
         them.",
    );
    note(
        |own| own.u.is_some() && own.values.iter().flatten().count() > 1,
        "A u was not used where its row has several observations.",
    );
    assembly.extend("observations", rows);
}
