//! Reads an underwater test bench.

use super::model::INPUTS;
use crate::diagnostic::{Code, Result};
use crate::linear::Vector;
use crate::quantity::{Measure, Spread, Unit};
use crate::study::components::read_input;
use crate::study::tables::{Column, Kind, TableSpec};
use crate::study::{Node, angle_measure};
use crate::uncertainty::input::{Input, Inputs};

pub static NOISE: TableSpec = TableSpec {
    field: "noise",
    title: "Noise instruments",
    columns: &[
        Column::new("name", "Instrument", Kind::Name, "name"),
        Column::new("relative_u", "Relative u", Kind::Percent, "relativeu u"),
    ],
    sample: "hydrophone,0.12",
};

pub static READINGS: TableSpec = TableSpec {
    field: "readings",
    title: "Sonar readings",
    columns: &[
        Column::new("heading", "Heading", Kind::Angle, "thetah"),
        Column::new("tilt", "Tilt", Kind::Angle, "thetaz"),
        Column::new("roll", "Roll", Kind::Angle, "phiz"),
        Column::new("position/0", "Sonar x", Kind::Length, "x").optional(),
        Column::new("position/1", "Sonar y", Kind::Length, "y").optional(),
        Column::new("position/2", "Sonar z", Kind::Length, "z").optional(),
        Column::new("range", "Sonar range", Kind::Length, "range r").rare(),
    ],
    sample: "31,45,0,6.291,2.923,6.375",
};

const MOST_POSES: usize = 20_000;

pub struct Reading {
    /// Heading, tilt and roll.
    pub pose: [f64; 3],
    pub range: f64,
    pub position: Option<Vector>,
}

pub struct SimulatedRange {
    pub distance: f64,
    pub level: f64,
    pub absorption: f64,
}

pub struct Rig {
    pub inputs: Inputs,
    pub noise: Vec<(String, f64)>,
    /// The headings and the tilts of the sweep.
    pub grid: Option<[Vec<f64>; 2]>,
    pub simulated_range: Option<SimulatedRange>,
    pub readings: Vec<Reading>,
    pub range_limit: Option<Spread>,
    pub direction_limit: Option<f64>,
    /// The standard uncertainty that the sonar claims for a range.
    pub sonar_u: Option<Spread>,
}

impl Rig {
    pub fn read(study: &Node) -> Result<Self> {
        study.only_common_and("inputs noise sweep simulated_range readings sonar angle_unit")?;
        let (angles, sweep, sonar) = (
            angle_measure(study)?,
            study.get("sweep"),
            study.get("sonar"),
        );
        study.get("inputs").only(&INPUTS.join(" "))?;
        sweep.only("heading tilt")?;
        sonar.only("range_limit direction_limit range_u")?;
        let input = |(at, name): (usize, &&str)| {
            let node = study.get("inputs").get(name);
            node.only("value readings errors")?;
            match at {
                7 if node.is_blank() => Ok(Input {
                    name: "sonar offset".into(),
                    value: 0.0,
                    unit: Unit::known("m"),
                    components: Vec::new(),
                }),
                4..=6 => read_input(&node, name, &angles, None),
                _ => read_input(&node, &name.replace('_', " "), &Measure::length(), None),
            }
        };
        let grid = sweep.optional_old(|sweep| {
            Ok([
                read_steps(&sweep.get("heading"), &angles)?,
                read_steps(&sweep.get("tilt"), &angles)?,
            ])
        })?;
        if grid
            .as_ref()
            .is_some_and(|[headings, tilts]| headings.len() * tilts.len() > MOST_POSES)
        {
            return Err(sweep.get("heading").get("step").error(
                Code::Unsorted,
                "A sweep may have 20 000 poses. Take larger steps.",
            ));
        }
        let noise = |row: &Node| Ok((row.get("name").text()?, read_share(&row.get("relative_u"))?));
        let readings = study
            .get("readings")
            .each(&READINGS.fields(), |row| read_reading(row, &angles))?;
        Ok(Self {
            inputs: Inputs::new(
                INPUTS
                    .iter()
                    .enumerate()
                    .map(input)
                    .collect::<Result<_>>()?,
            ),
            noise: study.get("noise").each(&NOISE.fields(), noise)?,
            grid,
            simulated_range: study
                .get("simulated_range")
                .optional_old(read_simulated_range)?,
            readings: readings.into_iter().flatten().collect(),
            range_limit: sonar
                .get("range_limit")
                .optional_old(|node| node.spread(&Measure::length()))?,
            direction_limit: sonar
                .get("direction_limit")
                .optional_old(|node| node.size(&Measure::angle(None)))?,
            sonar_u: sonar
                .get("range_u")
                .optional_old(|node| node.spread(&Measure::length()))?,
        })
    }

    /// A relative uncertainty of the range, combined with the noise instruments' terms (eq. 23).
    pub fn with_noise(&self, relative_u: f64) -> f64 {
        self.noise
            .iter()
            .fold(relative_u, |sum, term| sum.hypot(term.1))
    }
}

/// A JSON number is a fraction. Typed text needs its unit, since 0.12 is as likely meant in per cent.
fn read_share(node: &Node) -> Result<f64> {
    let percent = Measure {
        bare: node.raw().is_number().then(Unit::one),
        unit: Unit::known("%"),
    };
    node.between(&percent, 0.0, 100.0)
}

fn read_steps(node: &Node, angles: &Measure) -> Result<Vec<f64>> {
    node.only("from to step")?;
    let (from, to, step) = (
        node.get("from").quantity(angles)?,
        node.get("to").quantity(angles)?,
        node.get("step").positive(angles)?,
    );
    if to < from {
        return Err(node
            .get("to")
            .error(Code::Unsorted, "The sweep must not end below its start."));
    }
    Ok((0..=(((to - from) / step + 1e-9) as usize).min(MOST_POSES))
        .map(|at| from + at as f64 * step)
        .collect())
}

fn read_simulated_range(node: &Node) -> Result<SimulatedRange> {
    node.only("distance source_level_db absorption_db_per_m")?;
    Ok(SimulatedRange {
        distance: node.get("distance").positive_length()?,
        level: node.get("source_level_db").number()?,
        absorption: node
            .get("absorption_db_per_m")
            .between(&Measure::number(), 0.0, 100.0)?,
    })
}

/// `None` for a pose of the test plan that was not measured.
fn read_reading(row: &Node, angles: &Measure) -> Result<Option<Reading>> {
    let position = match row.get("position").position()?.as_deref() {
        Some(&[x, y, z]) => Some(Vector::new(x, y, z)),
        Some(_) => {
            return Err(row.get("position").item(2).error(
                Code::Unsorted,
                "Give all three coordinates, or the range alone.",
            ));
        }
        None => None,
    };
    let Some(range) = row
        .get("range")
        .optional_old(Node::positive_length)?
        .or(position.map(|position| position.norm()))
    else {
        return Ok(None);
    };
    let angle = |field: &str| row.get(field).quantity(angles);
    Ok(Some(Reading {
        pose: [angle("heading")?, angle("tilt")?, angle("roll")?],
        range,
        position,
    }))
}
