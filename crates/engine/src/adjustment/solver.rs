//! Levenberg–Marquardt on the sparse, whitened system.

use super::design::Design;
use super::ids::{ParameterId, Values};
use super::motions::OpenMotions;
use super::problem::{Failure, Observation, Problem};
use crate::linear::{dot, whitener};
use nalgebra::DMatrix;
use sigmafix_kernels::sparse::Factor;

/// About 500 MB of factor and inverse.
const MOST_FACTOR_ENTRIES: usize = 15_000_000;
/// The fall in χ² that a further step must promise: such a step is 10⁻⁵ standard uncertainties
/// long.
const WORTH_A_STEP: f64 = 1e-10;
/// A smaller share of χ² is lost in the rounding of large coordinates, so failing to gain it is no
/// failure.
const LOST_IN_ROUNDING: f64 = 1e-6;
const FIRST_DAMPING: f64 = 1e-6;
/// Below this, damping changes no step and is dropped.
const LEAST_DAMPING: f64 = 1e-11;
/// Above this, a step is too short to matter.
const MOST_DAMPING: f64 = 1e6;
/// A restated observation counts as changed once its value or its u moves by this share of its u.
const WORTH_A_ROUND: f64 = 1e-4;
/// To name the loose points, so many of the directions that nothing fixes are enough.
const MOST_NULL_VECTORS: usize = 50;
/// Along such a direction, a parameter is loose if it moves by this share of the largest move.
const LOOSE_SHARE: f64 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stopped {
    Converged,
    IterationLimit,
    /// No step, however short, improves the fit.
    Stalled,
    /// This observation has no derivative.
    Undefined(usize),
}

#[derive(Clone)]
pub struct Solver {
    problem: Problem,
    pub(super) design: Design,
    /// The entries of the whitened design matrix, and the design's spare slot.
    pub(super) slopes: Vec<f64>,
    /// Observed less computed, whitened.
    pub(super) misclosures: Vec<f64>,
    /// 1/u of each observation, or 1 in a correlated block.
    weights: Vec<f64>,
    /// One for each correlated block.
    pub(super) whiteners: Vec<DMatrix<f64>>,
    pub(super) factor: Factor,
    /// Columns held still to fix the frame of a free network.
    held: Vec<bool>,
    /// Columns that the last factorisation found to depend on others.
    dependent: Vec<usize>,
}

/// A step of the parameters, by column, with the space that finding it takes.
pub(super) struct Step {
    gradient: Vec<f64>,
    pub change: Vec<f64>,
}

