//! The table of a scalar's intervals by every rule.

use super::comparison::Comparison;
use super::dof::degrees_of_freedom;
use super::quantity::Scalar;
use crate::quantity::rounding;
use crate::report::{Block, Cell, View};
use crate::uncertainty::estimate::{Interval, Rule};

impl Scalar<'_> {
    /// Every rule's interval over the histogram, and the same as a table.
    pub fn intervals(&self, id: &str, view: &View) -> Vec<Block> {
        let intervals = self.estimate.intervals.iter();
        let widths = intervals.map(|(_, interval)| interval.high - interval.low);
        let spread = widths.fold(0.0, f64::max) / 2.0;
        if spread == 0.0 {
            return Vec::new();
        }

        vec![
            self.histogram(id, spread).into(),
            self.interval_table(id, view, spread),
        ]
    }

    /// The rules that apply, then those that do not. `spread` is the largest half-width.
    fn interval_table(&self, id: &str, view: &View, spread: f64) -> Block {
        let intervals = &self.estimate.intervals;
        let declined = &self.estimate.declined;
        let coverage = rounding::probability(self.estimate.coverage);
        let low = self.unit.heading("Low");
        let high = self.unit.heading("High");

        view.table(
            &format!("intervals-{id}"),
            &format!("{coverage} intervals of {}", self.name),
            &["Rule", "k", &low, &high, "Really covers (%)", "Note"],
            intervals.len() + declined.len(),
            &|index| match intervals.get(index) {
                Some((rule, interval)) => self.interval_row(*rule, interval, spread),
                None => {
                    let (rule, reason) = &declined[index - intervals.len()];
                    declined_row(*rule, reason)
                }
            },
        )
    }

    fn interval_row(&self, rule: Rule, interval: &Interval, spread: f64) -> Vec<Cell> {
        // One digit more than the spread warrants, to show how the rules differ.
        let precision = spread / 10.0 / self.unit.factor;
        vec![
            Cell::text(rule.label()),
            Cell::or_blank(interval.k, |k| Cell::decimals(k, 3)),
            Cell::matching(self.unit.express(interval.low), precision),
            Cell::matching(self.unit.express(interval.high), precision),
            Cell::or_blank(interval.covers, |p| Cell::decimals(100.0 * p, 1)),
            Cell::Text(self.note(rule)),
        ]
    }

    fn note(&self, rule: Rule) -> String {
        let estimate = self.estimate;
        let trials = estimate.monte_carlo.as_ref();
        let is_from_trials = matches!(rule, Rule::Johnson | Rule::MonteCarlo | Rule::Shortest);

        if is_from_trials && trials.is_some_and(|simulated| !simulated.has_enough_trials) {
            "Too few trials to report".into()
        } else if rule == Rule::Johnson
            && let Some(curve) = &estimate.johnson
        {
            format!("{} through Monte Carlo's ends", curve.family.name())
        } else if is_from_trials {
            String::new()
        } else if rule != estimate.stated {
            self.agreement(rule).into()
        } else if estimate.fixed.is_some_and(|fixed| fixed.allows_for_dof) {
            let dof = degrees_of_freedom(estimate.dof);
            format!(
                "Stated above, allowing for ν = {dof}. {}",
                self.agreement(rule)
            )
        } else {
            format!("Stated above. {}", self.agreement(rule))
        }
    }

    /// Empty if there are no trials.
    fn agreement(&self, rule: Rule) -> &'static str {
        Comparison::new(self.estimate, rule).map_or("", |comparison| comparison.outcome().label())
    }
}

fn declined_row(rule: Rule, reason: &str) -> Vec<Cell> {
    vec![
        Cell::text(rule.label()),
        Cell::blank(),
        Cell::blank(),
        Cell::blank(),
        Cell::blank(),
        Cell::text(reason),
    ]
}
