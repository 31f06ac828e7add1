//! Johnson curves (Samoilichenko 2009): z = γ + η·τ((x − ε)/λ) is standard normal.

mod curve;
mod order_statistics;
mod quantiles;

pub use curve::{Curve, Family, lognormal_kurtosis};
