//! Units: how they are read, converted and written.
//!
//! ```text
//! unit   = factor { ("*" | "·" | " " | "/") factor }      "/" divides by the next factor only
//! factor = ( [prefix] name | "(" unit ")" | "1" ) [ "^" number | digits | superscripts ]
//! ```

use super::catalogue::{COHERENT_UNITS, PREFIXES, RADIAN, SCALED_UNITS, ScaledUnit};
use super::dimension::Dimension;
use super::number::{self, split_before};
use crate::diagnostic::{Code, Result, refuse};

/// In bytes. No real unit is longer.
const LONGEST_SYMBOL: usize = 100;
/// In radians. Below it, an uncertainty reads better in arcseconds or milligon.
const SMALL_ANGLE: f64 = 1e-3;
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    pub symbol: String,
    /// Its size in SI units.
    pub factor: f64,
    /// The SI value of this unit's zero: 273.15 for °C.
    pub offset: f64,
    pub dimension: Dimension,
    /// Angles have no dimension, but a field for one takes nothing else.
    pub is_angle: bool,
}

impl Dimension {
    pub fn si_unit(self) -> Unit {
        Unit {
            symbol: self.si_symbol(),
            dimension: self,
            ..Unit::one()
        }
    }
}

impl Unit {
    /// The unit of a plain number.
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

    /// Reads a unit as people type it. Empty text is the unit of a plain number.
    ///
    /// ```
    /// use sigmafix_engine::{diagnostic::Code, quantity::Unit};
    ///
    /// assert_eq!(Unit::parse("ft")?.to_si(1.0), 0.3048);
    /// assert_eq!(Unit::parse("degC")?.to_si(0.0), 273.15);
    /// assert_eq!(Unit::parse("N/mm²")?.kind(), "a pressure");
    /// assert_eq!(Unit::parse("cubit").unwrap_err().code, Code::UnknownUnit);
    /// # Ok::<(), sigmafix_engine::diagnostic::Error>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self> {
        let text = text.trim();
        if text.is_empty() {
            return Ok(Self::one());
        }

        refuse_lookalike(text)?;
        let Some(unit) = read(text) else {
            refuse!(
                Code::UnknownUnit,
                "“{text}” is not a known unit. \
                 Examples: mm, ft, deg, gon, arcsec, degC, hPa, kg/m^3."
            )
        };
        Ok(Self {
            symbol: printed_symbol(text).into(),
            ..unit
        })
    }

    pub fn to_si(&self, number: f64) -> f64 {
        number * self.factor + self.offset
    }

    /// An SI value as a number in this unit.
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

    /// The unit for an uncertainty of `size` beside a value in this one: millimetres beside metres,
    /// say.
    pub fn for_size(&self, size: f64) -> Self {
        match self.symbol.as_str() {
            "m" => Self::length_for(size),
            "deg" | "°" if size < SMALL_ANGLE => Self::known("arcsec"),
            "gon" if size < SMALL_ANGLE => Self::known("mgon"),
            _ => self.for_differences(),
        }
    }

    /// The one of nm, µm, mm and m in which a length of `size` metres reads best.
    pub fn length_for(size: f64) -> Self {
        Self::known(match size.abs() {
            0.0 | 1.0.. => "m",
            1e-4.. => "mm",
            1e-7.. => "µm",
            _ => "nm",
        })
    }

    /// Whether it counts from a zero of its own, as °C and °F do.
    pub fn has_offset(&self) -> bool {
        self.offset != 0.0
    }

    /// %, ppm, µm/m and the like.
    pub fn is_ratio(&self) -> bool {
        self.dimension.is_none() && !self.is_angle && !self.symbol.is_empty()
    }

    pub fn is_percent(&self) -> bool {
        self.is_ratio() && self.factor == 1e-2
    }

    pub fn is_sexagesimal(&self) -> bool {
        self.symbol == "DDD.MMSS"
    }

    /// What it measures, as a message says it: "a length".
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

/// The proper symbol, for those that are typed in ASCII.
fn printed_symbol(typed: &str) -> &str {
    match typed {
        "degC" => "°C",
        "degF" => "°F",
        "um" => "µm",
        "ohm" => "Ω",
        _ => typed,
    }
}

