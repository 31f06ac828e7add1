//! Repeated readings of one quantity.

use super::node::Node;
use crate::diagnostic::{Code, Result, Warning, name_list};
use crate::quantity::{Measure, angle};
use crate::uncertainty::outliers::outliers;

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

/// Names the readings that stand far apart from the others. The warning has no place yet.
pub fn doubt_outliers(readings: &[f64]) -> Option<Warning> {
    let numbers: Vec<String> = outliers(readings)
        .iter()
        .map(|index| (index + 1).to_string())
        .collect();
    let message = match numbers.as_slice() {
        [] => return None,
        [number] => format!(
            "Reading {number} stands far apart from the others, and may be an outlier. It is kept; \
             check it for a blunder."
        ),
        _ => format!(
            "Readings {} stand far apart from the others, and may be outliers. They are kept; \
             check them for a blunder.",
            name_list(&numbers)
        ),
    };
    Some(Warning::new(Code::SuspectObservation, message))
}
