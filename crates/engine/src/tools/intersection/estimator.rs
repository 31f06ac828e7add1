//! A target's position as a function of its rays, for the budget and for Monte Carlo.

use super::descent::{Descent, Ending, Valley, descend_reweighting};
use super::model::{
    EastNorth, Line, Offsets, Ray, crossing, distances, lines_about, to_nearest_station,
};
use super::step::{Equations, weighted_point};
use super::weights::{BearingErrors, Weights};
use crate::uncertainty::model::{Real, Unary};

/// A Newton step under this share of the least uncertainty is the last: it leaves about its square.
const LAST_STEP_OF_U: f64 = 3e-3;
/// As shares of the way to the nearest station, that limit stays above rounding error, and where
/// the angles are linear.
const LEAST_LAST_STEP: f64 = 1e-8;
const GREATEST_LAST_STEP: f64 = 1e-3;
/// Up to this tangent, 22°, [`quick_misclosure`] is within 0.01″; up to 6°, within 10⁻¹³.
const WIDEST_QUICK_TANGENT: f64 = 0.4;
/// Sums of squares that are closer than this differ only by rounding.
const TIE: f64 = 1e-6;

#[derive(Clone)]
pub enum Estimator {
    /// Of two rays, in closed form.
    Crossing,
    LeastSquares(LeastSquares),
}

/// How a model, which has no loops, reaches the least-squares point.
#[derive(Clone, Copy)]
pub struct Iteration {
    pub steps: usize,
    /// Whether angles are worked out by arithmetic alone, which runs on several trials at once.
    pub is_quick: bool,
}

impl Iteration {
    /// One step gives the derivatives. The others serve inputs that are moved by their uncertainty.
    pub const FOR_A_BUDGET: Self = Self {
        steps: 5,
        is_quick: false,
    };
}

impl Estimator {
    /// Its east is not a number where it falls behind a station, or the iteration has not settled.
    pub fn fix<T: Real>(&self, rays: &[Ray<T>], iteration: Iteration) -> EastNorth<T> {
        match self {
            Self::Crossing => crossing(rays[0].line(), rays[1].line()),
            Self::LeastSquares(estimator) => estimator.iterate(rays, iteration),
        }
    }
}

/// Least squares with the weights of the measured fix, for rays that are near the measured ones.
#[derive(Clone)]
pub struct LeastSquares {
    /// The measured fix, from which all points here are counted.
    origin: EastNorth<f64>,
    weights: Weights,
    /// If these link stations, the weights are not held, and follow the point.
    errors: BearingErrors,
    /// From it to each station.
    distances: Vec<f64>,
    /// Where the closed-form start falls for the measured rays.
    bias: EastNorth<f64>,
    /// A step shorter than this is the last that is needed.
    last_step: f64,
}

/// The end of one Monte Carlo trial.
pub struct Trial {
    /// `None` if it failed.
    pub position: Option<EastNorth<f64>>,
    /// How many misclosures it took.
    pub work: usize,
}

impl LeastSquares {
    /// `fix` is the minimum for these `weights` and the `measured` rays.
    pub fn new(
        measured: &[Ray<f64>],
        fix: EastNorth<f64>,
        weights: Weights,
        errors: &BearingErrors,
    ) -> Self {
        let lines = lines_about(measured, fix);
        let distances = distances(&lines, EastNorth::ORIGIN);
        let nearest = to_nearest_station(&lines, EastNorth::ORIGIN);

        let equations = Equations::of_angles(&lines, EastNorth::ORIGIN, Offsets::misclosure);
        let last_step = (LAST_STEP_OF_U * equations.normals(&weights).least_u())
            .max(LEAST_LAST_STEP * nearest)
            .min(GREATEST_LAST_STEP * nearest);

        Self {
            origin: fix,
            bias: weighted_point(&lines, &weights, &distances),
            weights,
            errors: errors.clone(),
            distances,
            last_step,
        }
    }

    /// The rays as [`Self::solve`] takes them.
    pub fn lines<T: Real>(&self, rays: &[Ray<T>]) -> Vec<Line<T>> {
        lines_about(rays, self.origin)
    }

    /// In closed form, and exactly at the minimum for the measured rays.
    fn start<T: Real>(&self, lines: &[Line<T>]) -> EastNorth<T> {
        let weights = self.weights.like(lines[0].sine);
        let point = weighted_point(lines, &weights, &self.distances);
        point.minus(self.bias.like(point.east))
    }

    fn iterate<T: Real>(&self, rays: &[Ray<T>], iteration: Iteration) -> EastNorth<T> {
        let lines = self.lines(rays);
        let misclosure = if iteration.is_quick {
            quick_misclosure
        } else {
            Offsets::misclosure
        };

        let weights = self.weights.like(lines[0].sine);
        let mut point = self.start(&lines);
        for step in 1..=iteration.steps {
            let equations = Equations::of_angles(&lines, point, misclosure);
            let normals = if self.errors.links_stations {
                equations.normals(&self.errors.weights_at(&lines, point))
            } else {
                equations.with_curvature(equations.normals(&weights), &weights)
            };
            let mut shift = normals.step();

            if step == iteration.steps {
                let mut conditions = vec![
                    normals.convexity(),
                    -shift.length_squared() + self.last_step.powi(2),
                ];
                conditions.extend(
                    lines
                        .iter()
                        .map(|line| ahead(line.offsets(point), iteration)),
                );
                shift.east = conditions.into_iter().fold(shift.east, T::where_positive);
            }
            point = point.plus(shift);
        }
        point.plus(self.origin.like(point.east))
    }

    /// With as many damped steps as it takes, from the closed-form start and from the measured fix.
    pub fn solve(&self, lines: &[Line<f64>]) -> Trial {
        let valley = Valley::new(lines, &self.weights);
        let mut work = 0;
        let [first, second] = [EastNorth::ORIGIN, self.start(lines)].map(|start| {
            if self.errors.links_stations {
                descend_reweighting(lines, &self.errors, start, &mut work)
            } else {
                valley.descend(start)
            }
        });

        let best = lower(first, second);
        Trial {
            position: (best.ending == Ending::Minimum).then(|| self.origin.plus(best.point)),
            work: work + valley.misclosures.get(),
        }
    }
}

/// Where the squares are least on a station, a higher minimum elsewhere is no solution.
fn lower(first: Descent, second: Descent) -> Descent {
    let is_second_lower = second.squares < first.squares && second.ending != Ending::Lost;
    if is_second_lower || first.ending == Ending::Lost && second.squares < first.squares + TIE {
        second
    } else {
        first
    }
}

/// Positive for a point ahead of the station, where the iteration's angles hold.
fn ahead<T: Real>(offsets: Offsets<T>, iteration: Iteration) -> T {
    if iteration.is_quick {
        offsets.along * WIDEST_QUICK_TANGENT - offsets.to_the_right.unary(Unary::Abs)
    } else {
        offsets.along
    }
}

/// The fifth convergent of the continued fraction of the arctangent.
fn quick_misclosure<T: Real>(offsets: Offsets<T>) -> T {
    let tangent = offsets.to_the_right / offsets.along;
    let square = tangent * tangent;
    let above = (square * 64.0 + 735.0) * square + 945.0;
    let below = (square * 225.0 + 1050.0) * square + 945.0;
    tangent * above / below
}
