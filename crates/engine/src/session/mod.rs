//! One study from text to result: solved, simulated and reported.

mod job;
pub mod protocol;
mod result;
mod solved;
mod wire;

pub use job::{Job, Progress};
pub use solved::Session;
