//! Shows the report that the solver sends.

mod blocks;
mod controls;
mod panes;
pub mod paper;
mod plot;
mod runs;
mod section;
mod status;
mod table;

pub use panes::view;
