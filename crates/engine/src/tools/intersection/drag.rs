//! Dragging a station or a target. The other points stay, so the bearings turn; each keeps its residual.

use super::Intersection;
use crate::quantity::{Unit, angle, unit_of};
use crate::study::edit::{as_text, set, snapped};
use serde_json::Value;

impl Intersection {
    /// `handle` is `station/<index>` or `target/<index>`.
    pub(super) fn drag(&self, study: &mut Value, handle: &str, to: [f64; 2], grain: f64) {
        let Some((kind, Ok(index))) = handle
            .split_once('/')
            .map(|(kind, index)| (kind, index.parse::<usize>()))
        else {
            return;
        };
        let (survey, to) = (
            &self.survey,
            to.map(|coordinate| snapped(coordinate, grain)),
        );
        if let Some(station) = survey.stations.get(index).filter(|_| kind == "station") {
            set(study, &format!("{}/east", station.path), to[0].into());
            set(study, &format!("{}/north", station.path), to[1].into());
        }
        for (target, bearings) in survey.bearings.iter().enumerate() {
            for bearing in bearings.iter().filter(|bearing| {
                index
                    == if kind == "station" {
                        bearing.station
                    } else {
                        target
                    }
            }) {
                let (station, point) = (
                    survey.stations[bearing.station].observer.at,
                    self.fixes[target].position(),
                );
                let azimuth =
                    |from: [f64; 2], to: [f64; 2]| (to[0] - from[0]).atan2(to[1] - from[1]);
                let turn = if kind == "station" {
                    azimuth(to, point)
                } else {
                    azimuth(station, to)
                } - azimuth(station, point);
                let turn = if survey.from_x_axis { -turn } else { turn };
                self.turn_bearing(
                    study,
                    &bearing.path,
                    survey.inputs.list[bearing.angle].value,
                    turn,
                );
            }
        }
    }

    fn turn_bearing(&self, study: &mut Value, path: &str, before: f64, turn: f64) {
        let root = crate::study::Node::root(study);
        let measure = crate::study::angle_measure(&root)
            .unwrap_or_else(|_| crate::quantity::Measure::angle(None));
        let row = study.pointer(path).cloned().unwrap_or_default();
        let readings = crate::study::Node::root(&row)
            .get("readings")
            .quantities(&measure)
            .unwrap_or_default();
        let (field, angles) = if readings.is_empty() {
            ("azimuth", vec![before])
        } else {
            ("readings", readings)
        };
        let typed = as_text(&row[field]);
        let typed = typed.split(';').next().unwrap_or("");
        let unit = unit_of(typed)
            .ok()
            .flatten()
            .or(measure.bare)
            .unwrap_or_else(|| Unit::known("deg"));
        let spell = |radians: f64| match unit.is_sexagesimal() || typed.contains(['\'', '′']) {
            true => angle::dms(radians, 2),
            false => {
                format!(
                    "{} {}",
                    snapped(unit.express(radians), 0.02 * angle::ARCSECOND / unit.factor),
                    unit.symbol
                )
            }
        };
        let turned: Vec<String> = angles
            .iter()
            .map(|before| spell(angle::positive(before + turn)))
            .collect();
        set(study, &format!("{path}/{field}"), turned.join("; ").into());
    }
}
