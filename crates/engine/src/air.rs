//! The refractive index of air. Wavelengths are in µm here, as the published formulas have them.

#[derive(Clone, Copy, Debug)]
pub struct Weather {
    pub celsius: f64,
    pub hectopascals: f64,
    /// Relative humidity, from 0 to 1.
    pub humidity: f64,
}

impl Weather {
    pub fn kelvins(self) -> f64 {
        273.15 + self.celsius
    }

    /// In hPa.
    pub fn vapour_pressure(self) -> f64 {
        let saturated = 6.1121 * (17.502 * self.celsius / (240.94 + self.celsius)).exp();
        self.humidity * (1.0007 + 3.46e-6 * self.hectopascals) * saturated
    }

    /// n − 1 for an interferometer (Bönsch and Potulski 1998). `carbon_dioxide` is a mole fraction.
    pub fn phase_refractivity(self, wavelength: f64, carbon_dioxide: f64) -> f64 {
        let (wavenumber_squared, t, pascals) =
            (wavelength.powi(-2), self.celsius, 100.0 * self.hectopascals);
        let standard = 1e-8
            * (8091.37
                + 2_333_983.0 / (130.0 - wavenumber_squared)
                + 15_518.0 / (38.9 - wavenumber_squared));
        let density = pascals / 93_214.60 * (1.0 + 1e-8 * (0.5953 - 0.009876 * t) * pascals)
            / (1.0 + 0.003_661_0 * t);
        let water = 100.0 * self.vapour_pressure() * (3.8020 - 0.0384 * wavenumber_squared) * 1e-10;
        standard * (1.0 + 0.5327 * (carbon_dioxide - 0.0004)) * density - water
    }

    /// n − 1 for a modulated distance meter (IAG 1999), whose [`refraction_constant`] is given.
    pub fn group_refractivity(self, refraction_constant: f64) -> f64 {
        1e-6 * (refraction_constant * self.hectopascals - 11.27 * self.vapour_pressure())
            / self.kelvins()
    }
}

/// The constant D of the group formula.
pub fn refraction_constant(wavelength: f64) -> f64 {
    (287.6155 + 4.88660 / wavelength.powi(2) + 0.06800 / wavelength.powi(4)) * 273.15 / 1013.25
}
