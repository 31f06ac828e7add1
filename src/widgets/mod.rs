//! Pieces of HTML that know nothing of a study.

mod dialog;
mod layout;
mod pager;
mod reactive;

pub use dialog::dialog;
pub use layout::{explained, group, hint, labelled, row, tooltip};
pub use pager::pager;
pub use reactive::{effect, keyed, live, nothing};
