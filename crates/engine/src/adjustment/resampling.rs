//! Monte Carlo of an adjustment (Guillory 2022, 5.2): add noise to the fitted observations and solve again.
//!
//! Every step evaluates the true residuals and the true Jacobian, so a trial converges to its exact least-squares
//! solution. Only the factorised normal matrix is reused from the fit, which changes the path and not the end.

use super::datum::Datum;
use super::registration::Pose;
use super::{Adjustment, Measurement, Role, Solver, Stopped, position};
use crate::linear::Vector;
use crate::uncertainty::monte_carlo::{Layout, Sampler};
use sigmafix_kernels::{Column, random::Stream};

/// A trial has converged when its next step is under 10⁻⁴ standard uncertainties.
const CONVERGED: f64 = 1e-8;
const STEPS_WITH_OLD_FACTOR: usize = 15;

/// What a trial reports: these parameters, then what these measurements would read.
#[derive(Clone, Default)]
pub struct Outputs {
    pub parameters: Vec<usize>,
    pub derived: Vec<Measurement>,
}

impl Outputs {
    fn each(&self, values: &[f64], mut take: impl FnMut(usize, f64)) {
        self.parameters
            .iter()
            .enumerate()
            .for_each(|(at, &parameter)| take(at, values[parameter]));
        self.derived.iter().enumerate().for_each(|(at, derived)| {
            take(
                self.parameters.len() + at,
                derived.predict(values, |_, _| {}),
            )
        });
    }
}

pub struct Resampler {
    solver: Solver,
    /// For the rare trial that needs its own factorisations.
    spare: Option<Solver>,
    datum: Datum,
    fitted: Vec<f64>,
    fitted_points: Vec<Vector>,
    fitted_slopes: Vec<f64>,
    /// The dimension in which each solution is registered by Horn's method, if the frame is wholly and rigidly free.
    registered: Option<usize>,
    outputs: Outputs,
    noise_scale: f64,
    values: Vec<f64>,
    points: Vec<Vector>,
    noise: Vec<f64>,
    gradient: Vec<f64>,
    step: Vec<f64>,
}

impl Resampler {
    /// The noise is `noise_scale` times the stated uncertainties.
    pub fn new(adjustment: &Adjustment, outputs: Outputs, noise_scale: f64) -> Self {
        let (mut solver, fitted, problem) = (
            adjustment.solver.clone(),
            adjustment.values.clone(),
            adjustment.problem(),
        );
        solver.assume_true(&fitted);
        let only_distances = problem.observations.iter().all(|own| {
            matches!(
                own.measurement,
                Measurement::Distance { .. } | Measurement::Linear(_)
            )
        });
        let all_in_datum = |dimension: usize| {
            (0..3 * problem.points)
                .all(|at| (problem.roles[at] == Role::Datum) == (at % 3 < dimension))
        };
        Self {
            registered: [(2, 3), (3, 6)]
                .into_iter()
                .find(|&(dimension, defect)| {
                    only_distances && adjustment.defect == defect && all_in_datum(dimension)
                })
                .map(|rigid| rigid.0),
            datum: adjustment.cofactors.datum.clone(),
            fitted_points: (0..problem.points)
                .map(|point| position(&fitted, point))
                .collect(),
            fitted_slopes: solver.slopes.clone(),
            values: fitted.clone(),
            points: Vec::new(),
            noise: vec![0.0; problem.observations.len()],
            gradient: vec![0.0; solver.unknowns()],
            step: vec![0.0; solver.unknowns()],
            spare: None,
            solver,
            fitted,
            outputs,
            noise_scale,
        }
    }

    fn solve(&mut self) -> bool {
        self.values.copy_from_slice(&self.fitted);
        // At the fit itself the Jacobian is known and the misclosures are the noise.
        self.solver.slopes.copy_from_slice(&self.fitted_slopes);
        self.solver.misclosures.copy_from_slice(&self.noise);
        let mut last = f64::INFINITY;
        for _ in 0..STEPS_WITH_OLD_FACTOR {
            let promised = self.solver.step(&mut self.gradient, &mut self.step);
            self.solver.advance(&mut self.values, &self.step);
            if promised < CONVERGED * self.noise_scale.powi(2) && last.is_finite() {
                return true;
            } else if promised >= last || promised.is_nan() {
                break;
            }
            last = promised;
            self.solver.linearise(&self.values, &self.noise);
        }
        self.values.copy_from_slice(&self.fitted);
        self.spare
            .get_or_insert_with(|| self.solver.clone())
            .minimise_with(&mut self.values, &self.noise, 200)
            == Stopped::Converged
    }

    fn register(&mut self) {
        if let Some(dimension) = self.registered {
            self.points.clear();
            self.points
                .extend((0..self.fitted_points.len()).map(|point| position(&self.values, point)));
            let pose = Pose::fit(&self.points, &self.fitted_points, dimension);
            for (coordinates, &point) in self
                .values
                .as_chunks_mut::<3>()
                .0
                .iter_mut()
                .zip(&self.points)
            {
                *coordinates = pose.apply(point).into();
            }
        } else if self.datum.defect() > 0 {
            let shift = self.datum.shift(&self.values, &self.fitted);
            self.values
                .iter_mut()
                .zip(shift)
                .for_each(|(value, shift)| *value -= shift);
        }
    }
}

impl Sampler for Resampler {
    fn layout(&self) -> Layout {
        let mut centres = Vec::new();
        self.outputs
            .each(&self.fitted, |_, value| centres.push(value));
        Layout {
            outputs: centres.len(),
            with_intervals: 0,
            pairs: Vec::new(),
            centres: Some(centres),
            cost: 2e3 + 150.0 * self.noise.len() as f64 + 8.0 * self.solver.factor.entries() as f64,
            finite_variance: true,
        }
    }

    fn draw(&mut self, stream: &mut Stream, trials: usize, outputs: &mut [Column]) {
        for lane in 0..trials {
            self.noise.fill(0.0);
            stream.add_normal(&mut self.noise, self.noise_scale);
            if self.solve() {
                self.register();
                self.outputs
                    .each(&self.values, |at, value| outputs[at][lane] = value);
            } else {
                outputs
                    .iter_mut()
                    .for_each(|column| column[lane] = f64::NAN);
            }
        }
    }
}
