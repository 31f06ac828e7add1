//! The user's own formulas (JCGM 100, 101 and 102).
//!
//! `study` reads the `inputs` and `outputs`, and has `compile` make one model of the formulas.
//! `solution` gives each result its budget, from which come the `result` and the `report`.
//!
//! | to add | touch |
//! |---|---|
//! | a function | `functions.rs`, and `compile.rs` if it takes quantities with units |
//! | a warning about how an input is written | `notation.rs` |
//! | a warning about how a formula uses it | `checks.rs` |
//! | a warning about what came out | `warnings.rs` |

mod analysis;
mod angles;
mod checks;
mod compile;
mod conformity;
mod definitions;
pub mod fields;
mod fit;
mod functions;
mod input_row;
mod inputs;
mod joint;
mod notation;
mod operand;
mod outputs;
mod report;
mod result;
mod solution;
mod study;
mod sweep;
mod target;
mod temperatures;
mod warnings;

pub use analysis::analyse;
pub use fit::coefficient_names;
pub use functions::{FUNCTIONS, is_constant};
pub use input_row::is_in_celsius_or_fahrenheit;
pub use solution::Formula;