impl Solver {
    pub fn new(problem: Problem) -> Result<Self, Failure> {
        let design = Design::new(&problem);
        let whiteners = whiteners(&problem)?;
        let unknowns = design.parameters.len();
        let factor = Factor::analyse(&design.pattern, unknowns, MOST_FACTOR_ENTRIES)
            .ok_or(Failure::TooLarge)?;

        Ok(Self {
            slopes: vec![0.0; design.pattern.indices.len() + 1],
            misclosures: vec![0.0; problem.observations.len()],
            weights: weights(&problem),
            held: vec![false; unknowns],
            dependent: Vec::new(),
            problem,
            design,
            whiteners,
            factor,
        })
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub fn unknowns(&self) -> usize {
        self.design.parameters.len()
    }

    /// χ² where the system was last linearised.
    pub fn squares(&self) -> f64 {
        dot(&self.misclosures, &self.misclosures)
    }

    /// Takes the values and uncertainties of `restated`, which has the same measurements, unless
    /// they are as good as the same. Returns whether it did.
    pub(super) fn revise(&mut self, restated: Problem) -> Result<bool, Failure> {
        let mut pairs = self.problem.observations.iter().zip(&restated.observations);
        if !pairs.any(|(old, new)| has_changed(old, new)) {
            return Ok(false);
        }

        self.problem.observations = restated.observations;
        self.problem.correlated = restated.correlated;
        self.whiteners = whiteners(&self.problem)?;
        self.weights = weights(&self.problem);
        Ok(true)
    }

    /// Replaces the observed values by what `values` predict, as the truth of a simulation.
    pub(super) fn assume_true(&mut self, values: &Values) {
        for observation in &mut self.problem.observations {
            observation.value = observation.measurement.value_at(values);
        }
    }

    /// `noise`, unless empty, is added to the whitened observations.
    pub(super) fn linearise(&mut self, values: &Values, noise: &[f64]) {
        // A row of a correlated block has entries that its own measurement does not write.
        if !self.whiteners.is_empty() {
            self.slopes.fill(0.0);
        }

        let slopes = self.slopes.as_mut_slice();
        let slots = self.design.slots.as_slice();
        let mut next = 0;
        let weighted = self.problem.observations.iter().zip(&self.weights);
        for ((observation, &weight), misclosure) in weighted.zip(&mut self.misclosures) {
            let computed = observation.measurement.predict_quickly(
                values,
                #[inline(always)]
                |_, slope| {
                    slopes[slots[next] as usize] = weight * slope;
                    next += 1;
                },
            );
            *misclosure = weight * observation.measurement.gap(observation.value, computed);
        }

        self.whiten_blocks();
        for (misclosure, noise) in self.misclosures.iter_mut().zip(noise) {
            *misclosure += noise;
        }
    }

    fn whiten_blocks(&mut self) {
        for (block, whitener) in self.problem.correlated.iter().zip(&self.whiteners) {
            let first_row = self.design.pattern.span(block.first);
            let width = first_row.len();
            let entries = first_row.start..first_row.start + whitener.nrows() * width;
            mix_rows(whitener, &mut self.misclosures[block.rows()], 1);
            mix_rows(whitener, &mut self.slopes[entries], width);
        }
    }

    fn factorise(&mut self, damping: f64) {
        self.dependent =
            self.factor
                .factorise(&self.design.pattern, &self.slopes, &self.held, damping);
    }

    pub(super) fn empty_step(&self) -> Step {
        Step {
            gradient: vec![0.0; self.unknowns()],
            change: vec![0.0; self.unknowns()],
        }
    }

    /// Fills `step` from the present linearisation and the last factor. Returns the fall in χ² that
    /// it promises.
    pub(super) fn find_step(&self, step: &mut Step) -> f64 {
        step.gradient.fill(0.0);
        self.design.pattern.add_transposed_product(
            &self.slopes,
            &self.misclosures,
            &mut step.gradient,
        );
        step.change.copy_from_slice(&step.gradient);
        self.factor.solve(&mut step.change);
        dot(&step.gradient, &step.change)
    }

    pub fn minimise(&mut self, values: &mut Values, most_iterations: usize) -> Stopped {
        self.minimise_with(values, &[], most_iterations)
    }

    /// On convergence, the system is left linearised and factorised at `values`, without damping.
    pub(super) fn minimise_with(
        &mut self,
        values: &mut Values,
        noise: &[f64],
        most_iterations: usize,
    ) -> Stopped {
        let mut step = self.empty_step();
        let mut trial = values.clone();
        let mut damping = 0.0;
        let mut stopped = Stopped::IterationLimit;

        self.linearise(values, noise);
        for _ in 0..most_iterations {
            if let Some(observation) = self.undefined_observation() {
                return Stopped::Undefined(observation);
            }

            self.factorise(damping);
            let before = self.squares();
            let promised = self.find_step(&mut step);
            let mean_square = before / self.misclosures.len() as f64;
            if promised <= WORTH_A_STEP * mean_square.max(1.0) {
                stopped = Stopped::Converged;
                break;
            }

            trial.copy_from_slice(values);
            self.design.advance(&mut trial, &step.change);
            self.linearise(&trial, noise);
            let gain = (before - self.squares()) / promised;
            if gain > 0.0 {
                values.copy_from_slice(&trial);
                damping = damping_after_success(damping, gain);
                continue;
            }

            let is_lost_in_rounding = promised < LOST_IN_ROUNDING * before.max(1.0);
            if !is_lost_in_rounding && self.correct(&mut trial, noise, damping, &mut step) < before
            {
                values.copy_from_slice(&trial);
                continue;
            }

            self.linearise(values, noise);
            if damping > MOST_DAMPING {
                stopped = Stopped::Stalled;
                break;
            }
            if is_lost_in_rounding {
                stopped = Stopped::Converged;
                break;
            }
            damping = (damping * 8.0).max(FIRST_DAMPING);
        }

        if damping > 0.0 || stopped != Stopped::Converged {
            self.factorise(0.0);
        }
        stopped
    }

    /// Where weights differ widely, χ² has a narrow, curved valley, and a straight step along it
    /// climbs its side. This takes such a `trial`, at which the system is linearised, back down.
    /// Returns χ² there.
    fn correct(&mut self, trial: &mut Values, noise: &[f64], damping: f64, step: &mut Step) -> f64 {
        if self.undefined_observation().is_some() {
            return f64::INFINITY;
        }

        self.factorise(damping.max(FIRST_DAMPING));
        self.find_step(step);
        self.design.advance(trial, &step.change);
        self.linearise(trial, noise);
        self.squares()
    }

    fn undefined_observation(&self) -> Option<usize> {
        (0..self.misclosures.len()).find(|&row| {
            let slopes: f64 = self.slopes[self.design.pattern.span(row)].iter().sum();
            !(self.misclosures[row] + slopes).is_finite()
        })
    }

    /// Holds as many coordinates as the observations leave the frame open, so that the rest can be
    /// solved.
    pub fn hold_datum(&mut self, values: &Values) {
        self.held.fill(false);
        for anchor in OpenMotions::find(&self.problem, values).anchors(&self.problem) {
            if let Some(column) = self.design.column(anchor) {
                self.held[column] = true;
            }
        }
    }

    pub(super) fn check_determined(
        &self,
        values: &Values,
        stopped: Stopped,
    ) -> Result<(), Failure> {
        match stopped {
            Stopped::Undefined(observation) => Err(Failure::Coincident(observation)),
            _ if !self.dependent.is_empty() => {
                Err(Failure::Undetermined(self.loose_parameters(values)))
            }
            Stopped::Converged => Ok(()),
            Stopped::IterationLimit | Stopped::Stalled => Err(Failure::NoConvergence),
        }
    }

    /// The parameters that move most along the directions that no observation sees.
    fn loose_parameters(&self, values: &Values) -> Vec<ParameterId> {
        let open = OpenMotions::find(&self.problem, values);
        let mut times_observed = values.filled_with(0.0);
        for &column in &self.design.pattern.indices {
            times_observed[self.design.parameters[column as usize]] += 1.0;
        }

        let mut is_loose = values.filled_with(false);
        for &column in self.dependent.iter().take(MOST_NULL_VECTORS) {
            let mut motion = self.design.by_parameter(&self.factor.null_vector(column));
            open.remove_common_motion(&mut motion, &times_observed);

            let largest = motion.iter().map(|change| change.abs()).fold(0.0, f64::max);
            for parameter in motion.ids() {
                is_loose[parameter] |= motion[parameter].abs() > LOOSE_SHARE * largest;
            }
        }
        is_loose
            .ids()
            .filter(|&parameter| is_loose[parameter])
            .collect()
    }
}

fn weights(problem: &Problem) -> Vec<f64> {
    let mut weights: Vec<f64> = problem
        .observations
        .iter()
        .map(|observation| 1.0 / observation.u)
        .collect();
    for block in &problem.correlated {
        weights[block.rows()].fill(1.0);
    }
    weights
}

fn whiteners(problem: &Problem) -> Result<Vec<DMatrix<f64>>, Failure> {
    problem
        .correlated
        .iter()
        .map(|block| whitener(&block.covariance).ok_or(Failure::Covariance(block.first)))
        .collect()
}

fn has_changed(old: &Observation, new: &Observation) -> bool {
    let change = f64::max((new.value - old.value).abs(), (new.u - old.u).abs());
    change > WORTH_A_ROUND * old.u
}

/// `gain` is the share of the promised fall in χ² that the step achieved.
fn damping_after_success(damping: f64, gain: f64) -> f64 {
    if damping < LEAST_DAMPING {
        0.0
    } else if gain > 0.5 {
        damping * 0.15
    } else {
        damping * 1.5
    }
}

/// Multiplies `whitener` onto a matrix whose `entries` are stored in rows of this `width`.
fn mix_rows(whitener: &DMatrix<f64>, entries: &mut [f64], width: usize) {
    let unmixed = entries.to_vec();
    for (index, entry) in entries.iter_mut().enumerate() {
        let row = index / width;
        let column = index % width;
        *entry = (0..whitener.ncols())
            .map(|other| whitener[(row, other)] * unmixed[other * width + column])
            .sum();
    }
}
