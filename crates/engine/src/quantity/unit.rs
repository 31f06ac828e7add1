//! Units and their dimensions.
//!
//! ```text
//! unit   = factor { ("*" | "·" | " " | "/") factor }      "/" divides by the next factor only
//! factor = ( [prefix] name | "(" unit ")" | "1" ) [ "^" number | digits | superscripts ]
//! ```

use super::number;
use crate::diagnostic::{Code, Result, refuse};
use std::f64::consts::PI;

/// Powers of m, kg, s, A, K, mol and cd.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dimension([f64; 7]);

impl PartialEq for Dimension {
    fn eq(&self, other: &Self) -> bool {
        self.0
            .iter()
            .zip(other.0)
            .all(|(a, b)| (a - b).abs() < 1e-9)
    }
}

const BASE: [&str; 7] = ["m", "kg", "s", "A", "K", "mol", "cd"];

/// Coherent SI units, which take prefixes: symbol, what it measures, and powers of the base units.
const COHERENT: [(&str, &str, [i8; 7]); 20] = [
    ("m", "a length", [1, 0, 0, 0, 0, 0, 0]),
    ("kg", "a mass", [0, 1, 0, 0, 0, 0, 0]),
    ("s", "a time", [0, 0, 1, 0, 0, 0, 0]),
    ("A", "a current", [0, 0, 0, 1, 0, 0, 0]),
    ("K", "a temperature", [0, 0, 0, 0, 1, 0, 0]),
    ("mol", "an amount of substance", [0, 0, 0, 0, 0, 1, 0]),
    ("cd", "a luminous intensity", [0, 0, 0, 0, 0, 0, 1]),
    ("Hz", "a frequency", [0, 0, -1, 0, 0, 0, 0]),
    ("N", "a force", [1, 1, -2, 0, 0, 0, 0]),
    ("Pa", "a pressure", [-1, 1, -2, 0, 0, 0, 0]),
    ("J", "an energy", [2, 1, -2, 0, 0, 0, 0]),
    ("W", "a power", [2, 1, -3, 0, 0, 0, 0]),
    ("C", "a charge", [0, 0, 1, 1, 0, 0, 0]),
    ("V", "a voltage", [2, 1, -3, -1, 0, 0, 0]),
    ("Ω", "a resistance", [2, 1, -3, -2, 0, 0, 0]),
    ("S", "a conductance", [-2, -1, 3, 2, 0, 0, 0]),
    ("F", "a capacitance", [-2, -1, 4, 2, 0, 0, 0]),
    ("H", "an inductance", [2, 1, -2, -2, 0, 0, 0]),
    ("Wb", "a magnetic flux", [2, 1, -2, -1, 0, 0, 0]),
    ("T", "a flux density", [0, 1, -2, -1, 0, 0, 0]),
];

/// Other units: spellings, size, what the size is in, and whether prefixes apply.
const OTHERS: [(&str, f64, &str, bool); 38] = [
    ("rad|radian|radians", 1.0, "rad", true),
    (
        "deg|°|º|˚|degree|degrees|dd|DDD.MMSS",
        PI / 180.0,
        "rad",
        true,
    ),
    ("gon|gons|grad|grads|grade", PI / 200.0, "rad", true),
    ("cc", PI / 2e6, "rad", false),
    ("mil|mils", PI / 3200.0, "rad", false),
    ("arcmin|'|′|’", PI / 10_800.0, "rad", false),
    ("arcsec|\"|″|”|''", PI / 648_000.0, "rad", false),
    ("%|percent", 1e-2, "", false),
    ("‰", 1e-3, "", false),
    ("ppm", 1e-6, "", false),
    ("ppb", 1e-9, "", false),
    ("metre|metres|meter|meters", 1.0, "m", false),
    ("micron|microns", 1e-6, "m", false),
    ("ft|foot|feet", 0.3048, "m", false),
    (
        "ftUS|usft|sft|US ft|US survey feet|US survey foot|US survey ft",
        1200.0 / 3937.0,
        "m",
        false,
    ),
    ("in|inch|inches", 0.0254, "m", false),
    ("yd", 0.9144, "m", false),
    ("mi", 1609.344, "m", false),
    ("nmi", 1852.0, "m", false),
    ("ha", 1e4, "m^2", false),
    ("L|l", 1e-3, "m^3", true),
    ("g", 1e-3, "kg", true),
    ("t", 1e3, "kg", false),
    ("lb", 0.453_592_37, "kg", false),
    ("min", 60.0, "s", false),
    ("h", 3600.0, "s", false),
    ("day", 86_400.0, "s", false),
    ("degC|°C|℃|ºC", 1.0, "K", false),
    ("degF|°F|℉|ºF", 5.0 / 9.0, "K", false),
    ("bar", 1e5, "Pa", true),
    ("atm", 101_325.0, "Pa", false),
    ("mmHg", 133.322_387_415, "Pa", false),
    ("inHg", 3_386.388_640_341, "Pa", false),
    ("psi", 6_894.757_293_168, "Pa", false),
    ("lbf", 4.448_221_615_260_5, "N", false),
    ("eV", 1.602_176_634e-19, "J", true),
    ("Wh", 3600.0, "J", true),
    ("ohm|Ohm|\u{2126}", 1.0, "Ω", true),
];

