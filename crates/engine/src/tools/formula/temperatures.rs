//! Tells temperatures from their differences, which have the same units.

use crate::quantity::Unit;

/// Kelvins do not say whether they are a difference, but a value below this most likely is one.
pub const COLDEST_LIKELY_KELVINS: f64 = 150.0;
/// In kelvins. A thermometer's correction is seldom larger.
const LARGEST_CORRECTION: f64 = 3.0;
/// A count is whole only to rounding, as in the mean of three temperatures.
const COUNT_TOLERANCE: f64 = 1e-9;

/// How names of differences start, in lower case.
const DIFFERENCE_STARTS: &str = "δ ∆ delta dt d_t dθ";
/// What names of corrections have in them.
const CORRECTION_WORDS: &str = "correction diff drift offset err bias resol rise";

/// The temperatures in a sum, each counted with its sign and its constant factor. They come to 1 in
/// a temperature, and to 0 in a difference.
#[derive(Clone, Copy, Default)]
pub struct Temperatures {
    /// Those in °C or °F.
    on_scales: f64,
    /// Those in kelvins, as far as their size tells.
    in_kelvins: f64,
    has_scales: bool,
    pub has_kelvins: bool,
    /// Whether every term was in °C or °F, so that nothing is guessed.
    pub is_certain: bool,
}

impl Temperatures {
    pub fn of(unit: &Unit) -> Self {
        Self {
            on_scales: if unit.has_offset() { 1.0 } else { 0.0 },
            has_scales: unit.is_on_a_scale(),
            is_certain: unit.is_on_a_scale(),
            ..Self::default()
        }
    }

    /// The same where the value is known, which tells what kelvins stand for.
    pub fn of_value(value: f64, unit: &Unit) -> Self {
        let is_in_kelvins = unit.dimension.is_temperature() && !unit.is_on_a_scale();
        if !is_in_kelvins || value < COLDEST_LIKELY_KELVINS {
            return Self::of(unit);
        }
        Self {
            in_kelvins: 1.0,
            has_kelvins: true,
            ..Self::default()
        }
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            on_scales: self.on_scales + other.on_scales,
            in_kelvins: self.in_kelvins + other.in_kelvins,
            has_scales: self.has_scales || other.has_scales,
            has_kelvins: self.has_kelvins || other.has_kelvins,
            is_certain: self.is_certain && other.is_certain,
        }
    }

    pub fn times(self, factor: f64) -> Self {
        Self {
            on_scales: self.on_scales * factor,
            in_kelvins: self.in_kelvins * factor,
            ..self
        }
    }

    /// Those of a multiple by a factor that is no constant. A difference most likely stays one.
    pub fn scaled(self) -> Self {
        Self {
            has_scales: self.has_scales && self.is_difference(),
            ..Self::default()
        }
    }

    fn count(self) -> f64 {
        self.on_scales + self.in_kelvins
    }

    /// Whether the zero point of °C or °F is in it.
    pub fn has_zero_point(self) -> bool {
        !is_near(self.on_scales, 0.0) && !is_near(self.count(), 0.0)
    }

    /// Whether temperatures took part, and cancel.
    pub fn is_difference(self) -> bool {
        (self.has_scales || self.has_kelvins) && is_near(self.count(), 0.0)
    }

    /// As in 20 °C + 15 °C, which is neither a temperature nor a difference of two.
    pub fn is_miscounted(self) -> bool {
        let counts = [self.on_scales, self.count()];
        !counts
            .iter()
            .any(|&count| is_near(count, 0.0) || is_near(count, 1.0))
    }

    /// As in 20 °C + 273.15 K.
    pub fn is_converted_twice(self) -> bool {
        is_near(self.on_scales, 1.0) && is_near(self.in_kelvins, 1.0)
    }
}

fn is_near(count: f64, whole: f64) -> bool {
    (count - whole).abs() < COUNT_TOLERANCE
}

/// Whether a temperature, in kelvins, is so near the zero of its `unit` that it could be a
/// correction.
pub fn could_be_correction(kelvins: f64, unit: &Unit) -> bool {
    unit.has_offset() && (kelvins - unit.offset).abs() <= LARGEST_CORRECTION
}

/// Whether a value, in kelvins, is a temperature as far as its `unit` and its size tell.
pub fn is_temperature(kelvins: f64, unit: &Unit) -> bool {
    Temperatures::of_value(kelvins, unit).count() > 0.0
}

/// δt, ΔT, dT and the like.
pub fn names_a_difference(name: &str) -> bool {
    let name = name.to_lowercase();
    DIFFERENCE_STARTS
        .split(' ')
        .any(|start| name.starts_with(start))
}

/// t_corr does not, as it is as often a corrected temperature.
pub fn names_a_correction(name: &str) -> bool {
    let lower = name.to_lowercase();
    let has_word = CORRECTION_WORDS.split(' ').any(|word| lower.contains(word));
    has_word || (lower.starts_with("corr") && !lower.contains("corrected"))
}

/// d, d1 or d_ref, which is more often a correction than not.
pub fn hints_at_a_correction(name: &str) -> bool {
    name.strip_prefix('d')
        .is_some_and(|rest| !rest.starts_with(char::is_lowercase))
}

/// t, T_ref, θ1 and the like.
pub fn names_a_temperature(name: &str) -> bool {
    name.starts_with(['t', 'T', 'θ', 'ϑ'])
}

/// t0 or T_ice, which is near 0 °C with good reason.
pub fn names_the_ice_point(name: &str) -> bool {
    names_a_temperature(name) && (name.ends_with('0') || name.contains("ice"))
}
