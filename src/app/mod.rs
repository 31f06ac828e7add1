//! The state that the whole page shares, and what any part may ask of it.

mod files;
mod state;

pub use files::open_files;
pub use state::{App, PendingImport, UnsavedWork};
