//! One adjusted point, as a result and as cells of a table.

use super::cloud::Cloud;
use super::coverage::{Expansion, RegionFactors};
use crate::adjustment::{Adjustment, ParameterId, PointId};
use crate::linear::{Vector, rows};
use crate::quantity::Unit;
use crate::report::{Block, Cell, scalar};
use crate::uncertainty::monte_carlo::Run;
use crate::uncertainty::region::{Ellipse, Ellipsoid};
use nalgebra::DMatrix;
use serde::Serialize;

/// A semi-axis under this share of the longest is what rounding left of a held coordinate.
const FLAT: f64 = 1e-7;

pub struct AdjustedPoint {
    pub position: Vector,
    /// Of two or three coordinates.
    pub covariance: DMatrix<f64>,
    /// Where its coordinates start among Monte Carlo's outputs; `None` for a fixed point.
    pub output: Option<usize>,
    pub(super) scaling: Option<Scaling>,
}

/// How the residuals set the scale of the uncertainties.
#[derive(Clone, Copy)]
pub(super) struct Scaling {
    pub dof: f64,
    /// Monte Carlo's output with the scale that each trial finds. It follows all coordinates.
    output: usize,
}

#[derive(Serialize)]
pub struct PointResult {
    /// A coordinate that the point does not have is null.
    pub position: Vec<Option<f64>>,
    covariance: Vec<Vec<f64>>,
    radial_u: f64,
    ellipse: Ellipse,
    ellipsoid: EllipsoidResult,
    #[serde(skip_serializing_if = "Option::is_none")]
    monte_carlo: Option<SimulatedPoint>,
}

#[derive(Serialize)]
struct EllipsoidResult {
    semi_axes: Vec<f64>,
    directions: Vec<Vec<f64>>,
}

#[derive(Serialize)]
struct SimulatedPoint {
    mrse: f64,
    trials: u64,
    /// The share of the first `inside_of` trials that lie in the coverage region.
    inside: f64,
    inside_of: usize,
}

impl AdjustedPoint {
    /// All points of an adjustment, with their uncertainties multiplied by the `scale` that its
    /// residuals give, if one is wanted.
    pub fn all_of(adjustment: &Adjustment, dimension: usize, scale: Option<f64>) -> Vec<Self> {
        let variance_factor = scale.unwrap_or(1.0).powi(2);
        let mut points = Vec::new();
        let mut next_output = 0;
        for point in adjustment.problem().points() {
            let covariance = adjustment.point_covariance(point, dimension) * variance_factor;
            let output = (covariance.trace() > 0.0).then_some(next_output);
            if output.is_some() {
                next_output += dimension;
            }
            points.push(Self {
                position: adjustment.position(point),
                covariance,
                output,
                scaling: None,
            });
        }

        for point in &mut points {
            point.scaling = scale.map(|_| Scaling {
                dof: adjustment.redundancy as f64,
                output: next_output,
            });
        }
        points
    }

    /// The parameters that Monte Carlo must report, in the order that the points' `output`s expect.
    pub fn simulated_parameters(points: &[Self]) -> Vec<ParameterId> {
        let mut parameters = Vec::new();
        for (id, point) in PointId::all(points.len()).zip(points) {
            if point.output.is_some() {
                parameters.extend(id.coordinates(point.dimension()));
            }
        }
        parameters
    }

    pub fn dimension(&self) -> usize {
        self.covariance.nrows()
    }

    pub fn radial_u(&self) -> f64 {
        self.covariance.trace().sqrt()
    }

    pub fn u(&self, axis: usize) -> f64 {
        self.covariance[(axis, axis)].sqrt()
    }

    /// Monte Carlo's mean radial spherical error, √(σx² + σy² + σz²).
    pub fn mrse(&self, run: Option<&Run>) -> Option<f64> {
        let mut variance = 0.0;
        for axis in 0..self.dimension() {
            variance += run?.moments(self.output? + axis)?.sd.powi(2);
        }
        Some(f64::sqrt(variance))
    }

    pub(super) fn cloud(&self, run: Option<&Run>, ellipsoid: &Ellipsoid) -> Cloud {
        let (Some(run), Some(first)) = (run, self.output) else {
            return Cloud::default();
        };

        let outputs = first..first + self.dimension();
        let mut cloud = Cloud::new(run, outputs, self.position, ellipsoid);
        if let Some(scaling) = self.scaling {
            cloud.rescale(&run.cloud(scaling.output));
        }
        cloud
    }

    pub fn result(&self, run: Option<&Run>, factors: RegionFactors) -> PointResult {
        let ellipsoid = Ellipsoid::of(&self.covariance);
        let monte_carlo = run.zip(self.mrse(run)).map(|(run, mrse)| {
            let cloud = self.cloud(Some(run), &ellipsoid);
            SimulatedPoint {
                mrse,
                trials: run.trials(),
                inside: cloud.share_within(factors.of_rank(rank(&ellipsoid))),
                inside_of: cloud.trials.len(),
            }
        });

        let dimension = self.dimension();
        let directions = ellipsoid
            .directions
            .iter()
            .map(|direction| direction.as_slice()[..dimension].to_vec());
        PointResult {
            position: self.position.as_slice()[..dimension]
                .iter()
                .copied()
                .map(Some)
                .collect(),
            covariance: rows(&self.covariance),
            radial_u: self.radial_u(),
            ellipse: Ellipse::of(&self.covariance),
            ellipsoid: EllipsoidResult {
                directions: directions.collect(),
                semi_axes: ellipsoid.lengths,
            },
            monte_carlo,
        }
    }

    /// One line for each coordinate that is not fixed.
    pub fn answers(&self, names: [&str; 3], expansion: Expansion) -> Vec<Block> {
        let Expansion { k, coverage } = expansion;
        let metre = Unit::known("m");
        (0..self.dimension())
            .filter(|&axis| self.u(axis) > 0.0)
            .map(|axis| {
                scalar::answer(
                    names[axis],
                    self.position[axis],
                    k * self.u(axis),
                    k,
                    coverage,
                    &metre,
                )
            })
            .collect()
    }

    /// Its coordinates to so many `decimals`, then their standard uncertainties and the radial one
    /// in `unit`.
    pub fn cells(&self, decimals: i32, unit: &Unit) -> Vec<Cell> {
        let mut cells = Vec::new();
        for axis in 0..self.dimension() {
            cells.push(Cell::decimals(self.position[axis], decimals));
        }
        for axis in 0..self.dimension() {
            cells.push(Cell::digits(self.u(axis) / unit.factor, 2));
        }
        cells.push(Cell::digits(self.radial_u() / unit.factor, 2));
        cells
    }
}

/// The number of directions in which a point is free.
pub(super) fn rank(ellipsoid: &Ellipsoid) -> usize {
    let least = FLAT * ellipsoid.lengths[0];
    let lengths = ellipsoid.lengths.iter();
    lengths.filter(|&&length| length > least).count()
}
