//! Draws the inputs of a model and evaluates it, a column of trials at a time.

mod copula;
mod draws;
mod sampler;

pub use copula::unreachable_correlations;
pub use sampler::ModelSampler;
