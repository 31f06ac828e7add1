//! The one budget table.

use super::{Scalar, degrees_of_freedom};
use crate::quantity::rounding;
use crate::report::{Block, Cell, View};
use crate::uncertainty::budget::Row;

impl Scalar<'_> {
    /// The budget table and the figures that sum it up. `id` tells it from others in the report.
    pub fn budget(&self, id: &str, view: &View, with_finite_step: bool) -> [Block; 2] {
        let (estimate, fine) = (self.estimate, &self.fine);
        let contribution = fine.heading("Contribution");
        let mut headings = vec![
            "Input",
            "Value",
            "Distribution",
            "u",
            "ν",
            "Kurtosis",
            "Sensitivity",
            &contribution,
            "Share (%)",
        ];
        let some_dof = estimate.budget.iter().any(|row| row.dof.is_finite());
        let shown = |column: usize| column != 4 || some_dof;
        if with_finite_step {
            headings.insert(7, "By finite step");
        }
        let headings: Vec<&str> = headings
            .into_iter()
            .enumerate()
            .filter(|(at, _)| shown(*at))
            .map(|(_, heading)| heading)
            .collect();
        let table = view.table(
            &format!("budget-{id}"),
            &format!("Budget of {}", self.name),
            &headings,
            estimate.budget.len(),
            &|at| {
                let cells = self
                    .budget_row(&estimate.budget[at], with_finite_step)
                    .into_iter()
                    .enumerate();
                cells
                    .filter(|(at, _)| shown(*at))
                    .map(|(_, cell)| cell)
                    .collect()
            },
        );
        let mut facts = vec![
            (
                "Standard uncertainty u",
                fine.after(&rounding::significant(estimate.u / fine.factor, 3)),
            ),
            ("Degrees of freedom", degrees_of_freedom(estimate.dof)),
            (
                "Excess kurtosis",
                rounding::decimals(estimate.kurtosis.unwrap_or(f64::NAN), 2),
            ),
            (
                "Coverage factor k",
                format!(
                    "{} ({})",
                    rounding::decimals(estimate.k, 2),
                    estimate.stated.label()
                ),
            ),
            (
                "Expanded uncertainty U",
                rounding::size(estimate.expanded, fine),
            ),
        ];
        if estimate.budget.iter().any(|row| row.share < -5e-4) {
            facts.push((
                "A negative share",
                "cancels others through correlation".into(),
            ));
        }
        [table, Block::facts(facts)]
    }

    fn budget_row(&self, row: &Row, with_finite_step: bool) -> Vec<Cell> {
        let own = row.unit.for_size(row.u);
        // Millimetres per micrometre would hide that a sensitivity is simply 1.
        let alike = own.dimension == self.fine.dimension
            && own.is_angle == self.fine.is_angle
            && !own.is_ratio();
        let per = if alike { &self.fine } else { &own };
        let bracketed = if per.symbol.contains(['/', '*', '·', ' ']) {
            format!("({})", per.symbol)
        } else {
            per.symbol.replace("arcsec", "″")
        };
        let slope_unit = match (self.fine.symbol.as_str(), bracketed.as_str()) {
            _ if alike => String::new(),
            (above, "") => format!(" {above}"),
            ("", below) => format!(" /{below}"),
            (above, below) => format!(" {above}/{below}"),
        };
        // What is left of a true zero after rounding errors would only distract.
        let tidy = |slope: f64| {
            if (slope * row.u).abs() < 1e-9 * self.estimate.u && row.u > 0.0 {
                0.0
            } else {
                slope
            }
        };
        let slope = |slope: f64, digits: usize| {
            Cell::Text(
                rounding::significant(tidy(slope) * per.factor / self.fine.factor, digits)
                    + &slope_unit,
            )
        };
        let digits = if with_finite_step { 4 } else { 3 };
        let mut cells = vec![
            Cell::Text(row.label()),
            Cell::Text(row.unit.after(&rounding::matching(
                row.unit.express(row.value),
                row.u / row.unit.factor,
            ))),
            Cell::text(row.distribution),
            Cell::Text(own.after(&rounding::significant(row.u / own.factor, 3))),
            Cell::NoNumber(degrees_of_freedom(row.dof)),
            Cell::decimals(row.kurtosis, 1),
            slope(row.sensitivity, digits),
        ];
        cells.extend(with_finite_step.then(|| slope(row.finite_step_sensitivity, digits)));
        cells.extend([
            Cell::digits(tidy(row.sensitivity) * row.u / self.fine.factor, 3),
            Cell::Share(row.share),
        ]);
        for at in [1, 3, 6, 7] {
            if let Cell::Text(text) = &cells[at] {
                cells[at] = Cell::NoNumber(text.clone());
            }
        }
        cells
    }
}
