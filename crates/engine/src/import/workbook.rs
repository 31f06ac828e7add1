//! The worksheets of an .xlsx workbook.

use super::number_formats::tidy;
use super::sheet::Sheet;
use crate::diagnostic::{Code, Error, Result, refuse};
use crate::study::MOST_BYTES;
use calamine::{DataRef, Reader, Xlsx};
use std::io::{Cursor, Read};

const MOST_COLUMNS: usize = 1000;

fn damaged<E>(_: E) -> Error {
    Error::new(
        Code::Unreadable,
        "This is not a readable .xlsx workbook. Save it again as .xlsx or CSV.",
    )
}

/// The sizes that an archive declares may lie, so its parts are really unpacked, and thrown away.
fn check_unpacked_size(bytes: &[u8]) -> Result<()> {
    let (mut archive, mut room) = (
        zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?,
        MOST_BYTES as u64 + 1,
    );
    for part in 0..archive.len() {
        room -= std::io::copy(
            &mut archive.by_index(part).map_err(damaged)?.take(room),
            &mut std::io::sink(),
        )
        .map_err(damaged)?;
        if room == 0 {
            refuse!(
                Code::LimitExceeded,
                "This workbook unpacks to more than the limit of 50 MB. Split it, or save the sheet as CSV."
            );
        }
    }
    Ok(())
}

pub fn read(bytes: &[u8]) -> Result<Vec<(String, Sheet)>> {
    check_unpacked_size(bytes)?;
    let (mut workbook, mut sheets) = (Xlsx::new(Cursor::new(bytes)).map_err(damaged)?, Vec::new());
    for name in workbook.sheet_names() {
        let formats = super::number_formats::read(bytes, &name).unwrap_or_default();
        // A chart has no cells.
        let Ok(mut cells) = workbook.worksheet_cells_reader(&name) else {
            continue;
        };
        let (mut sheet, mut line, mut row) = (
            Sheet {
                rows: Vec::new(),
                is_typed: true,
            },
            0,
            Vec::new(),
        );
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (own_line, column) = (
                cell.get_position().0 as usize + 1,
                cell.get_position().1 as usize,
            );
            if own_line != line {
                sheet.push(
                    std::mem::replace(&mut line, own_line),
                    std::mem::take(&mut row),
                )?;
            }
            let text = match (cell.get_value(), formats.get(&cell.get_position())) {
                (DataRef::Float(number), Some(format)) => format.show(*number),
                (DataRef::Int(number), Some(format)) => format.show(*number as f64),
                (value, _) => cell_text(value),
            };
            if column >= MOST_COLUMNS && !text.is_empty() {
                refuse!(
                    Code::LimitExceeded,
                    "Sheet {name} has more than {MOST_COLUMNS} columns."
                );
            } else if !text.is_empty() {
                row.resize(row.len().max(column + 1), String::new());
                row[column] = text;
            }
        }
        sheet.push(line, row)?;
        sheet.join_angle_columns();
        sheets.extend((!sheet.rows.is_empty()).then_some((name, sheet)));
    }
    Ok(sheets)
}

fn cell_text(value: &DataRef) -> String {
    match value {
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => tidy(*number).to_string(),
        DataRef::String(text) => text.trim().into(),
        DataRef::SharedString(text) => text.trim().into(),
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
            super::cells::DATE.into()
        }
    }
}
