//! The one budget table.

use super::dof::{degrees_of_freedom, dof_cell};
use super::quantity::{Scalar, U_DIGITS};
use crate::quantity::{Unit, rounding};
use crate::report::{BUDGET_TABLE_PREFIX, Block, Cell, View};
use crate::uncertainty::budget::Row;

/// A contribution below this share of u is what is left of a true zero after rounding errors. It
/// would only distract.
const ROUNDING: f64 = 1e-9;
/// A share below this shows as negative in tenths of a per cent.
const VISIBLY_NEGATIVE: f64 = -5e-4;

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Input,
    Value,
    Distribution,
    U,
    Dof,
    Kurtosis,
    Sensitivity,
    FiniteStep,
    Contribution,
    Share,
}

const COLUMNS: [Column; 10] = [
    Column::Input,
    Column::Value,
    Column::Distribution,
    Column::U,
    Column::Dof,
    Column::Kurtosis,
    Column::Sensitivity,
    Column::FiniteStep,
    Column::Contribution,
    Column::Share,
];

impl Scalar<'_> {
    /// The budget table and the figures that sum it up. `id` tells it from others in the report.
    pub fn budget(&self, id: &str, view: &View, with_finite_step: bool) -> [Block; 2] {
        let rows = &self.estimate.budget;
        let with_dof = rows.iter().any(|row| row.dof.is_finite());
        let mut columns = COLUMNS.to_vec();
        columns.retain(|column| match column {
            Column::Dof => with_dof,
            Column::FiniteStep => with_finite_step,
            _ => true,
        });

        let contribution = self.fine.heading("Contribution");
        let headings: Vec<&str> = columns
            .iter()
            .map(|column| match column {
                Column::Input => "Input",
                Column::Value => "Value",
                Column::Distribution => "Distribution",
                Column::U => "u",
                Column::Dof => "ν",
                Column::Kurtosis => "Kurtosis",
                Column::Sensitivity => "Sensitivity",
                Column::FiniteStep => "By finite step",
                Column::Contribution => &contribution,
                Column::Share => "Share (%)",
            })
            .collect();

        let table = view.table(
            &format!("{BUDGET_TABLE_PREFIX}-{id}"),
            &format!("Budget of {}", self.name),
            &headings,
            rows.len(),
            &|index| self.budget_row(&rows[index], &columns),
        );
        [table, self.budget_facts()]
    }

    fn budget_row(&self, row: &Row, columns: &[Column]) -> Vec<Cell> {
        let value = row.unit.express(row.value);
        let u_unit = row.unit.for_size(row.u);
        let slope_unit = SlopeUnit::new(&self.fine, &u_unit);
        let sensitivity = self.without_rounding_error(row.sensitivity, row);
        let finite_step = self.without_rounding_error(row.finite_step_sensitivity, row);
        let contribution = sensitivity * row.u / self.fine.factor;

        // Two sensitivities side by side get one more digit to differ in.
        let digits = U_DIGITS + usize::from(columns.contains(&Column::FiniteStep));

        let cells = columns.iter().map(|column| match column {
            Column::Input => Cell::Text(row.label()),
            Column::Value => Cell::matching(value, row.u / row.unit.factor).in_unit(&row.unit),
            Column::Distribution => Cell::text(row.distribution),
            Column::U => Cell::digits(row.u / u_unit.factor, U_DIGITS).in_unit(&u_unit),
            Column::Dof => dof_cell(row.dof),
            Column::Kurtosis => Cell::decimals(row.kurtosis, 1),
            Column::Sensitivity => slope_unit.cell(sensitivity, digits),
            Column::FiniteStep => slope_unit.cell(finite_step, digits),
            // Its unit is in the heading.
            Column::Contribution => Cell::digits(contribution, U_DIGITS),
            Column::Share => Cell::Share(row.share),
        });
        cells.collect()
    }

    fn without_rounding_error(&self, slope: f64, row: &Row) -> f64 {
        if row.u > 0.0 && (slope * row.u).abs() < ROUNDING * self.estimate.u {
            0.0
        } else {
            slope
        }
    }

    fn budget_facts(&self) -> Block {
        let estimate = self.estimate;
        let kurtosis = rounding::decimals(estimate.kurtosis.unwrap_or(f64::NAN), 2);
        let k = rounding::decimals(estimate.k, 2);
        let rule = estimate.stated.label();
        let expanded = rounding::size(estimate.expanded, &self.fine);

        let mut facts = vec![
            ("Standard uncertainty u", self.u_text(estimate.u)),
            ("Degrees of freedom", degrees_of_freedom(estimate.dof)),
            ("Excess kurtosis", kurtosis),
            ("Coverage factor k", format!("{k} ({rule})")),
            ("Expanded uncertainty U", expanded),
        ];
        if estimate.fixed.is_some() {
            facts.push((
                "It really covers",
                rounding::probability(self.promised_coverage()),
            ));
        }
        if estimate
            .budget
            .iter()
            .any(|row| row.share < VISIBLY_NEGATIVE)
        {
            let meaning = "cancels others through correlation";
            facts.push(("A negative share", meaning.into()));
        }
        Block::facts(facts)
    }
}

/// The unit of a sensitivity: that of the output per that of the input.
struct SlopeUnit {
    symbol: String,
    output_factor: f64,
    input_factor: f64,
}

impl SlopeUnit {
    fn new(output: &Unit, input: &Unit) -> Self {
        // Millimetres per micrometre would hide that a sensitivity is simply 1.
        let cancels = input.dimension == output.dimension
            && input.is_angle == output.is_angle
            && !input.is_ratio();

        if cancels {
            Self {
                symbol: String::new(),
                output_factor: output.factor,
                input_factor: output.factor,
            }
        } else {
            Self {
                symbol: quotient(&output.symbol, &input.symbol),
                output_factor: output.factor,
                input_factor: input.factor,
            }
        }
    }

    /// `slope` is in SI units.
    fn cell(&self, slope: f64, digits: usize) -> Cell {
        let shown = slope * self.input_factor / self.output_factor;
        Cell::digits(shown, digits).with_symbol(&self.symbol)
    }
}

/// The symbol of one unit per another. Either may be empty.
fn quotient(above: &str, below: &str) -> String {
    if below.is_empty() {
        above.into()
    } else if below.contains(['/', '*', '·', ' ']) {
        format!("{above}/({below})")
    } else {
        format!("{above}/{}", below.replace("arcsec", "″"))
    }
}
