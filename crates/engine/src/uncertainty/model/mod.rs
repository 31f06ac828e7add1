//! Measurement models. A model is written once over [`Real`]. Running it on [`Traced`] numbers
//! records a list of operations, which then serves value, derivatives and sampling alike.

mod circle;
mod compile;
mod graph;
mod real;
mod tangent;
mod trace;

pub use compile::Compiled;
pub use graph::Model;
pub use real::Real;
pub use sigmafix_kernels::function::{Binary, Unary};
pub use trace::{Tape, Traced};
