//! Pieces of HTML that know nothing of a study.

mod layout;
mod pager;

pub use layout::{dialog, group, hint, labelled, row};
pub use pager::pager;
