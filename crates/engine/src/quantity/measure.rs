//! Reads a typed quantity, given what its field measures.

use super::notation::{self, QuadrantBearing};
use super::number;
use super::unit::Unit;
use crate::diagnostic::{Code, Result, refuse};

/// Beyond this, fourth powers overflow.
const LARGEST_VALUE: f64 = 1e70;

/// What a field measures, and so which units it takes and what a bare number means in it.
///
/// ```
/// use sigmafix_engine::{diagnostic::Code, quantity::Measure};
///
/// let length = Measure::length();
/// assert_eq!(length.value("1,5 km")?, 1500.0);
/// assert_eq!(length.value("12")?, 12.0);
/// assert_eq!(length.value("3 kg").unwrap_err().code, Code::WrongUnit);
/// assert_eq!(length.spread("2 mm + 2 ppm")?.at(1000.0), 0.004);
///
/// // With no unit declared, an angle must bring its own.
/// let angle = Measure::angle(None);
/// assert_eq!(angle.value("S 45°00' E")?, angle.value("135 deg")?);
/// assert_eq!(angle.value("135").unwrap_err().code, Code::MissingUnit);
/// # Ok::<(), sigmafix_engine::diagnostic::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Measure {
    /// A unit of the right kind, in which the quantity is shown.
    pub unit: Unit,
    /// The unit of a number typed without one. `None` refuses such a number.
    pub bare: Option<Unit>,
}

/// The size of an error: a constant plus a share of the value, as in `2 mm + 2 ppm`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spread {
    pub constant: f64,
    pub relative: f64,
    /// What is added beside a value of zero: a bridge's ppm are then an amount.
    pub beside_zero: f64,
}

/// A quantity as it was typed, not yet in SI units.
struct Typed {
    number: f64,
    unit: Unit,
}

impl Spread {
    /// The size of the error of this value.
    pub fn at(self, value: f64) -> f64 {
        self.constant + self.relative * value.abs()
    }

    /// The same for a value as it is stated in `unit`. A zero with no unit is a relative
    /// correction, so 2 ppm beside it is 2·10⁻⁶, and no share of nothing.
    pub fn beside(self, value: f64, unit: &Unit) -> f64 {
        if value == 0.0 && unit.symbol.is_empty() && self.constant == 0.0 {
            self.relative
        } else if value == 0.0 {
            self.constant + self.beside_zero
        } else {
            self.at(value)
        }
    }
}

impl Measure {
    /// Bare numbers are in `symbol`, which must be a known unit.
    pub fn of(symbol: &str) -> Self {
        Self::assuming(Unit::known(symbol))
    }

    /// Bare numbers are in `unit`.
    pub fn assuming(unit: Unit) -> Self {
        Self {
            bare: Some(unit.clone()),
            unit,
        }
    }

    /// Every number must carry a unit of the same kind as `unit`.
    pub fn requiring(unit: Unit) -> Self {
        Self { unit, bare: None }
    }

    pub fn length() -> Self {
        Self::of("m")
    }

    /// Bare numbers are in the `declared` unit, and are refused if there is none.
    pub fn angle(declared: Option<Unit>) -> Self {
        match declared {
            Some(unit) => Self::assuming(unit),
            None => Self::requiring(Unit::known("deg")),
        }
    }

    pub fn number() -> Self {
        Self::of("")
    }

    /// The unit in which a report shows its values: packed degrees are shown as plain ones.
    pub fn shown_unit(&self) -> Unit {
        if self.unit.is_sexagesimal() {
            Unit::known("deg")
        } else {
            self.unit.clone()
        }
    }

    /// The value in SI units.
    pub fn value(&self, text: &str) -> Result<f64> {
        let Typed { number, unit } = self.parse(text)?;
        self.check_kind(text, &unit)?;
        if self.unit.is_difference {
            return check_size(number * unit.factor, text);
        }
        check_size(unit.to_si(number), text)
    }

