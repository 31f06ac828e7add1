//! Guillory's (2022) own estimates, shown beside the rigorous covariance for comparison.

use super::solution::Solution;
use super::study::{Stations, Survey};
use crate::adjustment::ranging::{self, Range};
use crate::linear::{Vector, inverse, least_squares, padded};
use nalgebra::{DMatrix, Matrix3};

pub struct Comparison<'a> {
    survey: &'a Survey,
    solution: &'a Solution,
    /// What the paper takes as the covariance of each head, before it looks at the targets.
    heads: Vec<Option<Matrix3<f64>>>,
}

impl<'a> Comparison<'a> {
    pub fn new(survey: &'a Survey, solution: &'a Solution) -> Self {
        let stated = survey
            .stations
            .iter()
            .map(|station| Some(Matrix3::from_diagonal(&station.u.component_mul(&station.u))));
        let mut comparison = Self {
            survey,
            solution,
            heads: stated.collect(),
        };
        if survey.mode == Stations::Unknown {
            comparison.heads = comparison.head_by_head();
        }
        comparison
    }

    /// Eq. 44 to 48: each head is free while the others are held and the targets follow. The Jacobian that the paper
    /// finds numerically reduces to each line's direction, weighted by what its target's fit leaves over.
    fn head_by_head(&self) -> Vec<Option<Matrix3<f64>>> {
        let (survey, layout) = (self.survey, &self.solution.layout);
        let mut seen: Vec<Vec<Range>> = vec![Vec::new(); survey.stations.len()];
        for target in survey.targets() {
            let (lines, at) = (&self.solution.by_point[target], layout.positions[target]);
            let ranges = survey.ranges(target, lines, layout);
            let Some(covariance) = ranging::covariance(&ranges, at, survey.dimension) else {
                continue;
            };
            for (range, &line) in ranges.iter().zip(lines) {
                let direction = (at - range.centre).normalize();
                let left_over = 1.0 - direction.dot(&(covariance * direction)) / range.variance;
                seen[survey.lines[line].station].push(Range {
                    centre: at,
                    variance: range.variance / left_over.max(1e-12),
                    ..*range
                });
            }
        }
        // Eq. 47. A plan has no residuals, so it gets their expected value.
        let squares = if survey.is_plan {
            self.solution.redundancy as f64
        } else {
            self.solution.adjustment.squares
        };
        let scatter = squares / (survey.lines.len() - survey.dimension) as f64;
        let head = |(station, ranges): (usize, &Vec<Range>)| {
            ranging::covariance(ranges, layout.positions[station], survey.dimension)
        };
        seen.iter()
            .enumerate()
            .map(|own| {
                head(own).map(|covariance| Matrix3::from_diagonal(&covariance.diagonal()) * scatter)
            })
            .collect()
    }

    /// The Fisher bound of eq. 33 to 41, with the other ends of the point's lines independently uncertain. That is
    /// the same as adding each end's variance along its line to that of the distance; offsets add as in eq. 51.
    pub fn covariance(&self, point: usize) -> Option<Matrix3<f64>> {
        let (survey, positions) = (self.survey, &self.solution.layout.positions);
        if point < survey.stations.len() && survey.mode != Stations::Unknown {
            return None;
        }
        let range = |&line: &usize| {
            let line = &survey.lines[line];
            let other = line.station + line.target - point;
            let (covariance, direction) = (
                if other == line.station {
                    self.heads[other]
                } else {
                    self.covariance(other)
                }?,
                (positions[point] - positions[other]).normalize(),
            );
            let variance = line.u.powi(2)
                + survey.stations[line.station].offset_u.powi(2)
                + direction.dot(&(covariance * direction));
            Some(Range {
                centre: positions[other],
                distance: line.value,
                variance,
            })
        };
        let ranges: Option<Vec<Range>> = self.solution.by_point[point].iter().map(range).collect();
        ranging::covariance(&ranges?, positions[point], survey.dimension)
    }

    pub fn radial_u(&self, point: usize) -> Option<f64> {
        self.covariance(point)
            .map(|covariance| covariance.trace().sqrt())
    }

    /// Eq. 53: the radii of the two ellipsoids towards each other, combined as if independent.
    pub fn between_u(&self, points: [usize; 2]) -> Option<f64> {
        let direction = (self.solution.layout.positions[points[0]]
            - self.solution.layout.positions[points[1]])
            .normalize();
        let unused = Matrix3::from_diagonal(&Vector::new(
            0.0,
            0.0,
            f64::from(self.survey.dimension == 2),
        ));
        let radius_squared = |point: usize| {
            Some(
                1.0 / direction
                    .dot(&((self.covariance(point)? + unused).try_inverse()? * direction)),
            )
        };
        Some((radius_squared(points[0])? + radius_squared(points[1])?).sqrt())
    }

    /// The two-step closed form of eq. 17 to 31. It needs stations that span the whole space.
    pub fn closed_form(&self, target: usize) -> Option<Vector> {
        let (survey, dimension) = (self.survey, self.survey.dimension);
        let given = super::locating::Layout {
            offsets: self.solution.layout.offsets.clone(),
            positions: (0..survey.stations.len())
                .map(|at| survey.place(at))
                .collect(),
        };
        let ranges = survey.ranges(target, &self.solution.by_point[target], &given);
        // Step one treats |T|² as a fourth unknown.
        let step_one = |origin: Vector| {
            let weight =
                |row: usize| 1.0 / (2.0 * ranges[row].distance * ranges[row].variance.sqrt());
            let entry = |row: usize, column: usize| {
                weight(row)
                    * if column == 0 {
                        1.0
                    } else {
                        -2.0 * (ranges[row].centre - origin)[column - 1]
                    }
            };
            let sides: Vec<f64> = (0..ranges.len())
                .map(|row| {
                    weight(row)
                        * (ranges[row].distance.powi(2)
                            - (ranges[row].centre - origin).norm_squared())
                })
                .collect();
            least_squares(
                &DMatrix::from_fn(ranges.len(), dimension + 1, entry),
                &sides,
            )
            .map(|fit| (fit.solution, fit.cofactors))
        };
        // Step two takes square roots, so the origin is moved until every coordinate is well above zero.
        let first_guess = ranges[0].centre + padded(&step_one(ranges[0].centre)?.0[1..]);
        let origin = first_guess - padded(&vec![ranges[0].distance; dimension]);
        let (first, covariance) = step_one(origin)?;
        let slope = |at: usize| if at == 0 { 1.0 } else { 2.0 * first[at] };
        let weights = inverse(&DMatrix::from_fn(dimension + 1, dimension + 1, |a, b| {
            slope(a) * covariance[(a, b)] * slope(b)
        }))?;
        // Solving for corrections to the squares keeps their digits: only the first equation has a misclosure.
        let misclosure = first[0]
            - first[1..]
                .iter()
                .map(|coordinate| coordinate * coordinate)
                .sum::<f64>();
        let design = DMatrix::from_fn(dimension + 1, dimension, |row, column| {
            f64::from(row == 0 || row == column + 1)
        });
        let weighted = design.transpose() * weights;
        let gain = inverse(&(&weighted * design))? * weighted;
        let coordinates: Vec<f64> = (0..dimension)
            .map(|axis| (first[axis + 1].powi(2) + gain[(axis, 0)] * misclosure).sqrt())
            .collect();
        Some(origin + padded(&coordinates)).filter(|position| position.sum().is_finite())
    }
}
