//! Keeps the report in step with the study.
//!
//! One worker, the coordinator, holds the solved study. A run of Monte Carlo or of a sweep is done
//! in parts by the pool, and the coordinator merges them. `state` makes the decisions, and the
//! other files carry them out.

mod coordinator;
mod handle;
mod runs;
mod setup;
mod state;

pub use handle::Solver;
pub use state::Consent;
