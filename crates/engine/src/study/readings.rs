//! Repeated readings of one quantity.

use super::node::Node;
use crate::diagnostic::{Code, Result};
use crate::quantity::{Measure, angle};

/// At least two readings, with angles brought to the same side of north.
pub fn read_readings(node: &Node, measure: &Measure) -> Result<Vec<f64>> {
    let mut readings = node.quantities(measure)?;
    if readings.len() < 2 {
        return Err(node.error(
            Code::TooFew,
            "Give at least two readings, parted by semicolons.",
        ));
    }
    if measure.unit.is_angle {
        angle::gather(&mut readings);
    }
    Ok(readings)
}
