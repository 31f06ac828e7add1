//! Sines and cosines of a whole column.
//!
//! The absolute error against the standard library is at most 3·10⁻¹⁶. A column with an angle
//! beyond [`FAST_RANGE`] is left to the standard library.

use crate::column::{Column, LANES, WIDTH, chunks_mut, vector};
use std::f64::consts::FRAC_2_PI;
use wide::{bytemuck::cast, f64x4, u64x4};

/// Below this, multiples of the leading part of π/2 are exact.
pub const FAST_RANGE: f64 = 1e6;

/// π/2 as a 33-bit head and its remainder (Cody and Waite's reduction).
const HALF_PI_HEAD: f64 = 1.570_796_326_734_125_6;
const HALF_PI_TAIL: f64 = 6.077_100_506_506_192e-11;

/// Adding 1.5·2⁵² rounds to an integer and leaves it in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

/// Eight terms leave under 10⁻¹⁷ on |x| ≤ π/4.
const TERMS: usize = 8;
/// Of (sin x − x)/x³, in powers of x².
const SINE_SERIES: [f64; TERMS] = taylor(-1.0 / 6.0, 3.0);
/// Of (cos x − 1)/x², in powers of x².
const COSINE_SERIES: [f64; TERMS] = taylor(-0.5, 2.0);

pub fn sin_cos(angles: &Column, sines: &mut Column, cosines: &mut Column) {
    if !is_in_fast_range(angles) {
        for ((angle, sine), cosine) in angles.iter().zip(sines).zip(cosines) {
            (*sine, *cosine) = angle.sin_cos();
        }
        return;
    }

    let outputs = chunks_mut(sines).iter_mut().zip(chunks_mut(cosines));
    for (index, (sine, cosine)) in outputs.enumerate() {
        (*sine, *cosine) = vector_sin_cos(vector(angles, index));
    }
}

/// Tests sums of magnitudes, which no angle among them exceeds.
#[inline(always)]
fn is_in_fast_range(angles: &Column) -> bool {
    let mut sums = f64x4::ZERO;
    for index in 0..LANES / WIDTH {
        sums += vector(angles, index).abs();
    }
    sums.to_array().iter().all(|&sum| sum < FAST_RANGE)
}

#[inline(always)]
fn vector_sin_cos(angle: f64x4) -> ([f64; WIDTH], [f64; WIDTH]) {
    // The angle is a whole number of quarter turns, and x within ±π/4.
    let shifted = angle * FRAC_2_PI + ROUNDER;
    let quadrant: u64x4 = cast(shifted);
    let quarter_turns = shifted - ROUNDER;
    let x = (angle - quarter_turns * HALF_PI_HEAD) - quarter_turns * HALF_PI_TAIL;

    let square = x * x;
    let sine: u64x4 = cast(x + x * square * polynomial(square, SINE_SERIES));
    let cosine: u64x4 = cast(square * polynomial(square, COSINE_SERIES) + 1.0);

    // In an odd quadrant, the sine and the cosine change places.
    let one = u64x4::splat(1);
    let odd_mask = u64x4::splat(0) - (quadrant & one);
    let swap = (sine ^ cosine) & odd_mask;

    // The quadrant's second bit is the sine's sign. The cosine is one quadrant ahead.
    let two = u64x4::splat(2);
    let sine_sign = (quadrant & two) << 62u32;
    let cosine_sign = ((quadrant + one) & two) << 62u32;
    (
        cast(sine ^ swap ^ sine_sign),
        cast(cosine ^ swap ^ cosine_sign),
    )
}

/// With the coefficients `c` in rising powers of `x`.
#[inline(always)]
fn polynomial(x: f64x4, c: [f64; TERMS]) -> f64x4 {
    let square = x * x;
    let lower = (x * c[1] + c[0]) + square * (x * c[3] + c[2]);
    let upper = (x * c[5] + c[4]) + square * (x * c[7] + c[6]);
    lower + (square * square) * upper
}

/// The Taylor coefficients ±1/order!, ∓1/(order + 2)!, …, of which `term` is the first.
const fn taylor(mut term: f64, mut order: f64) -> [f64; TERMS] {
    let mut terms = [0.0; TERMS];
    let mut index = 0;
    while index < TERMS {
        terms[index] = term;
        term /= -(order + 1.0) * (order + 2.0);
        order += 2.0;
        index += 1;
    }
    terms
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Stream;

    #[test]
    fn stays_within_its_error_bound_at_every_size_of_angle() {
        let mut stream = Stream::new(1, 0);
        let mut sines = [0.0; LANES];
        let mut cosines = [0.0; LANES];

        for size in [1e-9, 1.0, 7.0, 1e3, 3e4, 1e12] {
            for _ in 0..200 {
                let mut angles = [0.0; LANES];
                stream.add_uniform(&mut angles, size);
                sin_cos(&angles, &mut sines, &mut cosines);

                for (lane, angle) in angles.into_iter().enumerate() {
                    assert!((sines[lane] - angle.sin()).abs() <= 3e-16, "sin {angle}");
                    assert!((cosines[lane] - angle.cos()).abs() <= 3e-16, "cos {angle}");
                }
            }
        }
    }
}
