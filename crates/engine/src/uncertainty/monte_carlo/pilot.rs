//! A short run that finds where each output lies, and how widely it spreads.

use super::sampler::{Sampler, drop_failed};
use crate::linear::order_by;
use crate::uncertainty::statistics::sort;
use sigmafix_kernels::{Column, LANES, random::Stream};

const PILOT_TRIALS: usize = 1000;
/// A block number that no run reaches.
const PILOT_BLOCK: u64 = u64::MAX;

/// Floors for the width, where the narrower side has next to no spread: as a share of the wider
/// side, as a share of the median, and outright.
const LEAST_OF_WIDER_SIDE: f64 = 1e-3;
const LEAST_OF_MEDIAN: f64 = 1e-15;
const LEAST_WIDTH: f64 = 1e-100;

/// Each value that recurs costs every trial a comparison, so only the commonest are kept.
const MOST_ATOMS: usize = 4;

/// How the trials of an output are counted.
pub(super) struct Scale {
    /// Deviations are taken from it.
    pub centre: f64,
    /// Of the histogram.
    pub width: f64,
    /// Values that have a probability of their own, as 0 has in max(x, 0).
    pub atoms: Vec<f64>,
}

impl Scale {
    /// The median, and a width of about four standard deviations of the narrower side.
    fn of(mut draws: Vec<f64>) -> Self {
        if draws.is_empty() {
            return Self {
                centre: 0.0,
                width: 1.0,
                atoms: Vec::new(),
            };
        }

        sort(&mut draws);
        let [low, median, high] = [1, 20, 39].map(|fortieths| draws[draws.len() * fortieths / 40]);
        let narrower = (median - low).min(high - median);
        let wider = (median - low).max(high - median);

        let width = (2.0 * narrower)
            .max(LEAST_OF_WIDER_SIDE * wider)
            .max(LEAST_OF_MEDIAN * median.abs())
            .max(LEAST_WIDTH);
        Self {
            centre: median,
            width,
            atoms: recurring_values(&draws),
        }
    }
}

fn recurring_values(sorted: &[f64]) -> Vec<f64> {
    let repeats: Vec<&[f64]> = sorted
        .chunk_by(|first, second| first.to_bits() == second.to_bits())
        .filter(|equal| equal.len() > 1)
        .collect();

    let commonest = order_by(repeats.len(), &|index| -(repeats[index].len() as f64));
    commonest
        .into_iter()
        .take(MOST_ATOMS)
        .map(|index| repeats[index][0])
        .collect()
}

/// The scale of each output. `columns` is room to draw them in.
pub(super) fn pilot(sampler: &mut dyn Sampler, seed: u64, columns: &mut [Column]) -> Vec<Scale> {
    let mut stream = Stream::new(seed, PILOT_BLOCK);
    let mut outputs = vec![Vec::new(); columns.len()];

    for _ in 0..PILOT_TRIALS / LANES {
        sampler.draw(&mut stream, LANES, columns);
        let kept = drop_failed(columns, LANES);
        for (draws, column) in outputs.iter_mut().zip(columns.iter()) {
            draws.extend(&column[..kept]);
        }
    }

    outputs.into_iter().map(Scale::of).collect()
}
