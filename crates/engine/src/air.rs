//! The refractive index of air. Wavelengths are in µm here, as the published formulas have them.

use crate::quantity::ZERO_CELSIUS;

/// In hPa.
const STANDARD_PRESSURE: f64 = 1013.25;
/// The mole fraction of carbon dioxide in the standard air of Bönsch and Potulski.
const STANDARD_CARBON_DIOXIDE: f64 = 0.0004;

#[derive(Clone, Copy, Debug)]
pub struct Weather {
    pub celsius: f64,
    pub hectopascals: f64,
    /// Relative humidity, from 0 to 1.
    pub humidity: f64,
}

impl Weather {
    pub fn kelvins(self) -> f64 {
        ZERO_CELSIUS + self.celsius
    }

    /// The partial pressure of water vapour, in hPa.
    pub fn vapour_pressure(self) -> f64 {
        let saturated = 6.1121 * (17.502 * self.celsius / (240.94 + self.celsius)).exp();
        let enhancement = 1.0007 + 3.46e-6 * self.hectopascals;
        self.humidity * enhancement * saturated
    }

    /// n − 1 for an interferometer (Bönsch and Potulski 1998). `carbon_dioxide` is a mole fraction.
    pub fn phase_refractivity(self, wavelength: f64, carbon_dioxide: f64) -> f64 {
        let wavenumber_squared = wavelength.powi(-2);
        let dispersion = 8091.37
            + 2_333_983.0 / (130.0 - wavenumber_squared)
            + 15_518.0 / (38.9 - wavenumber_squared);
        let standard_air = 1e-8 * dispersion;

        let composition = 1.0 + 0.5327 * (carbon_dioxide - STANDARD_CARBON_DIOXIDE);
        let dry_air = standard_air * composition * self.relative_density();

        let vapour_pascals = 100.0 * self.vapour_pressure();
        let water = vapour_pascals * (3.8020 - 0.0384 * wavenumber_squared) * 1e-10;
        dry_air - water
    }

    /// The density of dry air, over that of the standard air of Bönsch and Potulski.
    fn relative_density(self) -> f64 {
        let pascals = 100.0 * self.hectopascals;
        let real_gas = 1.0 + 1e-8 * (0.5953 - 0.009876 * self.celsius) * pascals;
        let expansion = 1.0 + 0.003_661_0 * self.celsius;
        pascals / 93_214.60 * real_gas / expansion
    }

    /// n − 1 for a modulated distance meter (IAG 1999), whose [`refraction_constant`] is given.
    pub fn group_refractivity(self, refraction_constant: f64) -> f64 {
        let dry_air = refraction_constant * self.hectopascals;
        let water = 11.27 * self.vapour_pressure();
        1e-6 * (dry_air - water) / self.kelvins()
    }
}

/// The constant D of the group formula.
pub fn refraction_constant(wavelength: f64) -> f64 {
    let standard_air = 287.6155 + 4.88660 / wavelength.powi(2) + 0.06800 / wavelength.powi(4);
    standard_air * ZERO_CELSIUS / STANDARD_PRESSURE
}
