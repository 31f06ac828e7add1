//! Reads a survey network.

use super::columns::{OBSERVATIONS, POINTS};
use super::kind::{KIND_NAMES, KINDS, Kind};
use crate::adjustment::Role;
use crate::diagnostic::{Code, Result};
use crate::quantity::{Measure, Spread, Unit};
use crate::study::{Names, Node, angle_measure};
use nalgebra::DMatrix;

#[derive(Clone)]
pub struct Point {
    pub path: Option<String>,
    pub given: [Option<f64>; 3],
    /// Of the plan position and of the height.
    pub roles: [Role; 2],
    /// Whether any observation involves each of those.
    pub observed: [bool; 2],
}

#[derive(Clone)]
pub struct Sight {
    /// Its row among the observations; `None` for the coordinate of an uncertain point.
    pub row: Option<usize>,
    pub kind: Kind,
    pub from: usize,
    pub to: usize,
    pub back: usize,
    /// Zero in a plan.
    pub value: f64,
    pub u: Spread,
    /// Its u is the common one for its kind, to which the errors of setting up are still to be added.
    pub needs_centring: bool,
    /// The target's height less the instrument's.
    pub rise: f64,
    pub set: usize,
    /// Its group of correlated observations, and its place there.
    pub group: Option<(usize, usize)>,
    pub left_out: bool,
}

impl Sight {
    pub fn path(&self) -> String {
        self.row
            .map_or("/points".into(), |row| format!("/observations/{row}"))
    }
}

#[derive(Clone)]
pub struct Survey {
    pub names: Names,
    pub points: Vec<Point>,
    pub sights: Vec<Sight>,
    /// The station of each set of directions.
    pub sets: Vec<usize>,
    pub correlations: Vec<DMatrix<f64>>,
    /// The standard uncertainties of centring over a point, and of an instrument's or target's height.
    pub centring: f64,
    pub setup_height: f64,
    /// The coefficient of refraction, if zenith angles are to be corrected for it and for the Earth's curvature.
    pub refraction: Option<f64>,
    pub scaled: bool,
    pub is_plan: bool,
    pub angle_unit: Unit,
}

struct Reader<'a> {
    study: &'a Node<'a>,
    angles: Measure,
    /// The measures of an angle's uncertainty, which always needs its unit, and of a length.
    small_angles: Measure,
    lengths: Measure,
    defaults: Vec<Option<Spread>>,
    sets: Names,
    groups: Names,
    group_sizes: Vec<usize>,
    default_role: Role,
}

