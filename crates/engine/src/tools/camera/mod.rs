//! The error of a length measured with an image sensor, by three estimates (Markin 2009).

mod analysis;
pub mod fields;
mod figures;
mod model;
mod report;
mod result;
mod study;
mod warnings;

pub use analysis::analyse;
pub use model::Camera;
