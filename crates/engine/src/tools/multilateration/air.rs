//! The correction of all distances for the air.

use super::fields::{AIR, RefractiveIndex};
use crate::air::refraction_constant;
use crate::diagnostic::Result;
use crate::study::Node;
use crate::study::weather::{reference_refractivity, weather};

/// The share by which every distance is lengthened.
pub fn read_correction(air: &Node) -> Result<f64> {
    let index = air.read(&AIR.index)?;
    let micrometres = air.read(&AIR.wavelength)? * 1e6;
    let weather = weather(
        air.read(&AIR.temperature)?,
        air.read(&AIR.pressure)?,
        air.read(&AIR.humidity)?,
    );
    let assumed = reference_refractivity(air.read(&AIR.reference_refractivity)?);

    Ok(match index {
        RefractiveIndex::Group => {
            assumed - weather.group_refractivity(refraction_constant(micrometres))
        }
        RefractiveIndex::Phase => {
            let actual = weather.phase_refractivity(micrometres, air.read(&AIR.carbon_dioxide)?);
            (1.0 + assumed) / (1.0 + actual) - 1.0
        }
    })
}
