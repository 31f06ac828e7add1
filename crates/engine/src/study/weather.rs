//! Reads weather and wavelengths. The limits catch a value given in the wrong unit.

use super::Node;
use crate::air::Weather;
use crate::error::Result;
use crate::quantity::Measure;

/// Bare numbers are °C, hPa and per cent. `field` gives the node for each of the three.
pub fn read_weather<'a>(field: &dyn Fn(&str) -> Node<'a>, needs_humidity: bool) -> Result<Weather> {
    let humidity = field("humidity");
    Ok(Weather {
        celsius: field("temperature").between(&Measure::of("degC"), -60.0, 70.0)? - 273.15,
        hectopascals: field("pressure").between(&Measure::of("hPa"), 300.0, 1400.0)? / 100.0,
        humidity: if needs_humidity || !humidity.is_blank() {
            humidity.between(&Measure::of("%"), 0.0, 100.0)?
        } else {
            0.0
        },
    })
}

/// In µm.
pub fn read_wavelength(node: &Node) -> Result<f64> {
    let nanometres = Measure { bare: Measure::length().bare, ..Measure::of("nm") };
    Ok(node.between(&nanometres, 300.0, 2000.0)? * 1e6)
}

/// The instrument's reference refractivity n − 1. A bare number is in ppm.
pub fn read_reference_refractivity(node: &Node) -> Result<f64> {
    node.between(&Measure::of("ppm"), 0.0, 400.0)
}
