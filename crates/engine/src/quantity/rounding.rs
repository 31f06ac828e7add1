//! Rounding for display (JCGM 100 7.2.6): two significant digits of uncertainty, and the value to
//! match.

use super::unit::Unit;
use std::ops::Range;

const DIGITS_OF_UNCERTAINTY: usize = 2;
/// So many significant digits hide the noise of unit conversion.
const TRUSTED_DIGITS: usize = 13;
/// An `f64` has no more decimals than this in its mantissa.
const MOST_DECIMALS: usize = 16;
/// The places at which a zero is written with all its decimals, as in 0.000.
const PLACES_OF_A_WRITTEN_ZERO: Range<i32> = -10..0;
/// The sizes that [`plain`] writes with no exponent.
const PLAIN_SIZES: Range<f64> = 1e-5..1e12;

/// The power of ten of the last digit when `x` is rounded to `digits` significant ones.
pub fn last_place(x: f64, digits: usize) -> i32 {
    // Formatting first lets 0.0996 carry into 0.10.
    let text = format!("{:.*e}", digits - 1, x);
    let exponent = text
        .rsplit('e')
        .next()
        .and_then(|exponent| exponent.parse::<i32>().ok())
        .unwrap_or(0);

    exponent + 1 - digits as i32
}

/// `x` rounded to the digit worth 10^`place`.
pub fn at_place(x: f64, place: i32) -> String {
    if x.is_nan() {
        return "—".into();
    }

    let size = size_at_place(x.abs(), place);
    let shows_as_zero = x.is_finite() && !size.contains(|c| matches!(c, '1'..='9'));
    if x < 0.0 && !shows_as_zero {
        format!("−{size}")
    } else {
        size
    }
}

fn size_at_place(size: f64, place: i32) -> String {
    if size.is_infinite() {
        return "∞".into();
    }

    let step = 10f64.powi(place);
    let steps = (size / step).round();
    if steps == 0.0 && !PLACES_OF_A_WRITTEN_ZERO.contains(&place) {
        "0".into()
    } else if needs_exponent(size, place, steps) {
        let decimals = (steps.log10().floor() as usize).min(MOST_DECIMALS);
        format!("{:.decimals$e}", steps * step).replace('-', "−")
    } else if place > 0 {
        format!("{:.0}", steps * step)
    } else {
        format!("{:.*}", -place as usize, size)
    }
}

/// Whether `size`, which rounds to so many `steps` of 10^`place`, is too long to read when written
/// out.
fn needs_exponent(size: f64, place: i32, steps: f64) -> bool {
    let is_huge = size >= 1e10;
    let ends_in_many_zeros = place > 4;
    let starts_with_many_zeros = place < -7 && size < 1e-4 && steps > 0.0;
    let has_too_many_decimals = place < -(MOST_DECIMALS as i32);
    is_huge || ends_in_many_zeros || starts_with_many_zeros || has_too_many_decimals
}

pub fn decimals(x: f64, count: i32) -> String {
    at_place(x, -count)
}

pub fn significant(x: f64, digits: usize) -> String {
    if x == 0.0 {
        "0".into()
    } else {
        at_place(x, last_place(x, digits))
    }
}

/// The number nearest to `x` that has this many significant digits.
pub fn to_digits(x: f64, digits: usize) -> f64 {
    format!("{:.*e}", digits - 1, x).parse().unwrap_or(x)
}

/// As few digits as show `x` to 13 significant ones.
pub fn plain(x: f64) -> String {
    let tidy = to_digits(x, TRUSTED_DIGITS);
    let text = if tidy == 0.0 || PLAIN_SIZES.contains(&tidy.abs()) {
        // Adding zero turns −0 into 0.
        format!("{}", tidy + 0.0)
    } else {
        format!("{tidy:e}")
    };
    text.replace('-', "−")
}

/// `value` rounded to match two digits of `uncertainty`.
pub fn matching(value: f64, uncertainty: f64) -> String {
    if uncertainty > 0.0 && uncertainty.is_finite() {
        at_place(value, last_place(uncertainty, DIGITS_OF_UNCERTAINTY))
    } else {
        plain(value)
    }
}

/// `412.306 m ± 0.071 m`, or the value alone when it is exact. Both are given in SI units.
pub fn plus_minus(value: f64, uncertainty: f64, unit: &Unit) -> String {
    let uncertainty_in_unit = uncertainty / unit.factor;
    let shown = unit.after(&matching(unit.express(value), uncertainty_in_unit));
    if uncertainty_in_unit > 0.0 {
        format!("{shown} ± {}", size(uncertainty, unit))
    } else {
        shown
    }
}

/// A difference or an uncertainty in SI units, to two digits of `unit`.
pub fn size(si: f64, unit: &Unit) -> String {
    unit.after(&significant(si / unit.factor, DIGITS_OF_UNCERTAINTY))
}

/// A small length, to two digits in the unit that suits it.
pub fn length(metres: f64) -> String {
    size(metres, &Unit::length_for(metres))
}

/// A probability as it was typed: 0.9545 is "95.45 %".
pub fn probability(p: f64) -> String {
    format!("{} %", plain(100.0 * p))
}

/// A share from 0 to 1, in per cent with `count` decimals.
pub fn percent(share: f64, count: i32) -> String {
    format!("{} %", decimals(100.0 * share, count))
}

/// A count with its thousands set off by narrow spaces.
pub fn count(n: u64) -> String {
    let digits = n.to_string();
    let mut grouped = String::new();
    for (index, digit) in digits.char_indices() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            grouped.push('\u{202f}');
        }
        grouped.push(digit);
    }
    grouped
}
