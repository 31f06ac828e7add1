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
    let nanometres = Measure {
        bare: Measure::length().bare,
        ..Measure::of("nm")
    };
    Ok(node.between(&nanometres, 300.0, 2000.0)? * 1e6)
}

/// The instrument's reference refractivity n − 1. Makers give it in ppm, as n − 1, or as n; their sizes tell them apart.
pub fn read_reference_refractivity(node: &Node) -> Result<f64> {
    Ok(match node.between(&Measure::of("ppm"), 0.0, 400.0)? * 1e6 {
        index @ 0.999_999_999..1.0004 => index - 1.0,
        excess @ ..0.0004 => excess,
        ppm => ppm * 1e-6,
    })
}
