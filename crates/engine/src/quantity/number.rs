//! Numbers with a decimal point or comma, a Unicode minus, grouped digits or a power of ten.

use crate::diagnostic::{Code, Result, refuse};

pub const MINUS_SIGNS: [char; 4] = ['-', '−', '–', '‐'];
pub(super) const DECIMAL_MARKS: [char; 2] = ['.', ','];
/// Spaces and apostrophes, which can set off thousands and are never decimal marks.
const GROUP_MARKS: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '’'];
pub(super) const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const TIMES_SIGNS: [char; 6] = ['×', 'x', 'X', '*', '·', '⋅'];

/// The number at the start of `text`, and what follows it.
pub fn split(text: &str) -> Result<(f64, &str)> {
    let text = text.trim();
    let (is_negative, unsigned) = split_sign(text);
    let (mantissa, after_mantissa) = unsigned.split_at(mantissa_length(unsigned));
    if !mantissa.contains(|c: char| c.is_ascii_digit()) {
        refuse!(Code::NotANumber, "“{text}” is not a number.");
    }

    let mut plain = with_decimal_point(mantissa, text)?;
    let mut rest = after_mantissa;
    if let Some((exponent, after)) = split_exponent(after_mantissa) {
        plain = format!("{plain}e{exponent}");
        rest = after;
    } else if mantissa == "10"
        && let Some((exponent, after)) = split_raised(after_mantissa)
    {
        plain = format!("1e{exponent}");
        rest = after;
    }

    let Ok(size) = plain.parse::<f64>() else {
        refuse!(Code::NotANumber, "“{text}” is not a number.");
    };
    if !size.is_finite() {
        refuse!(Code::OutOfRange, "“{text}” is too large to compute with.");
    }

    let value = if is_negative { -size } else { size };
    Ok((value, rest.trim()))
}

/// A number with nothing after it.
pub fn parse(text: &str) -> Result<f64> {
    match split(text)? {
        (value, "") => Ok(value),
        _ => refuse!(Code::NotANumber, "“{}” is not a plain number.", text.trim()),
    }
}

/// Whether `text` starts with a minus, and what follows its sign.
pub fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(MINUS_SIGNS) {
        Some(rest) => (true, rest.trim_start()),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// Whether `digits`, such as `1,234`, could be a whole number with its thousands set off by `mark`.
pub fn could_be_grouped(digits: &str, mark: char) -> bool {
    let mut groups = digits.split(mark);
    let lead = groups.next().unwrap_or("");
    digits.contains(mark)
        && (1..=3).contains(&lead.len())
        && is_all_digits(lead)
        && !lead.starts_with('0')
        && groups.all(|group| group.len() == 3 && is_all_digits(group))
}

/// The length of the digits, marks and grouping spaces that `text` starts with.
pub fn mantissa_length(text: &str) -> usize {
    let mut digits_in_group = 0;
    for (index, c) in text.char_indices() {
        let after = &text[index + c.len_utf8()..];
        let is_grouping = GROUP_MARKS.contains(&c)
            && if text[..index].contains(DECIMAL_MARKS) {
                c.is_whitespace() && digits_in_group == 3 && starts_with_decimals(after)
            } else {
                (1..=3).contains(&digits_in_group) && leading_digits(after) == 3
            };

        if c.is_ascii_digit() {
            digits_in_group += 1;
        } else if DECIMAL_MARKS.contains(&c) || is_grouping {
            digits_in_group = 0;
        } else {
            return index;
        }
    }
    text.len()
}

/// Whether `text` starts with a further group of decimals, and not with another number, a power of
/// ten or the 1 of `1/s`. The last group may have four digits.
fn starts_with_decimals(text: &str) -> bool {
    let (digits, after) = text.split_at(leading_digits(text));
    (1..=4).contains(&digits.len())
        && !after.starts_with(['.', ',', '/'])
        && !after.starts_with(MINUS_SIGNS)
        && split_raised(after).is_none()
}

/// The `mantissa` with no grouping, and with a point for its decimal mark. Errors quote the whole
/// `text`.
fn with_decimal_point(mantissa: &str, text: &str) -> Result<String> {
    let digits: String = mantissa
        .chars()
        .filter(|c| matches!(c, '0'..='9' | '.' | ','))
        .collect();
    let Some(last) = digits.rfind(DECIMAL_MARKS) else {
        return Ok(digits);
    };

    let whole = &digits[..last];
    let fraction = &digits[last + 1..];
    let last_mark = char::from(digits.as_bytes()[last]);
    let other_mark = if last_mark == ',' { '.' } else { ',' };

    let has_one_mark = !whole.contains(DECIMAL_MARKS);
    if has_one_mark && last_mark == ',' && could_be_grouped(mantissa, ',') {
        refuse!(
            Code::AmbiguousNumber,
            "“{text}” could mean {whole}.{fraction} or {whole}{fraction}. \
             Write whichever is meant."
        );
    }

    if has_one_mark {
        Ok(format!("{whole}.{fraction}"))
    } else if could_be_grouped(whole, other_mark) {
        Ok(format!("{}.{fraction}", whole.replace(other_mark, "")))
    } else if could_be_grouped(&digits, last_mark) {
        Ok(digits.replace(last_mark, ""))
    } else {
        refuse!(Code::NotANumber, "“{text}” has more than one decimal mark.")
    }
}

/// The exponent, in ASCII, of the `e-6` or `× 10⁻⁶` that `text` starts with, and the rest.
fn split_exponent(text: &str) -> Option<(String, &str)> {
    if let Some(signed) = text.strip_prefix(['e', 'E']) {
        return split_whole(signed);
    }

    let factor = text.trim_start().strip_prefix(TIMES_SIGNS)?;
    let power = factor.trim_start().strip_prefix("10")?;
    // A superscript that was pasted as plain text still shows by its minus.
    if power.starts_with(MINUS_SIGNS) {
        return split_whole(power);
    }
    split_raised(power)
}

/// The same for `^-6`, `^(-6)`, `**-6` or `⁻⁶`.
fn split_raised(text: &str) -> Option<(String, &str)> {
    if let Some(opened) = text.strip_prefix("^(") {
        let (exponent, after) = split_whole(opened)?;
        return Some((exponent, after.strip_prefix(')')?));
    }
    if let Some(signed) = text.strip_prefix('^').or_else(|| text.strip_prefix("**")) {
        return split_whole(signed);
    }

    let (raised, after) = split_before(text, |c| from_superscript(c) == c);
    let exponent: String = raised.chars().map(from_superscript).collect();
    (!exponent.is_empty()).then_some((exponent, after))
}

/// The signed whole number that `text` starts with, in ASCII, and the rest.
fn split_whole(text: &str) -> Option<(String, &str)> {
    let (is_negative, unsigned) = split_sign(text);
    let (digits, rest) = unsigned.split_at(leading_digits(unsigned));
    let sign = if is_negative { "-" } else { "" };
    (!digits.is_empty()).then(|| ([sign, digits].concat(), rest))
}

/// The plain digit or minus for a raised one. Any other character stays.
pub fn from_superscript(c: char) -> char {
    match SUPERSCRIPTS.chars().position(|digit| digit == c) {
        Some(digit) => char::from(b'0' + digit as u8),
        None if c == '⁻' => '-',
        None => c,
    }
}

/// How many digits `text` starts with.
pub(super) fn leading_digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

pub(super) fn is_all_digits(text: &str) -> bool {
    leading_digits(text) == text.len()
}

/// The text before the first character that `is_end`, and the rest.
pub(super) fn split_before(text: &str, is_end: fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(is_end).unwrap_or(text.len()))
}
