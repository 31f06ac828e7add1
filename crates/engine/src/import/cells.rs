//! One cell to one value of a study, with its decimal mark settled and its unit attached.

use crate::diagnostic::{Code, Result, refuse};
use crate::quantity::number::{could_be_grouped, mantissa_length, split_sign};
use crate::quantity::{Measure, Unit, angle, number, unit_of};
use crate::study::columns::Kind;
use serde_json::Value;

/// What stands for a cell that a spreadsheet has turned into a date.
pub const DATE: &str = "(a date)";

fn mantissa(cell: &str) -> &str {
    let unsigned = split_sign(cell).1;
    &unsigned[..mantissa_length(unsigned)]
}

/// The decimal mark that these cells settle on. If they do not, and it matters, the error holds a
/// cell in doubt.
pub fn decimal_mark<'a>(
    cells: impl Iterator<Item = &'a str>,
) -> std::result::Result<Option<char>, &'a str> {
    let (mut proven, mut doubtful) = ([false; 2], [None; 2]);
    for cell in cells {
        let digits = mantissa(cell);
        let Some(last) = digits.rfind(['.', ',']) else {
            continue;
        };
        let mark = usize::from(digits[last..].starts_with(','));
        match could_be_grouped(digits, ['.', ','][mark]) {
            true if digits.matches(['.', ',']).count() > 1 => proven[1 - mark] = true,
            true => doubtful[mark] = doubtful[mark].or(Some(cell)),
            false => proven[mark] = true,
        }
    }
    match (proven, doubtful) {
        ([true, false], _) => Ok(Some('.')),
        // 1.234 beside decimal commas may be thousands, or a slip of the mark.
        ([false, true], [None, _]) => Ok(Some(',')),
        ([false, false], [_, None]) => Ok(Some('.')),
        (_, [Some(cell), _] | [_, Some(cell)]) => {
            Err(doubtful[1].filter(|_| !proven[1]).unwrap_or(cell))
        }
        _ => Ok(None),
    }
}

/// The cell with a decimal point and no grouping.
fn normalise(cell: &str, mark: Option<char>) -> Result<String> {
    let (digits, Some(mark)) = (mantissa(cell), mark) else {
        return Ok(cell.into());
    };
    let other = if mark == '.' { ',' } else { '.' };
    if digits.contains(other) && !could_be_grouped(digits.split(mark).next().unwrap_or(""), other) {
        refuse!(
            Code::AmbiguousNumber,
            "“{cell}” does not use “{mark}” as its decimal mark, as the rest do."
        );
    }
    Ok(cell.replacen(digits, &digits.replace(other, "").replace(',', "."), 1))
}

pub fn is_numeric(kind: Kind) -> bool {
    !matches!(kind, Kind::Name | Kind::Flag | Kind::Choice(_))
}

pub fn is_bare(cell: &str) -> bool {
    !mantissa(cell).is_empty()
        && split_sign(cell).1[mantissa(cell).len()..]
            .trim_start_matches(['e', 'E', '+', '-'])
            .bytes()
            .all(|byte| byte.is_ascii_digit())
        && !split_sign(cell).1[mantissa(cell).len()..].starts_with('-')
}

/// How the cells of one column are read.
pub struct Reader {
    kind: Kind,
    unit: Option<Unit>,
    measure: Option<Measure>,
    mark: Option<char>,
}

impl Reader {
    /// Fails if `unit` is not of the column's kind.
    pub fn new(kind: Kind, unit: Option<Unit>, mark: Option<char>) -> Result<Self> {
        let expected = if kind == Kind::Angle {
            Some("deg")
        } else {
            kind.assumed_unit()
        };
        let measure = expected.map(|symbol| Measure {
            unit: Unit::known(symbol),
            bare: unit.clone(),
        });
        if let Some((measure, unit)) = measure.as_ref().zip(unit.as_ref()) {
            measure.value(&format!("1 {}", unit.symbol))?;
        }
        Ok(Self {
            kind,
            unit,
            measure,
            mark,
        })
    }

    pub fn read(&self, cell: &str) -> Result<Value> {
        match self.kind {
            _ if cell == DATE => refuse!(
                Code::Unreadable,
                "The spreadsheet has turned this cell into a date. Format the column as text and type it again."
            ),
            // The apostrophe is the guard that an exported table puts before text that looks like a
            // formula.
            Kind::Name => Ok(cell
                .strip_prefix('\'')
                .filter(|rest| rest.starts_with(['=', '+', '-', '@']))
                .unwrap_or(cell)
                .into()),
            Kind::Flag => match cell.to_lowercase().as_str() {
                "yes" | "y" | "true" | "1" | "x" => Ok(true.into()),
                "no" | "n" | "false" | "0" => Ok(Value::Null),
                _ => refuse!(Code::UnknownChoice, "“{cell}” is not yes or no."),
            },
            Kind::Choice(choices) => {
                let choices: Vec<&str> = choices.iter().map(|choice| choice.name).collect();
                match choices
                    .iter()
                    .find(|&&choice| choice == cell.to_lowercase().replace([' ', '-'], "_"))
                {
                    Some(&choice) => Ok(choice.into()),
                    None => refuse!(
                        Code::UnknownChoice,
                        "“{cell}” is not one of: {}.",
                        choices.join(", ")
                    ),
                }
            }
            _ => self.quantity(&normalise(cell, self.mark)?),
        }
    }

    fn quantity(&self, text: &str) -> Result<Value> {
        let Some(measure) = &self.measure else {
            return match (
                unit_of(text.split(" + ").next().unwrap_or(text))?,
                &self.unit,
            ) {
                (None, Some(unit)) if self.kind == Kind::Any => Self::new(
                    if unit.is_angle {
                        Kind::Angle
                    } else {
                        Kind::Length
                    },
                    Some(unit.clone()),
                    None,
                )?
                .quantity(text),
                (None, _) => Ok(number::parse(text)?.into()),
                _ => Ok(text.into()),
            };
        };
        let value = measure.value(text)?;
        Ok(match self.unit.as_ref().filter(|_| is_bare(text)) {
            Some(unit) if unit.is_sexagesimal() => angle::dms(value, 3).into(),
            Some(unit) if unit.symbol == "m" => value.into(),
            Some(unit) => format!("{} {}", number::parse(text)?, unit.symbol).into(),
            None => text.into(),
        })
    }
}
