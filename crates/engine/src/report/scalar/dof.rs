//! Degrees of freedom, in words and in tables.

use crate::quantity::rounding;
use crate::report::Cell;

/// From this many degrees of freedom, a fraction is not shown.
const MANY: f64 = 100.0;
/// Nor is a fraction this small, which is only rounding.
const ROUNDING: f64 = 1e-6;

pub fn degrees_of_freedom(dof: f64) -> String {
    rounding::decimals(dof, decimals(dof))
}

/// A numeric cell that reads as [`degrees_of_freedom`] does.
///
/// ```
/// use sigmafix_engine::report::scalar::dof_cell;
///
/// let shown = [4.0, 16.74, 250.3, f64::INFINITY].map(|dof| dof_cell(dof).words());
/// assert_eq!(shown, ["4", "16.7", "250", "∞"]);
/// ```
pub fn dof_cell(dof: f64) -> Cell {
    Cell::decimals(dof, decimals(dof))
}

fn decimals(dof: f64) -> i32 {
    if dof < MANY && dof.fract().abs() > ROUNDING {
        1
    } else {
        0
    }
}
