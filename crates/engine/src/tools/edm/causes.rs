//! Reductions that are left out, and may be why an instrument fails or shows an error of scale.

use super::calibration::Line;
use super::fit::TermKind;
use super::solved::Edm;

/// In metres. A slope reduction this large matters to any total station.
const NOTABLE_REDUCTION: f64 = 1e-3;
/// Slopes that make up this share of an error of scale are a cause of it.
const NOTABLE_SHARE: f64 = 0.25;
/// The air correction stays below this share of a distance, even on a high mountain.
const LARGEST_AIR_SHARE: f64 = 150e-6;

#[derive(Clone, Copy, PartialEq)]
pub enum Cause {
    /// Lines are known to slope.
    Slope,
    /// Lines in the field have no height difference, so they may slope.
    UnknownSlope,
    /// The instrument may not have applied the air correction either.
    Air,
}

impl Cause {
    fn clause(self) -> &'static str {
        match self {
            Self::Slope => "sloping lines are not reduced to the horizontal",
            Self::UnknownSlope => "lines of unknown slope are not reduced to the horizontal",
            Self::Air => "the air correction is not applied here",
        }
    }
}

/// What follows a finding that has these causes; `None` if it has none.
pub fn sentence(causes: &[Cause]) -> Option<String> {
    let clauses: Vec<&str> = causes.iter().map(|cause| cause.clause()).collect();
    (!causes.is_empty()).then(|| {
        let clauses = clauses.join(", and ");
        format!("The instrument may not be the cause: {clauses}.")
    })
}

impl Edm {
    /// Empty if no line fails.
    pub fn causes_of_failure(&self) -> Vec<Cause> {
        let failing = self.failing_as_read();
        if failing.is_empty() {
            return Vec::new();
        }

        let reduced = self.best_reduced();
        let remaining = reduced.failing_as_read();
        let mut causes = Vec::new();
        if failing.iter().any(|line| !remaining.contains(line)) || self.has_notable_slope() {
            causes.push(Cause::Slope);
        }
        if remaining
            .iter()
            .any(|&line| self.unknown_slope_could_fail(line))
        {
            causes.push(Cause::UnknownSlope);
        }
        if !remaining.is_empty() && reduced.air_could_mend() {
            causes.push(Cause::Air);
        }
        causes
    }

    /// Empty if there is no significant error of scale.
    pub fn causes_of_scale(&self) -> Vec<Cause> {
        let Some(scale) = self.significant_scale() else {
            return Vec::new();
        };
        let Some(remaining) = self.best_reduced().significant_scale() else {
            return vec![Cause::Slope];
        };

        let mut causes = Vec::new();
        if (scale - remaining).abs() > NOTABLE_SHARE * scale.abs() {
            causes.push(Cause::Slope);
        }
        if self
            .calibration
            .lines
            .iter()
            .any(|line| self.may_slope(line))
        {
            causes.push(Cause::UnknownSlope);
        }
        if !self.calibration.applies_air && remaining.abs() < LARGEST_AIR_SHARE {
            causes.push(Cause::Air);
        }
        causes
    }

    pub fn significant_scale(&self) -> Option<f64> {
        let scale = self.fit()?.term(TermKind::Scale)?;
        scale.significant.then_some(scale.value)
    }

    /// Empty if all pass, or there is nothing to judge by.
    pub fn failing_as_read(&self) -> Vec<usize> {
        self.failing_lines(0.0, self.calibration.coverage)
            .unwrap_or_default()
    }

    /// The most by which the slope reduction that is left out would shorten a line.
    pub fn largest_unapplied_reduction(&self) -> f64 {
        let lines = self
            .if_reduced
            .iter()
            .flat_map(|edm| &edm.calibration.lines);
        lines.fold(0.0, |most, line| {
            most.max(-line.mean_of(|reading| reading.slope))
        })
    }

    pub fn has_notable_slope(&self) -> bool {
        self.largest_unapplied_reduction() > NOTABLE_REDUCTION
    }

    /// With every slope that is known reduced.
    fn best_reduced(&self) -> &Self {
        self.if_reduced.as_deref().unwrap_or(self)
    }

    fn may_slope(&self, line: &Line) -> bool {
        self.calibration.is_in_field() && line.height_difference().is_none()
    }

    /// A slope only lengthens a line. Without references, the adjustment spreads that over all.
    fn unknown_slope_could_fail(&self, line: usize) -> bool {
        let lines = &self.calibration.lines;
        if self.calibration.has_references {
            self.may_slope(&lines[line]) && lines[line].correction_to_reference() < 0.0
        } else {
            lines.iter().any(|line| self.may_slope(line))
        }
    }

    /// Whether a change of scale such as the air makes could bring every line within the limit.
    fn air_could_mend(&self) -> bool {
        let calibration = &self.calibration;
        let Some(limit) = calibration.specification else {
            return false;
        };
        if calibration.applies_air || !calibration.has_references {
            return false;
        }

        let mut lowest = -LARGEST_AIR_SHARE;
        let mut highest = LARGEST_AIR_SHARE;
        for line in self.corrections(calibration.coverage) {
            let allowed = limit.at(line.distance) - self.guard(&line).unwrap_or(0.0);
            lowest = lowest.max((line.value - allowed) / line.distance);
            highest = highest.min((line.value + allowed) / line.distance);
        }
        lowest <= highest
    }
}
