//! A declared table as columns, for the page's editor, the importer, templates and printed reports.

use super::field::{Choice, Holds, Measured, Presence, Spec};

/// How a column's cells are edited and imported.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Kept as typed, even if it looks like a number.
    Name,
    Length,
    /// Repeated readings of one length. On import, several columns may feed it.
    Lengths,
    Angle,
    Temperature,
    Pressure,
    Percent,
    Number,
    /// A quantity whose kind depends on its row.
    Any,
    Flag,
    /// The first choice is what an empty cell means.
    Choice(&'static [Choice]),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Column {
    /// A JSON pointer from the row, without the leading slash.
    pub field: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    pub kind: Kind,
    pub aliases: &'static str,
    pub required: bool,
    pub rare: bool,
}

impl Kind {
    /// `None` for a field that does not fit in a cell.
    fn of(field: &Spec) -> Option<Self> {
        Some(match (field.holds, field.measured) {
            (
                Holds::Position | Holds::List | Holds::Errors | Holds::Group(_) | Holds::Table(_),
                _,
            ) => return None,
            (Holds::Quantities, Measured::Length) => Self::Lengths,
            (Holds::Text | Holds::Unit | Holds::Quantities, _) => Self::Name,
            (Holds::Flag, _) => Self::Flag,
            (Holds::Choice, _) => Self::Choice(field.choices),
            (_, Measured::Number) => Self::Number,
            (_, Measured::Length) => Self::Length,
            (_, Measured::Angle) => Self::Angle,
            (_, Measured::Temperature) => Self::Temperature,
            (_, Measured::Pressure) => Self::Pressure,
            (_, Measured::Percent) => Self::Percent,
            (_, Measured::TemperatureDifference | Measured::PartsPerMillion | Measured::Varies) => {
                Self::Any
            }
        })
    }

    /// What a bare number is taken as when neither it nor its header has a unit.
    pub fn assumed_unit(self) -> Option<&'static str> {
        let measured = match self {
            Self::Length | Self::Lengths => Measured::Length,
            Self::Temperature => Measured::Temperature,
            Self::Pressure => Measured::Pressure,
            Self::Percent => Measured::Percent,
            Self::Name | Self::Angle | Self::Number | Self::Any | Self::Flag | Self::Choice(_) => {
                return None;
            }
        };
        measured.bare_unit()
    }
}

impl Column {
    fn of(field: &Spec) -> Option<Self> {
        Some(Self {
            field: field.name,
            label: field.label,
            help: field.help,
            kind: Kind::of(field)?,
            aliases: field.aliases,
            required: field.presence == Presence::Required,
            rare: field.presence == Presence::Rare,
        })
    }

    fn template_header(&self) -> String {
        let unit = if self.kind == Kind::Angle {
            Some("deg")
        } else {
            self.kind.assumed_unit()
        };
        match unit {
            Some(unit) => format!("{} ({unit})", self.label),
            None => self.label.into(),
        }
    }
}

impl Spec {
    /// Whether it is edited as a grid, and can be imported: a list with a row for its template.
    pub fn is_grid(&self) -> bool {
        let has_columns = matches!(self.holds, Holds::Table(_)) || !self.parts.is_empty();
        has_columns && !self.example.is_empty()
    }

    /// The columns of a table. A list of plain values has one, its only part.
    pub fn columns(&self) -> Vec<Column> {
        let mut columns: Vec<Column> = self.parts.iter().filter_map(Column::of).collect();
        for field in self.fields() {
            columns.extend(Column::of(field));
            columns.extend(field.parts.iter().filter_map(Column::of));
        }
        columns
    }

    /// A CSV file to fill in.
    pub fn template(&self) -> String {
        let headers: Vec<String> = self.columns().iter().map(Column::template_header).collect();
        let padding = ",".repeat(
            headers
                .len()
                .saturating_sub(self.example.split(',').count()),
        );
        format!("{}\r\n{}{padding}\r\n", headers.join(","), self.example)
    }
}
