//! When a first-order budget should not be trusted.

use super::propagation::Budget;
use super::rehearsal::{COVERAGE, Departure};
use crate::diagnostic::{Code, Warning, name_list};
use crate::quantity::{Unit, rounding};

/// Higher-order terms that change u by no more than this share of it are not worth a warning.
const TOLERATED_CHANGE: f64 = 0.02;
/// A change in u of this share of the value is only rounding.
const ROUNDING: f64 = 1e-14;

impl Budget {
    /// Why the first-order budget of the output called `name` should not be trusted, if there is a
    /// reason. The warning has no place yet.
    pub fn doubt(&self, name: &str, unit: &Unit) -> Option<Warning> {
        if !self.kinks.is_empty() {
            Some(self.kink_warning(name))
        } else if self.passes_the_series() {
            let departure = self.rehearsal.departure(self.u)?;
            Some(self.departure_warning(&departure, name, unit))
        } else {
            Some(self.curvature_warning(name, unit))
        }
    }

    fn passes_the_series(&self) -> bool {
        // The series is for independent inputs, so the trials alone judge correlated ones.
        if self.correlated && self.u > 0.0 {
            return true;
        }

        let change = (self.higher_order_u - self.u).abs();
        change <= TOLERATED_CHANGE * self.u + ROUNDING * self.value.abs()
    }

    fn kink_warning(&self, name: &str) -> Warning {
        let message = format!(
            "{name} has no derivative by {} at this value, so a finite-step sensitivity stands \
             in. The budget is unreliable here; use the Monte Carlo result.",
            name_list(&self.kinks)
        );
        Warning::new(Code::Nonlinear, message)
    }

    fn curvature_warning(&self, name: &str, unit: &Unit) -> Warning {
        let first_order = rounding::size(self.u, unit);
        let higher_order = rounding::size(self.higher_order_u, unit);

        let flat = self.inputs_without_slope();
        let message = if flat.is_empty() {
            format!(
                "{name} is curved within the range of its inputs: higher-order terms take u from \
                 {first_order} to about {higher_order}. The budget is unreliable here; use the \
                 Monte Carlo result."
            )
        } else {
            format!(
                "{name} has zero sensitivity to {}, which hides second-order effects: \
                 higher-order terms take u from {first_order} to about {higher_order}. The budget \
                 is unreliable here; use the Monte Carlo result.",
                name_list(&flat)
            )
        };
        Warning::new(Code::Nonlinear, message)
    }

    fn departure_warning(&self, departure: &Departure, name: &str, unit: &Unit) -> Warning {
        let flat = self.inputs_without_slope();
        let cause = if flat.is_empty() {
            format!("{name} is not linear over the whole range of its inputs")
        } else {
            format!(
                "{name} has zero sensitivity to {} at these values, and is not linear further out",
                name_list(&flat)
            )
        };

        let effect = match *departure {
            Departure::Undefined(share) => {
                format!(
                    "it has no value in about {} of cases",
                    rounding::percent(share, 0)
                )
            }
            Departure::Spread(u) => format!(
                "that takes u from {} to about {}",
                rounding::size(self.u, unit),
                rounding::size(u, unit)
            ),
            Departure::Coverage(share) => format!(
                "the budget's {} interval holds about {}",
                rounding::probability(COVERAGE),
                rounding::percent(share, 0)
            ),
        };

        let message = format!(
            "{cause}: {effect}. The budget is unreliable here; use the Monte Carlo result."
        );
        Warning::new(Code::Nonlinear, message)
    }

    /// The names of the uncertain inputs to which the sensitivity is zero.
    fn inputs_without_slope(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self
            .rows
            .iter()
            .filter(|row| row.u > 0.0 && row.sensitivity == 0.0)
            .map(|row| row.input.as_str())
            .collect();
        names.dedup();
        names
    }
}
