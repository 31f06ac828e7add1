//! A list of quantities typed as one text. A space in it may part two items, or group the digits of
//! one.

use super::measure::Measure;
use super::number::{self, is_all_digits};
use super::unit::Unit;

/// Repeats of one reading lie within this factor of each other, as groups of digits seldom do.
const WIDEST_REPEATS: f64 = 2.0;

pub struct TypedList {
    pub items: Vec<String>,
    /// How its spaces or commas were taken, if they could be meant otherwise.
    pub doubt: Option<&'static str>,
}

/// What stands between two semicolons, tabs or line breaks.
struct Part<'a> {
    text: &'a str,
    /// The words at its start that are numbers.
    numbers: Vec<&'a str>,
    /// The rest.
    unit: String,
}

impl TypedList {
    pub fn split(text: &str, measure: &Measure) -> Self {
        let parts: Vec<Part> = text
            .split([';', '\t', '\n'])
            .flat_map(|part| part.split(", "))
            .filter(|part| !part.trim().is_empty())
            .map(Part::new)
            .collect();

        let is_split = spaces_part_items(&parts, text.contains(';'), measure);
        let mut items = Vec::new();
        for part in &parts {
            if is_split {
                items.extend(part.numbers.iter().map(|number| part.with_unit(number)));
            } else {
                items.push(part.text.into());
            }
        }

        let last_row = parts.last().filter(|_| is_split);
        let before_last_row = items
            .len()
            .saturating_sub(last_row.map_or(1, |row| row.numbers.len()));
        let (others, last_items) = items.split_at_mut(before_last_row);
        if let Some(last) = last_items.first() {
            share_unit(last, others, measure);
        }

        Self {
            items,
            doubt: doubt_about_rows(&parts, is_split, measure),
        }
    }

    /// The same doubt for `items` that come already parted, so that each is one value.
    pub fn doubt_about_items(items: &[&str], measure: &Measure) -> Option<&'static str> {
        let parts: Vec<Part> = items.iter().copied().map(Part::new).collect();
        doubt_about_rows(&parts, false, measure)
    }
}

impl<'a> Part<'a> {
    fn new(text: &'a str) -> Self {
        let text = text.trim();
        let mut words: Vec<&str> = text.split_whitespace().collect();

        // In "2.01 s 2.00 s" the last unit speaks for all.
        if let [_, unit, .., last] = words[..]
            && unit == last
            && number::parse(unit).is_err()
        {
            words.retain(|&word| word != unit);
            words.push(unit);
        }

        if let Some(part) = Self::with_attached_unit(text, &words) {
            return part;
        }

        let numbers = words.iter().take_while(|word| number::parse(word).is_ok());
        let unit = words.split_off(numbers.count()).join(" ");
        Self {
            text,
            numbers: words,
            unit,
        }
    }

    /// "30.1° 30.2°", or "30.1 30.2°".
    fn with_attached_unit(text: &'a str, words: &[&'a str]) -> Option<Self> {
        let (_, unit) = number::split(words.last()?).ok()?;
        let mut numbers = Vec::new();
        for word in words {
            let figure = word.strip_suffix(unit).unwrap_or(word);
            number::parse(figure).ok()?;
            numbers.push(figure);
        }

        // The 1 of 1/s is no reading.
        (!unit.starts_with('/')).then(|| Self {
            text,
            numbers,
            unit: unit.into(),
        })
    }

    fn with_unit(&self, number: &str) -> String {
        format!("{number} {}", self.unit).trim_end().into()
    }

    fn is_row(&self) -> bool {
        !self.numbers.is_empty() && Unit::parse(&self.unit).is_ok()
    }

    /// Whether its spaces could all be those of grouped digits.
    fn could_be_one_number(&self) -> bool {
        number::split(self.text).is_ok_and(|(_, unit)| Unit::parse(unit).is_ok())
    }

    /// All its numbers but the last.
    fn head(&self) -> &[&'a str] {
        &self.numbers[..self.numbers.len().saturating_sub(1)]
    }
}

