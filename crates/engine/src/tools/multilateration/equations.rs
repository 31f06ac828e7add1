//! States a multilateration as a problem for the adjustment.

use super::fields::Offsets;
use super::layout::Layout;
use super::survey::Survey;
use crate::adjustment::{Axis, Measurement, ParameterId, PointId, Problem, Role, Values};

/// The part of a survey that is adjusted: all its stations, and some or all of its targets.
///
/// The adjustment numbers the stations as the survey does, and then these targets in their order
/// here. With all targets, the two numberings are therefore the same.
pub struct Selection {
    pub targets: Vec<PointId>,
    /// The indices of the lines in use at each point of the survey.
    pub lines_at: Vec<Vec<usize>>,
}

impl Selection {
    pub fn all(survey: &Survey) -> Self {
        let targets = survey.target_ids().collect();
        Self::new(survey, targets, &mut (0..survey.lines.len()))
    }

    /// Only these targets, with their lines.
    pub fn narrowed_to(&self, survey: &Survey, targets: &[PointId]) -> Self {
        let lines = targets.iter().flat_map(|&target| &self.lines_at[target]);
        Self::new(survey, targets.to_vec(), &mut lines.copied())
    }

    fn new(survey: &Survey, targets: Vec<PointId>, lines: &mut dyn Iterator<Item = usize>) -> Self {
        let mut lines_at = vec![Vec::new(); survey.point_count()];
        for index in lines {
            let line = &survey.lines[index];
            lines_at[line.station].push(index);
            lines_at[line.target].push(index);
        }
        Self { targets, lines_at }
    }

    /// The survey's ids of the points, in the adjustment's order.
    fn points(&self, survey: &Survey) -> impl Iterator<Item = PointId> {
        survey.station_ids().chain(self.targets.iter().copied())
    }

    pub fn offset_parameter(&self, survey: &Survey, station: PointId) -> ParameterId {
        ParameterId::other(survey.stations.len() + self.targets.len(), station.index())
    }

    /// The layout as the adjustment's parameters: coordinates, then offsets.
    pub fn values(&self, survey: &Survey, layout: &Layout) -> Values {
        self.points(survey)
            .flat_map(|point| <[f64; 3]>::from(layout.positions[point]))
            .chain(layout.offsets.iter().copied())
            .collect()
    }

    /// Writes the adjustment's parameters back into the layout.
    pub fn update(&self, survey: &Survey, layout: &mut Layout, values: &Values) {
        for (index, point) in self.points(survey).enumerate() {
            layout.positions[point] = values.position(PointId::new(index));
        }
        for station in survey.station_ids() {
            layout.offsets[station] = values[self.offset_parameter(survey, station)];
        }
    }

    /// The distances come first among its observations, in the order of the study's lines.
    pub fn problem(&self, survey: &Survey, layout: &Layout) -> Problem {
        let mut problem = Problem::default();
        let mut renumbered = vec![None; survey.point_count()];
        for point in self.points(survey) {
            let roles = Axis::ALL.map(|axis| coordinate_role(survey, point, axis));
            renumbered[point] = Some(problem.add_point(layout.positions[point], roles));
        }
        for station in survey.station_ids() {
            problem.add_parameter(layout.offsets[station], self.offset_role(survey, station));
        }

        let has_offsets = survey.offsets != Offsets::None;
        for line in &survey.lines {
            let Some(target) = renumbered[line.target] else {
                continue;
            };
            let distance = Measurement::Distance {
                from: line.station,
                to: target,
                rise: 0.0,
                offset: has_offsets.then_some(self.offset_parameter(survey, line.station)),
            };
            problem.observe(distance, line.value, line.u);
        }

        for station in survey.station_ids() {
            self.observe_station(survey, station, &mut problem);
        }
        problem
    }

    fn offset_role(&self, survey: &Survey, station: PointId) -> Role {
        let is_estimated =
            survey.offsets == Offsets::Estimated && !self.lines_at[station].is_empty();
        if is_estimated || survey.stations[station].offset_u > 0.0 {
            Role::Free
        } else {
            Role::Fixed
        }
    }

    /// Adds what is known of a station beforehand, but not exactly.
    fn observe_station(&self, survey: &Survey, id: PointId, problem: &mut Problem) {
        let station = &survey.stations[id];
        for axis in Axis::ALL {
            let u = station.u[axis.index()];
            if u > 0.0 {
                let coordinate = Measurement::parameter(id.coordinate(axis));
                problem.observe(coordinate, survey.given_position(id)[axis.index()], u);
            }
        }

        // A calibrated offset is one observation, so its error is shared by all the station's
        // distances.
        if station.offset_u > 0.0 {
            let offset = Measurement::parameter(self.offset_parameter(survey, id));
            problem.observe(offset, station.offset, station.offset_u);
        }
    }
}

fn coordinate_role(survey: &Survey, point: PointId, axis: Axis) -> Role {
    if axis.index() >= survey.dimension {
        return Role::Fixed;
    }

    if survey.is_self_calibration() {
        Role::Datum
    } else if survey.is_station(point) && survey.stations[point].u[axis.index()] == 0.0 {
        Role::Fixed
    } else {
        Role::Free
    }
}
