//! Monte Carlo of an adjustment (Guillory 2022, 5.2): add noise to the fitted observations and
//! solve again.
//!
//! Every step evaluates the true residuals and the true Jacobian, so a trial converges to its exact
//! least-squares solution. Only the factorised normal matrix is reused from the fit, which changes
//! the path and not the end.

use super::datum::Datum;
use super::ids::{Axis, ParameterId, Values};
use super::measurement::Measurement;
use super::problem::{Problem, Role};
use super::registration::Pose;
use super::solution::Adjustment;
use super::solver::{Solver, Step, Stopped};
use crate::linear::Vector;
use crate::uncertainty::monte_carlo::{Layout, Sampler};
use sigmafix_kernels::{Column, random::Stream};

/// A trial has converged when its next step is under 10⁻⁴ standard uncertainties.
const CONVERGED: f64 = 1e-8;
const STEPS_WITH_OLD_FACTOR: usize = 15;
const STEPS_WITH_NEW_FACTORS: usize = 200;

/// Roughly, in nanoseconds: what a trial costs by itself, for each observation, and for each entry
/// of the factor.
const TRIAL_COST: f64 = 2e3;
const OBSERVATION_COST: f64 = 150.0;
const ENTRY_COST: f64 = 8.0;

/// What a trial reports: these parameters, then what these measurements would read.
#[derive(Clone, Default)]
pub struct Outputs {
    pub parameters: Vec<ParameterId>,
    pub derived: Vec<Measurement>,
}

impl Outputs {
    fn at<'a>(&'a self, values: &'a Values) -> impl Iterator<Item = f64> + 'a {
        let parameters = self.parameters.iter().map(|&parameter| values[parameter]);
        parameters.chain(
            self.derived
                .iter()
                .map(|measurement| measurement.value_at(values)),
        )
    }
}

/// The adjusted solution, which each trial takes as the truth and starts from.
struct Fit {
    values: Values,
    positions: Vec<Vector>,
    slopes: Vec<f64>,
    datum: Datum,
    /// The dimension in which each solution is registered by Horn's method, if the frame is wholly
    /// and rigidly free.
    rigid_dimension: Option<usize>,
}

pub struct Resampler {
    solver: Solver,
    /// For the rare trial that needs its own factorisations.
    spare_solver: Option<Solver>,
    fit: Fit,
    outputs: Outputs,
    noise_scale: f64,
    /// With it, a last output is the scale that the trial's own residuals give, as a share of the
    /// true one.
    scaling_dof: Option<f64>,

    // The present trial. They are kept so that a trial allocates nothing.
    noise: Vec<f64>,
    values: Values,
    positions: Vec<Vector>,
    step: Step,
}

impl Resampler {
    /// The noise is `noise_scale` times the stated uncertainties.
    pub fn new(adjustment: &Adjustment, outputs: Outputs, noise_scale: f64) -> Self {
        let problem = adjustment.problem();
        let mut solver = adjustment.solver.clone();
        solver.assume_true(&adjustment.values);

        let fit = Fit {
            values: adjustment.values.clone(),
            positions: problem
                .points()
                .map(|point| adjustment.position(point))
                .collect(),
            slopes: solver.slopes.clone(),
            datum: adjustment.cofactors.datum.clone(),
            rigid_dimension: rigid_dimension(problem, adjustment.defect),
        };
        Self {
            noise: vec![0.0; problem.observations.len()],
            values: adjustment.values.clone(),
            positions: fit.positions.clone(),
            step: solver.empty_step(),
            spare_solver: None,
            solver,
            fit,
            outputs,
            noise_scale,
            scaling_dof: None,
        }
    }

    /// For an adjustment whose uncertainties are multiplied by the `scale` that its residuals give.
    /// After the `outputs`, each trial reports what its own residuals give, as a share of that.
    pub fn scaled_by_residuals(adjustment: &Adjustment, outputs: Outputs, scale: f64) -> Self {
        Self {
            scaling_dof: Some(adjustment.redundancy as f64),
            ..Self::new(adjustment, outputs, scale)
        }
    }

