//! Declarations that several tools share.

use super::field::{Choice, Field, Spec, field, length};
use super::node::Node;
use crate::diagnostic::{Code, Result};
use crate::quantity::{Measure, Unit};

/// Headers that mean a point's name and its coordinates.
pub const POINT_NAMES: &str =
    "id name point pt no nr number pointid pointname pointno pointnumber label";
pub const EAST: &str = "e east easting eastings rechtswert ost est este";
pub const NORTH: &str = "n north northing northings hochwert nord norte";
pub const HEIGHT: &str = "z h up height elevation elev el rl level";

pub const FROM: Spec = field("From")
    .help("Where the instrument stands.")
    .aliases("station stn at setup head anchor frompillar fromstation frompoint");

pub const TO: Spec = field("To")
    .help("What it measures to.")
    .aliases("target tag point topillar topoint totarget foresight fs");

pub const LEFT_OUT: Spec = field("Leave out")
    .help("Keeps the row without using it.")
    .aliases("leftout exclude excluded")
    .rare()
    .named("left_out");

pub const INSTRUMENT_HEIGHT: Spec = length("Instrument height")
    .help("Of the instrument above its mark.")
    .default(0.0)
    .aliases("hi ih heightofinstrument")
    .rare();

pub const TARGET_HEIGHT: Spec = length("Target height")
    .help("Of the target above its mark.")
    .default(0.0)
    .aliases("ht th hr heightoftarget reflectorheight prismheight")
    .rare();

pub const MAP_TOLERANCE: Spec = length("Tolerance on the radial u, outlined on the map")
    .help("The map outlines where the radial u is below this.")
    .above_zero();

pub const ANGLE_UNIT: Spec = field("Bare angles")
    .help("The unit of angles that are typed without one. It does not apply to uncertainties.")
    .example("Need their own unit")
    .offering(&[
        Choice::new("deg", "Degrees"),
        Choice::new("gon", "Gon"),
        Choice::new("DDD.MMSS", "DDD.MMSS"),
        Choice::new("mil", "Mil (6400)"),
        Choice::new("rad", "Radians"),
    ]);

/// How angles are read in a study that may declare an [`ANGLE_UNIT`] for bare numbers.
pub fn read_angle_measure(study: &Node, angle_unit: &Field<Unit>) -> Result<Measure> {
    match study.optional(angle_unit)? {
        Some(unit) if !unit.is_angle => {
            let message = format!("“{}” is not a unit of angle.", unit.symbol);
            Err(study.at(angle_unit).error(Code::WrongUnit, message))
        }
        declared => Ok(Measure::angle(declared)),
    }
}
