//! Start coordinates for the points that have none: first in plan, then in height.

mod frame;
mod graph;
mod heights;
mod loci;
mod plan;
mod positions;
mod scatter;
mod similarity;

pub use heights::Mirror;
pub use loci::{Place, azimuth, heading};
pub use positions::{Start, at_random, find, leaves_a_choice};