    /// A number that came without text, in SI units.
    pub fn bare_value(&self, number: f64) -> Result<f64> {
        match &self.bare {
            Some(unit) if !unit.is_sexagesimal() => check_size(unit.to_si(number), "the number"),
            _ => self.value(&number.to_string()),
        }
    }

    /// A difference of two values: 1 °C is 1 K.
    pub fn difference(&self, text: &str) -> Result<f64> {
        let Typed { number, unit } = self.parse(text)?;
        self.check_kind(text, &unit)?;
        check_size(number * unit.factor, text)
    }

    /// The size of an error. Its terms add linearly, as makers of instruments mean them.
    pub fn spread(&self, text: &str) -> Result<Spread> {
        let mut unsigned = text.trim();
        for sign in ["±", "+/-", "+/−", "+-", "+"] {
            unsigned = unsigned.trim_start_matches(sign).trim_start();
        }

        // A unit after the brackets, as in (0.5 + 0.2) mm, is for the bare terms in them.
        let bracketed = unsigned
            .strip_prefix('(')
            .and_then(|rest| rest.rsplit_once(')'));
        let (sum, common_unit) = bracketed.unwrap_or((unsigned, ""));

        let mut spread = Spread::default();
        for term in split_sum(sum) {
            let of_reading = without_of_reading(term.trim());
            let mut term = String::from(of_reading.unwrap_or(term.trim()));
            if number::parse(&term).is_ok() {
                term += common_unit;
            } else if !common_unit.is_empty() {
                refuse!(
                    Code::UnknownUnit,
                    "“{}” follows terms that have units of their own. Leave it out.",
                    common_unit.trim()
                );
            }
            self.add_term(&mut spread, &term, of_reading.is_some())?;
        }
        Ok(spread)
    }

    fn add_term(&self, spread: &mut Spread, term: &str, is_of_reading: bool) -> Result<()> {
        // Zero needs no unit.
        if number::parse(term).is_ok_and(|number| number == 0.0) {
            return Ok(());
        }

        let Typed { number, unit } = self.parse(term)?;
        if number < 0.0 {
            refuse!(
                Code::OutOfRange,
                "“{term}” is negative. The size of an error is zero or more."
            );
        }

        let is_share = self.is_share(&unit) || (is_of_reading && unit.is_ratio());
        if !is_share {
            spread.constant += self.difference(term)?;
        } else if self.unit.has_offset() {
            refuse!(
                Code::TemperatureZero,
                "A share of a temperature in {} is ambiguous. Give the error in K.",
                self.unit.symbol
            );
        } else if self.unit.dimension.is_level() {
            refuse!(
                Code::WrongUnit,
                "A share of a level is ambiguous. Give the error in dB: 1 % of power is 0.043 dB, \
                 and 1 % of amplitude 0.086 dB."
            );
        } else {
            spread.relative += number * unit.factor;
            if self.is_ppm_of_a_bridge(&unit) && !is_of_reading {
                spread.beside_zero += number * unit.factor;
            }
        }
        Ok(())
    }

    /// Whether an error in `unit` is a share of the value. Beside a value that is itself a
    /// percentage, "2 %" means two points; beside mg/kg it is a share. Beside a bridge's mV/V, ppm
    /// are a share too.
    pub fn is_share(&self, unit: &Unit) -> bool {
        if self.unit.is_ratio() {
            self.is_ppm_of_a_bridge(unit) || (unit.is_percent() && !self.unit.is_percent())
        } else {
            unit.is_ratio()
        }
    }

    fn is_ppm_of_a_bridge(&self, unit: &Unit) -> bool {
        self.unit.symbol == "mV/V" && unit.symbol.starts_with("pp")
    }