impl Survey {
    pub fn read<'a>(study: &'a Node<'a>) -> Result<Self> {
        study.only_common_and(
            "points observations uncertainties correlated datum scale_by_residuals refraction angle_unit",
        )?;
        study.get("uncertainties").only(
            "direction angle azimuth zenith distance height_difference vector coordinate centring setup_height",
        )?;
        let (rows, angles) = (study.get("observations").rows()?, angle_measure(study)?);
        let setup = |field: &str| {
            study
                .get("uncertainties")
                .get(field)
                .optional_old(|node| node.size(&Measure::length()))
                .map(|u| u.unwrap_or(0.0))
        };
        let mut survey = Self {
            names: Names::default(),
            points: Vec::new(),
            sights: Vec::new(),
            sets: Vec::new(),
            correlations: Vec::new(),
            centring: setup("centring")?,
            setup_height: setup("setup_height")?,
            refraction: study
                .get("refraction")
                .optional_old(|node| node.between(&Measure::number(), -10.0, 10.0))?,
            scaled: study.get("scale_by_residuals").flag()?,
            is_plan: !rows.iter().any(|row| row.has_old("value")),
            angle_unit: if angles.unit.is_sexagesimal() {
                Unit::known("deg")
            } else {
                angles.unit.clone()
            },
        };
        let mut reader = Reader {
            study,
            angles,
            small_angles: Measure::angle(None),
            lengths: Measure::length(),
            defaults: Vec::new(),
            sets: Names::default(),
            groups: Names::default(),
            group_sizes: Vec::new(),
            default_role: study
                .get("datum")
                .choice_or_first(&[("points", Role::Free), ("free", Role::Datum)])?,
        };
        let default = |kind: &Kind| {
            study
                .get("uncertainties")
                .get(kind.default_field())
                .optional_old(|node| reader.spread(node, *kind))
        };
        reader.defaults = KINDS.iter().map(default).collect::<Result<_>>()?;
        survey.correlations = study.get("correlated").each("group matrix", |row| {
            reader
                .groups
                .declare(&row.get("group"))
                .and_then(|_| read_matrix(&row.get("matrix")))
        })?;
        reader.group_sizes = vec![0; survey.correlations.len()];
        study
            .get("points")
            .each(&POINTS.fields(), |row| reader.point(row, &mut survey))?;
        let fields = OBSERVATIONS.fields();
        for row in &rows {
            row.only(&fields)?;
            reader.sight(row, &mut survey)?;
        }
        if let Some(group) = (0..reader.group_sizes.len())
            .find(|&group| reader.group_sizes[group] != survey.correlations[group].nrows())
        {
            let (name, rows, size) = (
                &reader.groups.list[group],
                reader.group_sizes[group],
                survey.correlations[group].nrows(),
            );
            return Err(study.get("correlated").error(Code::Unsorted, format!(
                "Group “{name}” has {rows} observations but a matrix for {size}. Leave a row out rather than remove \
                 it."
            )));
        }
        if !survey
            .sights
            .iter()
            .any(|sight| sight.row.is_some() && !sight.left_out)
        {
            return Err(study.get("observations").error(
                Code::Unsorted,
                "Add observations, or drop a file of them here.",
            ));
        }
        survey.mark_observed();
        Ok(survey)
    }

    pub fn mark_observed(&mut self) {
        self.points
            .iter_mut()
            .for_each(|point| point.observed = [false; 2]);
        for sight in self.sights.iter().filter(|sight| !sight.left_out) {
            for (point, part) in [sight.from, sight.to, sight.back]
                .into_iter()
                .flat_map(|point| [(point, 0), (point, 1)])
            {
                self.points[point].observed[part] |= sight.kind.involves()[part];
            }
        }
    }

    pub fn used(&self) -> impl Iterator<Item = &Sight> {
        self.sights.iter().filter(|sight| !sight.left_out)
    }

    pub fn dimension(&self) -> usize {
        if self.points.iter().any(|point| point.observed[1]) {
            3
        } else {
            2
        }
    }

    /// "the direction from A to B".
    pub fn describe(&self, sight: &Sight) -> String {
        let ([from, to, back], kind) = (
            [sight.from, sight.to, sight.back].map(|point| &self.names.list[point]),
            sight.kind.name().replace('_', " "),
        );
        match sight.kind {
            Kind::Coordinate(_) => format!("the {kind} of {from}"),
            Kind::Angle => format!("the angle at {from} from {back} to {to}"),
            _ => format!("the {kind} from {from} to {to}"),
        }
    }
}

