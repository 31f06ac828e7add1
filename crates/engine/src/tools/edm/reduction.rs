//! Reads the readings of one row, and reduces them for air and slope.

use super::calibration::{Calibration, Reading, slope_reduction};
use super::fields::{AIR, LINE};
use crate::air::{Weather, refraction_constant};
use crate::diagnostic::{Code, Result};
use crate::study::field::Field;
use crate::study::{Node, weather};

/// `air` is the study's common weather.
pub fn read_readings(
    calibration: &Calibration,
    row: &Node,
    air: &Node,
    height_difference: Option<f64>,
) -> Result<Vec<Reading>> {
    let distances = read_distances(row)?;
    let weather = RowWeather { row, air }.read(calibration)?;
    let air_share = match weather {
        Some(weather) if calibration.applies_air => read_air_share(air, weather)?,
        _ => 0.0,
    };

    if calibration.applies_slope && height_difference.is_none() {
        let message =
            "To reduce to the horizontal, give the height difference, or the pillars' levels.";
        return Err(row
            .at(&LINE.height_difference)
            .error(Code::Missing, message));
    }
    let rise = height_difference.unwrap_or(0.0);

    let mut readings = Vec::new();
    for raw in distances {
        let corrected = raw * (1.0 + air_share);
        if corrected <= rise.abs() {
            let message = "The height difference is not less than the distance. Check its unit.";
            return Err(row
                .at(&LINE.height_difference)
                .error(Code::OutOfRange, message));
        }

        readings.push(Reading {
            path: row.path().into(),
            raw,
            air: raw * air_share,
            slope: if calibration.applies_slope {
                slope_reduction(corrected, rise)
            } else {
                0.0
            },
            height_difference,
            weather,
        });
    }
    Ok(readings)
}

fn read_distances(row: &Node) -> Result<Vec<f64>> {
    let distances = row.read(&LINE.readings)?;
    let code = if distances.is_empty() {
        Code::TooFew
    } else if distances.iter().any(|&distance| distance <= 0.0) {
        Code::OutOfRange
    } else {
        return Ok(distances);
    };

    let message = "Give one or more distances above zero, parted by semicolons.";
    Err(row.at(&LINE.readings).error(code, message))
}

/// The air correction as a share of the distance.
fn read_air_share(air: &Node, actual: Weather) -> Result<f64> {
    let assumed = weather::reference_refractivity(air.read(&AIR.reference_refractivity)?);
    Ok(assumed - actual.group_refractivity(read_refraction_constant(air)?))
}

/// The instrument's constant D, as stated or from its wavelength.
pub fn read_refraction_constant(air: &Node) -> Result<f64> {
    let Some(wavelength) = air.optional(&AIR.wavelength)? else {
        return air.read(&AIR.refraction_constant);
    };
    if air.has(&AIR.refraction_constant) {
        let message = "Give the wavelength or the constant D, not both.";
        return Err(air.at(&AIR.wavelength).error(Code::Conflict, message));
    }

    let micrometres = wavelength * 1e6;
    Ok(refraction_constant(micrometres))
}

/// A row's weather, which falls back on the common one field by field.
struct RowWeather<'a> {
    row: &'a Node<'a>,
    air: &'a Node<'a>,
}

impl RowWeather<'_> {
    /// `None` if it is neither given nor needed.
    fn read(&self, calibration: &Calibration) -> Result<Option<Weather>> {
        let is_in_budget = calibration.weather_errors.is_some()
            && calibration.is_in_field()
            && calibration.has_references;
        let is_given = self.has(&LINE.temperature, &AIR.temperature)
            && self.has(&LINE.pressure, &AIR.pressure);
        if !(calibration.applies_air || is_in_budget || is_given) {
            return Ok(None);
        }

        let kelvins = self.value(&LINE.temperature, &AIR.temperature)?;
        let pascals = self.value(&LINE.pressure, &AIR.pressure)?;
        let humidity = if calibration.applies_air || self.has(&LINE.humidity, &AIR.humidity) {
            self.value(&LINE.humidity, &AIR.humidity)?
        } else {
            0.0
        };
        Ok(Some(weather::weather(kelvins, pascals, humidity)))
    }

    fn has(&self, in_row: &Field<f64>, common: &Field<f64>) -> bool {
        self.row.has(in_row) || self.air.has(common)
    }

    fn value(&self, in_row: &Field<f64>, common: &Field<f64>) -> Result<f64> {
        if self.row.has(in_row) {
            self.row.read(in_row)
        } else {
            self.air.read(common)
        }
    }
}
