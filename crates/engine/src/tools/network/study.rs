//! Reads a survey network.

use super::entries;
use super::fields::{
    CORRELATED, Datum, HeightRole, OBSERVATION, POINT, PointRole, STUDY, UNCERTAINTY,
};
use super::kind::{Ends, Kind, PlanAndHeight, Reading};
use super::survey::{Membership, Point, Sight, Survey};
use crate::adjustment::{Axis, PointId, Role};
use crate::diagnostic::{Code, Result};
use crate::quantity::{Measure, Spread, angle};
use crate::study::field::{Choices, Field, Holds};
use crate::study::shared::read_angle_measure;
use crate::study::{Names, Node};
use nalgebra::DMatrix;

pub fn read(study: &Node) -> Result<Survey> {
    let common = study.group(&STUDY.uncertainties)?;
    let observations = study.table(&STUDY.observations)?;
    let angles = read_angle_measure(study, &STUDY.angle_unit)?;

    let survey = Survey {
        names: Names::default(),
        points: Vec::new(),
        sights: Vec::new(),
        set_stations: Vec::new(),
        correlations: Vec::new(),
        centring: common.read(&UNCERTAINTY.centring)?,
        setup_height: common.read(&UNCERTAINTY.setup_height)?,
        refraction: study.optional(&STUDY.refraction)?,
        scales_by_residuals: study.read(&STUDY.scale_by_residuals)?,
        is_free: study.read(&STUDY.datum)? == Datum::Free,
        is_plan: !observations.iter().any(|row| row.has(&OBSERVATION.value)),
        angle_unit: angles.shown_unit(),
        warnings: Vec::new(),
    };
    let mut reader = Reader {
        adjusted_role: if survey.is_free {
            Role::Datum
        } else {
            Role::Free
        },
        survey,
        angles,
        uncertainties: Uncertainties::read(common)?,
        sets: Names::default(),
        groups: Names::default(),
        group_sizes: Vec::new(),
    };

    for row in study.table(&STUDY.correlated)? {
        reader.add_group(&row)?;
    }
    for row in study.table(&STUDY.points)? {
        reader.add_point(&row)?;
    }
    for row in &observations {
        reader.add_sight(row)?;
    }
    reader.finish(study)
}

/// The common uncertainties, and how a row's own is read.
struct Uncertainties<'a> {
    node: Node<'a>,
    /// In the order of the kinds.
    common: Vec<Option<Spread>>,
    /// An angle's uncertainty always needs its unit. Both are kept, as a long table would build
    /// them for each row.
    angles: Measure,
    lengths: Measure,
}

impl<'a> Uncertainties<'a> {
    fn read(node: Node<'a>) -> Result<Self> {
        let mut uncertainties = Self {
            node,
            common: Vec::new(),
            angles: Measure::angle(None),
            lengths: Measure::length(),
        };
        for &kind in Kind::ALL {
            let common =
                uncertainties.stated(&uncertainties.node.at(kind.traits().common_u), kind)?;
            uncertainties.common.push(common);
        }
        Ok(uncertainties)
    }

    fn stated(&self, node: &Node, kind: Kind) -> Result<Option<Spread>> {
        if node.is_blank() {
            return Ok(None);
        }

        let measure = if kind.is_angle() {
            &self.angles
        } else {
            &self.lengths
        };
        let spread = if matches!(kind.traits().common_u.holds, Holds::Spread) {
            node.spread(measure)?
        } else {
            Spread {
                constant: node.size(measure)?,
                relative: 0.0,
                ..Spread::default()
            }
        };
        node.above_zero(spread.constant + spread.relative)?;
        Ok(Some(spread))
    }

    /// The uncertainty in a row's `cell`, or else the common one for its kind.
    fn of(&self, cell: &Node, kind: Kind) -> Result<Spread> {
        if let Some(spread) = self.stated(cell, kind)?.or(self.common[kind as usize]) {
            return Ok(spread);
        }

        let field = kind.traits().common_u;
        let what = field.name.replace('_', " ");
        let message =
            format!("Give the standard uncertainty of each {what}: here for all, or in its row.");
        Err(self.node.at(field).error(Code::Missing, message))
    }
}

struct Reader<'a> {
    survey: Survey,
    angles: Measure,
    /// That of a point which is simply to be adjusted.
    adjusted_role: Role,
    uncertainties: Uncertainties<'a>,
    /// The sets of directions, each named by its station and its label.
    sets: Names,
    groups: Names,
    /// How many observations have joined each group so far.
    group_sizes: Vec<usize>,
}