impl Reader<'_> {
    fn spread(&self, node: &Node, kind: Kind) -> Result<Spread> {
        let spread = match kind.is_angle() {
            true => Spread {
                constant: node.size(&self.small_angles)?,
                relative: 0.0,
            },
            false if matches!(kind, Kind::Coordinate(_)) => Spread {
                constant: node.size(&self.lengths)?,
                relative: 0.0,
            },
            false => node.spread(&self.lengths)?,
        };
        node.above_zero(spread.at(1.0)).map(|_| spread)
    }

    fn uncertainty(&self, own: &Node, kind: Kind) -> Result<Spread> {
        let default = KINDS
            .iter()
            .position(|&other| other == kind)
            .and_then(|at| self.defaults[at]);
        own.optional_old(|node| self.spread(node, kind))?
            .or(default)
            .ok_or_else(|| {
                let what = kind.default_field().replace('_', " ");
                self.study
                    .get("uncertainties")
                    .get(kind.default_field())
                    .error(Code::Unsorted, format!(
                        "Give the standard uncertainty of each {what}: here for all, or in its row."
                    ))
            })
    }

    fn point(&mut self, row: &Node, survey: &mut Survey) -> Result<()> {
        let index = survey.names.declare(&row.get("id"))?;
        let (fields, mut given) = (["east", "north", "height"], [None; 3]);
        for (axis, field) in fields.iter().enumerate() {
            given[axis] = row.get(field).optional_old(Node::length)?;
        }
        if given[0].is_some() != given[1].is_some() {
            return Err(row
                .get(fields[usize::from(given[0].is_some())])
                .error(Code::Unsorted, "Give both east and north, or neither."));
        }
        let roles = [
            ("adjusted", Some(self.default_role)),
            ("fixed", Some(Role::Fixed)),
            ("datum", Some(Role::Datum)),
            ("uncertain", None),
        ];
        let plan = row.get("role").choice_or_first(&roles)?;
        let height = row
            .get("height_role")
            .choice_or_first(&[&[("same", plan)][..], &roles].concat())?;
        if matches!(plan, None | Some(Role::Fixed)) && given == [None; 3] {
            return Err(row.get("east").error(
                Code::Unsorted,
                "A fixed or uncertain point needs its coordinates.",
            ));
        }
        // What is not given cannot be held, so it is adjusted.
        let role = |role: Option<Role>, given: Option<f64>| {
            role.filter(|&role| role != Role::Fixed || given.is_some())
                .unwrap_or(Role::Free)
        };
        survey.points.push(Point {
            path: Some(row.path().into()),
            given,
            roles: [role(plan, given[0]), role(height, given[2])],
            observed: [false; 2],
        });
        for (axis, value) in (0..3)
            .filter(|&axis| [plan, plan, height][axis].is_none())
            .filter_map(|axis| Some((axis, given[axis]?)))
        {
            let (kind, u) = (
                Kind::Coordinate(axis),
                self.uncertainty(&row.get("u"), Kind::Coordinate(axis))?,
            );
            survey.sights.push(Sight {
                row: None,
                kind,
                from: index,
                to: index,
                back: index,
                value,
                u,
                needs_centring: false,
                rise: 0.0,
                set: 0,
                group: None,
                left_out: false,
            });
        }
        Ok(())
    }

    fn sight(&mut self, row: &Node, survey: &mut Survey) -> Result<()> {
        let kind = row
            .get("kind")
            .choice_or_first(&std::array::from_fn::<_, 12, _>(|at| {
                (KIND_NAMES[at], KINDS[at])
            }))?;
        let mut point = |field: &str| -> Result<usize> {
            let index = survey.names.find_or_add(&row.get(field).text()?);
            survey.points.resize(
                survey.names.list.len(),
                Point {
                    path: None,
                    given: [None; 3],
                    roles: [self.default_role; 2],
                    observed: [false; 2],
                },
            );
            Ok(index)
        };
        let from = point("from")?;
        let to = if matches!(kind, Kind::Coordinate(_)) {
            from
        } else {
            point("to")?
        };
        let back = if kind == Kind::Angle {
            point("back")?
        } else {
            from
        };
        if !matches!(kind, Kind::Coordinate(_))
            && (from == to || (kind == Kind::Angle && (back == from || back == to)))
        {
            return Err(row.get("to").error(
                Code::Unsorted,
                "An observation runs between different points.",
            ));
        }
        let field = row.get("value");
        let value = match kind {
            _ if survey.is_plan => 0.0,
            Kind::Distance | Kind::SlopeDistance => field.positive_length()?,
            // A second-face reading is the same line of sight.
            Kind::Zenith => crate::quantity::angle::wrap(field.quantity(&self.angles)?).abs(),
            _ if kind.is_angle() => field.quantity(&self.angles)?,
            _ => field.length()?,
        };
        let set = if kind == Kind::Direction {
            self.sets.find_or_add(&format!(
                "{from} {}",
                row.get("set").optional_old(Node::text)?.unwrap_or_default()
            ))
        } else {
            0
        };
        if kind == Kind::Direction && set == survey.sets.len() {
            survey.sets.push(from);
        }
        let group = row
            .get("group")
            .optional_old(|node| self.groups.resolve(node, "correlated groups"))?;
        let group = group
            .map(|group| (group, std::mem::replace(&mut self.group_sizes[group], 0)))
            .inspect(|&(group, place)| self.group_sizes[group] = place + 1);
        let height = |field: &str| {
            row.get(field)
                .optional_old(Node::length)
                .map(|height| height.unwrap_or(0.0))
        };
        survey.sights.push(Sight {
            row: Some(row.index()),
            u: self.uncertainty(&row.get("u"), kind)?,
            needs_centring: !row.has_old("u"),
            rise: height("target_height")? - height("instrument_height")?,
            left_out: row.get("left_out").flag()?,
            kind,
            from,
            to,
            back,
            value,
            set,
            group,
        });
        Ok(())
    }
}

fn read_matrix(node: &Node) -> Result<DMatrix<f64>> {
    let rows = node
        .rows()?
        .iter()
        .map(|row| row.quantities(&Measure::number()))
        .collect::<Result<Vec<_>>>()?;
    let is_square = rows.iter().all(|row| row.len() == rows.len());
    if !is_square
        || (0..rows.len()).any(|a| rows[a][a] != 1.0 || (0..a).any(|b| rows[a][b] != rows[b][a]))
    {
        return Err(node.error(
            Code::Unsorted,
            "Give a correlation matrix: square and symmetric, with ones on its diagonal.",
        ));
    }
    Ok(DMatrix::from_fn(rows.len(), rows.len(), |a, b| rows[a][b]))
}
