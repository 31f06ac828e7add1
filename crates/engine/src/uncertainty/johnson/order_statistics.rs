//! Fits a curve to all the values of a sample, by least squares.
//!
//! For a given shape, ε and λ are a straight-line fit; the shape is found by a shrinking pattern
//! search.

use super::curve::{Curve, Family};
use crate::diagnostic::{Code, Result, refuse};
use crate::uncertainty::statistics::mean;

/// A shape, in the coordinates of the search.
#[derive(Clone, Copy, PartialEq)]
struct Guess {
    /// γ/η. For a lognormal curve only its sign counts, as the side of the tail.
    shift: f64,
    log_eta: f64,
}

const FIRST_GUESS: Guess = Guess::new(0.0, 0.5);
/// The corners of the region that is searched.
const LOWEST_GUESS: Guess = Guess::new(-8.0, -2.0);
const HIGHEST_GUESS: Guess = Guess::new(8.0, 4.0);
/// What each round tries, at a step of 1.
const MOVES: [Guess; 4] = [
    Guess::new(1.0, 0.0),
    Guess::new(-1.0, 0.0),
    Guess::new(0.0, 0.5),
    Guess::new(0.0, -0.5),
];

/// The search ends below this step, or else after so many rounds.
const FINEST_STEP: f64 = 2e-3;
const MOST_ROUNDS: usize = 200;

impl Guess {
    const fn new(shift: f64, log_eta: f64) -> Self {
        Self { shift, log_eta }
    }

    fn moved(self, direction: Self, step: f64) -> Self {
        let shift = self.shift + direction.shift * step;
        let log_eta = self.log_eta + direction.log_eta * step;
        Self {
            shift: shift.clamp(LOWEST_GUESS.shift, HIGHEST_GUESS.shift),
            log_eta: log_eta.clamp(LOWEST_GUESS.log_eta, HIGHEST_GUESS.log_eta),
        }
    }
}

struct Sample<'a> {
    sorted: &'a [f64],
    scores: &'a [f64],
    mean: f64,
}

struct Fit {
    guess: Guess,
    curve: Curve,
    /// The part of the values' sum of squares that the curve accounts for.
    explained: f64,
}

impl Curve {
    /// The curve of `family` nearest, by least squares, to all the `sorted` values at their normal
    /// `scores`.
    pub fn through_order_statistics(
        sorted: &[f64],
        scores: &[f64],
        family: Family,
    ) -> Result<Self> {
        let sample = Sample {
            sorted,
            scores,
            mean: mean(sorted),
        };

        let best = sample.best_fit(family);
        if best.explained > 0.0 {
            Ok(best.curve)
        } else {
            refuse!(
                Code::NoSpread,
                "The values do not vary enough to fit a curve."
            )
        }
    }
}

impl Sample<'_> {
    fn best_fit(&self, family: Family) -> Fit {
        let mut best = self.fit(family, FIRST_GUESS);
        let mut step = 1.0;

        for _ in 0..MOST_ROUNDS {
            let before = best.guess;
            for direction in MOVES {
                let candidate = self.fit(family, best.guess.moved(direction, step));
                if candidate.explained > best.explained {
                    best = candidate;
                }
            }

            if best.guess == before {
                step *= 0.5;
            }
            if step < FINEST_STEP {
                break;
            }
        }
        best
    }

    /// The best location and scale for one shape.
    fn fit(&self, family: Family, guess: Guess) -> Fit {
        let eta = match family {
            Family::Lognormal => guess.log_eta.exp() * guess.shift.signum(),
            _ => guess.log_eta.exp(),
        };
        let gamma = match family {
            Family::Bounded | Family::Unbounded => guess.shift * eta,
            Family::Lognormal | Family::Normal => 0.0,
        };

        // The values are fitted against y: the curve at unit scale, counted from its median.
        let median = family.untransform(-gamma / eta);
        let mut sum = 0.0;
        let mut squares = 0.0;
        let mut products = 0.0;
        for (value, score) in self.sorted.iter().zip(self.scores) {
            let y = family.untransform((score - gamma) / eta) - median;
            sum += y;
            squares += y * y;
            products += y * (value - self.mean);
        }

        let mean_y = sum / self.sorted.len() as f64;
        let lambda = products / (squares - sum * mean_y);
        let epsilon = self.mean - lambda * (mean_y + median);
        Fit {
            guess,
            curve: Curve {
                family,
                gamma,
                eta,
                epsilon,
                lambda,
            },
            explained: lambda * products,
        }
    }
}
