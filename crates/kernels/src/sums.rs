//! Power sums of trials about a centre. Sums about a nearby centre stay exact for grid coordinates
//! in the millions.

use crate::column::WIDTH;
use serde::{Deserialize, Serialize};
use wide::f64x4;

/// The power sums and the extremes of the deviations d from a centre.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sums {
    /// Σd. It is not finite if any value is not.
    pub deviations: f64,
    /// Σd².
    pub squares: f64,
    /// Σd³.
    pub cubes: f64,
    /// Σd⁴.
    pub fourth_powers: f64,
    pub least: f64,
    pub most: f64,
}

impl Sums {
    pub const EMPTY: Self = Self {
        deviations: 0.0,
        squares: 0.0,
        cubes: 0.0,
        fourth_powers: 0.0,
        least: f64::INFINITY,
        most: f64::NEG_INFINITY,
    };

    pub fn of(values: &[f64], centre: f64) -> Self {
        let (chunks, rest) = values.as_chunks::<WIDTH>();

        let mut sums = Self::of_chunks(chunks, centre);
        for value in rest {
            sums.merge(&Self::of_one(value - centre));
        }
        sums
    }

    #[inline(always)]
    fn of_chunks(chunks: &[[f64; WIDTH]], centre: f64) -> Self {
        let mut deviations = f64x4::ZERO;
        let mut squares = f64x4::ZERO;
        let mut cubes = f64x4::ZERO;
        let mut fourth_powers = f64x4::ZERO;
        let mut least = f64x4::splat(Self::EMPTY.least);
        let mut most = f64x4::splat(Self::EMPTY.most);

        for &chunk in chunks {
            let deviation = f64x4::from(chunk) - centre;
            let square = deviation * deviation;
            deviations += deviation;
            squares += square;
            cubes += square * deviation;
            fourth_powers += square * square;
            least = least.fast_min(deviation);
            most = most.fast_max(deviation);
        }

        let least = least.to_array().into_iter();
        let most = most.to_array().into_iter();
        Self {
            deviations: total(deviations),
            squares: total(squares),
            cubes: total(cubes),
            fourth_powers: total(fourth_powers),
            least: least.fold(Self::EMPTY.least, f64::min),
            most: most.fold(Self::EMPTY.most, f64::max),
        }
    }

    fn of_one(deviation: f64) -> Self {
        let square = deviation * deviation;
        let cube = square * deviation;
        Self {
            deviations: deviation,
            squares: square,
            cubes: cube,
            fourth_powers: cube * deviation,
            least: deviation,
            most: deviation,
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.deviations += other.deviations;
        self.squares += other.squares;
        self.cubes += other.cubes;
        self.fourth_powers += other.fourth_powers;
        self.least = self.least.min(other.least);
        self.most = self.most.max(other.most);
    }
}

/// Σ(a − centre_a)(b − centre_b).
pub fn cross(a: &[f64], centre_a: f64, b: &[f64], centre_b: f64) -> f64 {
    let (chunks_a, rest_a) = a.as_chunks::<WIDTH>();
    let (chunks_b, rest_b) = b.as_chunks::<WIDTH>();

    let mut sum = f64x4::ZERO;
    for (&a, &b) in chunks_a.iter().zip(chunks_b) {
        sum += (f64x4::from(a) - centre_a) * (f64x4::from(b) - centre_b);
    }

    let rest = rest_a.iter().zip(rest_b);
    let rest_sum: f64 = rest.map(|(a, b)| (a - centre_a) * (b - centre_b)).sum();
    total(sum) + rest_sum
}

/// In a fixed order, so that every processor rounds alike.
fn total(vector: f64x4) -> f64 {
    let [a, b, c, d] = vector.to_array();
    (a + b) + (c + d)
}
