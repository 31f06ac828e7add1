//! Tests of the engine through its public interface. Expected values come from publications, closed
//! forms, SciPy, or dense computations made here.

mod adjustment;
mod bad_input;
mod edm;
mod export;
mod field_books;
mod fields;
mod fits;
mod formula;
mod import;
mod instrument_files;
mod intersection;
mod layers;
mod manual;
mod monte_carlo;
mod multilateration;
mod network;
mod pitfalls;
mod quantities;
mod reports;
mod sample;
mod shared_data;
mod snapshots;
mod support;
mod uncertainty;
mod underwater;
