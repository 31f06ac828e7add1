//! The editor of a quantity's error components.

mod component;
mod editor;
