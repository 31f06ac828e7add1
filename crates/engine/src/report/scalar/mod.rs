//! How every tool shows an uncertain scalar: its answer, its budget, its intervals, and Monte
//! Carlo's verdict on it.

mod answer;
mod budget;
mod comparison;
mod convergence;
mod dof;
mod histogram;
mod intervals;
mod quantity;
mod verdict;

pub use answer::answer;
pub use dof::{degrees_of_freedom, dof_cell};
pub use quantity::Scalar;