const PREFIXES: [(&str, f64); 12] = [
    ("T", 1e12),
    ("G", 1e9),
    ("M", 1e6),
    ("k", 1e3),
    ("h", 1e2),
    ("d", 1e-1),
    ("c", 1e-2),
    ("m", 1e-3),
    ("uµμ", 1e-6),
    ("n", 1e-9),
    ("p", 1e-12),
    ("f", 1e-15),
];

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

impl Dimension {
    pub fn is_none(self) -> bool {
        self == Self::default()
    }

    pub fn times(self, other: Self) -> Self {
        Self(std::array::from_fn(|base| self.0[base] + other.0[base]))
    }

    pub fn power(self, exponent: f64) -> Self {
        Self(self.0.map(|power| power * exponent))
    }

    fn named(self) -> Option<(&'static str, &'static str)> {
        COHERENT
            .iter()
            .find(|unit| Self(unit.2.map(f64::from)) == self)
            .map(|unit| (unit.0, unit.1))
    }

    /// "a length", or "a quantity in m/s".
    pub fn kind(self) -> String {
        match self.named() {
            _ if self.is_none() => "a plain number".into(),
            Some((_, kind)) => kind.into(),
            None => format!("a quantity in {}", self.si_unit().symbol),
        }
    }

    pub fn si_unit(self) -> Unit {
        let factors = |sign: f64| -> Vec<String> {
            let present = BASE
                .iter()
                .zip(self.0)
                .filter(|(_, power)| power * sign > 1e-9);
            present
                .map(|(base, power)| match (power.abs() * 1e6).round() / 1e6 {
                    1.0 => base.to_string(),
                    2.0 => format!("{base}²"),
                    3.0 => format!("{base}³"),
                    power => format!("{base}^{power}"),
                })
                .collect()
        };
        let (above, below) = (factors(1.0).join("·"), factors(-1.0));
        let numerator = if above.is_empty() { "1" } else { &above };
        let symbol = match (self.named(), below.as_slice()) {
            (Some((symbol, _)), _) => symbol.into(),
            (_, []) => above,
            (_, [one]) => format!("{numerator}/{one}"),
            _ => format!("{numerator}/({})", below.join("·")),
        };
        Unit {
            symbol,
            dimension: self,
            ..Unit::one()
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    pub symbol: String,
    pub factor: f64,
    /// The SI value of this unit's zero: 273.15 for °C.
    pub offset: f64,
    pub dimension: Dimension,
    /// Angles have no dimension, but a field for one takes nothing else.
    pub is_angle: bool,
}

impl Unit {
    pub fn one() -> Self {
        Self {
            symbol: String::new(),
            factor: 1.0,
            offset: 0.0,
            dimension: Dimension::default(),
            is_angle: false,
        }
    }

    /// A unit whose symbol is written in the program.
    pub fn known(symbol: &str) -> Self {
        Self::parse(symbol).expect("a unit symbol in the program is valid")
    }

    pub fn parse(text: &str) -> Result<Self> {
        let text = text.trim();
        if text.is_empty() {
            return Ok(Self::one());
        }
        if text.starts_with('±') || text.starts_with("+/-") {
            refuse!(
                Code::Unsorted,
                "Give the value alone here, and “{text}” as its error."
            );
        } else if text == "dB" {
            refuse!(
                Code::Unsorted,
                "Decibels are not converted. Give the plain ratio: 40 dB of amplitude is 100."
            );
        }
        let whole = (text.len() <= 100)
            .then(|| Self::named(text).or_else(|| Self::compound(text)))
            .flatten();
        let Some(unit) = whole.filter(|unit| unit.factor.is_normal()) else {
            refuse!(
                Code::Unsorted,
                "“{text}” is not a known unit. Examples: mm, ft, deg, gon, arcsec, degC, hPa, kg/m^3."
            )
        };
        let symbol = match text {
            "degC" => "°C",
            "degF" => "°F",
            "um" => "µm",
            "ohm" => "Ω",
            _ => text,
        };
        Ok(Self {
            symbol: symbol.into(),
            ..unit
        })
    }

    fn named(name: &str) -> Option<Self> {
        let exact = |name: &str, prefixed: bool| {
            if let Some(unit) = COHERENT
                .iter()
                .find(|unit| unit.0 == name && !(prefixed && name == "kg"))
            {
                return Some(Self {
                    dimension: Dimension(unit.2.map(f64::from)),
                    ..Self::one()
                });
            }
            let spelled = |spellings: &str| spellings.split('|').any(|spelling| spelling == name);
            let &(spellings, size, base, _) = OTHERS
                .iter()
                .find(|unit| (unit.3 || !prefixed) && spelled(unit.0))?;
            let offset = match spellings.split('|').next() {
                Some("degC") => 273.15,
                Some("degF") => 459.67 * 5.0 / 9.0,
                _ => 0.0,
            };
            let base = if base == "rad" {
                Self {
                    is_angle: true,
                    ..Self::one()
                }
            } else {
                Self::parse(base).ok()?
            };
            Some(Self {
                factor: size,
                offset,
                ..base
            })
        };
        exact(name, false).or_else(|| {
            let first = name.chars().next()?;
            let scale = PREFIXES.iter().find(|prefix| prefix.0.contains(first))?.1;
            exact(&name[first.len_utf8()..], true).map(|unit| Self {
                factor: unit.factor * scale,
                ..unit
            })
        })
    }

    fn compound(text: &str) -> Option<Self> {
        let (mut unit, mut rest, mut sign) = (Self::one(), text.trim(), 1.0);
        if let Some(after) = rest.strip_prefix("1/").or_else(|| rest.strip_prefix('/')) {
            (rest, sign) = (after.trim_start(), -1.0);
        }
        loop {
            let (factor, after) = match rest.strip_prefix('(') {
                Some(inner) => inner
                    .split_once(')')
                    .and_then(|(inner, after)| Some((Self::compound(inner)?, after)))?,
                None => {
                    let ends = |c: char| {
                        "*·/^(-⁻ ".contains(c) || c.is_ascii_digit() || SUPERSCRIPTS.contains(c)
                    };
                    let (name, after) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
                    (Self::named(name)?, after)
                }
            };
            let (exponent, after) =
                after.split_at(after.find(['*', '·', '/', ' ']).unwrap_or(after.len()));
            let power = sign
                * if exponent.is_empty() {
                    1.0
                } else {
                    parse_exponent(exponent)?
                };
            unit.factor *= factor.factor.powf(power);
            unit.dimension = unit.dimension.times(factor.dimension.power(power));
            let after = after.trim_start();
            if after.is_empty() {
                return Some(unit);
            }
            sign = if after.starts_with('/') { -1.0 } else { 1.0 };
            rest = after
                .strip_prefix(['*', '·', '/'])
                .unwrap_or(after)
                .trim_start();
        }
    }

    pub fn to_si(&self, number: f64) -> f64 {
        number * self.factor + self.offset
    }

    pub fn express(&self, si: f64) -> f64 {
        (si - self.offset) / self.factor
    }

    /// The same unit for a difference, which has no offset.
    pub fn for_differences(&self) -> Self {
        Self {
            offset: 0.0,
            ..self.clone()
        }
    }

    /// The unit for an uncertainty of `size` beside a value in this one: millimetres beside metres, say.
    pub fn for_size(&self, size: f64) -> Self {
        match self.symbol.as_str() {
            "m" => Self::length_for(size),
            "deg" | "°" if size < 1e-3 => Self::known("arcsec"),
            "gon" if size < 1e-3 => Self::known("mgon"),
            _ => self.for_differences(),
        }
    }

    /// %, ppm, µm/m and the like.
    pub fn is_ratio(&self) -> bool {
        self.dimension.is_none() && !self.is_angle && !self.symbol.is_empty()
    }

    pub fn is_sexagesimal(&self) -> bool {
        self.symbol == "DDD.MMSS"
    }

    pub fn kind(&self) -> String {
        if self.is_angle {
            "an angle".into()
        } else {
            self.dimension.kind()
        }
    }

    /// "East (m)", for an axis or a column.
    pub fn heading(&self, name: &str) -> String {
        if self.symbol.is_empty() {
            name.into()
        } else {
            format!("{name} ({})", self.symbol)
        }
    }

    /// `number` followed by the symbol.
    pub fn after(&self, number: &str) -> String {
        with_symbol(number, &self.symbol)
    }

    /// The one of nm, µm, mm and m in which a length of `size` metres reads best.
    pub fn length_for(size: f64) -> Self {
        Self::known(match size.abs() {
            size if size >= 1.0 || size == 0.0 => "m",
            1e-4.. => "mm",
            1e-7.. => "µm",
            _ => "nm",
        })
    }
}

fn parse_exponent(text: &str) -> Option<f64> {
    let plain = text.trim_start_matches('^').chars().map(|c| {
        match SUPERSCRIPTS.chars().position(|digit| digit == c) {
            Some(digit) => char::from(b'0' + digit as u8),
            None if c == '⁻' => '-',
            None => c,
        }
    });
    number::parse(&plain.collect::<String>()).ok()
}

/// `number` followed by a unit's symbol.
pub fn with_symbol(number: &str, symbol: &str) -> String {
    match symbol {
        "" => number.into(),
        "deg" | "DDD.MMSS" | "°" => format!("{number}°"),
        "arcsec" | "\"" | "″" => format!("{number}″"),
        _ => format!("{number} {symbol}"),
    }
}
