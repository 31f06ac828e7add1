//! Where a descent begins, and where it ends.

use crate::diagnostic::Warning;
use crate::linear::Vector;
use crate::tools::multilateration::layout::Layout;

/// What a self-calibration was started from.
#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    RoughPositions,
    Angles,
    /// Alone, with the stations put at random.
    Distances,
}

pub struct Guess {
    pub method: Method,
    pub stations: Vec<Vector>,
    /// The rough position of each point, to choose a target's side by. It is empty if there are
    /// none.
    pub rough: Vec<Option<Vector>>,
}

/// A minimum that a guess led to, from which the full adjustment can start.
pub struct Start {
    pub layout: Layout,
    pub method: Method,
    /// χ² of the distances that the search used.
    pub squares: f64,
    /// Why it may not be the true minimum.
    pub doubt: Option<Warning>,
}
