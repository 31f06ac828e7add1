//! Bearing intersection (Botsiura 2024): a point from bearings taken at known stations, or towards
//! them.

mod analysis;
mod azimuth;
mod descent;
mod drag;
mod estimator;
pub mod fields;
mod figures;
mod geometry;
pub mod model;
pub mod planning;
mod report;
mod result;
mod sampler;
mod search;
mod solution;
mod step;
mod study;
mod survey;
mod unused;
mod weights;

pub use analysis::analyse;
pub use solution::Intersection;
