//! Lines and polynomials fitted to points, whose coefficients are inputs of the formulas.

pub mod fields;
mod fitted;
mod polynomial;
mod report;
mod result;
mod study;

pub use fitted::Fit;
pub use result::FitResult;
pub use study::{coefficient_names, read_fits};
