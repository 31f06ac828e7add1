//! A multilateration study once it is read: its points, and the lines between them.

use super::fields::{Frame, Offsets, STUDY, Side, Stations};
use super::region::Planning;
use crate::adjustment::{Measurement, PointId};
use crate::diagnostic::{Warning, name_list};
use crate::linear::Vector;
use crate::quantity::Spread;
use crate::study::Names;

pub struct Station {
    pub path: String,
    /// Of each coordinate; zero unless the stations are uncertain.
    pub u: Vector,
    pub offset: f64,
    pub offset_u: f64,
}

impl Station {
    /// The mean over its coordinates, for a line whose direction is not yet known.
    pub fn mean_variance(&self, dimension: usize) -> f64 {
        self.u.norm_squared() / dimension as f64
    }
}

pub struct Line {
    /// Its row among the study's distances.
    pub row: usize,
    pub station: PointId,
    pub target: PointId,
    /// As measured, corrected for the air but not for the offset.
    pub value: f64,
    pub u: f64,
    /// The unit vector that the head's own angles give.
    pub direction: Option<Vector>,
}

impl Line {
    pub fn path(&self) -> String {
        format!("{}/{}", STUDY.distances.pointer(""), self.row)
    }

    pub fn other_end(&self, end: PointId) -> PointId {
        if end == self.station {
            self.target
        } else {
            self.station
        }
    }
}

/// Two points whose distance is wanted.
pub struct Between {
    pub from: PointId,
    pub to: PointId,
    pub direct: Option<DirectDistance>,
}

impl Between {
    pub fn measurement(&self) -> Measurement {
        Measurement::distance(self.from, self.to)
    }
}

/// A measurement to compare with. It takes no part in the adjustment.
#[derive(Clone, Copy)]
pub struct DirectDistance {
    pub value: f64,
    pub u: f64,
}

/// Points are numbered with the stations first, so a station's id also indexes `stations`.
pub struct Survey {
    pub dimension: usize,
    pub stations_are: Stations,
    pub offsets: Offsets,
    pub names: Names,
    /// What the study says of each point's position.
    pub given: Vec<Option<Vector>>,
    pub stations: Vec<Station>,
    pub lines: Vec<Line>,
    pub left_out: Vec<Line>,
    pub between: Vec<Between>,
    pub distance_u: Option<Spread>,
    /// Which of two mirror solutions to take where no rough position says.
    pub side: Option<Side>,
    pub frame: Frame,
    /// The share by which every distance was lengthened.
    pub air_correction: Option<f64>,
    pub tolerance: Option<f64>,
    pub planning: Planning,
    /// There are no measurements; the lines are those of the planned layout.
    pub is_plan: bool,
    /// How many of the targets that stand for the working volume were moved into it.
    pub moved_samples: usize,
    /// About what was entered but is not used, or may lack its unit.
    pub warnings: Vec<Warning>,
}

impl Survey {
    pub fn point_count(&self) -> usize {
        self.names.list.len()
    }

    pub fn target_count(&self) -> usize {
        self.point_count() - self.stations.len()
    }

    pub fn point_ids(&self) -> impl Iterator<Item = PointId> + use<> {
        PointId::all(self.point_count())
    }

    pub fn station_ids(&self) -> impl Iterator<Item = PointId> + use<> {
        PointId::all(self.stations.len())
    }

    pub fn target_ids(&self) -> impl Iterator<Item = PointId> + use<> {
        (self.stations.len()..self.point_count()).map(PointId::new)
    }

    /// The id of the target that has this place among the targets.
    pub fn nth_target(&self, place: usize) -> PointId {
        PointId::new(self.stations.len() + place)
    }

    pub fn is_station(&self, point: PointId) -> bool {
        point.index() < self.stations.len()
    }

    pub fn is_self_calibration(&self) -> bool {
        self.stations_are == Stations::Unknown
    }

    /// Whether stations or offsets are found together with the targets, so that no target can be
    /// solved alone.
    pub fn is_joint(&self) -> bool {
        self.is_self_calibration() || self.offsets == Offsets::Estimated
    }

    /// One for each station, or none at all.
    pub fn offset_count(&self) -> usize {
        if self.offsets == Offsets::None {
            0
        } else {
            self.stations.len()
        }
    }

    /// The origin, if the study gives none.
    pub fn given_position(&self, point: PointId) -> Vector {
        self.given[point].unwrap_or_default()
    }

    pub fn given_stations(&self) -> Vec<Vector> {
        self.station_ids()
            .map(|station| self.given_position(station))
            .collect()
    }

    /// The line's length with its station's offset as the study states it.
    pub fn stated_length(&self, line: &Line) -> f64 {
        line.value + self.stations[line.station].offset
    }

    pub fn name(&self, point: PointId) -> &str {
        &self.names.list[point]
    }

    /// "A, B and C".
    pub fn list(&self, points: &mut dyn Iterator<Item = PointId>) -> String {
        let names: Vec<&str> = points.map(|point| self.name(point)).collect();
        name_list(&names)
    }

    /// "A to T1".
    pub fn describe(&self, line: &Line) -> String {
        format!("{} to {}", self.name(line.station), self.name(line.target))
    }

    /// Where a fault of this target is shown: at its first distance, or in a plan at the stations.
    pub fn path_of_target(&self, target: PointId) -> String {
        let mut lines = self.lines.iter().chain(&self.left_out);
        match lines.find(|line| line.target == target) {
            Some(line) if !self.is_plan => line.path(),
            _ => STUDY.stations.pointer(""),
        }
    }
}
