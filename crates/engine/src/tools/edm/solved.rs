//! A calibration with its budgets and its fit, from which its result and its report are made.

use super::baseline::Baseline;
use super::budgets::{CONSTANT_OUTPUT, FieldTerms, Propagation};
use super::calibration::Calibration;
use super::fit::Fit;
use super::trend::{Declined, Trend};
use crate::diagnostic::Result;
use crate::tools::analysis::Context;
use crate::uncertainty::estimate::Estimate;
use crate::uncertainty::statistics::coverage_factor;

pub struct Edm {
    pub calibration: Calibration,
    pub propagation: Propagation,
    pub solution: Solution,
    /// What the same readings would give, if slopes are known and left unreduced.
    pub if_reduced: Option<Box<Self>>,
}

/// What least squares makes of the lines.
pub enum Solution {
    /// With references: the fit of constant, scale and cyclic terms.
    Trend(Trend),
    /// With references that allow no such fit. The constant does not need it.
    NoTrend(Declined),
    /// Without references: the adjustment that gives the constant.
    Baseline(Baseline),
}

/// A line's correction, with its expanded uncertainty where that can be told.
pub struct Correction {
    pub distance: f64,
    pub value: f64,
    pub expanded: Option<f64>,
}

impl Edm {
    pub fn solve(calibration: Calibration) -> Result<Self> {
        let mut edm = if calibration.has_references {
            Self::against_references(calibration)?
        } else {
            Self::from_pillars(calibration)?
        };

        if let Some(reduced) = edm.calibration.with_slopes_reduced() {
            edm.if_reduced = Self::solve(reduced).ok().map(Box::new);
        }
        Ok(edm)
    }

    fn against_references(calibration: Calibration) -> Result<Self> {
        let field_terms = if calibration.is_in_field() {
            FieldTerms::new(&calibration, calibration.weather_errors)
        } else {
            FieldTerms::NONE
        };

        Ok(Self {
            propagation: Propagation::of_lines(&calibration, field_terms)?,
            solution: Trend::fit(&calibration).map_or_else(Solution::NoTrend, Solution::Trend),
            if_reduced: None,
            calibration,
        })
    }

    fn from_pillars(calibration: Calibration) -> Result<Self> {
        let baseline = Baseline::adjust(&calibration)?;
        let error = baseline.error_of_constant(&calibration)?;

        Ok(Self {
            propagation: Propagation::of_constant(baseline.fit.constant().value, error)?,
            solution: Solution::Baseline(baseline),
            if_reduced: None,
            calibration,
        })
    }

    pub fn fit(&self) -> Option<&Fit> {
        match &self.solution {
            Solution::Trend(trend) => Some(&trend.fit),
            Solution::NoTrend(_) => None,
            Solution::Baseline(baseline) => Some(&baseline.fit),
        }
    }

    pub fn baseline(&self) -> Option<&Baseline> {
        match &self.solution {
            Solution::Baseline(baseline) => Some(baseline),
            Solution::Trend(_) | Solution::NoTrend(_) => None,
        }
    }

    /// Whether the constant has one.
    pub fn has_uncertainty(&self) -> bool {
        !self.propagation.constant.rows.is_empty()
    }

    pub fn constant_estimate(&self, context: &Context) -> Estimate {
        let trials = context.trials(CONSTANT_OUTPUT);
        Estimate::new(
            &self.propagation.constant,
            context.settings.coverage,
            trials,
        )
        .stated_by(self.calibration.coverage_factor)
    }

    /// Of the correction of a line that has a reference.
    pub fn line_estimate(&self, line: usize, context: &Context) -> Estimate {
        Estimate::new(
            &self.propagation.lines[line],
            context.settings.coverage,
            None,
        )
        .stated_by(self.calibration.coverage_factor)
    }

    pub fn corrections(&self, coverage: f64) -> Vec<Correction> {
        (0..self.calibration.lines.len())
            .map(|line| self.correction(line, coverage))
            .collect()
    }

    /// Without references, a line's correction is its adjusted length less its reading.
    pub fn correction(&self, line: usize, coverage: f64) -> Correction {
        let distance = self.calibration.lines[line].distance();
        if let Some(baseline) = self.baseline() {
            let fit = &baseline.fit;
            return Correction {
                distance,
                value: baseline.adjusted_length(line) - distance,
                expanded: fit.s.map(|s| s * self.coverage_factor(coverage, fit.dof())),
            };
        }

        let budget = &self.propagation.lines[line];
        Correction {
            distance,
            value: budget.value,
            expanded: Some(budget.u * self.coverage_factor(coverage, budget.dof)),
        }
    }

    /// The one that the study fixes, or else Student's.
    fn coverage_factor(&self, coverage: f64, dof: f64) -> f64 {
        self.calibration
            .coverage_factor
            .unwrap_or_else(|| coverage_factor(coverage, dof))
    }
}