    fn parse(&self, text: &str) -> Result<Typed> {
        if self.unit.is_angle
            && let Some(degrees) = degrees_in_notation(text, self.bare.as_ref())?
        {
            return Ok(Typed {
                number: degrees,
                unit: Unit::known("deg"),
            });
        }

        if let Some(seconds) = notation::clock_time(text, self.bare.as_ref()) {
            return Ok(Typed {
                number: seconds,
                unit: Unit::known("s"),
            });
        }

        let (number, symbol) = number::split(text)?;
        let unit = match symbol {
            "" => self.unit_of_bare(text.trim())?,
            _ => Unit::parse(symbol)?,
        };
        Ok(Typed { number, unit })
    }

    fn unit_of_bare(&self, number: &str) -> Result<Unit> {
        match &self.bare {
            Some(unit) => Ok(unit.clone()),
            None if self.unit.is_angle => refuse!(
                Code::MissingUnit,
                "“{number}” has no unit. \
                 Write {number} deg, {number} gon, {number} arcsec or the like."
            ),
            None => refuse!(
                Code::MissingUnit,
                "“{number}” has no unit. Write, for example, {number} {}.",
                self.unit.symbol
            ),
        }
    }

    fn check_kind(&self, text: &str, unit: &Unit) -> Result<()> {
        if unit.dimension != self.unit.dimension || unit.is_angle != self.unit.is_angle {
            refuse!(
                Code::WrongUnit,
                "“{}” is {}, but {} is needed here.",
                text.trim(),
                unit.kind(),
                self.unit.kind()
            );
        }
        Ok(())
    }
}

/// The unit that `text` is written in, whatever it measures; `None` for a bare number.
pub fn unit_of(text: &str) -> Result<Option<Unit>> {
    if notation::clock_time(text, None).is_some() {
        return Ok(Some(Unit::known("s")));
    }

    let written = unit_after_number(text);
    if written.is_err() && degrees_in_notation(text, None)?.is_some() {
        return Ok(Some(Unit::known("deg")));
    }
    written
}

fn unit_after_number(text: &str) -> Result<Option<Unit>> {
    match number::split(text)? {
        (_, "") => Ok(None),
        (_, symbol) => Unit::parse(symbol).map(Some),
    }
}

/// Degrees, if `text` is a quadrant bearing or has several sexagesimal parts; `None` if it is
/// something else.
fn degrees_in_notation(text: &str, declared: Option<&Unit>) -> Result<Option<f64>> {
    let text = text.trim();
    let Some(bearing) = QuadrantBearing::split(text) else {
        return notation::sexagesimal(text, declared);
    };

    let bare = declared.cloned().unwrap_or_else(|| Unit::known("deg"));
    let from_meridian = Measure::assuming(bare).value(bearing.angle)?;
    bearing.azimuth(from_meridian.to_degrees()).map(Some)
}

fn check_size(value: f64, text: &str) -> Result<f64> {
    if value.abs() < LARGEST_VALUE {
        return Ok(value);
    }
    refuse!(
        Code::OutOfRange,
        "“{}” is too large to compute with.",
        text.trim()
    )
}

/// The rest of a term that says it is a share of the reading, as data sheets do.
fn without_of_reading(term: &str) -> Option<&str> {
    let mut words = ["reading", "rdg", "value"].iter();
    let mut rest = words.find_map(|&word| term.strip_suffix(word))?.trim_end();
    for filler in ["measured", "the", "of"] {
        rest = rest.strip_suffix(filler).unwrap_or(rest).trim_end();
    }
    Some(rest)
}

/// Splits at each `+` that is not the sign of an exponent.
fn split_sum(text: &str) -> Vec<&str> {
    let mut terms = Vec::new();
    let mut start = 0;
    for (plus, _) in text.match_indices('+') {
        let is_in_exponent = text[..plus]
            .strip_suffix(['e', 'E'])
            .is_some_and(|mantissa| mantissa.ends_with(|c: char| c.is_ascii_digit()));
        if !is_in_exponent {
            terms.push(&text[start..plus]);
            start = plus + 1;
        }
    }

    terms.push(&text[start..]);
    terms
}
