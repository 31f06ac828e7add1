//! Every unit and prefix that can be typed. To add one, add its row.

use std::f64::consts::PI;

/// In kelvins.
pub const ZERO_CELSIUS: f64 = 273.15;
const ZERO_FAHRENHEIT: f64 = 459.67 * 5.0 / 9.0;

pub const BASE_UNITS: [&str; 7] = ["m", "kg", "s", "A", "K", "mol", "cd"];

/// What units of angle are multiples of. It has no dimension, so it is not among the coherent
/// units.
pub const RADIAN: &str = "rad";
/// What ratios are multiples of.
const ONE: &str = "";

/// The coherent SI units. All but the kilogram take prefixes.
#[rustfmt::skip]
pub static COHERENT_UNITS: &[CoherentUnit] = &[
    //                                          m  kg   s   A  K mol cd
    coherent("m",   "a length",               [ 1,  0,  0,  0, 0, 0, 0]),
    coherent("kg",  "a mass",                 [ 0,  1,  0,  0, 0, 0, 0]),
    coherent("s",   "a time",                 [ 0,  0,  1,  0, 0, 0, 0]),
    coherent("A",   "a current",              [ 0,  0,  0,  1, 0, 0, 0]),
    coherent("K",   "a temperature",          [ 0,  0,  0,  0, 1, 0, 0]),
    coherent("mol", "an amount of substance", [ 0,  0,  0,  0, 0, 1, 0]),
    coherent("cd",  "a luminous intensity",   [ 0,  0,  0,  0, 0, 0, 1]),
    coherent("Hz",  "a frequency",            [ 0,  0, -1,  0, 0, 0, 0]),
    coherent("N",   "a force",                [ 1,  1, -2,  0, 0, 0, 0]),
    coherent("Pa",  "a pressure",             [-1,  1, -2,  0, 0, 0, 0]),
    coherent("J",   "an energy",              [ 2,  1, -2,  0, 0, 0, 0]),
    coherent("W",   "a power",                [ 2,  1, -3,  0, 0, 0, 0]),
    coherent("C",   "a charge",               [ 0,  0,  1,  1, 0, 0, 0]),
    coherent("V",   "a voltage",              [ 2,  1, -3, -1, 0, 0, 0]),
    coherent("Ω",   "a resistance",           [ 2,  1, -3, -2, 0, 0, 0]),
    coherent("S",   "a conductance",          [-2, -1,  3,  2, 0, 0, 0]),
    coherent("F",   "a capacitance",          [-2, -1,  4,  2, 0, 0, 0]),
    coherent("H",   "an inductance",          [ 2,  1, -2, -2, 0, 0, 0]),
    coherent("Wb",  "a magnetic flux",        [ 2,  1, -2, -1, 0, 0, 0]),
    coherent("T",   "a flux density",         [ 0,  1, -2, -1, 0, 0, 0]),
];

