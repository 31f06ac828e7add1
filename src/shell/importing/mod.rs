//! The preview of an import: how each file was understood, and the controls that correct it.

mod columns;
mod controls;
mod corrections;
mod destination;
mod dialog;
mod preview;
mod select;
mod source;

pub use dialog::view;
