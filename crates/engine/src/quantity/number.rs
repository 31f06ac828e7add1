//! Numbers with a decimal point or comma, a Unicode minus, or grouped thousands.

use crate::diagnostic::{Code, Result, refuse};

pub const MINUS_SIGNS: [char; 4] = ['-', '−', '–', '‐'];
const GROUP_SPACES: [char; 4] = [' ', '\u{a0}', '\u{2009}', '\u{202f}'];

/// The number at the start of `text`, and what follows it.
pub fn split(text: &str) -> Result<(f64, &str)> {
    let text = text.trim();
    let (negative, unsigned) = split_sign(text);
    let (mantissa, rest) = unsigned.split_at(mantissa_length(unsigned));
    if !mantissa.contains(|c: char| c.is_ascii_digit()) {
        refuse!(Code::Unsorted, "“{text}” is not a number.");
    }
    let mut plain = with_decimal_point(mantissa, text)?;
    let rest = match exponent(rest) {
        Some((negative, digits, rest)) => {
            plain.extend([if negative { "e-" } else { "e" }, digits]);
            rest
        }
        None => rest,
    };
    match plain.parse::<f64>() {
        Ok(value) if value.is_finite() => Ok((if negative { -value } else { value }, rest.trim())),
        Ok(_) => refuse!(Code::Unsorted, "“{text}” is too large to compute with."),
        Err(_) => refuse!(Code::Unsorted, "“{text}” is not a number."),
    }
}

/// A number with nothing after it.
pub fn parse(text: &str) -> Result<f64> {
    match split(text)? {
        (value, "") => Ok(value),
        _ => refuse!(Code::Unsorted, "“{}” is not a plain number.", text.trim()),
    }
}

pub fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(MINUS_SIGNS) {
        Some(rest) => (true, rest.trim_start()),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// Whether `digits`, such as `1,234`, could be a whole number with its thousands set off by `mark`.
pub fn could_be_grouped(digits: &str, mark: char) -> bool {
    let mut groups = digits.split(mark);
    let all_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let lead = groups.next().unwrap_or("");
    digits.contains(mark)
        && (1..=3).contains(&lead.len())
        && all_digits(lead)
        && !lead.starts_with('0')
        && groups.all(|group| group.len() == 3 && all_digits(group))
}

/// The length of the digits, marks and thousands spaces that `text` starts with.
pub fn mantissa_length(text: &str) -> usize {
    let mut run = 0;
    for (at, c) in text.char_indices() {
        let after = &text[at + c.len_utf8()..];
        let groups_thousands = (GROUP_SPACES.contains(&c) || c == '\'' || c == '’')
            && (1..=3).contains(&run)
            && !text[..at].contains(['.', ','])
            && after.bytes().take_while(u8::is_ascii_digit).count() == 3;
        match c {
            '0'..='9' => run += 1,
            _ if c == '.' || c == ',' || groups_thousands => run = 0,
            _ => return at,
        }
    }
    text.len()
}

fn with_decimal_point(mantissa: &str, text: &str) -> Result<String> {
    let digits: String = mantissa
        .chars()
        .filter(|c| matches!(c, '0'..='9' | '.' | ','))
        .collect();
    let Some(last) = digits.rfind(['.', ',']) else {
        return Ok(digits);
    };
    let (whole, fraction) = (&digits[..last], &digits[last + 1..]);
    let (mark, other) = if digits[last..].starts_with(',') {
        (',', '.')
    } else {
        ('.', ',')
    };
    if !whole.contains(['.', ',']) {
        if mark == ',' && could_be_grouped(mantissa, ',') {
            refuse!(
                Code::Unsorted,
                "“{text}” could mean {whole}.{fraction} or {whole}{fraction}. Write whichever is meant."
            );
        }
        return Ok(format!("{whole}.{fraction}"));
    }
    if could_be_grouped(whole, other) {
        return Ok(format!("{}.{fraction}", whole.replace(other, "")));
    }
    if could_be_grouped(&digits, mark) {
        return Ok(digits.replace(mark, ""));
    }
    refuse!(Code::Unsorted, "“{text}” has more than one decimal mark.")
}

fn exponent(text: &str) -> Option<(bool, &str, &str)> {
    let (negative, rest) = split_sign(text.strip_prefix(['e', 'E'])?);
    let length = rest.bytes().take_while(u8::is_ascii_digit).count();
    (length > 0).then(|| (negative, &rest[..length], &rest[length..]))
}