pub static SCALED_UNITS: &[ScaledUnit] = &[
    // Angles
    scaled("rad|radian|radians", 1.0, RADIAN).with_prefixes(),
    scaled("deg|°|º|˚|degree|degrees|dd|DDD.MMSS", PI / 180.0, RADIAN).with_prefixes(),
    scaled("gon|gons|grad|grads|grade", PI / 200.0, RADIAN).with_prefixes(),
    scaled("cc", PI / 2e6, RADIAN),
    scaled("mil|mils", PI / 3200.0, RADIAN),
    scaled("arcmin|'|′|’", PI / 10_800.0, RADIAN),
    scaled("arcsec|\"|″|”|''", PI / 648_000.0, RADIAN),
    // Ratios
    scaled("%|percent", 1e-2, ONE),
    scaled("‰", 1e-3, ONE),
    scaled("ppm", 1e-6, ONE),
    scaled("ppb", 1e-9, ONE),
    // Lengths, areas and volumes
    scaled("metre|metres|meter|meters", 1.0, "m"),
    scaled("micron|microns", 1e-6, "m"),
    scaled("ft|foot|feet", 0.3048, "m"),
    scaled(
        "ftUS|usft|sft|US ft|US survey feet|US survey foot|US survey ft",
        1200.0 / 3937.0,
        "m",
    ),
    scaled("in|inch|inches", 0.0254, "m"),
    scaled("yd", 0.9144, "m"),
    scaled("mi", 1609.344, "m"),
    scaled("nmi", 1852.0, "m"),
    scaled("ha", 1e4, "m^2"),
    scaled("L|l", 1e-3, "m^3").with_prefixes(),
    // Masses
    scaled("g", 1e-3, "kg").with_prefixes(),
    scaled("t", 1e3, "kg"),
    scaled("lb", 0.453_592_37, "kg"),
    // Times
    scaled("min", 60.0, "s"),
    scaled("h", 3600.0, "s"),
    scaled("day", 86_400.0, "s"),
    // Temperatures
    scaled("degC|°C|℃|ºC", 1.0, "K").counted_from(Zero::Celsius),
    scaled("degF|°F|℉|ºF", 5.0 / 9.0, "K").counted_from(Zero::Fahrenheit),
    // Pressures
    scaled("bar", 1e5, "Pa").with_prefixes(),
    scaled("atm", 101_325.0, "Pa"),
    scaled("mmHg", 133.322_387_415, "Pa"),
    scaled("inHg", 3_386.388_640_341, "Pa"),
    scaled("psi", 6_894.757_293_168, "Pa"),
    // Force, energy and resistance
    scaled("lbf", 4.448_221_615_260_5, "N"),
    scaled("eV", 1.602_176_634e-19, "J").with_prefixes(),
    scaled("Wh", 3600.0, "J").with_prefixes(),
    scaled("ohm|Ohm|\u{2126}", 1.0, "Ω").with_prefixes(),
];

pub static PREFIXES: &[Prefix] = &[
    prefix("T", 1e12),
    prefix("G", 1e9),
    prefix("M", 1e6),
    prefix("k", 1e3),
    prefix("h", 1e2),
    prefix("d", 1e-1),
    prefix("c", 1e-2),
    prefix("m", 1e-3),
    prefix("uµμ", 1e-6),
    prefix("n", 1e-9),
    prefix("p", 1e-12),
    prefix("f", 1e-15),
];

/// A product of powers of the base units.
pub struct CoherentUnit {
    pub symbol: &'static str,
    /// What it measures, as a message says it.
    pub kind: &'static str,
    /// Of each of the [`BASE_UNITS`].
    pub powers: [i8; 7],
}

/// A multiple of a coherent unit.
pub struct ScaledUnit {
    /// Parted by `|`. One text takes less room in the download than a list of them.
    spellings: &'static str,
    pub size: f64,
    /// The coherent unit that the size is in, as it would be typed.
    pub coherent: &'static str,
    pub takes_prefixes: bool,
    pub zero: Zero,
}

/// Where a scale starts. Unlike the number itself, this makes the rows no larger.
#[derive(Clone, Copy)]
pub enum Zero {
    Absolute,
    Celsius,
    Fahrenheit,
}

pub struct Prefix {
    /// Any one of these stands for it.
    pub letters: &'static str,
    pub factor: f64,
}

const fn coherent(symbol: &'static str, kind: &'static str, powers: [i8; 7]) -> CoherentUnit {
    CoherentUnit {
        symbol,
        kind,
        powers,
    }
}

const fn scaled(spellings: &'static str, size: f64, coherent: &'static str) -> ScaledUnit {
    ScaledUnit {
        spellings,
        size,
        coherent,
        takes_prefixes: false,
        zero: Zero::Absolute,
    }
}

const fn prefix(letters: &'static str, factor: f64) -> Prefix {
    Prefix { letters, factor }
}

impl CoherentUnit {
    pub fn takes_prefixes(&self) -> bool {
        self.symbol != "kg"
    }
}

impl ScaledUnit {
    const fn with_prefixes(mut self) -> Self {
        self.takes_prefixes = true;
        self
    }

    const fn counted_from(self, zero: Zero) -> Self {
        Self { zero, ..self }
    }

    pub fn is_spelled(&self, name: &str) -> bool {
        self.spellings.split('|').any(|spelling| spelling == name)
    }
}

impl Zero {
    pub fn in_si(self) -> f64 {
        match self {
            Self::Absolute => 0.0,
            Self::Celsius => ZERO_CELSIUS,
            Self::Fahrenheit => ZERO_FAHRENHEIT,
        }
    }
}