fn spaces_part_items(parts: &[Part], has_semicolons: bool, measure: &Measure) -> bool {
    if !has_spaces(parts) || !parts.iter().all(Part::is_row) {
        return false;
    }
    if matches!(parts, [only] if only.unit.is_empty()) {
        return true;
    }
    if measure.unit.is_angle && parts.iter().all(|part| measure.value(part.text).is_ok()) {
        return false;
    }

    // Rows that differ only at their ends are long numbers, or angles in degrees and minutes.
    let start_alike = parts.len() > 1 && parts.iter().all(|part| part.head() == parts[0].head());
    if !parts.iter().all(Part::could_be_one_number) {
        return (!start_alike && !are_numbered(parts)) || are_repeats(parts);
    }

    let are_wide_rows = parts[0].numbers.len() > 2 && are_all_hundreds(parts);
    !has_semicolons && !start_alike && (are_wide_rows || are_repeats(parts))
}

fn doubt_about_rows(parts: &[Part], is_split: bool, measure: &Measure) -> Option<&'static str> {
    if parts.len() < 2 {
        return None;
    }
    if is_block(parts, ',') {
        return Some(
            "A comma is taken to set off thousands, so that each row is one value. If it parts \
             two, write a semicolon; if not, leave it out.",
        );
    }
    if !has_spaces(parts) {
        return None;
    }

    if !is_split && measure.unit.is_angle && !are_all_hundreds(parts) {
        return (is_block(parts, ' ') && are_repeats(parts)).then_some(
            "Numbers with spaces between them are taken as degrees, minutes and seconds. If each \
             is a value, part them with semicolons.",
        );
    }
    if !is_split {
        return (is_block(parts, ' ') || are_all_hundreds(parts)).then_some(
            "A space is taken to set off thousands, so that each row is one value. If it parts \
             two, write a semicolon; if not, leave it out.",
        );
    }
    (parts.iter().all(Part::could_be_one_number) || !are_repeats(parts)).then_some(
        "Each space is taken to part two values, and every column is used. If it sets off \
         thousands, leave it out; if a column holds something else, remove that.",
    )
}

/// Whether each row is three or more integers with this `mark` between them, and some row starts
/// otherwise than the first. Repeats of one long number would all start alike.
fn is_block(parts: &[Part], mark: char) -> bool {
    let are_integers = parts
        .iter()
        .all(|part| part.text.split(mark).count() > 2 && part.text.split(mark).all(is_all_digits));
    let start = parts[0].text.split(mark).next();
    are_integers
        && parts
            .iter()
            .any(|part| part.text.split(mark).next() != start)
}

fn has_spaces(parts: &[Part]) -> bool {
    parts.iter().any(|part| part.numbers.len() > 1)
}

/// Whether every number is from 100 to 999, and so could be a value or a group of digits.
fn are_all_hundreds(parts: &[Part]) -> bool {
    let mut words = parts.iter().flat_map(|part| &part.numbers);
    words.all(|word| word.len() == 3 && is_all_digits(word) && !word.starts_with('0'))
}

/// Whether the first column counts the rows, and so holds no readings.
fn are_numbered(parts: &[Part]) -> bool {
    let mut rows = parts.iter().enumerate();
    parts.len() > 1 && rows.all(|(index, part)| part.numbers[0].parse() == Ok(index + 1))
}

fn are_repeats(parts: &[Part]) -> bool {
    let mut least = f64::INFINITY;
    let mut most = 0.0f64;
    for word in parts.iter().flat_map(|part| &part.numbers) {
        let size = number::parse(word).map_or(0.0, f64::abs);
        least = least.min(size);
        most = most.max(size);
    }
    most < WIDEST_REPEATS * least
}

/// In "2.01; 2.00; 1.99 s" the one unit serves all. In "1.2; 1.3; 1250 mm", where bare numbers are
/// metres, it does not.
fn share_unit(last: &str, others: &mut [String], measure: &Measure) {
    let Ok((figure, symbol)) = number::split(last) else {
        return;
    };
    if symbol.is_empty()
        || Unit::parse(symbol).is_err()
        || others.iter().any(|item| number::parse(item).is_err())
    {
        return;
    }

    if let Some(bare) = &measure.bare
        && let Some(first) = others.first().and_then(|item| number::parse(item).ok())
        && let Ok(value) = measure.value(last)
    {
        let is_closer_as_typed = disparity(figure, first) < disparity(bare.express(value), first);
        if !is_closer_as_typed {
            return;
        }
    }

    for item in others {
        *item = format!("{item} {symbol}");
    }
}

/// How far two numbers are from being of one size.
fn disparity(first: f64, second: f64) -> f64 {
    (first / second).abs().ln().abs()
}
