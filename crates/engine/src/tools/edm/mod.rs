//! Calibration of a total station's distance meter (Kolomiets and Podostroets), with or without
//! reference lengths.

mod analysis;
mod baseline;
mod budgets;
mod calibration;
mod causes;
mod chart;
mod conclusion;
mod documents;
mod entries;
pub mod fields;
mod fit;
mod fit_tables;
mod hypotheses;
mod judgement;
mod pillar_order;
mod reduction;
mod report;
mod result;
mod solved;
mod study;
mod tables;
mod trend;
mod warnings;

pub use analysis::analyse;
