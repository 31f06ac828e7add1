//! What a declaration says of a field, and the words in which it is written.

use crate::quantity::Measure;
use serde_json::Value;

/// Everything that is declared about a field.
#[derive(Clone, Copy, Debug)]
pub struct Spec {
    /// Its key in JSON. A number is a place in a list, and `position/0` a place in a field's list.
    pub name: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    /// What an empty box shows: a likely entry, or what leaving it empty means. For a table that
    /// can be imported, a row of its template, parted by commas.
    pub example: &'static str,
    /// Other headers that mean this column: lower case, letters and digits only, parted by spaces.
    pub aliases: &'static str,
    pub holds: Holds,
    pub measured: Measured,
    pub limits: Option<Limits>,
    pub is_above_zero: bool,
    pub default: Option<Preset>,
    /// What a form offers. For an enum these are all that the field takes.
    pub choices: &'static [Choice],
    /// The columns in which a table shows the items of this list.
    pub parts: &'static [Spec],
    pub presence: Presence,
}

/// The shape of a field's value. It follows from the declared type.
#[derive(Clone, Copy, Debug)]
pub enum Holds {
    Text,
    Flag,
    Choice,
    Unit,
    Whole,
    Quantity,
    /// The size of an error.
    Size,
    /// The same, which may have a share of the value: `2 mm + 2 ppm`.
    Spread,
    /// A list, or one text with its items parted by semicolons.
    Quantities,
    /// One size for all coordinates, or one for each.
    PerAxis,
    Position,
    /// A list that its tool reads in a way of its own.
    List,
    /// One error component, or a list of them.
    Errors,
    Group(&'static [&'static Spec]),
    Table(&'static [&'static Spec]),
}

/// What a field's quantities measure, which also gives the unit of a bare number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measured {
    Number,
    Length,
    /// It needs a unit: its own, or the one that the reader takes from the study's `angle_unit`.
    Angle,
    Temperature,
    TemperatureDifference,
    Pressure,
    Percent,
    PartsPerMillion,
    /// It depends on other fields, as an observation's value does on its kind.
    Varies,
}

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub low: f64,
    pub high: f64,
    /// The unit that they are stated in, if it is not that of a bare number.
    pub unit: Option<&'static str>,
}

/// What an empty field stands for. It is read as if it had been typed.
#[derive(Clone, Copy, Debug)]
pub enum Preset {
    Number(f64),
    FirstChoice,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Choice {
    pub name: &'static str,
    pub label: &'static str,
}

/// How much a table needs a column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Presence {
    /// A file without it cannot be imported.
    Required,
    Optional,
    /// Optional, and hidden in the editor until it is asked for or has a value.
    Rare,
}

/// Starts a declaration. Any quantity in it is a plain number.
pub const fn field(label: &'static str) -> Spec {
    quantity(label, Measured::Number)
}

pub const fn length(label: &'static str) -> Spec {
    quantity(label, Measured::Length)
}

pub const fn angle(label: &'static str) -> Spec {
    quantity(label, Measured::Angle)
}

pub const fn quantity(label: &'static str, measured: Measured) -> Spec {
    Spec {
        name: "",
        label,
        help: "",
        example: "",
        aliases: "",
        holds: Holds::Quantity,
        measured,
        limits: None,
        is_above_zero: false,
        default: None,
        choices: &[],
        parts: &[],
        presence: Presence::Required,
    }
}

impl Spec {
    /// For a declaration that several records share, in place of a comment in each.
    pub const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    /// For a shared declaration that reads better under another label here.
    pub const fn labelled(self, label: &'static str) -> Self {
        Self { label, ..self }
    }

    pub const fn example(self, example: &'static str) -> Self {
        Self { example, ..self }
    }

    pub const fn aliases(self, aliases: &'static str) -> Self {
        Self { aliases, ..self }
    }

    /// The limits are in the unit of a bare number.
    pub const fn within(mut self, low: f64, high: f64) -> Self {
        self.limits = Some(Limits {
            low,
            high,
            unit: None,
        });
        self
    }

    pub const fn within_in(mut self, low: f64, high: f64, unit: &'static str) -> Self {
        self.limits = Some(Limits {
            low,
            high,
            unit: Some(unit),
        });
        self
    }

    pub const fn above_zero(mut self) -> Self {
        self.is_above_zero = true;
        self
    }

    /// In the unit of a bare number.
    pub const fn default(mut self, number: f64) -> Self {
        self.default = Some(Preset::Number(number));
        self
    }

    pub const fn first_by_default(mut self) -> Self {
        self.default = Some(Preset::FirstChoice);
        self
    }

    /// Choices for a form to offer, where the field also takes others.
    pub const fn offering(self, choices: &'static [Choice]) -> Self {
        Self { choices, ..self }
    }

    pub const fn parts(self, parts: &'static [Spec]) -> Self {
        Self { parts, ..self }
    }

    /// For a declaration that is used outside a record. One of another field's
    /// [`parts`](Self::parts) is named by its pointer from the row.
    pub const fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    /// Makes a part hold text, as a name does.
    pub const fn as_text(mut self) -> Self {
        self.holds = Holds::Text;
        self
    }

    pub const fn optional(mut self) -> Self {
        self.presence = Presence::Optional;
        self
    }

    pub const fn rare(mut self) -> Self {
        self.presence = Presence::Rare;
        self
    }

    /// Its value in `record`, as typed; null if there is none.
    pub fn of<'a>(&self, record: &'a Value) -> &'a Value {
        match self.name.parse::<usize>() {
            Ok(index) => &record[index],
            Err(_) => &record[self.name],
        }
    }

    /// Its JSON pointer, given that of its record.
    pub fn pointer(&self, record: &str) -> String {
        [record, "/", self.name].concat()
    }

    /// The fields of a group, or of each row of a table.
    pub fn fields(&self) -> &'static [&'static Spec] {
        match self.holds {
            Holds::Group(fields) | Holds::Table(fields) => fields,
            _ => &[],
        }
    }

    /// The default as it would stand in a study.
    pub fn default_value(&self) -> Option<Value> {
        Some(match self.default? {
            Preset::Number(number) => number.into(),
            Preset::FirstChoice => self.choices.first()?.name.into(),
        })
    }
}

impl Measured {
    /// The unit of a bare number; `None` if it has none, or if the field alone does not settle it.
    pub fn bare_unit(self) -> Option<&'static str> {
        match self {
            Self::Length => Some("m"),
            Self::Temperature => Some("degC"),
            Self::TemperatureDifference => Some("K"),
            Self::Pressure => Some("hPa"),
            Self::Percent => Some("%"),
            Self::PartsPerMillion => Some("ppm"),
            Self::Number | Self::Angle | Self::Varies => None,
        }
    }

    pub fn measure(self) -> Measure {
        match self {
            Self::Angle => Measure::angle(None),
            _ => Measure::of(self.bare_unit().unwrap_or("")),
        }
    }
}

impl Choice {
    pub const fn new(name: &'static str, label: &'static str) -> Self {
        Self { name, label }
    }
}
