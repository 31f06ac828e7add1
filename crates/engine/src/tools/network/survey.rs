//! A network as it was read: its points and its sights.

use super::fields::STUDY;
use super::kind::{Ends, Kind, PlanAndHeight};
use crate::adjustment::{Axis, PointId, Role};
use crate::diagnostic::{Warning, name_list};
use crate::quantity::{Spread, Unit};
use crate::study::Names;
use nalgebra::DMatrix;

#[derive(Clone)]
pub struct Point {
    /// Its row among the points; `None` if only observations name it.
    pub path: Option<String>,
    /// East, north and height.
    pub given: [Option<f64>; 3],
    pub roles: PlanAndHeight<Role>,
    /// Whether any observation in use involves each.
    pub observed: PlanAndHeight<bool>,
}

impl Point {
    /// Whether it has a value for this coordinate at all: a levelled point may have no plan
    /// position.
    pub fn has_coordinate(&self, axis: Axis) -> bool {
        self.observed.along(axis) || self.given[axis.index()].is_some()
    }

    pub fn is_fixed_in_plan(&self) -> bool {
        self.roles.plan == Role::Fixed
    }
}

/// One observation. Those of `to` and `back` that its kind does not have are the same as `from`.
#[derive(Clone)]
pub struct Sight {
    /// Its row among the observations; `None` for the coordinate of an uncertain point.
    pub row: Option<usize>,
    pub kind: Kind,
    pub from: PointId,
    pub to: PointId,
    pub back: PointId,
    /// Zero in a plan.
    pub value: f64,
    pub u: Spread,
    /// Its u is the common one for its kind, to which the errors of setting up are still to be
    /// added.
    pub has_common_u: bool,
    /// The target's height less the instrument's.
    pub rise: f64,
    /// The set of a direction.
    pub set: Option<usize>,
    pub membership: Option<Membership>,
    pub left_out: bool,
}

/// A sight's group of correlated observations, and its place in that group's matrix.
#[derive(Clone, Copy)]
pub struct Membership {
    pub group: usize,
    pub place: usize,
}

impl Sight {
    pub fn path(&self) -> String {
        match self.row {
            Some(row) => format!("{}/{row}", STUDY.observations.pointer("")),
            None => STUDY.points.pointer(""),
        }
    }

    pub fn points(&self) -> [PointId; 3] {
        [self.from, self.to, self.back]
    }

    pub fn group(&self) -> Option<usize> {
        self.membership.map(|membership| membership.group)
    }
}

#[derive(Clone)]
pub struct Survey {
    pub names: Names,
    pub points: Vec<Point>,
    pub sights: Vec<Sight>,
    /// The station of each set of directions.
    pub set_stations: Vec<PointId>,
    /// The correlation matrix of each group.
    pub correlations: Vec<DMatrix<f64>>,
    /// The standard uncertainty of centring over a point.
    pub centring: f64,
    /// That of an instrument's or a target's height.
    pub setup_height: f64,
    /// The coefficient of refraction, if zenith angles are to be corrected for it and for the
    /// Earth's curvature.
    pub refraction: Option<f64>,
    pub scales_by_residuals: bool,
    /// The study asks for a free network over all points.
    pub is_free: bool,
    /// No observation has a value.
    pub is_plan: bool,
    pub angle_unit: Unit,
    /// About what was entered but is not used, or may lack its unit.
    pub warnings: Vec<Warning>,
}

impl Survey {
    pub fn point_ids(&self) -> impl Iterator<Item = PointId> + use<> {
        PointId::all(self.points.len())
    }

    /// The points for which `is_wanted` holds.
    pub fn points_where(&self, is_wanted: &dyn Fn(PointId) -> bool) -> Vec<PointId> {
        self.point_ids().filter(|&point| is_wanted(point)).collect()
    }

    pub fn used(&self) -> impl Iterator<Item = &Sight> {
        self.sights.iter().filter(|sight| !sight.left_out)
    }

    /// Must follow any change of which sights are left out.
    pub fn mark_observed(&mut self) {
        for point in &mut self.points {
            point.observed = PlanAndHeight::default();
        }

        for sight in self.sights.iter().filter(|sight| !sight.left_out) {
            let involved = sight.kind.traits().involves;
            for point in sight.points() {
                let observed = &mut self.points[point].observed;
                observed.plan |= involved.plan;
                observed.height |= involved.height;
            }
        }
    }

    pub fn dimension(&self) -> usize {
        let has_heights = self.points.iter().any(|point| point.observed.height);
        if has_heights { 3 } else { 2 }
    }

    pub fn name(&self, point: PointId) -> &str {
        &self.names.list[point]
    }

    /// "A, B and C".
    pub fn list(&self, points: &[PointId]) -> String {
        let names: Vec<&str> = points.iter().map(|&point| self.name(point)).collect();
        name_list(&names)
    }

    /// "the direction from A to B".
    pub fn describe(&self, sight: &Sight) -> String {
        let kind = sight.kind.words();
        let [from, to, back] = sight.points().map(|point| self.name(point));
        match sight.kind.traits().ends {
            Ends::One => format!("the {kind} of {from}"),
            Ends::Two => format!("the {kind} from {from} to {to}"),
            Ends::Three => format!("the {kind} at {from} from {back} to {to}"),
        }
    }

    /// The point's own row, or else its first observation.
    pub fn path_of(&self, point: PointId) -> String {
        if let Some(path) = &self.points[point].path {
            return path.clone();
        }
        let first_sight = self
            .sights
            .iter()
            .find(|sight| sight.points().contains(&point));
        first_sight.map(Sight::path).unwrap_or_default()
    }
}
