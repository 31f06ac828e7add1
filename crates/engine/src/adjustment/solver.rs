//! Levenberg–Marquardt on the sparse, whitened system.

use super::datum::{self, Datum};
use super::{Failure, Problem, Role};
use crate::linear::whitener;
use nalgebra::DMatrix;
use sigmafix_kernels::sparse::{Factor, Pattern};

pub(super) const NO_COLUMN: u32 = u32::MAX;
/// About 500 MB of factor and inverse.
const MOST_FACTOR_ENTRIES: usize = 15_000_000;
/// The fall in χ² that a further step must promise: such a step is 10⁻⁵ standard uncertainties long.
const WORTH_A_STEP: f64 = 1e-10;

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
    /// The column of each parameter, and the parameter of each column.
    pub(super) columns: Vec<u32>,
    pub(super) parameters: Vec<usize>,
    pub(super) design: Pattern,
    /// Where each partial derivative goes among `slopes`, in the order that the measurements give them.
    places: Vec<u32>,
    /// With a spare slot at the end, for derivatives by fixed parameters.
    pub(super) slopes: Vec<f64>,
    /// Observed less computed, whitened.
    pub(super) misclosures: Vec<f64>,
    weights: Vec<f64>,
    /// The first observation and the whitener of each correlated block.
    pub(super) whiteners: Vec<(usize, DMatrix<f64>)>,
    pub(super) factor: Factor,
    /// Columns held still to fix the frame of a free network.
    held: Vec<bool>,
    dependent: Vec<usize>,
}

