//! The tables of a study, described once for the page's editor, the importer, templates and printed reports.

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
    /// A quantity whose kind depends on its row, or a sum such as `2 mm + 2 ppm`.
    Any,
    Flag,
    /// The first choice is what an empty cell means.
    Choice(&'static [&'static str]),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Column {
    /// A JSON pointer from the row, without the leading slash.
    pub field: &'static str,
    pub label: &'static str,
    pub kind: Kind,
    /// Other headers that mean this column: lower case, letters and digits only, parted by spaces.
    pub aliases: &'static str,
    pub required: bool,
    /// Hidden in the editor until it is asked for or has a value.
    pub rare: bool,
}

impl Column {
    pub const fn new(
        field: &'static str,
        label: &'static str,
        kind: Kind,
        aliases: &'static str,
    ) -> Self {
        Self {
            field,
            label,
            kind,
            aliases,
            required: true,
            rare: false,
        }
    }

    pub const fn optional(self) -> Self {
        Self {
            required: false,
            ..self
        }
    }

    pub const fn rare(self) -> Self {
        Self {
            required: false,
            rare: true,
            ..self
        }
    }
}

#[derive(Debug, PartialEq)]
pub struct TableSpec {
    /// The study's field that holds the rows.
    pub field: &'static str,
    pub title: &'static str,
    pub columns: &'static [Column],
    /// A row for the template, parted by commas.
    pub sample: &'static str,
}

pub const POINT_NAMES: &str =
    "id name point pt no nr number pointid pointname pointno pointnumber label";
pub const EAST: &str = "e east easting eastings rechtswert ost est este";
pub const NORTH: &str = "n north northing northings hochwert nord norte";
pub const HEIGHT: &str = "z h up height elevation elev el rl level";
pub const FROM: Column = Column::new(
    "from",
    "From",
    Kind::Name,
    "station stn at setup head anchor frompillar fromstation frompoint",
);
pub const TO: Column = Column::new(
    "to",
    "To",
    Kind::Name,
    "target tag point topillar topoint totarget foresight fs",
);
pub const LEFT_OUT: Column = Column::new(
    "left_out",
    "Leave out",
    Kind::Flag,
    "leftout exclude excluded",
)
.rare();
pub const INSTRUMENT_HEIGHT: Column = Column::new(
    "instrument_height",
    "Instrument height",
    Kind::Length,
    "hi ih heightofinstrument",
)
.rare();
pub const TARGET_HEIGHT: Column = Column::new(
    "target_height",
    "Target height",
    Kind::Length,
    "ht th hr heightoftarget reflectorheight prismheight",
)
.rare();

pub static CORRELATIONS: TableSpec = TableSpec {
    field: "correlations",
    title: "Correlations",
    columns: &[
        Column::new("between/0", "Input", Kind::Name, "first a"),
        Column::new("between/1", "Other input", Kind::Name, "second b"),
        Column::new("r", "r", Kind::Number, "correlation coefficient"),
    ],
    sample: "a,b,0.5",
};

impl TableSpec {
    /// The fields that a row may have, parted by spaces.
    pub fn fields(&self) -> String {
        let mut fields: Vec<&str> = self
            .columns
            .iter()
            .filter_map(|column| column.field.split('/').next())
            .collect();
        fields.dedup();
        fields.join(" ")
    }

    /// A CSV file to fill in.
    pub fn template(&self) -> String {
        let header = |column: &Column| match column.kind {
            Kind::Length | Kind::Lengths => format!("{} (m)", column.label),
            Kind::Angle => format!("{} (deg)", column.label),
            Kind::Temperature => format!("{} (degC)", column.label),
            Kind::Pressure => format!("{} (hPa)", column.label),
            Kind::Percent => format!("{} (%)", column.label),
            _ => column.label.into(),
        };
        let padding = ",".repeat(
            self.columns
                .len()
                .saturating_sub(self.sample.split(',').count()),
        );
        format!(
            "{}\r\n{}{padding}\r\n",
            self.columns
                .iter()
                .map(header)
                .collect::<Vec<_>>()
                .join(","),
            self.sample
        )
    }
}
