//! An uncertain scalar: its budget, its coverage intervals by every rule, and Monte Carlo's verdict
//! on them.

mod evaluation;
mod rule;
mod simulated;

pub use evaluation::{Estimate, Interval};
pub use rule::{Rule, stated_factor};
pub use simulated::{Simulated, Verdict};
