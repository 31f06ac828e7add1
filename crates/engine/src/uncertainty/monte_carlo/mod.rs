//! The Monte Carlo driver (JCGM 101 clause 7).
//!
//! Trials run in blocks whose random stream depends only on the seed and the block's number. Blocks are grouped into
//! chunks by a fixed rule, any worker may tally any chunk, and tallies are merged in chunk order. So the result does
//! not depend on how many workers there are.

mod cumulative;
mod run;
mod tally;

pub use cumulative::Cumulative;
pub use run::{Marginal, Run, Stop, numerical_tolerance};
pub use tally::{Simulator, Tally};

use sigmafix_kernels::{Column, random::Stream};
use std::ops::Range;

pub const MOST_TRIALS: u64 = 1_000_000_000;

pub trait Sampler {
    fn layout(&self) -> Layout;
    /// Fills the first `trials` lanes of each output. A trial with an output that is not finite has failed.
    fn draw(&mut self, stream: &mut Stream, trials: usize, outputs: &mut [Column]);
}

/// What a sampler produces, and what is to be kept of it.
#[derive(Clone, Debug)]
pub struct Layout {
    pub outputs: usize,
    /// This many leading outputs get quantiles; the others only moments.
    pub with_intervals: usize,
    /// Outputs whose covariance is wanted.
    pub pairs: Vec<(usize, usize)>,
    /// A typical value of each output, for a sampler without intervals. `None` finds them by a pilot run.
    pub centres: Option<Vec<f64>>,
    /// Roughly the nanoseconds that a trial takes in a browser.
    pub cost: f64,
    pub finite_variance: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Plan {
    /// The number of trials; for an adaptive run, its limit.
    pub trials: u64,
    pub seed: u64,
    pub coverage: f64,
    /// The significant digits of u that matter; they set the numerical tolerance δ.
    pub digits: usize,
    /// Stop once the results are stable to this share of δ. `None` runs all the trials.
    pub adaptive: Option<f64>,
    pub truncation: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
struct Schedule {
    trials: u64,
    block_trials: u64,
}

impl Schedule {
    const MOST_BLOCKS: u64 = 100;

    fn new(plan: &Plan, layout: &Layout) -> Self {
        let block_trials = if layout.with_intervals > 0 {
            (100.0 / (1.0 - plan.coverage) - 1e-6).ceil().max(1e4)
        } else {
            // Without quantiles a batch can be any size. Short ones let slow models show progress.
            (1e6 / layout.cost).clamp(if plan.adaptive.is_some() { 1e3 } else { 2.0 }, 1e4)
        };
        Self {
            trials: plan.trials,
            block_trials: block_trials as u64,
        }
    }

    /// Chunks start at one block, so that the first results come at once, and grow by a quarter.
    fn blocks(self, chunk: usize) -> Range<u64> {
        let size = |start: u64| (start / 4).clamp(1, Self::MOST_BLOCKS);
        let (mut start, mut left) = (0, chunk as u64);
        while left > 0 && size(start) < Self::MOST_BLOCKS {
            (start, left) = (start + size(start), left - 1);
        }
        start += left * Self::MOST_BLOCKS;
        let total = self.trials.div_ceil(self.block_trials);
        start.min(total)..(start + size(start)).min(total)
    }

    fn chunks(self) -> usize {
        (0..)
            .take_while(|&chunk| !self.blocks(chunk).is_empty())
            .count()
    }
}

/// Runs `plan` to its end on this thread.
pub fn simulate(sampler: Box<dyn Sampler>, plan: Plan) -> Run {
    let mut run = Run::new(plan, sampler.layout());
    let mut simulator = Simulator::new(sampler, plan);
    while run.stop().is_none() {
        let chunk = run.next_chunk();
        run.absorb(chunk, simulator.tally(chunk));
    }
    run
}
