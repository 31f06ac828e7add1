//! What solving a multilateration finds.

use super::equations::Selection;
use super::layout::Layout;
use super::locating::Mirror;
use super::start::Method;
use crate::adjustment::ranging::Slack;
use crate::adjustment::{Adjustment, Check, GlobalTest, PointId};
use crate::diagnostic::Warning;
use crate::report::adjusted::AdjustedPoint;

pub struct Solution {
    pub adjustment: Adjustment,
    /// All targets, and the lines at each point.
    pub selection: Selection,
    pub layout: Layout,
    pub points: Vec<AdjustedPoint>,
    /// One for each line.
    pub checks: Vec<Check>,
    /// Without the bounds on flat targets, which are no measurements.
    pub redundancy: usize,
    pub test: Option<GlobalTest>,
    /// In the order of their targets.
    pub mirrors: Vec<Mirror>,
    /// Likewise.
    pub flat_targets: Vec<FlatTarget>,
    pub calibration: Option<Calibration>,
    /// About the start, and the frame of a self-calibration.
    pub warnings: Vec<Warning>,
}

/// A target that lies in the plane of its stations.
pub struct FlatTarget {
    pub target: PointId,
    /// The direction across the plane, and how far the target could be from it.
    pub slack: Slack,
}

/// How a self-calibration came about.
pub struct Calibration {
    pub method: Method,
    /// In words.
    pub frame: String,
}

impl Solution {
    /// The indices of the lines at a point.
    pub fn lines_at(&self, point: PointId) -> &[usize] {
        &self.selection.lines_at[point]
    }

    pub fn mirror_of(&self, point: PointId) -> Option<&Mirror> {
        let mirrors = &self.mirrors;
        let found = mirrors.binary_search_by_key(&point, |mirror| mirror.target);
        Some(&mirrors[found.ok()?])
    }

    pub fn slack_of(&self, point: PointId) -> Option<Slack> {
        let flat_targets = &self.flat_targets;
        let found = flat_targets.binary_search_by_key(&point, |flat| flat.target);
        Some(flat_targets[found.ok()?].slack)
    }

    /// Those of which the study does not say which side is right.
    pub fn open_mirrors(&self) -> impl Iterator<Item = &Mirror> {
        self.mirrors.iter().filter(|mirror| !mirror.is_hinted)
    }

    /// The lines whose standardised residual is too large.
    pub fn suspects(&self) -> impl Iterator<Item = usize> {
        let critical = self.adjustment.critical_value();
        (0..self.checks.len()).filter(move |&line| self.checks[line].size() > critical)
    }

    pub fn worst_suspect(&self) -> Option<usize> {
        let checks = &self.checks;
        self.suspects()
            .max_by(|&first, &second| checks[first].size().total_cmp(&checks[second].size()))
    }
}
