//! Start values for a self-calibration: from rough positions, from the heads' own angles, or from
//! distances alone.

mod angles;
mod find;
mod guess;
mod random;
mod search;

pub use find::find;
pub use guess::Method;
