//! Monte Carlo's verdict on the stated interval, in words.

use super::comparison::{Comparison, Outcome};
use super::quantity::Scalar;
use crate::quantity::rounding;
use crate::report::{Block, Tone};
use crate::uncertainty::estimate::{Rule, Simulated};
use crate::uncertainty::monte_carlo::Stop;

/// Trials that scatter by no more than this share of the value differ only by rounding.
const ROUNDING: f64 = 1e-15;

/// Means of readings that add less than this share to the variance of the trials need no remark.
const VISIBLE_WIDENING: f64 = 0.05;

impl Scalar<'_> {
    /// Monte Carlo's verdict on the interval as stated, once its run has ended, and what else a
    /// reader must know of that interval.
    pub fn verdict(&self) -> Option<Block> {
        let mut tone = Tone::Neutral;
        let mut sentences = Vec::new();

        if let Some(comparison) = self.final_comparison() {
            tone = comparison.outcome().tone();
            sentences.push(self.explain(&comparison));
            sentences.extend(self.widening_by_readings(comparison.simulated));
        }
        if tone != Tone::Warning {
            sentences.extend(self.skew());
            sentences.extend(self.assumed_shape());
        }
        (!sentences.is_empty()).then(|| Block::Note(tone, sentences.join(" ")))
    }

    fn final_comparison(&self) -> Option<Comparison<'_>> {
        let estimate = self.estimate;
        let simulated = estimate.monte_carlo.as_ref()?;
        let is_exact = estimate.u == 0.0 && simulated.u <= ROUNDING * estimate.value.abs();
        if simulated.stopped? == Stop::Cancelled || is_exact {
            return None;
        }
        Comparison::new(estimate, estimate.stated)
    }

    /// Says that the value ± U does not leave equal tails, if skewed inputs make it so.
    fn skew(&self) -> Option<String> {
        let estimate = self.estimate;
        estimate.interval(Rule::Centred)?;

        let trials = estimate
            .monte_carlo
            .as_ref()
            .filter(|simulated| simulated.has_enough_trials);
        let distribution = match trials {
            Some(simulated) => &simulated.marginal.cumulative,
            None => estimate.linearised.as_ref()?,
        };
        Some(format!(
            "{} has skewed inputs. Its {} interval with equal tails is {}.",
            self.name,
            rounding::probability(estimate.coverage),
            self.ends_text(distribution.symmetric(estimate.coverage))
        ))
    }

    /// Says so if nothing shows the shape of the result.
    fn assumed_shape(&self) -> Option<String> {
        let estimate = self.estimate;
        (estimate.distribution().is_none() && estimate.u > 0.0).then(|| {
            format!(
                "{} has correlated inputs that are not normal, and its interval takes no account \
                 of their shapes. Run Monte Carlo to see what it really covers.",
                self.name
            )
        })
    }

    /// Why Monte Carlo's u exceeds the budget's, if means of few readings make it so.
    fn widening_by_readings(&self, simulated: &Simulated) -> Option<String> {
        // The variance of t is ν/(ν − 2), and infinite from ν = 2 down.
        let rows = self.estimate.budget.iter();
        let widening: f64 = rows
            .filter(|row| row.is_drawn_wider() && row.share > 0.0)
            .map(|row| row.share * 2.0 / (row.dof - 2.0).max(0.0))
            .sum();
        if widening < VISIBLE_WIDENING || simulated.u <= self.estimate.u {
            return None;
        }

        let size = if widening.is_finite() {
            "√(ν/(ν − 2)) times its u in the budget"
        } else {
            "infinite up to ν = 2, as for three readings"
        };
        Some(format!(
            "Monte Carlo's u of {} exceeds the budget's {}: it draws a mean or a fit of few \
             readings from Student's t, whose standard deviation is {size}.",
            self.u_text(simulated.u),
            self.u_text(self.estimate.u)
        ))
    }

    fn ends_text(&self, (low, high): (f64, f64)) -> String {
        let half_width = (high - low) / 2.0;
        format!(
            "{} to {}",
            self.value_text(low, half_width),
            self.value_text(high, half_width)
        )
    }

    fn explain(&self, comparison: &Comparison) -> String {
        let Self {
            name,
            fine,
            estimate,
            ..
        } = self;
        let simulated = comparison.simulated;
        let share = rounding::percent(comparison.covers, 1);
        let expected = rounding::percent(comparison.expected, 1);
        let coverage = rounding::probability(estimate.coverage);
        let k = rounding::plain(estimate.k);
        let tolerance = fine.after(&rounding::plain(simulated.tolerance / fine.factor));
        let ends = self.ends_text(simulated.marginal.cumulative.symmetric(estimate.coverage));

        match comparison.outcome() {
            Outcome::TooFewForCoverage => format!(
                "The interval of {name} holds {share} of the trials, but they are too few to \
                 judge it. Raise the trials under Coverage and Monte Carlo."
            ),
            Outcome::Confirmed if comparison.is_fixed => format!(
                "Monte Carlo confirms the interval of {name} at k = {k}: it holds {share} of the \
                 trials, as the budget expects."
            ),
            Outcome::NotConfirmed if comparison.is_fixed => format!(
                "Monte Carlo does not confirm the interval of {name} at k = {k}: it holds {share} \
                 of the trials, where the budget expects {expected}. Monte Carlo's {coverage} \
                 interval is {ends}."
            ),
            Outcome::OnTheSafeSide if comparison.is_fixed => format!(
                "The interval of {name} at k = {k} is on the safe side: it holds {share} of the \
                 trials, where the budget expects {expected}."
            ),
            Outcome::Confirmed => format!(
                "Monte Carlo confirms the interval of {name}: both ends agree within the \
                 numerical tolerance of {tolerance}."
            ),
            Outcome::TooFewTrials => format!(
                "The interval of {name} holds {share} of the trials. To judge its ends to the \
                 numerical tolerance of {tolerance}, raise the trials under Coverage and Monte \
                 Carlo."
            ),
            Outcome::NearlyConfirmed => format!(
                "Monte Carlo nearly confirms the interval of {name}: it holds {share} of the \
                 trials, but an end is {} off (tolerance {tolerance}).",
                rounding::size(comparison.verdict.gap, fine)
            ),
            Outcome::OnTheSafeSide => format!(
                "The interval of {name} is on the safe side: it holds {share} of the trials. \
                 Monte Carlo's own is {ends}."
            ),
            Outcome::NotConfirmed => format!(
                "Monte Carlo does not confirm the interval of {name}, which holds {share} of the \
                 trials. Report Monte Carlo's: {ends}."
            ),
        }
    }
}
