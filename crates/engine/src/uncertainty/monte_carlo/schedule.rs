//! Divides the trials into blocks, and the blocks into chunks. A full block is one batch of the
//! adaptive procedure (JCGM 101 7.9).

use super::plan::Plan;
use super::sampler::Layout;
use std::ops::Range;

/// A batch that gives quantiles has at least this many trials.
const BATCH_TRIALS: f64 = 1e4;

/// Without quantiles a batch can be any size. Short ones let slow models show progress.
const SHORT_BATCH_NANOSECONDS: f64 = 1e6;
const FEWEST_TRIALS: f64 = 2.0;
const FEWEST_ADAPTIVE_TRIALS: f64 = 1e3;

const MOST_BLOCKS_IN_CHUNK: u64 = 100;

#[derive(Clone, Copy, Debug)]
pub(super) struct Schedule {
    trials: u64,
    pub block_trials: u64,
}

impl Schedule {
    pub fn new(plan: &Plan, layout: &Layout) -> Self {
        let block_trials = if layout.with_intervals > 0 {
            (plan.fewest_trials() as f64).max(BATCH_TRIALS)
        } else {
            let fewest = match plan.adaptive {
                Some(_) => FEWEST_ADAPTIVE_TRIALS,
                None => FEWEST_TRIALS,
            };
            (SHORT_BATCH_NANOSECONDS / layout.cost).clamp(fewest, BATCH_TRIALS)
        };

        Self {
            trials: plan.trials,
            block_trials: block_trials as u64,
        }
    }

    /// The numbers of the trials in a block. The last block may be short.
    pub fn trials(self, block: u64) -> Range<u64> {
        let first = block * self.block_trials;
        first..(first + self.block_trials).min(self.trials)
    }

    /// The blocks of a chunk; none once the trials are used up.
    pub fn blocks(self, chunk: usize) -> Range<u64> {
        let mut start = 0;
        let mut chunks_to_skip = chunk as u64;
        while chunks_to_skip > 0 && chunk_size(start) < MOST_BLOCKS_IN_CHUNK {
            start += chunk_size(start);
            chunks_to_skip -= 1;
        }
        start += chunks_to_skip * MOST_BLOCKS_IN_CHUNK;

        let total = self.trials.div_ceil(self.block_trials);
        start.min(total)..(start + chunk_size(start)).min(total)
    }

    pub fn chunks(self) -> usize {
        (0..)
            .take_while(|&chunk| !self.blocks(chunk).is_empty())
            .count()
    }
}

/// Chunks start at one block, so that the first results come at once, and grow by a quarter.
fn chunk_size(first_block: u64) -> u64 {
    (first_block / 4).clamp(1, MOST_BLOCKS_IN_CHUNK)
}
