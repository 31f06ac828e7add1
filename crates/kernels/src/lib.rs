//! The inner loops of Sigmafix.
//!
//! They are a crate of their own because Cargo sets the optimisation level by crate: the site compiles these for
//! speed and everything else for download size.

pub mod function;
pub mod histogram;
pub mod program;
pub mod random;
pub mod sparse;
pub mod sums;
pub mod trig;

use wide::f64x4;

/// Trials handled together. It divides a batch of 10⁴ and is a multiple of the SIMD width.
pub const LANES: usize = 200;

/// One quantity in [`LANES`] trials.
pub type Column = [f64; LANES];

#[inline(always)]
fn fill_vectors(column: &mut Column, mut vector_at: impl FnMut(usize) -> f64x4) {
    for (index, chunk) in column.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        *chunk = vector_at(index).to_array();
    }
}

#[inline(always)]
fn vector(column: &Column, index: usize) -> f64x4 {
    f64x4::from(column.as_chunks::<4>().0[index])
}

pub fn fill(column: &mut Column, value: f64) {
    fill_vectors(column, |_| f64x4::splat(value));
}
