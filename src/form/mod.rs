//! What every tool's form is made of.
//!
//! A [`Form`] is a place in the study. `form.at(&STUDY.air)` and `form.item(0)` lead to places
//! within it, and `form.field(&STUDY.pixel)` is the widget that a field's declaration calls for.
//!
//! Each module uses only those before it: `values`, `place`, `controls`, `sections`, `errors` and
//! `table`, `field`, `monte_carlo`, `settings`.

mod controls;
mod errors;
mod field;
mod monte_carlo;
mod place;
mod sections;
mod settings;
mod table;
mod values;

pub use monte_carlo::fixed_plan;
pub use place::Form;
pub use values::{items, record, set_field};