    /// `None` unless it converged; then χ², if the trial needs that.
    fn solve_with_old_factor(&mut self) -> Option<f64> {
        // At the fit itself the Jacobian is known and the misclosures are the noise.
        self.values.copy_from_slice(&self.fit.values);
        self.solver.slopes.copy_from_slice(&self.fit.slopes);
        self.solver.misclosures.copy_from_slice(&self.noise);

        let mut promised_before = f64::INFINITY;
        for _ in 0..STEPS_WITH_OLD_FACTOR {
            let promised = self.solver.find_step(&mut self.step);
            self.solver
                .design
                .advance(&mut self.values, &self.step.change);

            let is_first_step = promised_before.is_infinite();
            if promised < CONVERGED * self.noise_scale.powi(2) && !is_first_step {
                return Some(self.squares_if_wanted());
            }
            if promised >= promised_before || promised.is_nan() {
                return None;
            }

            promised_before = promised;
            self.solver.linearise(&self.values, &self.noise);
        }
        None
    }

    fn squares_if_wanted(&self) -> f64 {
        self.scaling_dof.map_or(0.0, |_| self.solver.squares())
    }

    fn solve_with_new_factors(&mut self) -> Option<f64> {
        self.values.copy_from_slice(&self.fit.values);
        let solver = self.spare_solver.get_or_insert_with(|| self.solver.clone());
        let stopped = solver.minimise_with(&mut self.values, &self.noise, STEPS_WITH_NEW_FACTORS);
        (stopped == Stopped::Converged).then(|| solver.squares())
    }

    /// Brings the trial's solution into the frame of the fit.
    fn register(&mut self) {
        if let Some(dimension) = self.fit.rigid_dimension {
            let points = self.solver.problem().points();
            for (point, position) in points.clone().zip(&mut self.positions) {
                *position = self.values.position(point);
            }

            let pose = Pose::fit(&self.positions, &self.fit.positions, dimension);
            for (point, &position) in points.zip(&self.positions) {
                self.values.set_position(point, pose.apply(position));
            }
        } else if self.fit.datum.defect() > 0 {
            let shift = self.fit.datum.shift(&self.values, &self.fit.values);
            self.values.add_scaled(-1.0, &shift);
        }
    }
}

fn rigid_dimension(problem: &Problem, defect: usize) -> Option<usize> {
    // A rigid body has three degrees of freedom in a plane, and six in space.
    let dimension = match defect {
        3 => 2,
        6 => 3,
        _ => return None,
    };

    let all_in_datum = problem.points().all(|point| {
        Axis::ALL.into_iter().all(|axis| {
            let is_in_datum = problem.roles[point.coordinate(axis)] == Role::Datum;
            is_in_datum == (axis.index() < dimension)
        })
    });
    let is_rigid = problem
        .observations
        .iter()
        .all(|observation| observation.measurement.allows_registration());
    (all_in_datum && is_rigid).then_some(dimension)
}

impl Sampler for Resampler {
    fn layout(&self) -> Layout {
        let mut centres: Vec<f64> = self.outputs.at(&self.fit.values).collect();
        centres.extend(self.scaling_dof.map(|_| 1.0));

        let observations = self.noise.len() as f64;
        let factor_entries = self.solver.factor.entries() as f64;
        Layout {
            outputs: centres.len(),
            with_intervals: 0,
            pairs: Vec::new(),
            centres: Some(centres),
            cost: TRIAL_COST + OBSERVATION_COST * observations + ENTRY_COST * factor_entries,
            finite_variance: true,
        }
    }

    fn draw(&mut self, stream: &mut Stream, trials: usize, outputs: &mut [Column]) {
        for trial in 0..trials {
            self.noise.fill(0.0);
            stream.add_normal(&mut self.noise, self.noise_scale);

            let solved = self.solve_with_old_factor();
            if let Some(squares) = solved.or_else(|| self.solve_with_new_factors()) {
                self.register();
                for (column, value) in outputs.iter_mut().zip(self.outputs.at(&self.values)) {
                    column[trial] = value;
                }
                if let (Some(dof), Some(column)) = (self.scaling_dof, outputs.last_mut()) {
                    column[trial] = (squares / dof).sqrt() / self.noise_scale;
                }
            } else {
                for column in outputs.iter_mut() {
                    column[trial] = f64::NAN;
                }
            }
        }
    }
}
