//! Guillory's (2022) own estimates, shown beside the rigorous covariance for comparison.

use super::closed_form;
use super::fields::Stations;
use super::layout::Layout;
use super::solved::Solved;
use super::survey::{Between, Line};
use crate::adjustment::PointId;
use crate::adjustment::ranging::{self, Range};
use crate::linear::Vector;
use nalgebra::Matrix3;

/// Keeps a weight above zero where a target's fit takes up the whole of a line.
const LEAST_LEFT_OVER: f64 = 1e-12;

pub struct Comparison<'a> {
    solved: Solved<'a>,
    /// What the paper takes as the covariance of each head, before it looks at the targets.
    heads: Vec<Option<Matrix3<f64>>>,
}

impl<'a> Comparison<'a> {
    pub fn new(solved: Solved<'a>) -> Self {
        let heads = if solved.survey.is_self_calibration() {
            head_by_head(solved)
        } else {
            let stations = solved.survey.stations.iter();
            stations
                .map(|station| Some(Matrix3::from_diagonal(&station.u.component_mul(&station.u))))
                .collect()
        };
        Self { solved, heads }
    }

    /// The name of the method behind [`Self::radial_u`]; `None` if there is nothing to compare.
    pub fn method(&self) -> Option<&'static str> {
        match self.solved.survey.stations_are {
            Stations::Known => None,
            Stations::Uncertain => Some("Fisher bound"),
            Stations::Unknown => Some("Head by head"),
        }
    }

    pub fn radial_u(&self, point: PointId) -> Option<f64> {
        Some(self.covariance(point)?.trace().sqrt())
    }

    /// The Fisher bound of eq. 33 to 41, with the other ends of the point's lines independently
    /// uncertain. That is the same as adding each end's variance along its line to that of the
    /// distance; offsets add as in eq. 51.
    fn covariance(&self, point: PointId) -> Option<Matrix3<f64>> {
        let Solved { survey, solution } = self.solved;
        if survey.is_station(point) && !survey.is_self_calibration() {
            return None;
        }

        let mut ranges = Vec::new();
        for &line in solution.lines_at(point) {
            ranges.push(self.range_to(point, &survey.lines[line])?);
        }
        ranging::covariance(&ranges, solution.layout.positions[point], survey.dimension)
    }

    fn range_to(&self, point: PointId, line: &Line) -> Option<Range> {
        let Solved { survey, solution } = self.solved;
        let other_end = line.other_end(point);
        let covariance = if other_end == line.station {
            self.heads[other_end]?
        } else {
            self.covariance(other_end)?
        };

        let centre = solution.layout.positions[other_end];
        let direction = (solution.layout.positions[point] - centre).normalize();
        Some(Range {
            centre,
            distance: line.value,
            variance: line.u.powi(2)
                + survey.stations[line.station].offset_u.powi(2)
                + direction.dot(&(covariance * direction)),
        })
    }

    /// Eq. 53: the radii of the two ellipsoids towards each other, combined as if independent.
    pub fn distance_u(&self, between: &Between) -> Option<f64> {
        let positions = &self.solved.solution.layout.positions;
        let direction = (positions[between.from] - positions[between.to]).normalize();
        let variance = self.radius_squared(between.from, direction)?
            + self.radius_squared(between.to, direction)?;
        Some(variance.sqrt())
    }

    /// Of the point's standard ellipsoid, in this direction.
    fn radius_squared(&self, point: PointId, direction: Vector) -> Option<f64> {
        let is_plane = self.solved.survey.dimension == 2;
        let unused_z = Matrix3::from_diagonal(&Vector::new(0.0, 0.0, f64::from(is_plane)));
        let information = (self.covariance(point)? + unused_z).try_inverse()?;
        Some(1.0 / direction.dot(&(information * direction)))
    }

    /// A target's position by the closed form, from the stations as given. `None` for a station.
    pub fn closed_form(&self, point: PointId) -> Option<Vector> {
        let Solved { survey, solution } = self.solved;
        if survey.is_station(point) {
            return None;
        }

        let stations = Layout {
            positions: survey.given_stations(),
            offsets: solution.layout.offsets.clone(),
        };
        let ranges = stations.ranges(survey, point, solution.lines_at(point));
        closed_form::locate(&ranges, survey.dimension)
    }
}

/// Eq. 44 to 48: each head is free while the others are held and the targets follow.
fn head_by_head(solved: Solved) -> Vec<Option<Matrix3<f64>>> {
    let Solved { survey, solution } = solved;

    // Eq. 47. A plan has no residuals, so it gets their expected value.
    let squares = if survey.is_plan {
        solution.redundancy as f64
    } else {
        solution.adjustment.squares
    };
    let scatter = squares / (survey.lines.len() - survey.dimension) as f64;

    let mut heads = Vec::new();
    for (ranges, &position) in ranges_to_heads(solved)
        .iter()
        .zip(solution.layout.stations())
    {
        let covariance = ranging::covariance(ranges, position, survey.dimension);
        heads.push(covariance.map(|full| Matrix3::from_diagonal(&full.diagonal()) * scatter));
    }
    heads
}

/// The ranges to each head from its targets. The Jacobian that the paper finds numerically reduces
/// to each line's direction, weighted by what its target's fit leaves over.
fn ranges_to_heads(Solved { survey, solution }: Solved) -> Vec<Vec<Range>> {
    let mut to_heads = vec![Vec::new(); survey.stations.len()];
    for target in survey.target_ids() {
        let lines = solution.lines_at(target);
        let position = solution.layout.positions[target];
        let ranges = solution.layout.ranges(survey, target, lines);
        let Some(covariance) = ranging::covariance(&ranges, position, survey.dimension) else {
            continue;
        };

        for (range, &line) in ranges.iter().zip(lines) {
            let direction = (position - range.centre).normalize();
            let left_over = 1.0 - direction.dot(&(covariance * direction)) / range.variance;
            to_heads[survey.lines[line].station].push(Range {
                centre: position,
                distance: range.distance,
                variance: range.variance / left_over.max(LEAST_LEFT_OVER),
            });
        }
    }
    to_heads
}
