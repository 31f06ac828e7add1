//! Columns of trials, and the SIMD vectors in which they are worked on.

use wide::f64x4;

/// Trials handled together. It divides a batch of 10⁴ and is a multiple of the SIMD width.
pub const LANES: usize = 200;

/// The numbers in one SIMD vector.
pub(crate) const WIDTH: usize = 4;

/// One quantity in [`LANES`] trials.
pub type Column = [f64; LANES];

pub fn fill(column: &mut Column, value: f64) {
    fill_vectors(column, |_| f64x4::splat(value));
}

#[inline(always)]
pub(crate) fn vector(column: &Column, index: usize) -> f64x4 {
    let (chunks, _) = column.as_chunks::<WIDTH>();
    f64x4::from(chunks[index])
}

/// The column in pieces of one vector each.
#[inline(always)]
pub(crate) fn chunks_mut(column: &mut Column) -> &mut [[f64; WIDTH]] {
    let (chunks, _) = column.as_chunks_mut();
    chunks
}

#[inline(always)]
pub(crate) fn fill_vectors(column: &mut Column, mut vector_at: impl FnMut(usize) -> f64x4) {
    for (index, chunk) in chunks_mut(column).iter_mut().enumerate() {
        *chunk = vector_at(index).to_array();
    }
}
