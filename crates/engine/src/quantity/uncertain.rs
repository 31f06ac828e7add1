//! A value that is typed with its own uncertainty: `5.0 ± 0.2 cm` or `12.345(67)`.

use super::number::{self, DECIMAL_MARKS, is_all_digits};
use super::unit::Unit;

const PLUS_MINUS_SIGNS: [&str; 5] = ["±", "+/-", "+/−", "+-", "+−"];

/// Its two parts, each as it would be typed in a field of its own.
#[derive(Debug, PartialEq)]
pub struct Uncertain {
    pub value: String,
    pub u: String,
}

impl Uncertain {
    /// `None` if `text` states no uncertainty. Where a bare number has a unit declared for it, the
    /// value does not borrow the uncertainty's.
    ///
    /// ```
    /// use sigmafix_engine::quantity::Uncertain;
    ///
    /// let length = Uncertain::split("12.345(67) mm", false).unwrap();
    /// assert_eq!([length.value, length.u], ["12.345 mm", "0.067 mm"]);
    /// ```
    pub fn split(text: &str, has_declared_unit: bool) -> Option<Self> {
        let text = text.trim();
        let Some((value, u)) = PLUS_MINUS_SIGNS
            .iter()
            .find_map(|&sign| text.split_once(sign))
        else {
            return Self::concise(text);
        };

        if let Some(value) = value.strip_prefix('(') {
            let (u, common) = u.split_once(')')?;
            return Some(Self::followed_by(value.trim(), u.trim(), common));
        }
        if value.is_empty() {
            return None;
        }
        Some(Self::sharing_a_unit(
            value.trim(),
            u.trim(),
            has_declared_unit,
        ))
    }

    /// Digits in brackets count in the value's last places, unless they have a decimal mark of
    /// their own (JCGM 100 7.2.2).
    fn concise(text: &str) -> Option<Self> {
        let (value, bracketed) = text.split_once('(')?;
        let (digits, common) = bracketed.split_once(')')?;
        let value = value.trim();
        let (_, unsigned) = number::split_sign(value);
        if number::mantissa_length(unsigned) < unsigned.len() || number::parse(digits).is_err() {
            return None;
        }
        if !is_all_digits(digits) {
            return Some(Self::followed_by(value, digits, common));
        }

        let (_, fraction) = value.rsplit_once(DECIMAL_MARKS).unwrap_or_default();
        let decimals = fraction.bytes().filter(u8::is_ascii_digit).count();
        let mut u = format!("{digits:0>width$}", width = decimals + 1);
        if decimals > 0 {
            u.insert(u.len() - decimals, '.');
        }
        Some(Self::followed_by(value, &u, common))
    }

    /// `common` is a power of ten, a unit or both. A share, as in (100 ± 5 %) Ω, takes none of it.
    fn followed_by(value: &str, u: &str, common: &str) -> Self {
        let is_share = written_unit(u).is_some_and(|unit| unit.is_ratio());
        Self {
            value: [value, common].concat(),
            u: [u, if is_share { "" } else { common }].concat(),
        }
    }

    /// A unit that is written once serves both. A ratio after the uncertainty alone is a share.
    fn sharing_a_unit(value: &str, u: &str, has_declared_unit: bool) -> Self {
        if number::parse(value).is_ok()
            && let Some(end) = end_of_share(u)
        {
            return Self::followed_by(value, &u[..end], &u[end..]);
        }

        let mut parts = Self::followed_by(value, u, "");
        if number::parse(u).is_ok()
            && let Some(unit) = written_unit(value)
        {
            parts.u = format!("{u} {}", unit.symbol);
        } else if number::parse(value).is_ok()
            && !has_declared_unit
            && let Some(unit) = written_unit(u.split(" + ").next().unwrap_or(u))
            && (!unit.is_ratio() || unit.symbol.contains(['/', 'H']))
        {
            // mg/kg and %RH say what is measured, which % and ppm do not.
            parts.value = format!("{value} {}", unit.symbol);
        }
        parts
    }
}

/// Where the share ends in `5 % Ω`. A coefficient's `% K-1` is one unit, and has no such end.
fn end_of_share(u: &str) -> Option<usize> {
    let mut ratios = ["% ", "ppm "].iter();
    let end = ratios.find_map(|ratio| Some(u.find(ratio)? + ratio.len() - 1))?;
    let dimension = Unit::parse(&u[end..]).ok()?.dimension;
    (!dimension.is_none() && !dimension.power(-1.0).is_temperature()).then_some(end)
}

fn written_unit(text: &str) -> Option<Unit> {
    let (_, symbol) = number::split(text).ok()?;
    Unit::parse(symbol).ok().filter(|_| !symbol.is_empty())
}
