//! Units: how they are read, converted and written.
//!
//! ```text
//! unit   = factor { ("*" | "·" | " " | "/") factor }      "/" divides by the next factor only
//! factor = ( [prefix] name | "(" unit ")" | "1" ) [ "^" number | digits | superscripts ]
//! ```

use super::catalogue::{COHERENT_UNITS, PREFIXES, RADIAN, SCALED_UNITS, ScaledUnit};
use super::catalogue::{REFERRED_LEVELS, RUN_TOGETHER};
use super::dimension::Dimension;
use super::number::{self, SUPERSCRIPTS, from_superscript, split_before};
use super::spelling;
use crate::diagnostic::{Code, Result, refuse};

/// In bytes. No real unit is longer.
const LONGEST_SYMBOL: usize = 100;
/// In radians. Below it, an uncertainty reads better in arcseconds or milligon.
const SMALL_ANGLE: f64 = 1e-3;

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
    /// The power of angle in it: 1 for deg, and for rad/s and rpm too.
    pub angles: f64,
    /// Whether it is °C or °F, used for a difference.
    pub is_difference: bool,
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
            angles: 0.0,
            is_difference: false,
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

        spelling::refuse_lookalike(text)?;
        let joined = spelling::regular(text, &|name| read_name(name).is_some());
        let Some(unit) = read(&joined) else {
            refuse!(
                Code::UnknownUnit,
                "“{text}” is not a known unit. \
                 Examples: mm, ft, deg, gon, arcsec, degC, hPa, kg/m^3."
            )
        };
        Ok(Self {
            symbol: spelling::printed_symbol(&joined).into(),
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
            is_difference: self.is_on_a_scale(),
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

    /// Whether it is °C or °F, for a temperature or for a difference.
    pub fn is_on_a_scale(&self) -> bool {
        self.has_offset() || self.is_difference
    }

    /// Whether it counts whole turns, as rpm does.
    pub fn counts_revolutions(&self) -> bool {
        let starts = ["rp", "RPM", "r/", "rev", "turn"];
        self.angles > 0.0 && starts.iter().any(|start| self.symbol.starts_with(start))
    }

    /// What its dimension does not tell: the reference of a level, or that a rate is an activity.
    pub fn label(&self) -> Option<&'static str> {
        if self.symbol.ends_with("Bq") || self.symbol.ends_with("Ci") {
            return self.dimension.is_frequency().then_some("Bq");
        }
        REFERRED_LEVELS
            .into_iter()
            .find(|&level| level == self.symbol)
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
        angles: if is_angle { 1.0 } else { coherent.angles },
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
        let factor = take_factor(&mut rest)?;
        product = times_power(product, &factor, sign);

        rest = rest.trim_start();
        if rest.is_empty() {
            return Some(product);
        }

        sign = if rest.starts_with('/') { -1.0 } else { 1.0 };
        rest = rest.strip_prefix(['*', '·', '⋅', '/']).unwrap_or(rest);
        rest = rest.trim_start();
    }
}

fn times_power(product: Unit, base: &Unit, power: f64) -> Unit {
    Unit {
        factor: product.factor * base.factor.powf(power),
        dimension: product.dimension.times(base.dimension.power(power)),
        angles: product.angles + base.angles * power,
        ..Unit::one()
    }
}

/// Takes a name or a unit in brackets, with its exponent, from the start of `rest`.
fn take_factor(rest: &mut &str) -> Option<Unit> {
    if let Some(opened) = rest.strip_prefix('(') {
        let (inner, after) = opened.split_once(')')?;
        *rest = after;
        return Some(times_power(
            Unit::one(),
            &read_compound(inner)?,
            take_exponent(rest)?,
        ));
    }

    let (name, after) = split_before(rest, ends_name);
    *rest = after;
    let exponent = take_exponent(rest)?;

    // Nothing is measured per square millisecond, and schools write accelerations so.
    let is_acceleration = name == "ms" && exponent == -2.0;
    match read_name(name) {
        Some(unit) if !is_acceleration => Some(times_power(Unit::one(), &unit, exponent)),
        _ => read_run_together(name, exponent),
    }
}

/// Two names with nothing between them, as in `Nm` or `kgm-3`. The exponent is the second's. Other
/// such words are more likely plurals or slips, as `kgs` is.
fn read_run_together(name: &str, exponent: f64) -> Option<Unit> {
    if exponent > 0.0 && !RUN_TOGETHER.split(' ').any(|known| known == name) {
        return None;
    }

    name.char_indices().rev().find_map(|(index, _)| {
        let (first, second) = name.split_at(index);
        Some(times_power(
            read_name(first)?,
            &read_name(second)?,
            exponent,
        ))
    })
}

fn parts_factors(c: char) -> bool {
    matches!(c, '*' | '·' | '⋅' | '/' | ' ')
}

fn ends_name(c: char) -> bool {
    "*·⋅/^(-−⁻ ".contains(c) || c.is_ascii_digit() || SUPERSCRIPTS.contains(c)
}

/// Takes `^-2`, `-2` or `⁻²` from the start of `rest`. With none, the exponent is 1.
fn take_exponent(rest: &mut &str) -> Option<f64> {
    // A name may follow a negative one at once, as in Wm-1K-1. After a positive one, as in W/m3K,
    // it would be unclear on which side of the line it stands.
    let ends_it: fn(char) -> bool = if rest.starts_with(['-', '−', '⁻']) {
        |c| parts_factors(c) || c.is_alphabetic()
    } else {
        parts_factors
    };
    let (exponent, after) = split_before(rest, ends_it);
    *rest = after;
    if exponent.is_empty() {
        return Some(1.0);
    }

    let exponent = exponent.trim_start_matches('^');
    let plain: String = exponent.chars().map(from_superscript).collect();
    number::parse(&plain).ok()
}
