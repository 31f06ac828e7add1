//! Every unit and prefix that can be typed. To add one, add its row.

use std::f64::consts::{PI, TAU};

/// In kelvins.
pub const ZERO_CELSIUS: f64 = 273.15;
const ZERO_FAHRENHEIT: f64 = 459.67 * 5.0 / 9.0;

pub const BASE_UNITS: [&str; 8] = ["m", "kg", "s", "A", "K", "mol", "cd", "dB"];

/// Levels that count from a reference of their own, and so do not convert to each other.
pub const REFERRED_LEVELS: [&str; 7] = ["dBm", "dBW", "dBV", "dBmV", "dBµV", "dBu", "dBFS"];

/// Products that are commonly written with nothing between their two factors.
pub const RUN_TOGETHER: &str = "Nm Nmm Ncm kNm mNm cNm MNm Ns VA mVA kVA MVA Ah mAh As mAs Vs Ws \
                                Js Pas mPas kgm kgK gK molK Ωm Ωcm";

/// What units of angle are multiples of. It has no dimension, so it is not among the coherent
/// units.
pub const RADIAN: &str = "rad";
/// What ratios are multiples of.
const ONE: &str = "";

/// The coherent units. All but the kilogram and the decibel take prefixes.
#[rustfmt::skip]
pub static COHERENT_UNITS: &[CoherentUnit] = &[
    //                                          m  kg   s   A  K mol cd dB
    coherent("m",   "a length",               [ 1,  0,  0,  0, 0, 0, 0, 0]),
    coherent("kg",  "a mass",                 [ 0,  1,  0,  0, 0, 0, 0, 0]),
    coherent("s",   "a time",                 [ 0,  0,  1,  0, 0, 0, 0, 0]),
    coherent("A",   "a current",              [ 0,  0,  0,  1, 0, 0, 0, 0]),
    coherent("K",   "a temperature",          [ 0,  0,  0,  0, 1, 0, 0, 0]),
    coherent("mol", "an amount of substance", [ 0,  0,  0,  0, 0, 1, 0, 0]),
    coherent("cd",  "a luminous intensity",   [ 0,  0,  0,  0, 0, 0, 1, 0]),
    coherent("Hz",  "a frequency",            [ 0,  0, -1,  0, 0, 0, 0, 0]),
    coherent("N",   "a force",                [ 1,  1, -2,  0, 0, 0, 0, 0]),
    coherent("Pa",  "a pressure",             [-1,  1, -2,  0, 0, 0, 0, 0]),
    coherent("J",   "an energy",              [ 2,  1, -2,  0, 0, 0, 0, 0]),
    coherent("W",   "a power",                [ 2,  1, -3,  0, 0, 0, 0, 0]),
    coherent("C",   "a charge",               [ 0,  0,  1,  1, 0, 0, 0, 0]),
    coherent("V",   "a voltage",              [ 2,  1, -3, -1, 0, 0, 0, 0]),
    coherent("Ω",   "a resistance",           [ 2,  1, -3, -2, 0, 0, 0, 0]),
    coherent("S",   "a conductance",          [-2, -1,  3,  2, 0, 0, 0, 0]),
    coherent("F",   "a capacitance",          [-2, -1,  4,  2, 0, 0, 0, 0]),
    coherent("H",   "an inductance",          [ 2,  1, -2, -2, 0, 0, 0, 0]),
    coherent("Wb",  "a magnetic flux",        [ 2,  1, -2, -1, 0, 0, 0, 0]),
    coherent("T",   "a flux density",         [ 0,  1, -2, -1, 0, 0, 0, 0]),
    coherent("dB",  "a level",                [ 0,  0,  0,  0, 0, 0, 0, 1]),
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
    scaled("rev|revs|revolution|revolutions|turn|turns", TAU, RADIAN),
    // Rates
    scaled("rpm|RPM|r/min", TAU / 60.0, "rad/s"),
    scaled("rps|r/s", TAU, "rad/s"),
    scaled("Bq", 1.0, "Hz").with_prefixes(),
    scaled("Ci", 3.7e10, "Hz").with_prefixes(),
    scaled("cps|hertz", 1.0, "Hz"),
    scaled("KHz", 1e3, "Hz"),
    scaled("cpm|dpm|bpm", 1.0 / 60.0, "Hz"),
    // Ratios and counts
    scaled("%|percent|wt%|vol%|mol%", 1e-2, ONE),
    scaled("%RH|% RH|%rh|% rh|%rH|% rH|%r.h.|% r.h.", 1e-2, ONE),
    scaled("‰", 1e-3, ONE),
    scaled("ppm|PPM|ppmv|µε|με|microstrain", 1e-6, ONE),
    scaled("ppb|ppbv", 1e-9, ONE),
    scaled("count|counts|sr", 1.0, ONE),
    // Levels
    scaled("db|dBA|dB(A)|dBC|dB(C)|dB SPL|dBc|dBi", 1.0, "dB"),
    scaled("dBm|dBW|dBV|dBmV|dBµV|dBμV|dBuV|dBu|dBFS", 1.0, "dB"),
    // Lengths, areas and volumes
    scaled("metre|metres|meter|meters", 1.0, "m"),
    scaled("micron|microns", 1e-6, "m"),
    scaled("Å|\u{212b}|angstrom", 1e-10, "m"),
    scaled("ft|foot|feet", 0.3048, "m"),
    scaled(
        "ftUS|usft|sft|US ft|US survey feet|US survey foot|US survey ft",
        1200.0 / 3937.0,
        "m",
    ),
    scaled("in|inch|inches", 0.0254, "m"),
    scaled("thou", 25.4e-6, "m"),
    scaled("µin|μin|uin", 25.4e-9, "m"),
    scaled("yd|yard|yards", 0.9144, "m"),
    scaled("mi|mile|miles", 1609.344, "m"),
    scaled("nmi", 1852.0, "m"),
    scaled("ha", 1e4, "m^2"),
    scaled("L|l|ℓ|litre|litres|liter|liters", 1e-3, "m^3").with_prefixes(),
    scaled("galUS|US gal", 3.785_411_784e-3, "m^3"),
    scaled("galUK|UK gal", 4.546_09e-3, "m^3"),
    // Masses and amounts
    scaled("g|gram|grams", 1e-3, "kg").with_prefixes(),
    scaled("Kg", 1.0, "kg"),
    scaled("t|tonne|tonnes", 1e3, "kg"),
    scaled("lb|lbs|lbm", 0.453_592_37, "kg"),
    scaled("oz", 0.028_349_523_125, "kg"),
    scaled("Da|amu", 1.660_539_068_92e-27, "kg").with_prefixes(),
    scaled("g/cc", 1e3, "kg/m^3").with_prefixes(),
    scaled("g/100 mL|g/100mL|g/100 ml|g/100ml", 10.0, "kg/m^3").with_prefixes(),
    scaled("mole|moles", 1.0, "mol"),
    scaled("M", 1e3, "mol/m^3").with_prefixes(),
    // Times, speeds and accelerations
    scaled("sec|secs|second|seconds", 1.0, "s").with_prefixes(),
    scaled("min|mins|minute|minutes", 60.0, "s"),
    scaled("h|hr|hrs|hour|hours", 3600.0, "s"),
    scaled("d|day|days", 86_400.0, "s"),
    scaled("week|weeks", 604_800.0, "s"),
    scaled("yr|year|years", 31_557_600.0, "s"),
    scaled("kph", 1.0 / 3.6, "m/s"),
    scaled("mph", 0.447_04, "m/s"),
    scaled("knot|knots", 1852.0 / 3600.0, "m/s"),
    scaled("Gal", 1e-2, "m/s^2").with_prefixes(),
    // Temperatures
    scaled("kelvin|kelvins|Kelvin|°K|degK|°Kelvin", 1.0, "K"),
    scaled(
        "degC|°C|℃|ºC|˚C|oC|°c|degc|deg c|°Celsius|Celsius|celsius",
        1.0,
        "K",
    )
    .counted_from(Zero::Celsius),
    scaled(
        "degF|°F|℉|ºF|˚F|oF|°f|degf|deg f|°Fahrenheit|Fahrenheit",
        5.0 / 9.0,
        "K",
    )
    .counted_from(Zero::Fahrenheit),
    // Pressures. Columns of water and mercury are the conventional ones (NIST SP 811).
    scaled("bar", 1e5, "Pa").with_prefixes(),
    scaled("KPa", 1e3, "Pa"),
    scaled("atm", 101_325.0, "Pa"),
    scaled("Torr|torr", 101_325.0 / 760.0, "Pa").with_prefixes(),
    scaled("mmHg|mm Hg", 133.322_387_415, "Pa"),
    scaled("cmHg|cm Hg", 1_333.223_874_15, "Pa"),
    scaled("inHg|in Hg", 3_386.388_640_341, "Pa"),
    scaled("mH2O|mH₂O|m H2O", 9_806.65, "Pa").with_prefixes(),
    scaled("inH2O|inH₂O|in H2O|inWC", 249.088_91, "Pa"),
    scaled("psi|psia|PSI", 6_894.757_293_168, "Pa"),
    scaled("ksi", 6_894_757.293_168, "Pa"),
    // Force, energy, power and viscosity
    scaled("newton|newtons", 1.0, "N"),
    scaled("daN", 10.0, "N"),
    scaled("dyn", 1e-5, "N"),
    scaled("gf", 9.806_65e-3, "N").with_prefixes(),
    scaled("lbf", 4.448_221_615_260_5, "N"),
    scaled("joule|joules", 1.0, "J"),
    scaled("ft-lb|ft-lbs", 1.355_817_948_331_4, "J"),
    scaled("in-lb|in-lbs", 0.112_984_829_027_616_7, "J"),
    scaled("erg", 1e-7, "J"),
    scaled("eV", 1.602_176_634e-19, "J").with_prefixes(),
    scaled("Wh", 3600.0, "J").with_prefixes(),
    scaled("cal", 4.184, "J").with_prefixes(),
    scaled("Btu|BTU", 1_055.055_852_62, "J"),
    scaled("watt|watts", 1.0, "W"),
    scaled("hp", 745.699_871_582_27, "W"),
    scaled("W/m2K|W/m²K|W/m^2K", 1.0, "W/m^2/K"),
    scaled("cP", 1e-3, "Pa s"),
    scaled("cSt", 1e-6, "m^2/s"),
    // Electricity, light and radiation
    scaled("volt|volts|Vdc|VDC|Vac|VAC|Vrms", 1.0, "V").with_prefixes(),
    scaled("amp|amps|ampere|amperes", 1.0, "A"),
    scaled("ohm|ohms|Ohm|Ohms|\u{2126}", 1.0, "Ω").with_prefixes(),
    scaled("KΩ|Kohm|KOhm", 1e3, "Ω"),
    scaled("gauss|Gauss", 1e-4, "T").with_prefixes(),
    scaled("lm", 1.0, "cd"),
    scaled("lx|lux", 1.0, "cd/m^2").with_prefixes(),
    scaled("Gy|Sv", 1.0, "J/kg").with_prefixes(),
    scaled("rem", 1e-2, "J/kg").with_prefixes(),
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
    pub powers: [i8; 8],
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

const fn coherent(symbol: &'static str, kind: &'static str, powers: [i8; 8]) -> CoherentUnit {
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
        !matches!(self.symbol, "kg" | "dB")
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
