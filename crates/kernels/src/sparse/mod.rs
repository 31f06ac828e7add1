//! Sparse normal equations: LDLᵀ of AᵀA, straight from the rows of A, and the inverse on the
//! factor's pattern.
//!
//! Columns are eliminated in the order in which they are numbered; the caller chooses a numbering
//! with little fill.

mod factor;
mod inverse;
mod pattern;

pub use factor::Factor;
pub use inverse::SelectedInverse;
pub use pattern::Pattern;
