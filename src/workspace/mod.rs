//! One open study: its text and history, and the workers that solve it.

mod document;
mod open_study;
mod pool;
mod solver;

pub use document::{Document, Origin, is_within};
pub use open_study::Workspace;
pub use solver::Solver;
