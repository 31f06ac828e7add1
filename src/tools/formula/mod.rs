//! The page for a user's own formulas.

mod cards;
mod fits;
mod names;
mod page;

pub use page::PAGE;
