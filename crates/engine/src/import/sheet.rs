//! The one table reader: rows of text cells, each with its line number.

use crate::diagnostic::{Code, Result, refuse};
use crate::study::MOST_ROWS;

#[derive(Clone, Default)]
pub struct Sheet {
    /// Without empty rows, and without empty cells at their ends.
    pub rows: Vec<(usize, Vec<String>)>,
    /// Its numbers were stored as numbers, so their decimal mark is no question.
    pub is_typed: bool,
}

impl Sheet {
    pub fn push(&mut self, line: usize, mut cells: Vec<String>) -> Result<()> {
        cells.truncate(
            cells
                .iter()
                .rposition(|cell| !cell.is_empty())
                .map_or(0, |last| last + 1),
        );
        if !cells.is_empty() {
            self.rows.push((line, cells));
        }
        if self.rows.len() > MOST_ROWS + 1 {
            refuse!(
                Code::LimitExceeded,
                "The limit is 1 000 000 rows. Split the file."
            );
        }
        Ok(())
    }

    pub fn from_text(text: &str) -> Result<Self> {
        let declared = text
            .lines()
            .next()
            .and_then(|line| line.trim_matches('"').strip_prefix("sep="))
            .and_then(|rest| rest.chars().next());
        let lines = || {
            text.lines()
                .zip(1..)
                .skip(usize::from(declared.is_some()))
                .filter(|(line, _)| !line.trim().is_empty())
        };
        let delimiter = declared
            .or_else(|| delimiter(&lines().map(|line| line.0).take(300).collect::<Vec<_>>()));
        let mut sheet = Self::default();
        let mut rest = lines();
        while let Some((line, number)) = rest.next() {
            let following = delimiter.map_or(0, |delimiter| {
                lines_in_cell(line, rest.clone().map(|next| next.0), delimiter)
            });
            let whole = rest
                .by_ref()
                .take(following)
                .fold(line.to_string(), |whole, next| {
                    format!("{whole} {}", next.0)
                });
            sheet.push(number, split(&whole, delimiter))?;
        }
        sheet.join_angle_columns();
        Ok(sheet)
    }

    /// Makes one column of each three that are headed degrees, minutes and seconds.
    pub fn join_angle_columns(&mut self) {
        const PARTS: [&str; 3] = ["d deg degrees °", "m min minutes '", "s sec seconds \""];
        let name_before = |cell: &str, spellings: &str| {
            let (name, part) = cell
                .trim_end_matches(')')
                .rsplit_once([' ', '_', '('])
                .unwrap_or(("", cell));
            spellings
                .split(' ')
                .any(|own| own.eq_ignore_ascii_case(part))
                .then(|| name.trim().to_string())
        };
        let is_angle = |cells: &[String]| {
            cells
                .iter()
                .zip(PARTS)
                .all(|(cell, part)| name_before(cell, part).is_some())
        };
        let find = |rows: &[(usize, Vec<String>)]| {
            rows.iter()
                .take(40)
                .enumerate()
                .find_map(|(header, row)| Some((header, row.1.windows(3).position(is_angle)?)))
        };
        while let Some((header, at)) = find(&self.rows) {
            let name =
                name_before(&self.rows[header].1[at], PARTS[0]).filter(|name| !name.is_empty());
            self.rows[header]
                .1
                .splice(at..at + 3, [name.unwrap_or("Angle".into())]);
            for (_, cells) in self.rows[header + 1..]
                .iter_mut()
                .filter(|row| row.1.len() > at)
            {
                let parts = cells
                    .drain(at..cells.len().min(at + 3))
                    .zip(["°", "'", "\""]);
                let angle = parts
                    .filter(|part| !part.0.is_empty())
                    .map(|(figure, sign)| figure + sign)
                    .collect();
                cells.insert(at, angle);
            }
        }
    }
}