impl Reader<'_> {
    fn add_group(&mut self, row: &Node) -> Result<()> {
        self.groups.declare(&row.at(&CORRELATED.group))?;
        self.survey
            .correlations
            .push(read_correlation_matrix(&row.at(&CORRELATED.matrix))?);
        self.group_sizes.push(0);
        Ok(())
    }

    fn add_point(&mut self, row: &Node) -> Result<()> {
        let id = PointId::new(self.survey.names.declare(&row.at(&POINT.id))?);
        let given = read_coordinates(row)?;
        let roles = read_roles(row)?;

        let is_control = matches!(roles.plan, PointRole::Fixed | PointRole::Uncertain);
        if is_control && given == [None; 3] {
            let message = "A fixed or uncertain point needs its coordinates.";
            return Err(row.at(&POINT.east).error(Code::Missing, message));
        }

        let [east, _, height] = given;
        self.survey.points.push(Point {
            path: Some(row.path().into()),
            given,
            roles: PlanAndHeight {
                plan: self.role_in_adjustment(roles.plan, east.is_some()),
                height: self.role_in_adjustment(roles.height, height.is_some()),
            },
            observed: PlanAndHeight::default(),
        });

        for axis in Axis::ALL {
            if let Some(value) = given[axis.index()]
                && roles.along(axis) == PointRole::Uncertain
            {
                self.observe_coordinate(row, id, axis, value)?;
            }
        }
        Ok(())
    }

    fn role_in_adjustment(&self, role: PointRole, is_given: bool) -> Role {
        match role {
            PointRole::Adjusted => self.adjusted_role,
            PointRole::Datum => Role::Datum,
            PointRole::Fixed if is_given => Role::Fixed,
            // What is not given cannot be held, and an uncertain coordinate is an observation.
            PointRole::Fixed | PointRole::Uncertain => Role::Free,
        }
    }

    fn observe_coordinate(
        &mut self,
        row: &Node,
        point: PointId,
        axis: Axis,
        value: f64,
    ) -> Result<()> {
        let kind = Kind::coordinate(axis);
        self.survey.sights.push(Sight {
            row: None,
            kind,
            from: point,
            to: point,
            back: point,
            value,
            u: self.uncertainties.of(&row.at(&POINT.u), kind)?,
            has_common_u: false,
            rise: 0.0,
            set: None,
            membership: None,
            left_out: false,
        });
        Ok(())
    }

    fn add_sight(&mut self, row: &Node) -> Result<()> {
        let kind = row.read(&OBSERVATION.kind)?;
        let [from, to, back] = self.read_ends(row, kind)?;
        let value = if self.survey.is_plan {
            0.0
        } else {
            self.read_value(row, kind)?
        };
        let set = if kind == Kind::Direction {
            Some(self.read_set(row, from)?)
        } else {
            None
        };
        let membership = self.read_membership(row)?;

        self.survey.sights.push(Sight {
            row: Some(row.index()),
            u: self.uncertainties.of(&row.at(&OBSERVATION.u), kind)?,
            has_common_u: !row.has(&OBSERVATION.u),
            rise: row.read(&OBSERVATION.target_height)?
                - row.read(&OBSERVATION.instrument_height)?,
            left_out: row.read(&OBSERVATION.left_out)?,
            kind,
            from,
            to,
            back,
            value,
            set,
            membership,
        });
        Ok(())
    }

    /// `from`, `to` and `back`.
    fn read_ends(&mut self, row: &Node, kind: Kind) -> Result<[PointId; 3]> {
        let ends = kind.traits().ends;
        let from = self.read_point(row, &OBSERVATION.from)?;
        if ends == Ends::One {
            return Ok([from; 3]);
        }

        let to = self.read_point(row, &OBSERVATION.to)?;
        let back = if ends == Ends::Three {
            Some(self.read_point(row, &OBSERVATION.back)?)
        } else {
            None
        };
        if from == to || back == Some(from) || back == Some(to) {
            let message = "An observation runs between different points.";
            return Err(row.at(&OBSERVATION.to).error(Code::Coincident, message));
        }
        Ok([from, to, back.unwrap_or(from)])
    }

    /// A name that is new makes a new point.
    fn read_point(&mut self, row: &Node, field: &Field<String>) -> Result<PointId> {
        let index = self.survey.names.find_or_add(&row.read(field)?);
        if index == self.survey.points.len() {
            self.survey.points.push(Point {
                path: None,
                given: [None; 3],
                roles: PlanAndHeight {
                    plan: self.adjusted_role,
                    height: self.adjusted_role,
                },
                observed: PlanAndHeight::default(),
            });
        }
        Ok(PointId::new(index))
    }

    fn read_value(&self, row: &Node, kind: Kind) -> Result<f64> {
        let cell = row.at(&OBSERVATION.value);
        match kind.traits().reading {
            Reading::Angle => cell.quantity(&self.angles),
            Reading::ZenithAngle => Ok(angle::wrap(cell.quantity(&self.angles)?).abs()),
            Reading::Distance => cell.above_zero(cell.length()?),
            Reading::Length | Reading::Coordinate(_) => cell.length(),
        }
    }

    fn read_set(&mut self, row: &Node, station: PointId) -> Result<usize> {
        let label = row.optional(&OBSERVATION.set)?.unwrap_or_default();
        let set = self
            .sets
            .find_or_add(&format!("{} {label}", station.index()));
        if set == self.survey.set_stations.len() {
            self.survey.set_stations.push(station);
        }
        Ok(set)
    }

    fn read_membership(&mut self, row: &Node) -> Result<Option<Membership>> {
        if !row.has(&OBSERVATION.group) {
            return Ok(None);
        }

        let group = self
            .groups
            .resolve(&row.at(&OBSERVATION.group), "correlated groups")?;
        let place = self.group_sizes[group];
        self.group_sizes[group] += 1;
        Ok(Some(Membership { group, place }))
    }

    fn finish(mut self, study: &Node) -> Result<Survey> {
        for (group, name) in self.groups.list.iter().enumerate() {
            let members = self.group_sizes[group];
            let size = self.survey.correlations[group].nrows();
            if members != size {
                let message = format!(
                    "Group “{name}” has {members} observations but a matrix for {size}. Leave a \
                     row out rather than remove it."
                );
                return Err(study.at(&STUDY.correlated).error(Code::Conflict, message));
            }
        }

        if !self.survey.used().any(|sight| sight.row.is_some()) {
            let message = "Add observations, or drop a file of them here.";
            return Err(study.at(&STUDY.observations).error(Code::TooFew, message));
        }

        self.survey.mark_observed();
        self.survey.warnings = entries::warnings(study, &self.survey);
        Ok(self.survey)
    }
}

