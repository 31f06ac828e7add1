//! The number formats of a workbook that change what a cell says: per cent, leading zeros, and
//! packed angles. Calamine gives values without their formats, so these are read from the archive.

use crate::quantity::rounding;
use roxmltree::Document;
use std::collections::BTreeMap;
use std::io::{Cursor, Read};

#[derive(Clone, Copy)]
pub enum Format {
    Percent,
    /// To this many digits.
    Padded(usize),
    /// 352010.5 is shown as 35°20'10.5".
    PackedAngle,
}

impl Format {
    fn of(code: &str) -> Option<Self> {
        let is_percent = code
            .split('"')
            .step_by(2)
            .any(|unquoted| unquoted.replace("\\%", "").contains('%'));
        match () {
            () if is_percent => Some(Self::Percent),
            () if code.contains('°')
                && code.contains(['\'', '′'])
                && !code.contains(['h', 'm']) =>
            {
                Some(Self::PackedAngle)
            }
            () => (code.len() > 1 && code.bytes().all(|byte| byte == b'0'))
                .then_some(Self::Padded(code.len())),
        }
    }

    pub fn show(self, number: f64) -> String {
        match self {
            Self::Percent => format!("{} %", tidy(100.0 * number)),
            Self::Padded(digits) => format!("{:0digits$}", tidy(number)),
            Self::PackedAngle => {
                let (sign, size) = (if number < 0.0 { "-" } else { "" }, number.abs());
                format!(
                    "{sign}{}°{}'{:.4}\"",
                    (size / 1e4).floor(),
                    (size / 100.0).floor() % 100.0,
                    size % 100.0
                )
            }
        }
    }
}

fn part(bytes: &[u8], path: &str) -> Option<String> {
    let mut text = String::new();
    zip::ZipArchive::new(Cursor::new(bytes))
        .ok()?
        .by_name(path)
        .ok()?
        .read_to_string(&mut text)
        .ok()?;
    Some(text)
}

/// The `wanted` attribute of the element whose `key` attribute has this value.
fn lookup(document: &Document, (key, value): (&str, &str), wanted: &str) -> Option<String> {
    let element = document
        .descendants()
        .find(|node| node.attribute(key) == Some(value))?;
    element
        .attributes()
        .find(|attribute| attribute.name() == wanted)
        .map(|attribute| attribute.value().into())
}

/// By the index that a cell names its style with.
fn styles(bytes: &[u8]) -> Option<Vec<Option<Format>>> {
    let text = part(bytes, "xl/styles.xml")?;
    let document = Document::parse(&text).ok()?;
    let styles = document
        .descendants()
        .find(|node| node.has_tag_name("cellXfs"))?
        .children()
        .filter(|node| node.is_element());
    let format = |id: &str| match id {
        "9" | "10" => Some(Format::Percent),
        _ => Format::of(&lookup(&document, ("numFmtId", id), "formatCode")?),
    };
    Some(
        styles
            .map(|style| format(style.attribute("numFmtId")?))
            .collect(),
    )
}

/// The formats in one worksheet, by row and column from 0.
pub fn read(bytes: &[u8], sheet: &str) -> Option<BTreeMap<(u32, u32), Format>> {
    let styles = styles(bytes).filter(|styles| styles.iter().any(Option::is_some))?;
    let id = lookup(
        &Document::parse(&part(bytes, "xl/workbook.xml")?).ok()?,
        ("name", sheet),
        "id",
    )?;
    let target = lookup(
        &Document::parse(&part(bytes, "xl/_rels/workbook.xml.rels")?).ok()?,
        ("Id", &id),
        "Target",
    )?;
    let cells = part(
        bytes,
        &target
            .strip_prefix('/')
            .map_or_else(|| format!("xl/{target}"), String::from),
    )?;
    // A sheet can be too large to hold as a tree, so its cells' tags are only scanned.
    let formatted = cells.split("<c ").skip(1).filter_map(|rest| {
        let attribute = |name: &str| {
            rest.split('>')
                .next()?
                .split(' ')
                .find_map(|pair| pair.strip_prefix(name)?.split('"').nth(1))
        };
        let (format, place) = (
            (*styles.get(attribute("s=")?.parse::<usize>().ok()?)?)?,
            attribute("r=")?,
        );
        let (letters, row) = place.split_at(
            place
                .find(|c: char| c.is_ascii_digit())
                .filter(|&at| at <= 3)?,
        );
        let column = letters
            .bytes()
            .fold(0, |column, letter| 26 * column + u32::from(letter & 31));
        Some((
            (
                row.parse::<u32>().ok()?.checked_sub(1)?,
                column.checked_sub(1)?,
            ),
            format,
        ))
    });
    Some(formatted.collect())
}

/// Fifteen digits, as the spreadsheet shows them: 133.48 must not come back as 133.47999….
pub fn tidy(number: f64) -> f64 {
    rounding::to_digits(number, 15)
}
