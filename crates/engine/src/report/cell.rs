//! One cell of a table. A number stays a number, with its unit, until it is shown or exported.

use crate::quantity::{Unit, angle, rounding, unit};
use crate::study::edit::Edit;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Cell {
    Text(String),
    Number(Number),
    /// There is no number here. Any words say why; an export leaves them out.
    NoNumber(String),
    /// Words that call for attention.
    Flag(String),
    /// A share from 0 to 1, drawn as a bar and written in per cent.
    Share(f64),
    Button {
        label: String,
        edit: Edit,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Number {
    /// In `unit`, or else in the unit of its column's heading.
    pub value: f64,
    pub digits: Digits,
    /// The symbol; empty if the heading has it, or if there is none.
    pub unit: String,
}

/// How a number is rounded.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Digits {
    Decimals(i32),
    Significant(usize),
    /// To match two digits of this uncertainty.
    Matching(f64),
    /// As many as it has.
    All,
    /// Degrees, shown with minutes and with seconds to so many decimals.
    Sexagesimal(usize),
    /// So many decimals, with a smaller positive number shown as "< 0.001".
    AtLeast(i32),
}

/// Decimals of a degree that keep a whole arcsecond.
const DECIMALS_OF_A_SECOND: i32 = 5;

impl Number {
    /// A share from 0 to 1, under a heading that says per cent.
    pub fn percent(share: f64) -> Self {
        Self {
            value: 100.0 * share,
            digits: Digits::Decimals(1),
            unit: String::new(),
        }
    }

    /// As a person reads it, with its unit.
    pub fn words(&self) -> String {
        match self.digits {
            Digits::Sexagesimal(decimals) => angle::dms(self.value.to_radians(), decimals),
            Digits::AtLeast(decimals) if self.value < 10f64.powi(-decimals) => {
                format!("< {}", rounding::decimals(10f64.powi(-decimals), decimals))
            }
            _ => unit::with_symbol(&self.rounded(), &self.unit),
        }
    }

    /// As a program reads it: ASCII, with no unit. An undefined number is empty.
    pub fn bare(&self) -> String {
        if self.value.is_nan() {
            return String::new();
        }
        self.rounded().replace('−', "-").replace('∞', "inf")
    }

    fn rounded(&self) -> String {
        match self.digits {
            Digits::Decimals(count) => rounding::decimals(self.value, count),
            Digits::Significant(count) => rounding::significant(self.value, count),
            Digits::Matching(uncertainty) => rounding::matching(self.value, uncertainty),
            Digits::All => rounding::plain(self.value),
            Digits::Sexagesimal(decimals) => {
                rounding::decimals(self.value, DECIMALS_OF_A_SECOND + decimals as i32)
            }
            Digits::AtLeast(count) if self.value < 10f64.powi(-count) => {
                rounding::significant(self.value, 1)
            }
            Digits::AtLeast(count) => rounding::decimals(self.value, count),
        }
    }
}

impl Cell {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    /// An empty cell in a column of numbers.
    pub fn blank() -> Self {
        Self::NoNumber(String::new())
    }

    pub fn number(value: f64, digits: Digits) -> Self {
        Self::Number(Number {
            value,
            digits,
            unit: String::new(),
        })
    }

    pub fn digits(value: f64, count: usize) -> Self {
        Self::number(value, Digits::Significant(count))
    }

    pub fn decimals(value: f64, count: i32) -> Self {
        Self::number(value, Digits::Decimals(count))
    }

    pub fn plain(value: f64) -> Self {
        Self::number(value, Digits::All)
    }

    /// `value`, to the digits that `uncertainty` warrants.
    pub fn matching(value: f64, uncertainty: f64) -> Self {
        Self::number(value, Digits::Matching(uncertainty))
    }

    /// An angle in degrees, minutes and seconds.
    pub fn sexagesimal(radians: f64, decimals: usize) -> Self {
        Self::number(radians.to_degrees(), Digits::Sexagesimal(decimals)).with_symbol("deg")
    }

    /// Says that the number is in `unit`, for a column whose rows differ in theirs.
    pub fn in_unit(self, unit: &Unit) -> Self {
        self.with_symbol(&unit.symbol)
    }

    /// The same for a unit that is only shown, such as that of a sensitivity.
    pub fn with_symbol(mut self, symbol: &str) -> Self {
        if let Self::Number(number) = &mut self {
            number.unit = symbol.into();
        }
        self
    }

    pub fn or_blank(value: Option<f64>, cell: impl FnOnce(f64) -> Self) -> Self {
        value.map_or_else(Self::blank, cell)
    }

    pub fn flag_if(flagged: bool, words: &str) -> Self {
        if flagged {
            Self::Flag(words.into())
        } else {
            Self::text("")
        }
    }

    /// The button that leaves out the row at `path`, or puts it back.
    pub fn leave_out(path: &str, is_left_out: bool) -> Self {
        let label = if is_left_out { "Put back" } else { "Leave out" };
        Self::Button {
            label: label.into(),
            edit: Edit::leave_out(path, !is_left_out),
        }
    }

    /// What it says; a button says nothing in a document.
    pub fn words(&self) -> String {
        match self {
            Self::Text(text) | Self::NoNumber(text) | Self::Flag(text) => text.clone(),
            Self::Number(number) => number.words(),
            Self::Share(share) => Number::percent(*share).words(),
            Self::Button { .. } => String::new(),
        }
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self, Self::Number(_) | Self::NoNumber(_) | Self::Share(_))
    }
}
