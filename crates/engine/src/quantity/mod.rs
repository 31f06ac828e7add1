//! Quantities as people type them, and results as people write them.
//!
//! | to add | touch |
//! |---|---|
//! | a unit, a spelling or a prefix | one row in `catalogue.rs` |
//! | a way to write a number | `number.rs` |
//! | a way to write an angle | `notation.rs` |
//! | a way to write a value with its uncertainty | `uncertain.rs` |
//! | a way to write a list | `list.rs` |

pub mod angle;
mod catalogue;
mod dimension;
mod list;
mod measure;
mod notation;
pub mod number;
pub mod rounding;
mod spelling;
mod uncertain;
pub mod unit;

pub use catalogue::ZERO_CELSIUS;
pub use dimension::Dimension;
pub use list::TypedList;
pub use measure::{Measure, Spread, unit_of};
pub use uncertain::Uncertain;
pub use unit::Unit;
