//! The habits of field books, which a table of sightings is read with.

use super::Source;
use super::columns::{Heading, key};
use super::tables::FIELD_BOOK;
use crate::diagnostic::{Code, Result, refuse};
use crate::quantity::{Measure, Unit, angle, number};

fn column(field: &str) -> Option<usize> {
    FIELD_BOOK
        .sightings
        .columns()
        .iter()
        .position(|column| column.field == field)
}

fn holder(headings: &[Heading], field: &str) -> Option<usize> {
    headings
        .iter()
        .position(|heading| heading.column == column(field))
}

/// Settles the headers whose meaning depends on their neighbours. `first_row` is a row of data.
pub fn interpret(headings: &mut [Heading], first_row: &[String], source: &mut Source) {
    let has = |headings: &[Heading], field: &str| holder(headings, field).is_some();
    let mut take = |heading: &mut Heading, field: &str, meaning: &str| {
        source.notes.push(format!(
            "“{}” was taken as {meaning}. Correct the column if it is not.",
            heading.text
        ));
        heading.column = column(field);
    };
    if let Some(at) = headings
        .iter()
        .rposition(|heading| key(&heading.text) == "from")
        && headings
            .iter()
            .filter(|heading| heading.column == column("from"))
            .count()
            == 2
    {
        take(&mut headings[at], "back", "the backsight");
    }
    let has_angles = ["direction", "zenith", "elevation_angle", "azimuth"]
        .iter()
        .any(|field| has(headings, field));
    let Some(distance) = holder(headings, "distance") else {
        return;
    };
    let is_vague = key(&headings[distance].text).starts_with("dist");
    let size = |at: usize| {
        first_row
            .get(at)
            .and_then(|cell| number::split(cell).ok())
            .map(|split| split.0)
    };
    match holder(headings, "slope_distance") {
        Some(sd)
            if key(&headings[sd].text).starts_with("sd")
                && size(sd)
                    .zip(size(distance))
                    .is_some_and(|(sd, distance)| sd < 0.5 * distance) =>
        {
            take(&mut headings[sd], "u", "a standard deviation")
        }
        None if is_vague && (has(headings, "zenith") || has(headings, "elevation_angle")) => take(
            &mut headings[distance],
            "slope_distance",
            "a slope distance",
        ),
        None if is_vague && !has_angles && has(headings, "height_difference") => take(
            &mut headings[distance],
            "",
            "the length of a levelled section, which is not used",
        ),
        _ => {}
    }
}

/// Zenith angles lie near the horizontal, at 90° or 270°. Ones that all lie near 0° are most likely
/// elevations.
pub fn check_zeniths(headings: &[Heading], rows: &[&(usize, Vec<String>)]) -> Result<()> {
    let Some(at) = holder(headings, "zenith") else {
        return Ok(());
    };
    let measure = Measure::angle(
        Unit::parse(&headings[at].unit)
            .ok()
            .filter(|unit| unit.is_angle),
    );
    let angles: Vec<f64> = rows
        .iter()
        .filter_map(|row| measure.value(row.1.get(at)?).ok())
        .collect();
    if angles.iter().any(|&zenith| zenith < 0.0)
        || (angles.len() > 1 && angles.iter().all(|&zenith| angle::wrap(zenith).abs() < 0.5))
    {
        refuse!(
            Code::UnsettledImport,
            "“{}” looks like elevations from the horizontal, not zenith angles. Choose which it is.",
            headings[at].text
        );
    }
    Ok(())
}

/// A station and its height are written once for a set-up, and a target's height only when it
/// changes.
pub fn carry_down(headings: &[Heading], rows: &mut [(usize, Vec<String>)], source: &mut Source) {
    let station = holder(headings, "from");
    for field in ["from", "instrument_height", "target_height"] {
        let (Some(at), mut filled) = (holder(headings, field), 0) else {
            continue;
        };
        for row in 1..rows.len() {
            let cell = |row: usize, at: usize| rows[row].1.get(at).filter(|cell| !cell.is_empty());
            let same_setup =
                station.is_none_or(|station| cell(row, station) == cell(row - 1, station));
            if let Some(above) = cell(row - 1, at)
                .filter(|_| cell(row, at).is_none() && (same_setup || field != "instrument_height"))
                .cloned()
            {
                let cells = &mut rows[row].1;
                cells.resize(cells.len().max(at + 1), String::new());
                (cells[at], filled) = (above, filled + 1);
            }
        }
        let note = || {
            format!(
                "Empty cells of “{}” were filled from the row above: {filled}.",
                headings[at].text
            )
        };
        source.notes.extend((filled > 0).then(note));
    }
}
