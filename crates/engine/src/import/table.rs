//! A sheet to the rows of one of a tool's tables.

use super::assemble::Assembly;
use super::cells::{self, Reader};
use super::columns::{Heading, Layout, key, match_heading, unit_symbol};
use super::sheet::Sheet;
use super::tables::{TableSpec, importable};
use super::{ColumnPreview, Options, Source, field_book};
use crate::diagnostic::{Code, Error, Result, name_list, refuse};
use crate::quantity::Unit;
use crate::study::columns::Kind;
use crate::study::edit::{as_text, set};
use crate::study::shared::{EAST, NORTH};
use crate::tools::Tool;
use crate::tools::network::is_angle;
use serde_json::Value;
use std::borrow::Cow;

const PREVIEW_ROWS: usize = 5;
const MOST_PROBLEMS: usize = 100;

/// The tool's tables, the best fitting first.
fn ranked(sheet: &Sheet, tool: Tool) -> Vec<(&'static TableSpec, Layout)> {
    let fits: Vec<_> = importable(tool)
        .into_iter()
        .map(|spec| (spec, Layout::of(sheet, spec)))
        .collect();
    crate::linear::order_by(fits.len(), &|at| -fits[at].1.score)
        .into_iter()
        .map(|at| fits[at].clone())
        .collect()
}

pub fn likeliest_tool(sheets: &[&Sheet]) -> Tool {
    let score = |tool: Tool| {
        sheets
            .iter()
            .map(|sheet| {
                ranked(sheet, tool)
                    .first()
                    .map_or(-99.0, |best| best.1.score)
            })
            .sum::<f64>()
    };
    Tool::ALL[crate::linear::order_by(Tool::ALL.len(), &|at| -score(Tool::ALL[at]))[0]]
}

pub fn import(
    sheet: &Sheet,
    options: &Options,
    assembly: &mut Assembly,
    source: &mut Source,
) -> Result<()> {
    let fits = ranked(sheet, assembly.tool);
    source.tables = importable(assembly.tool)
        .iter()
        .map(|spec| (spec.field.into(), spec.title.into()))
        .collect();
    let chosen = fits
        .iter()
        .find(|fit| options.table.is_empty() || fit.0.field == options.table);
    // A workbook often has a sheet of notes beside its data.
    let is_prose = options.table.is_empty()
        && sheet.is_typed
        && chosen.is_none_or(|fit| !fit.1.is_named && fit.1.score < 1.0);
    if options.table == "skip" || is_prose {
        (source.table, source.summary) = ("skip".into(), "Skipped".into());
        source
            .notes
            .extend(is_prose.then(|| "It fits none of the tables, and was skipped.".into()));
        return Ok(());
    }
    let Some((spec, layout)) = chosen else {
        refuse!(
            Code::Unavailable,
            "This tool has no such table. Its tables: {}.",
            if fits.is_empty() {
                "none".into()
            } else {
                name_list(&fits.iter().map(|fit| fit.0.field).collect::<Vec<_>>())
            }
        )
    };
    let (mut headings, mut rows) = (
        layout.headings.clone(),
        Cow::Borrowed(&sheet.rows[layout.first_row.min(sheet.rows.len())..]),
    );
    let is_field_book = spec.field == "sightings";
    if is_field_book {
        field_book::interpret(
            &mut headings,
            rows.first().map_or(&[], |row| &row.1),
            source,
        );
    }
    let unknown = choose_columns(&mut headings, spec, options);
    if is_field_book {
        field_book::carry_down(&headings, rows.to_mut(), source);
    }
    let mut import = Import {
        spec,
        headings,
        rows: rows.iter().collect(),
        options,
        source,
    };
    import.apply_options(layout, assembly.angle_unit());
    import.describe(layout, sheet);
    unknown?;
    import.filter()?;
    import.check_columns(layout)?;
    if is_field_book && options.fields.iter().all(|field| field != "zenith") {
        field_book::check_zeniths(&import.headings, &import.rows)?;
    }
    let mut rows = import.read(sheet.is_typed)?;
    if spec.field == "observations" {
        import.add_angle_units(&mut rows, &assembly.angle_unit())?;
    }
    let unit = import
        .headings
        .iter()
        .find(|heading| heading.column.is_some())
        .map(|heading| heading.unit.clone())
        .unwrap_or_default();
    assembly.add(spec, rows, &unit, source)
}