impl Solver {
    pub fn new(problem: Problem) -> Result<Self, Failure> {
        let free: Vec<usize> = (0..problem.roles.len())
            .filter(|&at| problem.roles[at] != Role::Fixed)
            .collect();
        let parameters = elimination_order(&problem, free);
        let columns = numbering(&problem, &parameters);
        let (design, places) = pattern(&problem, &columns);
        let block = |block: &super::Correlated| {
            Ok((
                block.first,
                whitener(&block.covariance).ok_or(Failure::Covariance(block.first))?,
            ))
        };
        let whiteners: Vec<(usize, DMatrix<f64>)> = problem
            .correlated
            .iter()
            .map(block)
            .collect::<Result<_, _>>()?;
        let mut weights: Vec<f64> = problem
            .observations
            .iter()
            .map(|observation| 1.0 / observation.u)
            .collect();
        whiteners
            .iter()
            .for_each(|(first, whitener)| weights[*first..first + whitener.nrows()].fill(1.0));
        Ok(Self {
            factor: Factor::analyse(&design, parameters.len(), MOST_FACTOR_ENTRIES)
                .ok_or(Failure::TooLarge)?,
            slopes: vec![0.0; design.indices.len() + 1],
            misclosures: vec![0.0; weights.len()],
            held: vec![false; parameters.len()],
            dependent: Vec::new(),
            problem,
            columns,
            parameters,
            design,
            places,
            weights,
            whiteners,
        })
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub fn unknowns(&self) -> usize {
        self.parameters.len()
    }

    /// χ² where the system was last linearised.
    pub fn squares(&self) -> f64 {
        sigmafix_kernels::sums::cross(&self.misclosures, 0.0, &self.misclosures, 0.0)
    }

    /// Replaces the observed values by what `values` predict, as the truth of a simulation.
    pub(super) fn assume_true(&mut self, values: &[f64]) {
        self.problem
            .observations
            .iter_mut()
            .for_each(|observation| {
                observation.value = observation.measurement.predict(values, |_, _| {})
            });
    }

    /// `noise`, unless empty, is added to the whitened observations.
    pub(super) fn linearise(&mut self, values: &[f64], noise: &[f64]) {
        if !self.whiteners.is_empty() {
            self.slopes.fill(0.0);
        }
        let (slopes, places, mut next) = (self.slopes.as_mut_slice(), self.places.as_slice(), 0);
        for ((observation, &weight), misclosure) in self
            .problem
            .observations
            .iter()
            .zip(&self.weights)
            .zip(&mut self.misclosures)
        {
            let computed = observation.measurement.predict(
                values,
                #[inline(always)]
                |_, slope| {
                    slopes[places[next] as usize] = weight * slope;
                    next += 1;
                },
            );
            *misclosure = weight * observation.measurement.gap(observation.value, computed);
        }
        for (first, whitener) in &self.whiteners {
            let (size, start, width) = (
                whitener.nrows(),
                self.design.starts[*first],
                self.design.span(*first).len(),
            );
            mix_rows(whitener, &mut self.misclosures[*first..first + size], 1);
            mix_rows(
                whitener,
                &mut self.slopes[start..start + size * width],
                width,
            );
        }
        self.misclosures
            .iter_mut()
            .zip(noise)
            .for_each(|(misclosure, noise)| *misclosure += noise);
    }

    pub(super) fn factorise(&mut self, damping: f64) {
        self.dependent = self
            .factor
            .factorise(&self.design, &self.slopes, &self.held, damping);
    }

    /// Fills `step` from the present linearisation and the last factor. Returns the fall in χ² that it promises.
    pub(super) fn step(&self, gradient: &mut [f64], step: &mut [f64]) -> f64 {
        gradient.fill(0.0);
        self.design
            .add_transposed_product(&self.slopes, &self.misclosures, gradient);
        step.copy_from_slice(gradient);
        self.factor.solve(step);
        sigmafix_kernels::sums::cross(gradient, 0.0, step, 0.0)
    }

    pub(super) fn advance(&self, values: &mut [f64], step: &[f64]) {
        self.parameters
            .iter()
            .zip(step)
            .for_each(|(&parameter, step)| values[parameter] += step);
    }

    pub fn minimise(&mut self, values: &mut [f64], most_iterations: usize) -> Stopped {
        self.minimise_with(values, &[], most_iterations)
    }

    /// On convergence, the system is left linearised and factorised at `values`, without damping.
    pub(super) fn minimise_with(
        &mut self,
        values: &mut [f64],
        noise: &[f64],
        most_iterations: usize,
    ) -> Stopped {
        let (mut gradient, mut step, mut trial) = (
            vec![0.0; self.unknowns()],
            vec![0.0; self.unknowns()],
            values.to_vec(),
        );
        let (mut damping, mut stopped) = (0.0, Stopped::IterationLimit);
        self.linearise(values, noise);
        for _ in 0..most_iterations {
            if let Some(observation) = self.undefined_observation() {
                return Stopped::Undefined(observation);
            }
            self.factorise(damping);
            let (before, promised) = (self.squares(), self.step(&mut gradient, &mut step));
            if promised <= WORTH_A_STEP * (before / self.misclosures.len() as f64).max(1.0) {
                stopped = Stopped::Converged;
                break;
            }
            trial.copy_from_slice(values);
            self.advance(&mut trial, &step);
            self.linearise(&trial, noise);
            let gain = (before - self.squares()) / promised;
            if gain > 0.0 {
                values.copy_from_slice(&trial);
                damping *= if damping < 1e-11 {
                    0.0
                } else if gain > 0.5 {
                    0.15
                } else {
                    1.5
                };
                continue;
            }
            self.linearise(values, noise);
            // So small a gain is lost in the rounding of large coordinates.
            if promised < 1e-6 * before.max(1.0) || damping > 1e6 {
                stopped = if damping > 1e6 {
                    Stopped::Stalled
                } else {
                    Stopped::Converged
                };
                break;
            }
            damping = (damping * 8.0).max(1e-6);
        }
        if damping > 0.0 || stopped != Stopped::Converged {
            self.factorise(0.0);
        }
        stopped
    }

    fn undefined_observation(&self) -> Option<usize> {
        (0..self.misclosures.len()).find(|&row| {
            !(self.misclosures[row] + self.slopes[self.design.span(row)].iter().sum::<f64>())
                .is_finite()
        })
    }

    /// Holds as many coordinates as the observations leave the frame open, so that the rest can be solved.
    pub fn hold_datum(&mut self, values: &[f64]) {
        self.held.fill(false);
        for parameter in datum::anchors(
            &datum::open_motions(&self.problem, values).0,
            3 * self.problem.points,
        ) {
            self.held[self.columns[parameter] as usize] = true;
        }
    }

    pub(super) fn datum(&self, values: &[f64]) -> Result<Datum, Failure> {
        Datum::new(&self.problem, values)
    }

    pub(super) fn check_determined(&self, values: &[f64], stopped: Stopped) -> Result<(), Failure> {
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
    fn loose_parameters(&self, values: &[f64]) -> Vec<usize> {
        let (motions, mut loose) = (datum::open_motions(&self.problem, values).0, Vec::new());
        let mut firmness = vec![0.0; values.len()];
        self.design
            .indices
            .iter()
            .for_each(|&column| firmness[self.parameters[column as usize]] += 1.0);
        for &column in self.dependent.iter().take(50) {
            let mut motion = vec![0.0; values.len()];
            self.advance(&mut motion, &self.factor.null_vector(column));
            datum::remove_common_motion(&mut motion, &motions, &firmness);
            let most = motion
                .iter()
                .fold(0.0, |most: f64, change| most.max(change.abs()));
            loose.extend((0..motion.len()).filter(|&at| motion[at].abs() > 0.6 * most));
        }
        loose.sort_unstable();
        loose.dedup();
        loose
    }
}

fn mix_rows(whitener: &DMatrix<f64>, rows: &mut [f64], width: usize) {
    let plain = rows.to_vec();
    for (at, entry) in rows.iter_mut().enumerate() {
        *entry = (0..whitener.ncols())
            .map(|other| whitener[(at / width, other)] * plain[other * width + at % width])
            .sum();
    }
}

fn numbering(problem: &Problem, parameters: &[usize]) -> Vec<u32> {
    let mut columns = vec![NO_COLUMN; problem.roles.len()];
    parameters
        .iter()
        .enumerate()
        .for_each(|(column, &parameter)| columns[parameter] = column as u32);
    columns
}

fn elimination_order(problem: &Problem, free: Vec<usize>) -> Vec<usize> {
    let neighbours = pattern(problem, &numbering(problem, &free))
        .0
        .neighbours(free.len());
    let indices: Vec<usize> = neighbours
        .indices
        .iter()
        .map(|&index| index as usize)
        .collect();
    // The crate needs at least as many entries as columns; with fewer there is no fill to avoid.
    match (indices.len() > free.len()).then(|| {
        amd::order(
            free.len(),
            &neighbours.starts,
            &indices,
            &amd::Control::default(),
        )
    }) {
        Some(Ok((order, ..))) => order.into_iter().map(|at| free[at]).collect(),
        _ => free,
    }
}

/// The pattern of the design matrix, and the place in it of each partial derivative. The rows of a correlated block
/// share one pattern, so that they can be mixed.
fn pattern(problem: &Problem, columns: &[u32]) -> (Pattern, Vec<u32>) {
    let (mut design, mut places, mut shared) = (Pattern::default(), Vec::new(), Vec::new());
    let (mut blocks, mut first) = (problem.correlated.iter().peekable(), 0);
    while first < problem.observations.len() {
        let size = blocks
            .next_if(|block| block.first == first)
            .map_or(1, |block| block.covariance.nrows());
        let each_column = |row: usize, visit: &mut dyn FnMut(u32)| {
            problem.observations[row]
                .measurement
                .predict(&problem.start, |parameter, _| visit(columns[parameter]));
        };
        shared.clear();
        for row in first..first + size {
            each_column(row, &mut |column| {
                shared.extend((column != NO_COLUMN && !shared.contains(&column)).then_some(column))
            });
        }
        for row in first..first + size {
            let start = design.indices.len();
            each_column(row, &mut |column| {
                places.push(
                    shared
                        .iter()
                        .position(|&own| own == column)
                        .map_or(NO_COLUMN, |at| (start + at) as u32),
                )
            });
            design.indices.extend(&shared);
            design.end_list();
        }
        first += size;
    }
    places
        .iter_mut()
        .for_each(|place| *place = (*place).min(design.indices.len() as u32));
    (design, places)
}
