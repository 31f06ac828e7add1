//! What the page needs of each tool: its words, its examples and its form. Its results come ready
//! from the engine.

mod camera;
mod edm;
mod formula;
mod intersection;
mod multilateration;
mod network;
mod registry;
mod sample;
mod tool_page;
mod underwater;

pub use registry::page;
