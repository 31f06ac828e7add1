//! Dragging a station or a target. The other points stay, so the bearings turn; each keeps its
//! residual.

use super::fields::{BEARING, STATION};
use super::model::EastNorth;
use super::solution::Intersection;
use super::survey::Bearing;
use crate::quantity::{Measure, Unit, angle, unit_of};
use crate::study::Node;
use crate::study::edit::{as_text, set, snapped};
use crate::study::field::Spec;
use serde_json::Value;

/// A turned bearing is written at least this finely.
const ANGLE_GRAIN: f64 = 0.02 * angle::ARCSECOND;
const DECIMALS_OF_A_SECOND: usize = 2;

/// A point that can be dragged, by its index in the survey.
#[derive(Clone, Copy)]
pub enum Handle {
    Station(usize),
    Target(usize),
}

impl Handle {
    /// What a figure calls it.
    pub fn name(self) -> String {
        match self {
            Self::Station(index) => format!("station/{index}"),
            Self::Target(index) => format!("target/{index}"),
        }
    }

    pub fn parse(name: &str) -> Option<Self> {
        let (kind, index) = name.split_once('/')?;
        let index = index.parse().ok()?;
        match kind {
            "station" => Some(Self::Station(index)),
            "target" => Some(Self::Target(index)),
            _ => None,
        }
    }
}

impl Intersection {
    pub(super) fn drag(&self, study: &mut Value, handle: Handle, to: EastNorth<f64>) {
        if let Handle::Station(index) = handle
            && let Some(station) = self.survey.stations.get(index)
        {
            set(study, &STATION.east.pointer(&station.path), to.east.into());
            set(
                study,
                &STATION.north.pointer(&station.path),
                to.north.into(),
            );
        }

        for (target, fix) in self.fixes.iter().enumerate() {
            for bearing in &self.survey.targets[target].bearings {
                let station = self.survey.station_of(bearing).observer.position;
                let point = fix.position();
                let new_azimuth = match handle {
                    Handle::Station(index) if index == bearing.station => azimuth(to, point),
                    Handle::Target(index) if index == target => azimuth(station, to),
                    _ => continue,
                };
                self.turn_bearing(study, bearing, new_azimuth - azimuth(station, point));
            }
        }
    }

    /// Turns the bearing's readings if it has them, and otherwise its azimuth.
    fn turn_bearing(&self, study: &mut Value, bearing: &Bearing, clockwise: f64) {
        let measure = &self.survey.angles;
        let turn = clockwise * self.survey.convention.sense();

        let row = study.pointer(&bearing.path).unwrap_or(&Value::Null);
        let readings = Node::root(row).read_as(&BEARING.readings, measure);
        let mut angles = readings.unwrap_or_default();
        let field: &Spec = if angles.is_empty() {
            angles.push(self.survey.angle_of(bearing).value);
            &BEARING.azimuth
        } else {
            &BEARING.readings
        };

        let notation = Notation::of(field.of(row), measure);
        let turned: Vec<String> = angles
            .iter()
            .map(|before| notation.write(angle::positive(before + turn)))
            .collect();
        set(
            study,
            &field.pointer(&bearing.path),
            turned.join("; ").into(),
        );
    }
}

fn azimuth(from: EastNorth<f64>, to: EastNorth<f64>) -> f64 {
    let line = to.minus(from);
    line.east.atan2(line.north)
}

/// How the user wrote an angle, so that it can be written back alike.
enum Notation {
    Sexagesimal,
    Decimal(Unit),
}

impl Notation {
    /// That of the first angle in `typed`.
    fn of(typed: &Value, measure: &Measure) -> Self {
        let text = as_text(typed);
        let first = text.split(';').next().unwrap_or("");
        let unit = unit_of(first)
            .ok()
            .flatten()
            .or_else(|| measure.bare.clone())
            .unwrap_or_else(|| Unit::known("deg"));

        if unit.is_sexagesimal() || first.contains(['\'', '′']) {
            Self::Sexagesimal
        } else {
            Self::Decimal(unit)
        }
    }

    fn write(&self, radians: f64) -> String {
        match self {
            Self::Sexagesimal => angle::dms(radians, DECIMALS_OF_A_SECOND),
            Self::Decimal(unit) => {
                let number = snapped(unit.express(radians), ANGLE_GRAIN / unit.factor);
                format!("{number} {}", unit.symbol)
            }
        }
    }
}
