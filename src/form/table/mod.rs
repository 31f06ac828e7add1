//! The editor of a table. Every table is a field at the top of its study.

mod cell_paste;
mod cells;
mod editor;
mod grid;
mod import_zone;
mod keys;
