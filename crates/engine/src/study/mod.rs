//! Study files: one JSON document with everything that a user entered for one tool.

pub mod columns;
pub mod components;
pub mod correlations;
pub mod edit;
pub mod entries;
pub mod field;
mod file;
mod limits;
pub mod link;
mod names;
mod node;
pub mod readings;
mod settings;
pub mod shared;
pub mod spaces;
pub mod stated;
pub mod weather;

pub use file::{FORMAT, from_bytes, parse};
pub use limits::{MOST_BYTES, MOST_ROWS, check_size};
pub use names::Names;
pub use node::{Node, is_blank};
pub use settings::{COMMON, CommonFields, MONTE_CARLO, Settings};
