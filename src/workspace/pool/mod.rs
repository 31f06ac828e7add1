//! The pool of workers that do the parts of a job.

mod backlog;
mod task;
mod workers;

pub use task::{Delivery, Task};
pub use workers::Pool;
