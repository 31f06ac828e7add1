//! The uncertainty budget: the law of propagation of uncertainty (JCGM 100 clause 5 and annex G).

mod combination;
mod doubt;
mod linearisation;
mod propagation;
mod rehearsal;
mod row;

pub use propagation::{Budget, covariance_matrix};
pub use row::Row;
