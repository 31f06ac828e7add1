//! The distribution of a sum of independent symmetric terms, by convolution on a grid.

use super::distribution::{Distribution, Shape};
use super::monte_carlo::Cumulative;
use crate::linear::order_by;

/// Cells across the half-width of the wanted interval. The quantile's error is about a 10⁻⁴ share of it.
const CELLS: usize = 250;
/// The grid reaches this many half-widths; the rare mass beyond is kept in the last cell.
const REACH: usize = 6;
/// Beyond this many terms, the smallest are summed as one normal term.
const MOST_TERMS: usize = 32;

/// The distribution about zero, accurate near the ends of an interval of probability `coverage`.
pub fn convolve(terms: &[Distribution], coverage: f64) -> Cumulative {
    let level = 0.5 + coverage.max(0.9) / 2.0;
    let widths: Vec<f64> = terms.iter().map(|term| term.quantile(level)).collect();
    let cell = widths.iter().map(|width| width * width).sum::<f64>().sqrt() / CELLS as f64;
    if cell == 0.0 {
        return Cumulative::from_bins([(0.0, 0.0, 1.0)].into_iter());
    }
    let (mut kept, mut normal_variance) = (Vec::new(), 0.0);
    for at in order_by(terms.len(), &|at| -widths[at]) {
        let sd = terms[at].scale() * terms[at].shape().sd();
        let minor = widths[at] < 2.0 * cell || kept.len() >= MOST_TERMS;
        if terms[at].shape() == Shape::Normal || (minor && sd.is_finite()) {
            normal_variance += sd * sd;
        } else if widths[at] > 0.0 {
            kept.push(terms[at]);
        }
    }
    kept.extend((normal_variance > 0.0).then(|| Distribution::normal(normal_variance.sqrt())));
    if let [only] = kept[..] {
        let levels = [1e-9, 1.0 - 1e-9, 0.5 - coverage / 2.0, 0.5 + coverage / 2.0];
        let mut levels: Vec<f64> = (1..1000)
            .map(|step| f64::from(step) / 1000.0)
            .chain(levels)
            .collect();
        super::statistics::sort(&mut levels);
        let ends: Vec<f64> = levels.iter().map(|&p| only.quantile(p)).collect();
        return Cumulative::from_points(ends, levels);
    }
    let sum = kept.iter().fold(vec![1.0], |sum, &term| {
        convolve_pair(&sum, &masses(term, cell))
    });
    let middle = (sum.len() / 2) as f64;
    let edge = |at: usize| (at as f64 - middle - 0.5) * cell;
    Cumulative::from_bins(
        sum.iter()
            .enumerate()
            .map(|(at, &mass)| (edge(at), edge(at + 1), mass)),
    )
}

/// The probability of each cell, with the middle one centred on zero.
fn masses(term: Distribution, cell: f64) -> Vec<f64> {
    let (mut side, mut beyond) = (Vec::new(), 0.5);
    while beyond > 1e-10 && side.len() <= REACH * CELLS {
        let next = term.cdf(-(side.len() as f64 + 0.5) * cell);
        side.push(beyond - next);
        beyond = next;
    }
    side[0] *= 2.0;
    side.push(beyond);
    side[1..].iter().rev().chain(&side).copied().collect()
}

fn convolve_pair(a: &[f64], b: &[f64]) -> Vec<f64> {
    let mut sum = vec![0.0; a.len() + b.len() - 1];
    for (shift, &weight) in a.iter().enumerate() {
        sum[shift..]
            .iter_mut()
            .zip(b)
            .for_each(|(total, mass)| *total += weight * mass);
    }
    let excess = (sum.len() / 2).saturating_sub(REACH * CELLS);
    let outside: f64 = sum[..excess].iter().sum();
    let mut kept = sum[excess..sum.len() - excess].to_vec();
    let last = kept.len() - 1;
    kept[0] += outside;
    kept[last] += outside;
    kept
}
