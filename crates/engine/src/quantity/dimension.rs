//! What kind of quantity something is, as powers of the SI base units.

use super::catalogue::{BASE_UNITS, COHERENT_UNITS, CoherentUnit};

/// Roots leave powers that are whole only to rounding.
const POWER_TOLERANCE: f64 = 1e-9;

/// Powers of m, kg, s, A, K, mol and cd, and of the decibel, which converts to none of them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dimension {
    powers: [f64; 8],
}

impl PartialEq for Dimension {
    fn eq(&self, other: &Self) -> bool {
        let mut pairs = self.powers.iter().zip(other.powers);
        pairs.all(|(left, right)| (left - right).abs() < POWER_TOLERANCE)
    }
}

impl Dimension {
    pub(super) fn of(unit: &CoherentUnit) -> Self {
        Self {
            powers: unit.powers.map(f64::from),
        }
    }

    pub fn is_level(self) -> bool {
        self.is_that_of("dB")
    }

    pub fn is_temperature(self) -> bool {
        self.is_that_of("K")
    }

    pub fn is_time(self) -> bool {
        self.is_that_of("s")
    }

    pub fn is_frequency(self) -> bool {
        self.is_that_of("Hz")
    }

    fn is_that_of(self, symbol: &str) -> bool {
        self.named_unit().is_some_and(|unit| unit.symbol == symbol)
    }

    pub fn is_none(self) -> bool {
        self == Self::default()
    }

    pub fn times(self, other: Self) -> Self {
        Self {
            powers: std::array::from_fn(|base| self.powers[base] + other.powers[base]),
        }
    }

    pub fn power(self, exponent: f64) -> Self {
        Self {
            powers: self.powers.map(|power| power * exponent),
        }
    }

    /// "a length", or "a quantity in m/s".
    pub fn kind(self) -> String {
        if self.is_none() {
            return "a plain number".into();
        }
        match self.named_unit() {
            Some(unit) => unit.kind.into(),
            None => format!("a quantity in {}", self.si_symbol()),
        }
    }

    /// `Pa`, or `m·kg/(s³·K)` where the unit has no name.
    pub fn si_symbol(self) -> String {
        if let Some(unit) = self.named_unit() {
            return unit.symbol.into();
        }

        let above = self.positive_factors().join("·");
        let below = self.power(-1.0).positive_factors();
        let numerator = if above.is_empty() { "1" } else { &above };
        match below.as_slice() {
            [] => above,
            [only] => format!("{numerator}/{only}"),
            _ => format!("{numerator}/({})", below.join("·")),
        }
    }

    fn named_unit(self) -> Option<&'static CoherentUnit> {
        COHERENT_UNITS.iter().find(|unit| Self::of(unit) == self)
    }

    /// The base units that have a positive power, each written with it.
    fn positive_factors(self) -> Vec<String> {
        let mut factors = Vec::new();
        for (base, power) in BASE_UNITS.iter().zip(self.powers) {
            if power > POWER_TOLERANCE {
                factors.push(with_power(base, power));
            }
        }
        factors
    }
}

fn with_power(base: &str, power: f64) -> String {
    let to_six_decimals = (power * 1e6).round() / 1e6;
    match to_six_decimals {
        1.0 => base.into(),
        2.0 => format!("{base}²"),
        3.0 => format!("{base}³"),
        other => format!("{base}^{other}"),
    }
}
