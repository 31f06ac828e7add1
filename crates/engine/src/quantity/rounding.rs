//! Rounding for display (JCGM 100 7.2.6): two significant digits of uncertainty, and the value to match.

use super::Unit;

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
    if !x.is_finite() {
        return if x.is_nan() {
            "—".into()
        } else {
            signed("∞".into(), x < 0.0)
        };
    }
    let rounded = (x.abs() / 10f64.powi(place)).round();
    let text = if rounded == 0.0 && !(-10..0).contains(&place) {
        "0".into()
    } else if x.abs() >= 1e10
        || place > 4
        || (place < -7 && x.abs() < 1e-4 && rounded > 0.0)
        || place < -16
    {
        let decimals = (rounded.log10().floor() as usize).min(16);
        format!("{:.decimals$e}", rounded * 10f64.powi(place)).replace('-', "−")
    } else if place > 0 {
        format!("{:.0}", rounded * 10f64.powi(place))
    } else {
        format!("{:.*}", -place as usize, x.abs())
    };
    let is_zero = !text.contains(['1', '2', '3', '4', '5', '6', '7', '8', '9']);
    signed(text, x < 0.0 && !is_zero)
}

fn signed(text: String, negative: bool) -> String {
    if negative { format!("−{text}") } else { text }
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

/// As few digits as show `x` to 13 significant ones, which hides the noise of unit conversion.
pub fn plain(x: f64) -> String {
    let tidy = to_digits(x, 13);
    let text = if tidy == 0.0 || (1e-5..1e12).contains(&tidy.abs()) {
        format!("{}", tidy + 0.0)
    } else {
        format!("{tidy:e}")
    };
    text.replace('-', "−")
}

/// `value` rounded to match two digits of `uncertainty`.
pub fn matching(value: f64, uncertainty: f64) -> String {
    if uncertainty > 0.0 && uncertainty.is_finite() {
        at_place(value, last_place(uncertainty, 2))
    } else {
        plain(value)
    }
}

/// `412.306 m ± 0.071 m`, or the value alone when it is exact. Both are given in SI units.
pub fn plus_minus(value: f64, uncertainty: f64, unit: &Unit) -> String {
    let (value, uncertainty) = (unit.express(value), uncertainty / unit.factor);
    let shown = unit.after(&matching(value, uncertainty));
    if uncertainty > 0.0 {
        format!("{shown} ± {}", unit.after(&significant(uncertainty, 2)))
    } else {
        shown
    }
}

/// A difference or an uncertainty in SI units, to two digits of `unit`.
pub fn size(si: f64, unit: &Unit) -> String {
    unit.after(&significant(si / unit.factor, 2))
}

/// A small length, to two digits in the unit that suits it.
pub fn length(metres: f64) -> String {
    size(metres, &Unit::length_for(metres))
}

/// A probability as it was typed: 0.9545 is "95.45 %".
pub fn probability(p: f64) -> String {
    format!("{} %", plain(100.0 * p))
}

pub fn percent(share: f64, count: i32) -> String {
    format!("{} %", decimals(100.0 * share, count))
}

/// A count with its thousands set off by narrow spaces.
pub fn count(n: u64) -> String {
    let digits = n.to_string();
    let gap = |at: usize| {
        if at > 0 && (digits.len() - at).is_multiple_of(3) {
            "\u{202f}"
        } else {
            ""
        }
    };
    digits
        .char_indices()
        .map(|(at, digit)| format!("{}{digit}", gap(at)))
        .collect()
}
