//! Lines and polynomials fitted to points, whose coefficients are inputs of the formulas.

pub mod fields;
