//! Finds the header of a sheet, and which of a table's fields each column holds.

use super::sheet::Sheet;
use super::tables::TableSpec;
use crate::quantity::{Unit, number};
use crate::study::columns::{Column, Kind};
use crate::study::shared::{EAST, NORTH};

/// A title or notes may stand above the header, but not for ever.
const HEADER_WITHIN: usize = 40;

#[derive(Clone, Default)]
pub struct Heading {
    pub text: String,
    /// Its place among the table's columns.
    pub column: Option<usize>,
    pub unit: String,
    /// It is called x or y, which says nothing of which is north.
    pub is_bare_axis: bool,
}

#[derive(Clone)]
pub struct Layout {
    pub headings: Vec<Heading>,
    /// The index of the first row of data.
    pub first_row: usize,
    /// The columns were matched by name, not by their order.
    pub is_named: bool,
    /// How well the sheet fits the table.
    pub score: f64,
}

pub fn key(text: &str) -> String {
    text.chars()
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

pub fn starts_with_number(cell: &str) -> bool {
    number::split_sign(cell)
        .1
        .trim_start_matches(['.', ','])
        .starts_with(|c: char| c.is_ascii_digit())
}

/// A unit as headers write it, in any letter case.
pub fn unit_symbol(text: &str, kind: Kind) -> Option<String> {
    let (text, lower) = (text.trim(), text.trim().to_lowercase());
    let symbol = match (kind, lower.as_str()) {
        (Kind::Temperature, "c" | "°c" | "degc" | "celsius") => "degC",
        (Kind::Temperature, "f" | "°f" | "degf") => "degF",
        (Kind::Percent, "pct" | "%rh") => "%",
        // In a header these are more likely part of the name, as in "sigma d".
        (_, "d" | "count" | "counts" | "second" | "turn" | "rev" | "rem") => return None,
        (_, "hpa") => "hPa",
        (_, "kpa") => "kPa",
        (_, "mb") => "mbar",
        (_, "mmhg") => "mmHg",
        (_, "ftus" | "us ft") => "ftUS",
        (_, "ddd.mmss" | "dd.mmss" | "d.ms" | "dms") => "DDD.MMSS",
        (Kind::Angle, "g") => "gon",
        // "MM" is a millimetre shouted, not a megametre.
        (Kind::Length | Kind::Lengths | Kind::Angle, lower) => lower,
        _ => text,
    };
    (!symbol.is_empty() && Unit::parse(symbol).is_ok()).then(|| symbol.into())
}

/// "Northing Y" and "Y (North)" as "Northing" and "North": the word settles what the letter leaves
/// open.
fn without_axis_filler(text: &str) -> Option<String> {
    let is_filler = |word: &&str| {
        [
            "",
            "x",
            "y",
            "coord",
            "coords",
            "coordinate",
            "grid",
            "local",
        ]
        .contains(&key(word).as_str())
    };
    let words: Vec<&str> = text
        .split([' ', '_', '(', ')', '[', ']', '-', '/'])
        .filter(|word| !is_filler(word))
        .collect();
    let is_axis = [EAST, NORTH]
        .iter()
        .flat_map(|aliases| aliases.split(' '))
        .any(|alias| words.first().is_some_and(|word| key(word) == alias));
    is_axis.then(|| words.join(" "))
}

pub fn match_heading(text: &str, columns: &[Column]) -> Heading {
    let plain = without_axis_filler(text)
        .map(|plain| match_exactly(&plain, columns))
        .filter(|heading| heading.column.is_some());
    Heading {
        text: text.into(),
        ..plain.unwrap_or_else(|| match_exactly(text, columns))
    }
}

fn match_exactly(text: &str, columns: &[Column]) -> Heading {
    let find = |name: &str| {
        let key = key(name);
        let is_named = |column: &Column, key: &str| {
            !key.is_empty()
                && (self::key(column.label) == key
                    || column.aliases.split(' ').any(|alias| alias == key)
                    || (self::key(column.field) == key && !column.field.contains('/')))
        };
        let axis = |aliases: &str| columns.iter().position(|column| column.aliases == aliases);
        let numbered = || {
            columns.iter().position(|column| {
                column.kind == Kind::Lengths
                    && is_named(column, key.trim_end_matches(|c: char| c.is_ascii_digit()))
            })
        };
        let bare_axis = match key.as_str() {
            "x" => axis(EAST),
            "y" => axis(NORTH),
            _ => None,
        };
        bare_axis.map(|column| (column, true)).or_else(|| {
            columns
                .iter()
                .position(|column| is_named(column, &key))
                .or_else(numbered)
                .map(|column| (column, false))
        })
    };
    let bracketed = text
        .split_once(['(', '['])
        .map(|(name, unit)| (name, unit.trim_end_matches([')', ']', ' '])));
    let suffixed = text
        .rsplit_once(['_', ' ', '/', ','])
        .map(|(name, unit)| (name.trim_end().trim_end_matches(" in"), unit));
    let with_suffix = || {
        suffixed.and_then(|(name, unit)| {
            Some((
                find(name).filter(|found| unit_symbol(unit, columns[found.0].kind).is_some())?,
                unit,
            ))
        })
    };
    let found = match bracketed {
        Some((name, unit)) => find(name).map(|found| (found, unit)),
        None => with_suffix().or_else(|| find(text).map(|found| (found, ""))),
    };
    let heading = Heading {
        text: text.into(),
        ..Heading::default()
    };
    found.map_or(heading.clone(), |((column, is_bare_axis), unit)| Heading {
        column: Some(column),
        unit: unit.into(),
        is_bare_axis,
        ..heading
    })
}

impl Layout {
    pub fn of(sheet: &Sheet, spec: &TableSpec) -> Self {
        let candidates = sheet
            .rows
            .iter()
            .take(HEADER_WITHIN)
            .enumerate()
            .map(|(at, row)| Self::named(at, &row.1, sheet, spec));
        let best = candidates.flatten().fold(None, |best: Option<Self>, next| {
            Some(best.filter(|best| best.score >= next.score).unwrap_or(next))
        });
        best.unwrap_or_else(|| Self::positional(sheet, spec))
    }

    fn named(at: usize, cells: &[String], sheet: &Sheet, spec: &TableSpec) -> Option<Self> {
        let mut headings: Vec<Heading> = cells
            .iter()
            .map(|cell| match_heading(cell.trim_start_matches('#').trim(), &spec.columns))
            .collect();
        let matched = |headings: &[Heading]| {
            (0..spec.columns.len())
                .filter(|&column| {
                    headings
                        .iter()
                        .any(|heading| heading.column == Some(column))
                })
                .count()
        };
        // A row of data can hold words such as "N" or "direction"; it also holds numbers.
        if matched(&headings) < spec.columns.len().min(2)
            || cells.iter().filter(|cell| starts_with_number(cell)).count()
                > cells.len().saturating_sub(matched(&headings)) / 2
        {
            return None;
        }
        let named = matched(&headings);
        // The column of names goes by too many headers to list.
        if spec.columns[0].field == "id"
            && !headings.iter().any(|heading| heading.column == Some(0))
        {
            headings
                .iter_mut()
                .enumerate()
                .find(|(at, heading)| {
                    heading.column.is_none()
                        && sheet
                            .rows
                            .last()
                            .is_some_and(|row| row.1.get(*at).is_some_and(|cell| !cell.is_empty()))
                })
                .into_iter()
                .for_each(|(_, heading)| heading.column = Some(0));
        }
        let mut first_row = at + 1;
        let bare = |cell: &String| cell.trim_matches(['(', ')', '[', ']']).to_string();
        let is_unit = |(cell, heading): (&String, &Heading)| {
            heading.column.is_none_or(|column| {
                spec.columns[column].kind == Kind::Name
                    || cell.is_empty()
                    || unit_symbol(&bare(cell), spec.columns[column].kind).is_some()
            })
        };
        if let Some((_, units)) = sheet.rows.get(first_row).filter(|(_, next)| {
            !next.iter().any(|cell| starts_with_number(cell))
                && next.iter().zip(&headings).all(is_unit)
                && next.iter().any(|cell| {
                    Unit::parse(&bare(cell)).is_ok_and(|unit| {
                        unit.is_angle || unit.dimension == Unit::known("m").dimension
                    })
                })
        }) {
            headings
                .iter_mut()
                .zip(units)
                .filter(|(_, unit)| !unit.is_empty())
                .for_each(|(heading, unit)| heading.unit = bare(unit));
            first_row += 1;
        }
        let missing = (0..spec.columns.len())
            .filter(|&column| {
                spec.columns[column].required
                    && !headings
                        .iter()
                        .any(|heading| heading.column == Some(column))
            })
            .count();
        let score = 10.0 + named as f64 - 2.5 * missing as f64 - 0.01 * spec.columns.len() as f64;
        Some(Self {
            headings,
            first_row,
            is_named: true,
            score,
        })
    }

    /// With no header that is understood, the columns are taken in the table's own order.
    fn positional(sheet: &Sheet, spec: &TableSpec) -> Self {
        let has_figures = |cells: &[String]| cells.iter().any(|cell| starts_with_number(cell));
        let sample: Vec<&[String]> = sheet
            .rows
            .iter()
            .take(200)
            .map(|row| row.1.as_slice())
            .filter(|cells| has_figures(cells))
            .collect();
        let width = sample
            .iter()
            .map(|cells| cells.len())
            .max_by_key(|&width| sample.iter().filter(|cells| cells.len() == width).count())
            .unwrap_or(1);
        let is_numeric = |at: usize| {
            2 * sample
                .iter()
                .filter(|cells| {
                    cells
                        .get(at)
                        .is_some_and(|cell| starts_with_number(cell.trim_start_matches(['N', 'S'])))
                })
                .count()
                > sample.len()
        };
        let is_empty = |at: usize| {
            sample
                .iter()
                .all(|cells| cells.get(at).is_none_or(String::is_empty))
        };
        let mut expected = (0..spec.columns.len())
            .filter(|&column| !spec.columns[column].rare || spec.columns[column].field == "height")
            .peekable();
        let (mut headings, mut score) = (Vec::new(), 0.0);
        for at in 0..width.max(sample.iter().map(|cells| cells.len()).max().unwrap_or(0)) {
            let fits = |&column: &usize| match spec.columns[column].kind {
                Kind::Name => true,
                Kind::Choice(choices) => sample.iter().any(|cells| {
                    cells.get(at).is_some_and(|cell| {
                        choices
                            .iter()
                            .any(|choice| choice.name == cell.to_lowercase())
                    })
                }),
                _ => is_numeric(at),
            };
            let repeats = expected.peek().is_some_and(|&column| {
                spec.columns[column].kind == Kind::Lengths || spec.columns[column].field.is_empty()
            });
            let column = if is_empty(at) {
                None
            } else if repeats {
                expected.peek().copied().filter(fits)
            } else {
                expected.next_if(fits)
            };
            score += if column.is_some() { 1.0 } else { -0.5 };
            // Numbers in a column of names are possible, but less likely than in one of
            // coordinates.
            score -= if column.is_some_and(|column| spec.columns[column].kind == Kind::Name)
                && is_numeric(at)
            {
                0.1
            } else {
                0.0
            };
            let is_bare_axis =
                column.is_some_and(|column| [EAST, NORTH].contains(&spec.columns[column].aliases));
            headings.push(Heading {
                text: format!("Column {}", at + 1),
                column,
                is_bare_axis,
                ..Heading::default()
            });
        }
        score -= (0..spec.columns.len())
            .filter(|&column| {
                spec.columns[column].required
                    && !headings
                        .iter()
                        .any(|heading| heading.column == Some(column))
            })
            .count() as f64;
        let is_data = |cells: &[String]| {
            (0..width).any(|at| {
                is_numeric(at)
                    && cells
                        .get(at)
                        .is_some_and(|cell| starts_with_number(cell.trim_start_matches(['N', 'S'])))
            })
        };
        let first_row = sheet
            .rows
            .iter()
            .take(HEADER_WITHIN)
            .position(|row| is_data(&row.1))
            .unwrap_or(0);
        // A header in another language may still give units.
        for (heading, cell) in headings.iter_mut().zip(
            first_row
                .checked_sub(1)
                .map_or(&[][..], |above| &sheet.rows[above].1),
        ) {
            heading.unit = cell
                .split_once(['(', '['])
                .map_or("", |parts| parts.1.trim_end_matches([')', ']']))
                .into();
            heading.text = cell.clone();
        }
        Self {
            headings,
            first_row,
            is_named: false,
            score,
        }
    }
}
