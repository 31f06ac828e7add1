//! Reports as data. The page, the printed documents and the command line all render these same
//! blocks.

pub mod adjusted;
mod block;
mod cell;
mod control;
pub mod export;
mod ids;
pub mod inputs;
pub mod result;
pub mod scalar;
mod section;
mod table;
mod text;
mod view;

pub use block::{Block, Fact, Tone};
pub use cell::{Cell, Digits, Number};
pub use control::{Alternative, Control};
pub use ids::{ANSWER_SECTION, BUDGET_TABLE_PREFIX, SIMULATED_MAPS_SECTION};
pub use section::{Report, Section};
pub use table::{PAGE_ROWS, Table};
pub use view::{Selection, View};
