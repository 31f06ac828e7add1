//! The distribution of a sum of independent terms, by convolution on a grid.

use super::distribution::{Distribution, Shape};
use super::monte_carlo::Cumulative;
use super::statistics::sort;
use crate::linear::order_by;
use sigmafix_kernels::histogram::Bin;

/// Cells across the half-width of the wanted interval. The quantile's error is about a 10⁻⁴ share
/// of it.
const CELLS: usize = 250;
/// The grid is never sized for an interval of less probability than this.
const LEAST_COVERAGE: f64 = 0.9;
/// The grid reaches this many half-widths; the rare mass beyond is kept in the last cell.
const REACH: usize = 6;
/// A term's cells end sooner where no more than this probability lies beyond.
const NEGLIGIBLE_MASS: f64 = 1e-10;

/// Beyond this many terms, the smallest are summed as one normal term.
const MOST_TERMS: usize = 32;
/// So are those whose half-width is less than this many cells.
const FEWEST_CELLS: f64 = 2.0;

/// A single term is tabulated in so many equal steps of probability, and out to this tail.
const TABLE_STEPS: u32 = 1000;
const TABLE_TAIL: f64 = 1e-9;
/// Equal steps are too coarse for a tail of less than this. There, each step leaves a fixed share.
const THIN_TAIL: f64 = 0.0105;
const TAIL_RATIO: f64 = 0.8;

/// The distribution about zero, accurate near the ends of an interval of probability `coverage`.
pub fn convolve(terms: &[Distribution], coverage: f64) -> Cumulative {
    let level = 0.5 + coverage.max(LEAST_COVERAGE) / 2.0;
    let half_widths: Vec<f64> = terms
        .iter()
        .map(|term| (term.quantile(level) - term.quantile(1.0 - level)) / 2.0)
        .collect();
    let squares: f64 = half_widths.iter().map(|width| width * width).sum();
    let cell = squares.sqrt() / CELLS as f64;
    if cell == 0.0 {
        return Cumulative::from_points(vec![0.0, 0.0], vec![0.0, 1.0]);
    }

    match pool_minor_terms(terms, &half_widths, cell).as_slice() {
        [only] => tabulate(*only, coverage),
        terms => convolve_on_grid(terms, cell),
    }
}

/// The terms, widest first, and then one normal term for all that are normal or minor.
fn pool_minor_terms(terms: &[Distribution], half_widths: &[f64], cell: f64) -> Vec<Distribution> {
    let mut kept = Vec::new();
    let mut normal_variance = 0.0;
    for index in order_by(terms.len(), &|index| -half_widths[index]) {
        let term = terms[index];
        let sd = term.scale() * term.shape().sd();
        let is_minor = half_widths[index] < FEWEST_CELLS * cell || kept.len() >= MOST_TERMS;

        if term.shape() == Shape::Normal || (is_minor && sd.is_finite()) {
            normal_variance += sd * sd;
        } else if half_widths[index] > 0.0 {
            kept.push(term);
        }
    }

    if normal_variance > 0.0 {
        kept.push(Distribution::normal(normal_variance.sqrt()));
    }
    kept
}

/// One term needs no grid. The ends of the interval are among its points, so they are exact.
fn tabulate(term: Distribution, coverage: f64) -> Cumulative {
    let mut levels = vec![
        TABLE_TAIL,
        0.5 - coverage / 2.0,
        0.5 + coverage / 2.0,
        1.0 - TABLE_TAIL,
    ];
    for step in 1..TABLE_STEPS {
        levels.push(f64::from(step) / f64::from(TABLE_STEPS));
    }
    let mut tail = THIN_TAIL;
    while tail > TABLE_TAIL {
        levels.extend([tail, 1.0 - tail]);
        tail *= TAIL_RATIO;
    }
    sort(&mut levels);

    let values = levels.iter().map(|&level| term.quantile(level)).collect();
    Cumulative::from_points(values, levels)
}

fn convolve_on_grid(terms: &[Distribution], cell: f64) -> Cumulative {
    let mut sum = vec![1.0];
    for &term in terms {
        sum = convolve_pair(&sum, &masses(term, cell));
    }

    let middle = (sum.len() / 2) as f64;
    Cumulative::from_bins(sum.iter().enumerate().map(|(index, &weight)| {
        let centre = index as f64 - middle;
        Bin {
            low: (centre - 0.5) * cell,
            high: (centre + 0.5) * cell,
            weight,
        }
    }))
}

/// The probability of each cell, with the middle one centred on zero.
fn masses(term: Distribution, cell: f64) -> Vec<f64> {
    let mut below = masses_below_zero(term, cell);
    let mut above = match term.shape() {
        Shape::Skewed(_) => masses_below_zero(term.scaled(-1.0), cell),
        _ => below.clone(),
    };

    let length = below.len().max(above.len());
    below.resize(length, 0.0);
    above.resize(length, 0.0);
    above[0] += below[0];
    below[1..].iter().rev().chain(&above).copied().collect()
}

/// From zero outwards, so the first is half of the middle cell.
fn masses_below_zero(term: Distribution, cell: f64) -> Vec<f64> {
    let mut side = Vec::new();
    let mut beyond = term.cdf(0.0);
    while beyond > NEGLIGIBLE_MASS && side.len() <= REACH * CELLS {
        let beyond_next = term.cdf(-(side.len() as f64 + 0.5) * cell);
        side.push(beyond - beyond_next);
        beyond = beyond_next;
    }
    side.push(beyond);
    side
}

fn convolve_pair(first: &[f64], second: &[f64]) -> Vec<f64> {
    let mut sum = vec![0.0; first.len() + second.len() - 1];
    for (shift, &weight) in first.iter().enumerate() {
        for (total, mass) in sum[shift..].iter_mut().zip(second) {
            *total += weight * mass;
        }
    }

    // What lies beyond the grid's reach goes into its last cells.
    let excess = (sum.len() / 2).saturating_sub(REACH * CELLS);
    let mut kept = sum[excess..sum.len() - excess].to_vec();
    let last = kept.len() - 1;
    kept[0] += sum[..excess].iter().sum::<f64>();
    kept[last] += sum[sum.len() - excess..].iter().sum::<f64>();
    kept
}
