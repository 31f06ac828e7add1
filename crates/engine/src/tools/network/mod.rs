//! Local survey networks in two and three dimensions, on the same adjustment as multilateration.

mod analysis;
mod blunders;
mod dxf;
mod entries;
mod equations;
mod failure;
pub mod fields;
mod kind;
mod map;
mod report;
mod result;
mod screening;
mod search;
mod solution;
mod solved;
mod start;
mod study;
mod survey;
mod tables;
mod uncertainties;
mod warnings;

pub use analysis::analyse;
pub use dxf::DXF_DOWNLOAD;
pub use kind::is_angle;
