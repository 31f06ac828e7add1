//! Monte Carlo trials of an intersection. A few Newton steps run on all the trials at once, and
//! those that have not settled by then are solved one by one.

use super::estimator::{Estimator, Iteration, LeastSquares};
use super::model::{EastNorth, Line};
use super::solution::Intersection;
use super::survey::Target;
use crate::uncertainty::model::Model;
use crate::uncertainty::monte_carlo::{Layout, Sampler};
use crate::uncertainty::sampling::ModelSampler;
use sigmafix_kernels::{Column, LANES, random::Stream};
use std::ops::Range;

/// A trial that has not settled after so many steps needs damping, and not more of them.
const MOST_QUICK_STEPS: usize = 6;
/// Roughly the nanoseconds in a browser for each misclosure of a trial that is solved on its own.
const MISCLOSURE_COST: f64 = 200.0;
/// A line is drawn as its station's east and north, its sine, and its cosine.
const COLUMNS_OF_A_LINE: usize = 4;

pub fn sampler(intersection: &Intersection, truncation: Option<f64>) -> Box<dyn Sampler> {
    let survey = &intersection.survey;
    if !survey.targets.iter().any(Target::is_overdetermined) {
        return Box::new(model_sampler(intersection, &intersection.model, truncation));
    }

    // Another step slows every trial, so it is added only while it saves more than that.
    let mut best = Iterating::new(intersection, 1, truncation);
    for steps in 2..=MOST_QUICK_STEPS {
        if best.cost_of_stragglers < best.quick.layout().cost / steps as f64 {
            break;
        }
        let longer = Iterating::new(intersection, steps, truncation);
        if longer.layout().cost < best.layout().cost {
            best = longer;
        }
    }
    Box::new(best)
}

fn model_sampler(
    intersection: &Intersection,
    model: &Model,
    truncation: Option<f64>,
) -> ModelSampler {
    // The run keeps the covariance of each of these pairs, under the target's index.
    let fixes = intersection.fixes.iter();
    let pairs = fixes.map(|fix| (fix.outputs.east, fix.outputs.north));
    ModelSampler::new(
        model,
        &intersection.survey.inputs,
        pairs.collect(),
        truncation,
    )
}

struct Iterating {
    /// Draws the coordinates of each target, and then the lines of those that are `adjusted`.
    quick: ModelSampler,
    columns: Vec<Column>,
    coordinates: usize,
    adjusted: Vec<Adjusted>,
    /// What the trials that are solved one by one add to the cost of the average trial.
    cost_of_stragglers: f64,
}

/// A target with three bearings or more.
struct Adjusted {
    estimator: LeastSquares,
    outputs: EastNorth<usize>,
    /// The columns of its lines.
    lines: Range<usize>,
}

impl Iterating {
    fn new(intersection: &Intersection, steps: usize, truncation: Option<f64>) -> Self {
        let coordinates = intersection.model.outputs();
        let mut adjusted = Vec::new();
        let mut next_column = coordinates;
        for (target, fix) in intersection.survey.targets.iter().zip(&intersection.fixes) {
            if let Estimator::LeastSquares(estimator) = &fix.geometry.estimator {
                let first_column = next_column;
                next_column += COLUMNS_OF_A_LINE * target.bearings.len();
                adjusted.push(Adjusted {
                    estimator: estimator.clone(),
                    outputs: fix.outputs,
                    lines: first_column..next_column,
                });
            }
        }

        let mut sampler = Self {
            quick: model_sampler(intersection, &trace(intersection, steps), truncation),
            columns: vec![[0.0; LANES]; next_column],
            coordinates,
            adjusted,
            cost_of_stragglers: 0.0,
        };

        // A fixed stream, so that every worker comes to the same number of steps.
        let work = sampler.fill_columns(&mut Stream::new(0, 0), LANES);
        sampler.cost_of_stragglers = MISCLOSURE_COST * work as f64 / LANES as f64;
        sampler
    }

    /// Returns how many misclosures the trials that were solved one by one took.
    fn fill_columns(&mut self, stream: &mut Stream, trials: usize) -> usize {
        self.quick.draw(stream, trials, &mut self.columns);

        let mut work = 0;
        for target in &self.adjusted {
            for lane in 0..trials {
                if !self.columns[target.outputs.east][lane].is_finite() {
                    work += target.solve(&mut self.columns, lane);
                }
            }
        }
        work
    }
}

impl Adjusted {
    /// Leaves a failed trial as it is. Returns the work that it took.
    fn solve(&self, columns: &mut [Column], lane: usize) -> usize {
        let mut lines = Vec::new();
        for line in columns[self.lines.clone()].chunks(COLUMNS_OF_A_LINE) {
            lines.push(Line {
                station: EastNorth {
                    east: line[0][lane],
                    north: line[1][lane],
                },
                sine: line[2][lane],
                cosine: line[3][lane],
            });
        }

        let trial = self.estimator.solve(&lines);
        if let Some(position) = trial.position {
            columns[self.outputs.east][lane] = position.east;
            columns[self.outputs.north][lane] = position.north;
        }
        trial.work
    }
}

impl Sampler for Iterating {
    fn layout(&self) -> Layout {
        let mut layout = self.quick.layout();
        layout.outputs = self.coordinates;
        layout.with_intervals = self.coordinates;
        layout.cost += self.cost_of_stragglers;
        layout
    }

    fn draw(&mut self, stream: &mut Stream, trials: usize, outputs: &mut [Column]) {
        self.fill_columns(stream, trials);
        outputs[..self.coordinates].copy_from_slice(&self.columns[..self.coordinates]);
    }
}

fn trace(intersection: &Intersection, steps: usize) -> Model {
    let survey = &intersection.survey;
    let iteration = Iteration {
        steps,
        is_quick: true,
    };

    Model::trace(survey.inputs.list.len(), &|inputs| {
        let mut outputs = Vec::new();
        let mut lines = Vec::new();
        for (target, fix) in survey.targets.iter().zip(&intersection.fixes) {
            let rays = survey.rays(target, &|input| inputs[input]);
            let estimator = &fix.geometry.estimator;
            outputs.extend(estimator.fix(&rays, iteration).into_array());
            if let Estimator::LeastSquares(estimator) = estimator {
                lines.extend(estimator.lines(&rays));
            }
        }

        for line in lines {
            outputs.extend([
                line.station.east,
                line.station.north,
                line.sine,
                line.cosine,
            ]);
        }
        outputs
    })
}
