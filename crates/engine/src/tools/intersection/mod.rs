//! Bearing intersection (Botsiura 2024): a point from bearings taken at known stations.

mod analysis;
mod drag;
pub mod fields;
mod figures;
mod geometry;
pub mod model;
mod report;
mod result;
mod solution;
mod study;
mod survey;

pub use analysis::analyse;
pub use solution::Intersection;