/// Applies the user's own choice of axes and columns.
fn choose_columns(headings: &mut [Heading], spec: &TableSpec, options: &Options) -> Result<()> {
    let axes = [EAST, NORTH].map(|aliases| {
        spec.columns
            .iter()
            .position(|column| column.aliases == aliases)
    });
    for heading in headings
        .iter_mut()
        .filter(|heading| heading.is_bare_axis && options.north_first)
    {
        heading.column = axes[usize::from(heading.column == axes[0])];
    }
    for (heading, field) in headings
        .iter_mut()
        .zip(&options.fields)
        .filter(|(_, field)| !field.is_empty())
    {
        let own = spec.columns.iter().position(|column| column.field == field);
        heading.column = own.or_else(|| match_heading(field, &spec.columns).column);
        if heading.column.is_none() && field != "skip" {
            refuse!(
                Code::Unavailable,
                "{} has no column “{field}”. Choose from: {}, skip.",
                spec.title,
                spec.columns
                    .iter()
                    .map(|column| column.label)
                    .collect::<Vec<_>>()
                    .join(", ")
            );
        }
    }
    Ok(())
}

struct Import<'a> {
    spec: &'static TableSpec,
    headings: Vec<Heading>,
    rows: Vec<&'a (usize, Vec<String>)>,
    options: &'a Options,
    source: &'a mut Source,
}

