//! Numbers with a decimal point or comma, a Unicode minus, or grouped thousands.

use crate::diagnostic::{Code, Result, refuse};

pub const MINUS_SIGNS: [char; 4] = ['-', '−', '–', '‐'];
pub(super) const DECIMAL_MARKS: [char; 2] = ['.', ','];
/// Spaces and apostrophes, which can set off thousands and are never decimal marks.
const GROUP_MARKS: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '’'];

/// The number at the start of `text`, and what follows it.
pub fn split(text: &str) -> Result<(f64, &str)> {
    let text = text.trim();
    let (is_negative, unsigned) = split_sign(text);
    let (mantissa, after_mantissa) = unsigned.split_at(mantissa_length(unsigned));
    if !mantissa.contains(|c: char| c.is_ascii_digit()) {
        refuse!(Code::NotANumber, "“{text}” is not a number.");
    }

    let mut plain = with_decimal_point(mantissa, text)?;
    let rest = move_exponent(after_mantissa, &mut plain).unwrap_or(after_mantissa);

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

/// The length of the digits, marks and thousands spaces that `text` starts with.
pub fn mantissa_length(text: &str) -> usize {
    let mut digits_in_group = 0;
    for (index, c) in text.char_indices() {
        let groups_thousands = GROUP_MARKS.contains(&c)
            && (1..=3).contains(&digits_in_group)
            && !text[..index].contains(DECIMAL_MARKS)
            && leading_digits(&text[index + c.len_utf8()..]) == 3;

        if c.is_ascii_digit() {
            digits_in_group += 1;
        } else if DECIMAL_MARKS.contains(&c) || groups_thousands {
            digits_in_group = 0;
        } else {
            return index;
        }
    }
    text.len()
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

/// If `text` starts with an exponent, adds that to `number` in ASCII and gives the rest.
fn move_exponent<'a>(text: &'a str, number: &mut String) -> Option<&'a str> {
    let (is_negative, unsigned) = split_sign(text.strip_prefix(['e', 'E'])?);
    let (digits, rest) = unsigned.split_at(leading_digits(unsigned));
    if digits.is_empty() {
        return None;
    }

    number.push_str(if is_negative { "e-" } else { "e" });
    number.push_str(digits);
    Some(rest)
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
