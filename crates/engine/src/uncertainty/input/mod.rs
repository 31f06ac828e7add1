//! Input quantities, their error components, and the correlations between them.

mod component;
mod correlation;
mod fitted;
mod quantities;

pub use component::Component;
pub use correlation::StatedCorrelation;
pub use quantities::{Group, Input, Inputs, Link, Source};
