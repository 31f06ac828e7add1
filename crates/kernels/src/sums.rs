//! Power sums of trials about a centre. Sums about a nearby centre stay exact for grid coordinates in the millions.

use serde::{Deserialize, Serialize};
use wide::f64x4;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sums {
    /// Σd, Σd², Σd³ and Σd⁴ of the deviations d from the centre.
    pub powers: [f64; 4],
    pub least: f64,
    pub most: f64,
}

impl Sums {
    pub const EMPTY: Self = Self {
        powers: [0.0; 4],
        least: f64::INFINITY,
        most: f64::NEG_INFINITY,
    };

    /// Any value that is not finite makes the first power sum not finite.
    pub fn of(values: &[f64], centre: f64) -> Self {
        let (vectors, rest) = values.as_chunks::<4>();
        let mut powers = [f64x4::ZERO; 4];
        let (mut least, mut most) = (f64x4::splat(f64::INFINITY), f64x4::splat(f64::NEG_INFINITY));
        for &chunk in vectors {
            let d = f64x4::from(chunk) - centre;
            let square = d * d;
            powers = [
                powers[0] + d,
                powers[1] + square,
                powers[2] + square * d,
                powers[3] + square * square,
            ];
            (least, most) = (least.fast_min(d), most.fast_max(d));
        }
        let mut sums = Self {
            powers: powers.map(total),
            least: least.to_array().into_iter().fold(f64::INFINITY, f64::min),
            most: most
                .to_array()
                .into_iter()
                .fold(f64::NEG_INFINITY, f64::max),
        };
        for d in rest.iter().map(|value| value - centre) {
            sums.merge(&Self {
                powers: [d, d * d, d * d * d, d * d * d * d],
                least: d,
                most: d,
            });
        }
        sums
    }

    pub fn merge(&mut self, other: &Self) {
        for (mine, theirs) in self.powers.iter_mut().zip(other.powers) {
            *mine += theirs;
        }
        self.least = self.least.min(other.least);
        self.most = self.most.max(other.most);
    }
}

/// Σ(a − centre_a)(b − centre_b).
pub fn cross(a: &[f64], centre_a: f64, b: &[f64], centre_b: f64) -> f64 {
    let ((vectors_a, rest_a), (vectors_b, rest_b)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sum = f64x4::ZERO;
    for (&a, &b) in vectors_a.iter().zip(vectors_b) {
        sum += (f64x4::from(a) - centre_a) * (f64x4::from(b) - centre_b);
    }
    total(sum)
        + rest_a
            .iter()
            .zip(rest_b)
            .map(|(a, b)| (a - centre_a) * (b - centre_b))
            .sum::<f64>()
}

/// In a fixed order, so that every processor rounds alike.
fn total(vector: f64x4) -> f64 {
    let [a, b, c, d] = vector.to_array();
    (a + b) + (c + d)
}
