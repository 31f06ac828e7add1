//! Quantities as people type them, and results as people write them.

pub mod angle;
pub mod number;
pub mod rounding;
pub mod unit;

use crate::diagnostic::{Code, Result, refuse};
pub use unit::{Dimension, Unit};

/// What a field measures, and so which units it takes and what a bare number means in it.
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
}

impl Spread {
    pub fn at(self, value: f64) -> f64 {
        self.constant + self.relative * value.abs()
    }
}

impl Measure {
    /// Bare numbers are in `symbol`, which must be a known unit.
    pub fn of(symbol: &str) -> Self {
        Self::assuming(Unit::known(symbol))
    }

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

    pub fn angle(declared: Option<Unit>) -> Self {
        Self {
            unit: declared.clone().unwrap_or_else(|| Unit::known("deg")),
            bare: declared,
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
        let (number, unit) = self.parse(text)?;
        self.check(text, &unit)?;
        finite(unit.to_si(number), text)
    }

    /// A number that came without text, in SI units.
    pub fn bare_value(&self, number: f64) -> Result<f64> {
        match &self.bare {
            Some(unit) if !unit.is_sexagesimal() => finite(unit.to_si(number), "the number"),
            _ => self.value(&number.to_string()),
        }
    }

    /// A difference of two values: 1 °C is 1 K.
    pub fn difference(&self, text: &str) -> Result<f64> {
        let (number, unit) = self.parse(text)?;
        self.check(text, &unit)?;
        finite(number * unit.factor, text)
    }

    /// Terms add linearly, as makers of instruments mean them.
    pub fn spread(&self, text: &str) -> Result<Spread> {
        let mut spread = Spread::default();
        for term in terms(
            text.trim()
                .trim_start_matches('±')
                .trim()
                .trim_start_matches('+'),
        ) {
            // Zero needs no unit.
            if number::parse(term.trim()).is_ok_and(|number| number == 0.0) {
                continue;
            }
            let (number, unit) = self.parse(term)?;
            if number < 0.0 {
                refuse!(
                    Code::Unsorted,
                    "“{}” is negative. The size of an error is zero or more.",
                    term.trim()
                );
            }
            // Beside a value that is itself a percentage, "2 %" means two points; beside mg/kg it is a share.
            let is_percent = |unit: &Unit| unit.is_ratio() && unit.factor == 1e-2;
            if unit.is_ratio()
                && (!self.unit.is_ratio() || (is_percent(&unit) && !is_percent(&self.unit)))
            {
                if self.unit.offset != 0.0 {
                    refuse!(
                        Code::Unsorted,
                        "A share of a temperature in {} is ambiguous. Give the error in K.",
                        self.unit.symbol
                    );
                }
                spread.relative += number * unit.factor;
            } else {
                spread.constant += self.difference(term)?;
            }
        }
        Ok(spread)
    }

    fn parse(&self, text: &str) -> Result<(f64, Unit)> {
        if self.unit.is_angle
            && let Some(degrees) = angle::sexagesimal(text, self.bare.as_ref())?
        {
            return Ok((degrees, Unit::known("deg")));
        }
        let (number, symbol) = number::split(text)?;
        match (symbol, &self.bare) {
            ("", Some(unit)) => Ok((number, unit.clone())),
            ("", None) if self.unit.is_angle => {
                refuse!(
                    Code::Unsorted,
                    "“{0}” has no unit. Write {0} deg, {0} gon, {0} arcsec or the like.",
                    text.trim()
                )
            }
            ("", None) => refuse!(
                Code::Unsorted,
                "“{0}” has no unit. Write, for example, {0} {1}.",
                text.trim(),
                self.unit.symbol
            ),
            _ => Ok((number, Unit::parse(symbol)?)),
        }
    }

    fn check(&self, text: &str, unit: &Unit) -> Result<()> {
        if unit.dimension != self.unit.dimension || unit.is_angle != self.unit.is_angle {
            refuse!(
                Code::Unsorted,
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
    let parsed = number::split(text).and_then(|(_, symbol)| match symbol {
        "" => Ok(None),
        _ => Unit::parse(symbol).map(Some),
    });
    match parsed {
        Err(_) if angle::sexagesimal(text, None)?.is_some() => Ok(Some(Unit::known("deg"))),
        parsed => parsed,
    }
}

fn finite(value: f64, text: &str) -> Result<f64> {
    // Beyond this, fourth powers overflow.
    if value.abs() < 1e70 {
        Ok(value)
    } else {
        refuse!(
            Code::Unsorted,
            "“{}” is too large to compute with.",
            text.trim()
        )
    }
}

/// Splits at each `+` that is not the sign of an exponent.
fn terms(text: &str) -> Vec<&str> {
    let (mut terms, mut start) = (Vec::new(), 0);
    for (at, _) in text.match_indices('+') {
        let exponent = text[..at]
            .strip_suffix(['e', 'E'])
            .is_some_and(|s| s.ends_with(|c: char| c.is_ascii_digit()));
        if !exponent {
            terms.push(&text[start..at]);
            start = at + 1;
        }
    }
    terms.push(&text[start..]);
    terms
}