impl Import<'_> {
    fn cells(&self, at: usize) -> impl Iterator<Item = &str> {
        self.rows
            .iter()
            .filter_map(move |row| row.1.get(at))
            .map(String::as_str)
            .filter(|cell| !cell.is_empty())
    }

    fn apply_options(&mut self, layout: &Layout, study_angles: String) {
        let (columns, options) = (&self.spec.columns, self.options);
        let swap_matters = columns.iter().any(|column| column.field == "east");
        let is_length = |heading: &&Heading| {
            heading
                .column
                .is_some_and(|column| matches!(columns[column].kind, Kind::Length | Kind::Lengths))
        };
        let all_in_metres = self
            .headings
            .iter()
            .filter(is_length)
            .all(|heading| ["", "m", "M"].contains(&heading.unit.as_str()));
        self.source.axes_assumed =
            swap_matters && self.headings.iter().any(|heading| heading.is_bare_axis);
        for at in 0..self.headings.len() {
            let has_bare_numbers = self.cells(at).any(cells::is_bare);
            let heading = &mut self.headings[at];
            let Some(kind) = heading
                .column
                .map(|column| columns[column].kind)
                .filter(|&kind| cells::is_numeric(kind))
            else {
                continue;
            };
            if let Some(unit) = options.units.get(at).filter(|unit| !unit.is_empty()) {
                heading.unit = unit.clone();
            } else if heading.unit.is_empty() && has_bare_numbers {
                let angles = if options.angle_unit.is_empty() {
                    &study_angles
                } else {
                    &options.angle_unit
                };
                heading.unit = if kind == Kind::Angle {
                    angles.clone()
                } else {
                    kind.assumed_unit().unwrap_or("").into()
                };
                let assumed = !heading.unit.is_empty()
                    && (heading.unit != "m" || !all_in_metres)
                    && (kind != Kind::Angle || options.angle_unit.is_empty());
                self.source.notes.extend(assumed.then(|| {
                    format!(
                        "“{}” has no unit, and was read in {}.",
                        heading.text, heading.unit
                    )
                }));
            }
            heading.unit = unit_symbol(&heading.unit, kind).unwrap_or_else(|| heading.unit.clone());
        }
        let odd = self
            .rows
            .iter()
            .filter(|row| row.1.len() != self.rows[self.rows.len() / 2].1.len());
        let odd: Vec<String> = odd
            .filter(|_| !layout.is_named && columns[0].field == "id")
            .map(|row| row.0.to_string())
            .collect();
        self.source.notes.extend((!odd.is_empty()).then(|| {
            format!(
                "The number of cells differs on lines {}. Check them: a name with a space needs quotes.",
                name_list(&odd)
            )
        }));
        if !layout.is_named && options.fields.is_empty() {
            let order: Vec<&str> = self
                .headings
                .iter()
                .filter_map(|heading| Some(columns[heading.column?].label))
                .collect();
            self.source.notes.push(format!(
                "No header was recognised, so the columns were taken in this order: {}.",
                order.iter().take(8).copied().collect::<Vec<_>>().join(", ")
            ));
        }
    }

    fn describe(&mut self, layout: &Layout, sheet: &Sheet) {
        let (columns, source) = (&self.spec.columns, &mut *self.source);
        let id = |column: usize| {
            if columns[column].field.is_empty() {
                columns[column].label
            } else {
                columns[column].field
            }
            .to_string()
        };
        source.table = self.spec.field.into();
        source.fields = (0..columns.len())
            .map(|column| (id(column), columns[column].label.into()))
            .collect();
        let preview = |heading: &Heading| ColumnPreview {
            header: heading.text.clone(),
            field: heading.column.map_or("skip".into(), id),
            unit: heading
                .column
                .filter(|&column| cells::is_numeric(columns[column].kind))
                .map(|_| heading.unit.clone()),
        };
        source.columns = self.headings.iter().map(preview).collect();
        source.first_rows = self
            .rows
            .iter()
            .take(PREVIEW_ROWS)
            .map(|row| row.1.clone())
            .collect();
        if let Some((line, _)) = sheet
            .rows
            .get(layout.first_row)
            .filter(|_| layout.first_row > usize::from(layout.is_named))
        {
            source.notes.push(format!(
                "The data start on line {line}; what stands above was taken as a heading."
            ));
        }
        let north = self.headings.iter().find(|heading| {
            heading
                .column
                .is_some_and(|column| columns[column].aliases == NORTH)
        });
        source
            .notes
            .extend(north.filter(|_| source.axes_assumed).map(|north| {
                format!(
                    "“{}” was taken as north. Swap the axes if it is east.",
                    north.text
                )
            }));
        let unused: Vec<&str> = self
            .headings
            .iter()
            .filter(|heading| heading.column.is_none() && !heading.text.is_empty())
            .map(|heading| heading.text.as_str())
            .collect();
        source
            .notes
            .extend((!unused.is_empty()).then(|| format!("Not used: {}.", name_list(&unused))));
    }

    fn filter(&mut self) -> Result<()> {
        if self.options.only.is_empty() {
            return Ok(());
        }
        let (header, wanted) = self
            .options
            .only
            .split_once('=')
            .unwrap_or((&self.options.only, ""));
        let Some(at) = self
            .headings
            .iter()
            .position(|heading| heading.text.eq_ignore_ascii_case(header.trim()))
        else {
            refuse!(
                Code::Unavailable,
                "There is no column “{header}” to choose rows by. Write it as header=value."
            )
        };
        self.rows
            .retain(|row| row.1.get(at).is_some_and(|cell| cell == wanted.trim()));
        Ok(())
    }

    fn check_columns(&mut self, layout: &Layout) -> Result<()> {
        for (index, column) in self.spec.columns.iter().enumerate() {
            let holders: Vec<&str> = self
                .headings
                .iter()
                .filter(|heading| heading.column == Some(index))
                .map(|heading| heading.text.as_str())
                .collect();
            let several_by_choice = !self.options.fields.is_empty()
                || (column.field.is_empty() && self.rows.len() == 1)
                || (column.kind == Kind::Lengths && layout.score > 0.0);
            match holders.len() {
                0 if column.required => {
                    refuse!(
                        Code::UnsettledImport,
                        "No column was recognised as {}. Choose one, or name it so in the header.",
                        column.label
                    )
                }
                0 | 1 => {}
                _ if column.kind == Kind::Name && column.field != "id" => self.source.notes.push(
                    format!("{} were joined into one name.", name_list(&holders)),
                ),
                _ if several_by_choice
                    && (column.field.is_empty()
                        || matches!(column.kind, Kind::Lengths | Kind::Name)) => {}
                _ => {
                    refuse!(
                        Code::UnsettledImport,
                        "{} could each be {}. Choose one, and skip the others.",
                        name_list(&holders),
                        column.label
                    )
                }
            }
        }
        Ok(())
    }

    /// In a column of mixed kinds, only the row says that a bare number is an angle.
    fn add_angle_units(&mut self, rows: &mut [Value], study_angles: &str) -> Result<()> {
        let unit = if self.options.angle_unit.is_empty() {
            study_angles
        } else {
            &self.options.angle_unit
        };
        let is_bare_angle =
            |row: &&mut Value| row["value"].is_number() && is_angle(&as_text(&row["kind"]));
        let bare: Vec<&mut Value> = rows.iter_mut().filter(is_bare_angle).collect();
        if bare.is_empty() {
            return Ok(());
        } else if unit.is_empty() {
            refuse!(
                Code::MissingUnit,
                "The angles have no unit: they could be degrees, gon or DDD.MMSS. Choose one."
            );
        }
        self.source
            .notes
            .push(format!("Angles with no unit were read in {unit}."));
        let reader = Reader::new(Kind::Angle, Some(Unit::parse(unit)?), None)?;
        bare.into_iter().try_for_each(|row| {
            reader
                .read(&as_text(&row["value"]))
                .map(|angle| row["value"] = angle)
        })
    }

    fn readers(&mut self, is_typed: bool) -> Result<Vec<Option<Reader>>> {
        let kind_at = |at: usize| {
            self.headings[at]
                .column
                .map(|column| self.spec.columns[column].kind)
        };
        let numeric =
            (0..self.headings.len()).filter(|&at| kind_at(at).is_some_and(cells::is_numeric));
        let numbers = numeric
            .flat_map(|at| self.cells(at))
            .flat_map(|cell| cell.split("; "));
        let mark = match self.options.decimal_mark.chars().next() {
            // In a workbook only numbers stored as text can have a comma, and each must then speak
            // for itself.
            None if is_typed => None,
            None => cells::decimal_mark(numbers).map_err(|cell| {
                Error::new(Code::AmbiguousNumber, format!(
                    "“{cell}” could have a decimal mark or a thousands separator, and the file does not settle it. \
                     Choose the decimal mark."
                ))
            })?,
            chosen => chosen,
        };
        let reader = |(at, heading): (usize, &Heading)| {
            let Some(kind) = kind_at(at) else {
                return Ok(None);
            };
            if kind == Kind::Angle && heading.unit.is_empty() && self.cells(at).any(cells::is_bare)
            {
                refuse!(
                    Code::MissingUnit,
                    "The angles in “{}” have no unit: they could be degrees, gon or DDD.MMSS. Choose one.",
                    heading.text
                );
            }
            let unit = (cells::is_numeric(kind) && !heading.unit.is_empty())
                .then(|| Unit::parse(&heading.unit))
                .transpose();
            unit.and_then(|unit| Reader::new(kind, unit, mark))
                .map(Some)
                .map_err(|error| error.prefixed(&format!("The unit of “{}”", heading.text,)))
        };
        self.headings.iter().enumerate().map(reader).collect()
    }

    fn read(&mut self, is_typed: bool) -> Result<Vec<Value>> {
        let (readers, mut rows, mut skipped) = (self.readers(is_typed)?, Vec::new(), 0);
        for (line, cells) in &self.rows {
            match self.read_row(cells, &readers) {
                Ok(Value::Array(values)) if self.spec.columns[0].field.is_empty() => {
                    rows.extend(values)
                }
                Ok(row) => rows.push(row),
                Err(error) => {
                    skipped += 1;
                    self.source.problems.extend(
                        (skipped <= MOST_PROBLEMS)
                            .then(|| format!("Line {line}: {}", error.message)),
                    );
                }
            }
        }
        self.source.summary = format!(
            "{}: {} read{}",
            self.spec.title,
            rows.len(),
            if skipped > 0 {
                format!(", {skipped} skipped")
            } else {
                String::new()
            }
        );
        if rows.is_empty() {
            refuse!(
                Code::Unreadable,
                "No row could be read as {}. Check the table and the columns.",
                self.spec.title.to_lowercase()
            );
        }
        Ok(rows)
    }

    fn read_row(&self, cells: &[String], readers: &[Option<Reader>]) -> Result<Value> {
        if cells.len() > readers.len() {
            refuse!(
                Code::Unreadable,
                "It has {} cells where the header has {}.",
                cells.len(),
                readers.len()
            );
        }
        let label = cells
            .iter()
            .find(|cell| !cell.is_empty())
            .map(|cell| key(cell))
            .unwrap_or_default();
        if ["total", "totals", "sum", "mean", "average"].contains(&label.as_str())
            && self.rows.iter().rev().take(4).any(|row| row.1 == cells)
        {
            refuse!(
                Code::Unreadable,
                "It looks like a summary of the rows above."
            );
        }
        let mut row = Value::Null;
        for ((cell, heading), reader) in cells
            .iter()
            .zip(&self.headings)
            .zip(readers)
            .filter(|((cell, _), _)| !cell.is_empty())
        {
            let Some((column, reader)) = heading
                .column
                .map(|column| &self.spec.columns[column])
                .zip(reader.as_ref())
            else {
                continue;
            };
            let read = |cell: &str| {
                reader
                    .read(cell.trim())
                    .map_err(|error| error.prefixed(&heading.text))
            };
            let pointer = if column.field.is_empty() {
                String::new()
            } else {
                format!("/{}", column.field)
            };
            let value = match row
                .pointer_mut(&pointer)
                .map(Value::take)
                .unwrap_or_default()
            {
                earlier if column.kind == Kind::Lengths || column.field.is_empty() => {
                    let earlier = earlier.as_array().cloned().unwrap_or_default();
                    earlier
                        .into_iter()
                        .map(Ok)
                        .chain(
                            cell.split(';')
                                .filter(|item| !item.trim().is_empty())
                                .map(read),
                        )
                        .collect::<Result<_>>()?
                }
                Value::Null => read(cell)?,
                earlier => format!("{} {cell}", as_text(&earlier)).into(),
            };
            set(&mut row, &pointer, value);
        }
        let is_missing = |field: &str| {
            if field.is_empty() {
                row.is_null()
            } else {
                row.pointer(&format!("/{field}")).is_none_or(Value::is_null)
            }
        };
        match self
            .spec
            .columns
            .iter()
            .find(|column| column.required && is_missing(column.field))
        {
            Some(column) => refuse!(Code::Missing, "{} is missing.", column.label),
            None => Ok(row),
        }
    }
}
