//! The study being edited, with undo and autosave.

mod editing;
mod history;
mod locks;
mod saving;

pub use editing::{Document, Origin};
pub use locks::is_within;
