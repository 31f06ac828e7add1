//! Small services of the browser.

mod fields;
mod files;
mod services;

pub use fields::{field_name, focus_field, focus_field_soon};
pub use files::{chosen_files, download, download_url, dropped_files, file_name, read_file};
pub use services::{after, copy, listen, now, observe_size, random_number, scroll_to_top, spawn};