/// What people type in place of a unit, and need a remedy of its own for.
fn refuse_lookalike(text: &str) -> Result<()> {
    if text.starts_with('±') || text.starts_with("+/-") {
        refuse!(
            Code::UnknownUnit,
            "Give the value alone here, and “{text}” as its error."
        );
    }
    if text == "dB" {
        refuse!(
            Code::UnknownUnit,
            "Decibels are not converted. Give the plain ratio: 40 dB of amplitude is 100."
        );
    }
    Ok(())
}

/// The unit that `text` stands for, still without a symbol.
fn read(text: &str) -> Option<Unit> {
    if text.len() > LONGEST_SYMBOL {
        return None;
    }
    let unit = read_name(text).or_else(|| read_compound(text))?;
    unit.factor.is_normal().then_some(unit)
}

#[derive(Clone, Copy, PartialEq)]
enum Among {
    AllUnits,
    UnitsWithPrefixes,
}

/// A whole name goes before a prefix and a name, so `ft` is a foot.
fn read_name(name: &str) -> Option<Unit> {
    if let Some(unit) = look_up(name, Among::AllUnits) {
        return Some(unit);
    }

    let mut letters = name.chars();
    let first = letters.next()?;
    let prefix = PREFIXES
        .iter()
        .find(|prefix| prefix.letters.contains(first))?;

    let mut unit = look_up(letters.as_str(), Among::UnitsWithPrefixes)?;
    unit.factor *= prefix.factor;
    Some(unit)
}

fn look_up(name: &str, among: Among) -> Option<Unit> {
    let takes_any = among == Among::AllUnits;
    for row in COHERENT_UNITS {
        if row.symbol == name && (takes_any || row.takes_prefixes()) {
            return Some(Unit {
                dimension: Dimension::of(row),
                ..Unit::one()
            });
        }
    }

    SCALED_UNITS
        .iter()
        .find(|row| (takes_any || row.takes_prefixes) && row.is_spelled(name))
        .and_then(from_scaled)
}

fn from_scaled(row: &ScaledUnit) -> Option<Unit> {
    let is_angle = row.coherent == RADIAN;
    let coherent = if is_angle {
        Unit::one()
    } else {
        Unit::parse(row.coherent).ok()?
    };
    Some(Unit {
        factor: row.size,
        offset: row.zero.in_si(),
        is_angle,
        ..coherent
    })
}

/// A product of powers. It has no offset and is no angle, whatever its factors are.
fn read_compound(text: &str) -> Option<Unit> {
    let mut product = Unit::one();
    let mut rest = text.trim();
    let mut sign = 1.0;
    if let Some(divisor) = rest.strip_prefix("1/").or_else(|| rest.strip_prefix('/')) {
        rest = divisor.trim_start();
        sign = -1.0;
    }

    loop {
        let base = take_base(&mut rest)?;
        let power = sign * take_exponent(&mut rest)?;
        product.factor *= base.factor.powf(power);
        product.dimension = product.dimension.times(base.dimension.power(power));

        rest = rest.trim_start();
        if rest.is_empty() {
            return Some(product);
        }

        sign = if rest.starts_with('/') { -1.0 } else { 1.0 };
        rest = rest.strip_prefix(['*', '·', '/']).unwrap_or(rest);
        rest = rest.trim_start();
    }
}

/// Takes a name, or a unit in brackets, from the start of `rest`.
fn take_base(rest: &mut &str) -> Option<Unit> {
    if let Some(opened) = rest.strip_prefix('(') {
        let (inner, after) = opened.split_once(')')?;
        *rest = after;
        return read_compound(inner);
    }

    let (name, after) = split_before(rest, ends_name);
    *rest = after;
    read_name(name)
}

fn ends_name(c: char) -> bool {
    "*·/^(-⁻ ".contains(c) || c.is_ascii_digit() || SUPERSCRIPTS.contains(c)
}

/// Takes `^-2`, `-2` or `⁻²` from the start of `rest`. With none, the exponent is 1.
fn take_exponent(rest: &mut &str) -> Option<f64> {
    let (exponent, after) = split_before(rest, |c| matches!(c, '*' | '·' | '/' | ' '));
    *rest = after;
    if exponent.is_empty() {
        return Some(1.0);
    }

    let exponent = exponent.trim_start_matches('^');
    let plain: String = exponent.chars().map(from_superscript).collect();
    number::parse(&plain).ok()
}

fn from_superscript(c: char) -> char {
    match SUPERSCRIPTS.chars().position(|digit| digit == c) {
        Some(digit) => char::from(b'0' + digit as u8),
        None if c == '⁻' => '-',
        None => c,
    }
}
