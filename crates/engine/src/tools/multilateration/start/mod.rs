//! Start values for a self-calibration: from rough positions, from the heads' own angles, or from
//! distances alone. And for the estimated offsets of stations that have positions.

mod angles;
mod find;
mod guess;
pub mod offsets;
mod random;
mod search;

pub use find::find;
pub use guess::Method;
