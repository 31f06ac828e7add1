//! The global test in words, and each observation's check as cells.

use crate::adjustment::{Check, GlobalTest};
use crate::diagnostic::{Code, Warning};
use crate::linear::order_by;
use crate::quantity::{Unit, rounding};
use crate::report::{Block, Cell, Tone};

pub const CHECK_HEADINGS: [&str; 5] = [
    "Residual",
    "Standardised",
    "Redundancy",
    "Detectable error",
    "Finding",
];

const SCALED: &str = "The results are scaled to match.";

/// The global test in words, unless it fails, which is a warning. `is_scaled` says that the
/// uncertainties shown already follow the residuals.
pub fn global_test(test: Option<GlobalTest>, is_scaled: bool) -> Option<Block> {
    let Some(test) = test else {
        let text = "There is no redundancy: nothing checks the observations, and a blunder would \
                    go unseen.";
        return Some(Block::Note(Tone::Neutral, text.into()));
    };

    let [found, low, high] = [test.variance_factor, test.low, test.high].map(as_ratio_of_sizes);
    let figures = format!(
        "the residuals are {found} times what the stated uncertainties imply ({low} to {high} is \
         expected)"
    );
    if test.passed {
        Some(Block::Note(
            Tone::Good,
            format!("The global test passes: {figures}."),
        ))
    } else if test.variance_factor < test.low {
        let consequence = if is_scaled {
            SCALED
        } else {
            "Those may be too cautious."
        };
        Some(Block::Note(
            Tone::Neutral,
            format!("The fit is better than expected: {figures}. {consequence}"),
        ))
    } else {
        None
    }
}

/// It has no place yet: the tool knows which table holds its observations.
pub fn global_test_warning(test: Option<GlobalTest>, is_scaled: bool) -> Option<Warning> {
    let test = test.filter(|test| test.variance_factor > test.high)?;
    let [found, high] = [test.variance_factor, test.high].map(as_ratio_of_sizes);
    let consequence = if is_scaled {
        SCALED
    } else {
        "The uncertainties shown are then too small."
    };
    let message = format!(
        "The global test fails: the residuals are {found} times what the stated uncertainties \
         imply (at most {high} is expected). There is a blunder, or those are too optimistic. \
         {consequence}"
    );
    Some(Warning::new(Code::GlobalTestFailed, message))
}

fn as_ratio_of_sizes(variance_factor: f64) -> String {
    rounding::decimals(variance_factor.sqrt(), 2)
}

/// The observations with the largest standardised residual first.
pub fn worst_first(checks: &[Check]) -> Vec<usize> {
    order_by(checks.len(), &|index| -checks[index].size())
}

/// The cells under [`CHECK_HEADINGS`], for an observation whose uncertainty is `u`.
pub fn check_cells(check: &Check, unit: &Unit, u: f64, critical: f64) -> Vec<Cell> {
    let finding = match check.standardised {
        Some(_) => Cell::flag_if(check.size() > critical, "suspect"),
        None => Cell::text("unchecked"),
    };
    vec![
        size_cell(check.residual, u, unit),
        Cell::or_blank(check.standardised, |standardised| {
            Cell::decimals(standardised, 2)
        }),
        Cell::decimals(check.redundancy, 2),
        Cell::or_blank(check.minimal_detectable_error, |size| {
            size_cell(size, u, unit)
        }),
        finding,
    ]
}

fn size_cell(size: f64, u: f64, unit: &Unit) -> Cell {
    Cell::matching(size / unit.factor, u / unit.factor).in_unit(unit)
}

/// The same columns for an observation that is left out, with how far it is from the solution.
pub fn left_out_cells(misclosure: Option<f64>, unit: &Unit) -> Vec<Cell> {
    let size = Cell::or_blank(misclosure, |size| {
        Cell::digits(size / unit.factor, 2).in_unit(unit)
    });
    vec![
        size,
        Cell::blank(),
        Cell::blank(),
        Cell::blank(),
        Cell::text("left out"),
    ]
}