/// How many of the `following` lines belong to a quoted cell that `line` leaves open.
fn lines_in_cell<'a>(
    line: &str,
    following: impl Iterator<Item = &'a str>,
    delimiter: char,
) -> usize {
    let is_open = line.matches('"').count() % 2 == 1
        && line
            .rsplit_once('"')
            .is_some_and(|(before, _)| before.is_empty() || before.ends_with(delimiter));
    let closing = following
        .take(if is_open { 10 } else { 0 })
        .enumerate()
        .find_map(|(at, line)| Some((at, line.split_once('"')?)));
    // After a figure, and with cells before it, the quote is more likely seconds of arc in a row of
    // its own.
    let closes = |(before, after): (&str, &str)| {
        (after.is_empty() || after.starts_with(delimiter))
            && !(before.contains(delimiter)
                && before.ends_with(|c: char| c.is_ascii_digit() || c == delimiter))
    };
    closing
        .filter(|found| closes(found.1))
        .map_or(0, |found| found.0 + 1)
}

/// Lines are split one by one, so that a stray quote costs one row and not the rest of the file.
fn split(line: &str, delimiter: Option<char>) -> Vec<String> {
    let tidy = |cell: &str| {
        cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{200b}' || c == '\u{feff}')
            .to_string()
    };
    let Some(delimiter) = delimiter else {
        return words(line)
            .into_iter()
            .map(|word| tidy(word.trim_matches('"')))
            .collect();
    };
    if !line
        .split(delimiter)
        .any(|cell| cell.trim_start().starts_with('"'))
        || !delimiter.is_ascii()
    {
        return line.split(delimiter).map(tidy).collect();
    }
    let unpadded = line.replace(&format!("{delimiter} \""), &format!("{delimiter}\""));
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter as u8)
        .has_headers(false)
        .buffer_capacity(256)
        .from_reader(unpadded.trim_start_matches(' ').as_bytes());
    reader
        .records()
        .next()
        .and_then(|record| record.ok())
        .map_or_else(Vec::new, |record| record.iter().map(tidy).collect())
}

/// Words parted by spaces. A quoted name stays whole, and a bracketed unit stays with its header.
fn words(line: &str) -> Vec<&str> {
    let (mut words, mut rest) = (Vec::new(), line.trim());
    while !rest.is_empty() {
        let quoted = rest
            .strip_prefix('"')
            .and_then(|inner| inner.find('"'))
            .map(|end| end + 2);
        let ends_word = |&(at, c): &(usize, char)| {
            c.is_ascii_whitespace() && !rest[at..].trim_start().starts_with(['(', '['])
        };
        let end = quoted
            .or_else(|| rest.char_indices().find(ends_word).map(|found| found.0))
            .unwrap_or(rest.len());
        words.push(&rest[..end]);
        rest = rest[end..].trim_start();
    }
    words
}

/// `None` means spaces.
fn delimiter(lines: &[&str]) -> Option<char> {
    // Titles and comments say nothing of the delimiter, so only lines that end like data count.
    let ends_in_figure = |line: &&&str| {
        line.trim_end_matches(|c: char| !c.is_alphanumeric())
            .ends_with(|c: char| c.is_ascii_digit())
            && !line.starts_with('#')
    };
    let data: Vec<&str> = lines.iter().filter(ends_in_figure).copied().collect();
    let lines = if 2 * data.len() > lines.len() {
        &data
    } else {
        lines
    };
    let parts = |line: &str, delimiter: char| {
        split(line, Some(delimiter)).len() > 1
            && line
                .split('"')
                .step_by(2)
                .any(|outside| outside.contains(delimiter))
    };
    let common = |delimiter: char| {
        2 * lines.iter().filter(|line| parts(line, delimiter)).count() >= lines.len().max(1)
    };
    let is_decimal = |word: &str| {
        crate::quantity::number::split_sign(word)
            .1
            .split_once(',')
            .is_some_and(|(whole, rest)| {
                !whole.is_empty()
                    && whole.bytes().all(|byte| byte.is_ascii_digit())
                    && rest.starts_with(|c: char| c.is_ascii_digit())
                    && !rest.contains([',', '.'])
            })
    };
    let commas_are_decimal = || {
        lines.iter().all(|line| {
            line.split_whitespace()
                .filter(|word| word.contains(','))
                .all(is_decimal)
        })
    };
    ['\t', ';', '|']
        .into_iter()
        .find(|&delimiter| common(delimiter))
        .or_else(|| (common(',') && !commas_are_decimal()).then_some(','))
}
