//! Multilateration (Guillory 2022): points from distances to stations that are known, uncertain or
//! unknown.

mod air;
mod analysis;
mod answer;
mod charts;
mod closed_form;
mod entries;
mod equations;
mod failure;
pub mod fields;
mod frame;
mod layout;
mod locating;
mod map;
mod paper;
mod planning;
mod region;
mod report;
mod result;
mod samples;
mod scene;
mod solution;
mod solved;
mod solving;
mod start;
mod study;
mod survey;
mod tables;
mod warnings;

pub use analysis::analyse;
