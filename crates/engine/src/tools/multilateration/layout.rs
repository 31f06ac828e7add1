//! Where the points are taken to be, at any stage of a solution.

use super::survey::{Line, Survey};
use crate::adjustment::PointId;
use crate::adjustment::ranging::Range;
use crate::linear::Vector;

#[derive(Clone)]
pub struct Layout {
    /// One for each point.
    pub positions: Vec<Vector>,
    /// One for each station.
    pub offsets: Vec<f64>,
}

impl Layout {
    /// As the study gives it. A point with no position is at the origin.
    pub fn given(survey: &Survey) -> Self {
        let positions = survey.point_ids().map(|point| survey.given_position(point));
        let offsets = survey.stations.iter().map(|station| station.offset);
        Self {
            positions: positions.collect(),
            offsets: offsets.collect(),
        }
    }

    pub fn stations(&self) -> &[Vector] {
        &self.positions[..self.offsets.len()]
    }

    pub fn targets(&self) -> &[Vector] {
        &self.positions[self.offsets.len()..]
    }

    pub fn distance(&self, from: PointId, to: PointId) -> f64 {
        (self.positions[to] - self.positions[from]).norm()
    }

    /// What the instrument should have read on this line.
    pub fn reading(&self, line: &Line) -> f64 {
        self.distance(line.station, line.target) - self.offsets[line.station]
    }

    /// The ranges along `lines` to one of their ends, `point`, from the other ends.
    pub fn ranges(&self, survey: &Survey, point: PointId, lines: &[usize]) -> Vec<Range> {
        lines
            .iter()
            .map(|&line| self.range(survey, point, &survey.lines[line]))
            .collect()
    }

    fn range(&self, survey: &Survey, point: PointId, line: &Line) -> Range {
        let station = &survey.stations[line.station];
        Range {
            centre: self.positions[line.other_end(point)],
            distance: line.value + self.offsets[line.station],
            variance: line.u.powi(2)
                + station.mean_variance(survey.dimension)
                + station.offset_u.powi(2),
        }
    }
}
