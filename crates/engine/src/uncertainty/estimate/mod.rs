//! An uncertain scalar: its budget, its coverage intervals by every rule, and Monte Carlo's verdict
//! on them.

mod coverage;
mod evaluation;
mod rule;
mod simulated;

pub use coverage::FixedCoverage;
pub use evaluation::{Estimate, Interval};
pub use rule::{Rule, SLIGHT_MISS, stated_factor};
pub use simulated::{Simulated, Verdict};
