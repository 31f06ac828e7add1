//! Formulas as people type them: their terms, their parser, and how they are typeset.

mod mathml;
mod parser;
mod term;

pub use mathml::{escape, typeset_equation};
pub use parser::{DEEPEST_NESTING, is_name};
pub use term::{Expression, Operator, Term, TermKind, fault};