/// East, north and height.
fn read_coordinates(row: &Node) -> Result<[Option<f64>; 3]> {
    let east = row.optional(&POINT.east)?;
    let north = row.optional(&POINT.north)?;
    let height = row.optional(&POINT.height)?;

    if east.is_some() != north.is_some() {
        let missing = if east.is_some() {
            &POINT.north
        } else {
            &POINT.east
        };
        return Err(row
            .at(missing)
            .error(Code::Missing, "Give both east and north, or neither."));
    }
    Ok([east, north, height])
}

fn read_roles(row: &Node) -> Result<PlanAndHeight<PointRole>> {
    let plan = row.read(&POINT.role)?;
    let height = match row.read(&POINT.height_role)? {
        HeightRole::Same => plan,
        HeightRole::Adjusted => PointRole::Adjusted,
        HeightRole::Fixed => PointRole::Fixed,
        HeightRole::Uncertain => PointRole::Uncertain,
        HeightRole::Datum => PointRole::Datum,
    };
    Ok(PlanAndHeight { plan, height })
}

fn read_correlation_matrix(node: &Node) -> Result<DMatrix<f64>> {
    let mut rows = Vec::new();
    for row in node.rows()? {
        rows.push(row.quantities(&Measure::number())?);
    }

    let size = rows.len();
    let is_square = rows.iter().all(|row| row.len() == size);
    let is_valid = is_square
        && (0..size).all(|row| {
            rows[row][row] == 1.0 && (0..row).all(|column| rows[row][column] == rows[column][row])
        });
    if !is_valid {
        return Err(node.error(
            Code::InvalidCorrelation,
            "Give a correlation matrix: square and symmetric, with ones on its diagonal.",
        ));
    }
    Ok(DMatrix::from_fn(size, size, |row, column| {
        rows[row][column]
    }))
}
