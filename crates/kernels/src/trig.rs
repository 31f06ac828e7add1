//! Sines and cosines of a whole column.
//!
//! The absolute error against the standard library is at most 3·10⁻¹⁶. A column with an angle beyond
//! [`FAST_RANGE`] is left to the standard library.

use crate::{Column, LANES, vector};
use wide::{bytemuck::cast, f64x4, u64x4};

/// Below this, multiples of the leading part of π/2 are exact.
pub const FAST_RANGE: f64 = 1e6;

/// π/2 as a 33-bit head and its remainder (Cody and Waite's reduction).
const HALF_PI_HEAD: f64 = 1.570_796_326_734_125_6;
const HALF_PI_TAIL: f64 = 6.077_100_506_506_192e-11;

/// Adding 1.5·2⁵² rounds to an integer and leaves it in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

/// Taylor coefficients ±1/first!, ±1/(first + 2)!, …; eight leave under 10⁻¹⁷ on |x| ≤ π/4.
const fn taylor(first: u32) -> [f64; 8] {
    let mut terms = [0.0; 8];
    let (mut term, mut order, mut at) =
        (if first == 2 { -0.5 } else { -1.0 / 6.0 }, first as f64, 0);
    while at < 8 {
        terms[at] = term;
        term /= -(order + 1.0) * (order + 2.0);
        order += 2.0;
        at += 1;
    }
    terms
}

#[inline(always)]
fn polynomial(x: f64x4, terms: [f64; 8]) -> f64x4 {
    let square = x * x;
    let pair = |at: usize| x * terms[at + 1] + terms[at];
    (pair(0) + square * pair(2)) + (square * square) * (pair(4) + square * pair(6))
}

pub fn sin_cos(angles: &Column, sines: &mut Column, cosines: &mut Column) {
    let largest = (0..LANES / 4).fold(f64x4::ZERO, |most, at| most + vector(angles, at).abs());
    if !largest.to_array().iter().all(|&sum| sum < FAST_RANGE) {
        for ((angle, sine), cosine) in angles.iter().zip(sines).zip(cosines) {
            (*sine, *cosine) = angle.sin_cos();
        }
        return;
    }
    let outputs = sines
        .as_chunks_mut::<4>()
        .0
        .iter_mut()
        .zip(cosines.as_chunks_mut::<4>().0);
    for (at, (sine_out, cosine_out)) in outputs.enumerate() {
        let angle = vector(angles, at);
        let shifted = angle * std::f64::consts::FRAC_2_PI + ROUNDER;
        let quadrant: u64x4 = cast(shifted);
        let quarter_turns = shifted - ROUNDER;
        let x = (angle - quarter_turns * HALF_PI_HEAD) - quarter_turns * HALF_PI_TAIL;
        let square = x * x;
        let sine: u64x4 = cast(x + x * square * polynomial(square, const { taylor(3) }));
        let cosine: u64x4 = cast(square * polynomial(square, const { taylor(2) }) + 1.0);
        let (one, two) = (u64x4::splat(1), u64x4::splat(2));
        let swap = (sine ^ cosine) & (u64x4::splat(0) - (quadrant & one));
        *sine_out = cast(sine ^ swap ^ ((quadrant & two) << 62u32));
        *cosine_out = cast(cosine ^ swap ^ (((quadrant + one) & two) << 62u32));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Stream;

    #[test]
    fn stays_within_its_error_bound_at_every_size_of_angle() {
        let mut stream = Stream::new(1, 0);
        let (mut angles, mut sines, mut cosines) = ([0.0; LANES], [0.0; LANES], [0.0; LANES]);
        for size in [1e-9, 1.0, 7.0, 1e3, 3e4, 1e12] {
            for _ in 0..200 {
                angles.fill(0.0);
                stream.add_uniform(&mut angles, size);
                sin_cos(&angles, &mut sines, &mut cosines);
                for at in 0..LANES {
                    assert!(
                        (sines[at] - angles[at].sin()).abs() <= 3e-16,
                        "sin {}",
                        angles[at]
                    );
                    assert!(
                        (cosines[at] - angles[at].cos()).abs() <= 3e-16,
                        "cos {}",
                        angles[at]
                    );
                }
            }
        }
    }
}
