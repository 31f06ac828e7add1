//! Evaluation of uncertainty after JCGM 100, 101 and 102, for any model.

pub mod budget;
pub mod convolution;
pub mod distribution;
pub mod estimate;
pub mod input;
pub mod johnson;
pub mod model;
pub mod monte_carlo;
pub mod outliers;
pub mod region;
pub mod sampling;
pub mod skewed;
pub mod statistics;
