//! Reads the angle of one bearing: as stated, or as the mean of readings on the circle.

use super::fields::BEARING;
use crate::diagnostic::{Code, Result, Warning};
use crate::plot::extent;
use crate::quantity::{Measure, angle};
use crate::study::Node;
use crate::study::readings::doubt_outliers;
use crate::study::stated::ValueFields;
use crate::uncertainty::input::Component;
use crate::uncertainty::statistics::mean;
use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::iter::once;

/// Beyond two full turns, the number or its unit is mistyped.
const LARGEST_AZIMUTH: f64 = 2.0 * TAU;
/// Readings that span more than this are no repeats of one direction.
const WIDEST_SPAN: f64 = FRAC_PI_2;

pub struct Azimuth {
    pub value: f64,
    pub scatter: Option<Component>,
    pub doubt: Option<Warning>,
}

pub fn read_azimuth(bearing: &Node, angles: &Measure) -> Result<Azimuth> {
    let fields = ValueFields {
        value: &BEARING.azimuth,
        readings: &BEARING.readings,
    };
    let stated = fields.read(bearing, angles)?;
    let place = bearing.at(&BEARING.azimuth);
    if stated.value.abs() > LARGEST_AZIMUTH {
        let message = "This is more than two full turns. Check the number and its unit.";
        return Err(place.error(Code::OutOfRange, message));
    }

    if let Some(scatter) = &stated.scatter
        && bearing.has(&BEARING.readings)
    {
        return mean_of_readings(&bearing.at(&BEARING.readings), angles, &scatter.name);
    }
    let doubt = angle::doubt_beyond_a_turn(once(stated.value));
    Ok(Azimuth {
        value: stated.value,
        scatter: stated.scatter,
        doubt: doubt.map(|doubt| doubt.within(place.path())),
    })
}

/// Unlike an angle in general, a bearing is always a direction, however widely its readings spread.
fn mean_of_readings(place: &Node, angles: &Measure, scatter_name: &str) -> Result<Azimuth> {
    let mut readings = place.quantities(angles)?;
    let beyond_a_turn = angle::doubt_beyond_a_turn(readings.iter().copied());
    if span(&readings) > PI {
        gather_about_their_mean(&mut readings);
    }

    let doubt = beyond_a_turn
        .or_else(|| too_wide(&readings))
        .or_else(|| doubt_outliers(&readings));
    Ok(Azimuth {
        value: mean(&readings),
        scatter: Some(Component::of_readings(scatter_name, &readings)?),
        doubt: doubt.map(|doubt| doubt.within(place.path())),
    })
}

fn span(readings: &[f64]) -> f64 {
    let (lowest, highest) = extent(readings.iter().copied());
    highest - lowest
}

/// Moves each by whole turns, to within half a turn of the direction of their vector sum.
fn gather_about_their_mean(readings: &mut [f64]) {
    let east: f64 = readings.iter().map(|reading| reading.sin()).sum();
    let north: f64 = readings.iter().map(|reading| reading.cos()).sum();
    let centre = angle::positive(east.atan2(north));
    for reading in readings {
        *reading = centre + angle::wrap(*reading - centre);
    }
}

fn too_wide(readings: &[f64]) -> Option<Warning> {
    let message = "These readings are more than 90° apart, so their mean says little. Look for a \
                   mistyped one, and turn a back bearing or a second face by 180°.";
    (span(readings) > WIDEST_SPAN).then(|| Warning::new(Code::SuspectObservation, message))
}
