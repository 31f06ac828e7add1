//! The inner loops of Sigmafix.
//!
//! They are a crate of their own because Cargo sets the optimisation level by crate: the site
//! compiles these for speed and everything else for download size.

mod column;
pub mod function;
pub mod histogram;
pub mod program;
pub mod random;
pub mod sparse;
pub mod sums;
pub mod trig;

pub use column::{Column, LANES, fill};
