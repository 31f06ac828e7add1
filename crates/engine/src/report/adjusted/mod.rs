//! How the tools built on the adjustment show their points and their tests.

mod checks;
mod cloud;
mod coverage;
mod planes;
mod point;
mod points;

pub use checks::{
    CHECK_HEADINGS, check_cells, global_test, global_test_warning, left_out_cells, worst_first,
};
pub use coverage::{Expansion, RegionFactors};
pub use point::{AdjustedPoint, PointResult};
pub use points::{MOST_ELLIPSOIDS, Magnification, list_decimals, magnify, monte_carlo_verdict};
pub use points::{region_probability, weakest};
