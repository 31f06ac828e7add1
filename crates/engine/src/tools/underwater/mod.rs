//! A pool test bench for underwater positioning systems (Zhu 2020).

mod analysis;
mod bench;
pub mod fields;
mod figures;
pub mod model;
mod plan;
mod pose;
mod report;
mod result;
mod rig;
mod simulation;
mod sonar;
mod sonar_report;
mod sonar_warnings;
mod study;
mod sweep_figures;

pub use analysis::analyse;
pub use bench::Underwater;
