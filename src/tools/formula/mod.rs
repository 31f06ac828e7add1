//! The page for a user's own formulas.

mod cards;
mod names;
mod page;

pub use page::PAGE;
