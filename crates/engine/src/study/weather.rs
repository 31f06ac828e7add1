//! Weather and wavelengths. The limits catch a value given in the wrong unit.

use super::field::{Measured, Spec, length, quantity};
use crate::air::Weather;

const ZERO_CELSIUS: f64 = 273.15;
/// The refractivity of air never passes this.
const MOST_REFRACTIVITY: f64 = 0.0004;

pub const TEMPERATURE: Spec = quantity("Temperature", Measured::Temperature)
    .help("Of the air along the line.")
    .within(-60.0, 70.0);

pub const PRESSURE: Spec = quantity("Pressure", Measured::Pressure)
    .help("Of the air where it is measured, not reduced to sea level.")
    .within(300.0, 1400.0);

pub const HUMIDITY: Spec = quantity("Humidity", Measured::Percent)
    .help("Relative humidity.")
    .within(0.0, 100.0);

pub const WAVELENGTH: Spec = length("Wavelength")
    .help("Of the instrument's light, in vacuum.")
    .within_in(300.0, 2000.0, "nm");

pub const REFERENCE_REFRACTIVITY: Spec =
    quantity("Reference refractivity", Measured::PartsPerMillion)
        .help("What the instrument assumes: in ppm, as n − 1, or as n.")
        .within(0.0, 400.0);

/// The weather from what its three fields read, which is in SI units.
pub fn weather(kelvins: f64, pascals: f64, humidity: f64) -> Weather {
    Weather {
        celsius: kelvins - ZERO_CELSIUS,
        hectopascals: pascals / 100.0,
        humidity,
    }
}

/// n − 1 from what [`REFERENCE_REFRACTIVITY`] reads. Makers give it in ppm, as n − 1, or as n, and
/// the size of the typed number tells them apart.
pub fn reference_refractivity(read: f64) -> f64 {
    let typed = read * 1e6;
    if (0.999_999_999..1.0 + MOST_REFRACTIVITY).contains(&typed) {
        typed - 1.0
    } else if typed < MOST_REFRACTIVITY {
        typed
    } else {
        typed * 1e-6
    }
}
