//! The Monte Carlo driver (JCGM 101 clause 7).
//!
//! Trials run in blocks whose random stream depends only on the seed and the block's number. Blocks
//! are grouped into chunks by a fixed rule, any worker may tally any chunk, and tallies are merged
//! in chunk order. So the result does not depend on how many workers there are.

mod cumulative;
mod pilot;
mod plan;
mod run;
mod sampler;
mod schedule;
mod simulator;
mod tally;

pub use cumulative::Cumulative;
pub use plan::{MOST_TRIALS, Plan, numerical_tolerance};
pub use run::{Checkpoint, Marginal, Run, Stop, simulate};
pub use sampler::{Layout, Sampler};
pub use simulator::Simulator;
pub use tally::{Headline, Tally};
