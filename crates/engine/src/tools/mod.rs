//! The tools. Each folder has a tool's fields, the reader of its study, its model, its result and
//! its report.

mod analysis;
pub mod camera;
pub mod edm;
pub mod formula;
pub mod intersection;
pub mod multilateration;
pub mod network;
mod registry;
pub mod sample;
pub mod underwater;

pub use analysis::{Analyser, Analysis, Context, Download, Sweep};
pub use registry::{Definition, Tool};
