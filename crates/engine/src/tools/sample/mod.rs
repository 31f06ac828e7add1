//! Johnson-curve intervals for observed values (Samoilichenko 2009).

mod analysis;
mod bootstrap;
mod circle;
mod experiment;
mod experiment_tables;
pub mod fields;
mod figures;
mod observed;
mod report;
mod result;
mod rules;
mod study;
mod values;
mod warnings;

pub use analysis::analyse;
pub use study::Sample;
