//! Angles and times that are written as more than a number and a unit: in sexagesimal parts, or by
//! quadrant.

use super::number::{DECIMAL_MARKS, is_all_digits, leading_digits, split_before, split_sign};
use super::unit::Unit;
use crate::diagnostic::{Code, Result, refuse};

/// In degrees, with room for the rounding of a conversion.
const RIGHT_ANGLE: f64 = 90.0 + 1e-12;

/// A direction such as `N 35°20' E`.
pub struct QuadrantBearing<'a> {
    text: &'a str,
    /// What stands between the two letters.
    pub angle: &'a str,
}

impl<'a> QuadrantBearing<'a> {
    /// `None` if `text` is something else.
    pub fn split(text: &'a str) -> Option<Self> {
        let angle = text
            .strip_prefix(['N', 'S', 'n', 's'])?
            .strip_suffix(['E', 'W', 'e', 'w'])?;
        (leading_digits(angle.trim_start()) > 0).then_some(Self { text, angle })
    }

    /// Degrees clockwise from north, given the value of its angle in `degrees`.
    pub fn azimuth(&self, degrees: f64) -> Result<f64> {
        let text = self.text;
        if degrees > RIGHT_ANGLE {
            refuse!(
                Code::OutOfRange,
                "“{text}” is more than 90° from north or south."
            );
        }

        let is_from_north = text.starts_with(['N', 'n']);
        let is_to_east = text.ends_with(['E', 'e']);
        Ok(match (is_from_north, is_to_east) {
            (true, true) => degrees,
            (false, true) => 180.0 - degrees,
            (false, false) => 180.0 + degrees,
            (true, false) => 360.0 - degrees,
        })
    }
}

/// Degrees, if `text` has several sexagesimal parts; `None` if it is something else. `declared` is
/// the unit of a bare number.
pub fn sexagesimal(text: &str, declared: Option<&Unit>) -> Result<Option<f64>> {
    let (is_negative, unsigned) = split_sign(text);
    let packed = if declared.is_some_and(Unit::is_sexagesimal) {
        Parts::packed(unsigned)
    } else {
        None
    };
    let is_packed = packed.is_some();
    let Some(parts) = packed.or_else(|| Parts::spelled(unsigned)) else {
        return Ok(None);
    };

    // Programs round 59.996″ to 60.00″ and do not carry. But a packed 10.60 is a decimal angle.
    let is_uncarried = parts.minutes == 60.0 && parts.seconds == 0.0 && !is_packed;
    if (parts.minutes >= 60.0 && !is_uncarried) || parts.seconds > 60.0 {
        refuse!(
            Code::OutOfRange,
            "“{text}” has 60 or more minutes or seconds."
        );
    }

    let degrees = parts.degrees + parts.minutes / 60.0 + parts.seconds / 3600.0;
    Ok(Some(if is_negative { -degrees } else { degrees }))
}

/// Seconds, if `text` is a time as a clock shows it: `1:02.5 min`, or `1:02:03` with a `declared`
/// unit of time. Two parts are minutes and seconds, unless the unit is the hour.
pub fn clock_time(text: &str, declared: Option<&Unit>) -> Option<f64> {
    let (digits, symbol) = split_before(text.trim(), |c| !matches!(c, '0'..='9' | '.' | ',' | ':'));
    let colons = digits.matches(':').count();
    if colons == 0 {
        return None;
    }

    let unit = match symbol {
        "" => declared?.clone(),
        _ => Unit::parse(symbol).ok()?,
    };
    if !unit.dimension.is_time() || ![1.0, 60.0, 3600.0].contains(&unit.factor) {
        return None;
    }

    let leading = sexagesimal(digits, None).ok()??;
    let starts_with_hours = colons == 2 || unit.factor == 3600.0;
    Some(leading * if starts_with_hours { 3600.0 } else { 60.0 })
}

#[derive(Default)]
struct Parts {
    degrees: f64,
    minutes: f64,
    seconds: f64,
}

impl Parts {
    /// DDD.MMSSs, split as text: as a float, 133.48 is 133.4799…
    fn packed(text: &str) -> Option<Self> {
        let (degrees, fraction) = text.split_once(DECIMAL_MARKS).unwrap_or((text, ""));
        if degrees.is_empty() || !is_all_digits(degrees) || !is_all_digits(fraction) {
            return None;
        }

        let digits = format!("{fraction:0<5}");
        let seconds = format!("{}.{}", &digits[2..4], &digits[4..]);
        Some(Self {
            degrees: degrees.parse().ok()?,
            minutes: digits[..2].parse().ok()?,
            seconds: seconds.parse().ok()?,
        })
    }

    /// Two or three numbers, largest place first, with marks or separators: `35°20'10.5"`,
    /// `35-20-10.5`.
    fn spelled(text: &str) -> Option<Self> {
        let mut parts = Self::default();
        let mut count = 0;
        let mut next_place = Some(Place::Degrees);
        let mut rest = text;

        while !rest.is_empty() {
            let (digits, marked) = split_before(rest, |c| !matches!(c, '0'..='9' | '.' | ','));
            let (mark, after) = split_before(marked, |c| c.is_ascii_digit());
            let place = Place::marked(mark.trim(), next_place?)?;

            let is_too_long = count > 0 && leading_digits(digits) > 2;
            let has_early_fraction = digits.contains(DECIMAL_MARKS) && !after.is_empty();
            if is_too_long || has_early_fraction {
                return None;
            }

            parts.set(place, digits.replace(',', ".").parse().ok()?);
            count += 1;
            next_place = place.next();
            rest = after;
        }
        (count > 1).then_some(parts)
    }

    fn set(&mut self, place: Place, value: f64) {
        match place {
            Place::Degrees => self.degrees = value,
            Place::Minutes => self.minutes = value,
            Place::Seconds => self.seconds = value,
        }
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Degrees,
    Minutes,
    Seconds,
}

impl Place {
    /// The place of a number that has this `mark` after it. It may skip the `expected` one, but not
    /// go back.
    fn marked(mark: &str, expected: Self) -> Option<Self> {
        let place = match mark {
            "°" | "º" | "˚" | "d" | "deg" => Self::Degrees,
            "'" | "′" | "’" | "m" => Self::Minutes,
            "\"" | "″" | "”" | "''" | "′′" | "’’" | "s" => Self::Seconds,
            "" | "-" | ":" => expected,
            _ => return None,
        };
        (place >= expected).then_some(place)
    }

    fn next(self) -> Option<Self> {
        match self {
            Self::Degrees => Some(Self::Minutes),
            Self::Minutes => Some(Self::Seconds),
            Self::Seconds => None,
        }
    }
}
