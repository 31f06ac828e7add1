//! Reads a multilateration study.

use super::fields::{BETWEEN, DISTANCE, Offsets, STATION, STUDY, Stations, TARGET};
use super::region::Planning;
use super::survey::{Between, DirectDistance, Line, Station, Survey};
use super::{air, entries, samples};
use crate::adjustment::{Axis, PointId};
use crate::diagnostic::{Code, Result};
use crate::linear::{Vector, padded};
use crate::quantity::Measure;
use crate::study::field::{Field, Position};
use crate::study::shared::read_angle_measure;
use crate::study::{Names, Node};

/// A distance's uncertainty below this, in metres, counts as zero.
const LEAST_U: f64 = 1e-15;
/// In metres. It gives a u to a target on a station, so that the plan can name that fault.
const SHORTEST_PLANNED: f64 = 1e-6;

pub fn read(study: &Node) -> Result<Survey> {
    let mut reader = Reader {
        study,
        survey: read_options(study)?,
        warned_of: Vec::new(),
    };

    reader.read_stations()?;
    reader.read_distances()?;
    reader.read_targets()?;
    if reader.survey.is_plan {
        reader.plan_lines()?;
    }

    let mut survey = reader.survey;
    for row in study.at(&STUDY.between).rows()? {
        survey.between.push(read_between(&row, &survey.names)?);
    }
    survey.warnings.extend(entries::warnings(study, &survey));
    Ok(survey)
}

/// A survey with all but its tables.
fn read_options(study: &Node) -> Result<Survey> {
    let dimension = read_dimension(study)?;
    Ok(Survey {
        dimension,
        stations_are: study.read(&STUDY.stations_are)?,
        offsets: study.read(&STUDY.offsets)?,
        distance_u: study.optional(&STUDY.distance_u)?,
        side: study.optional(&STUDY.side)?,
        frame: study.read(&STUDY.frame)?,
        air_correction: match study.optional_group(&STUDY.air)? {
            Some(air) => Some(air::read_correction(&air)?),
            None => None,
        },
        tolerance: study.optional(&STUDY.tolerance)?,
        planning: Planning::read(&study.group(&STUDY.planning)?, dimension)?,
        is_plan: !study.has(&STUDY.distances),
        moved_samples: 0,
        names: Names::default(),
        given: Vec::new(),
        stations: Vec::new(),
        lines: Vec::new(),
        left_out: Vec::new(),
        between: Vec::new(),
        warnings: Vec::new(),
    })
}

/// As stated, or else the most coordinates that a station or the first target has.
fn read_dimension(study: &Node) -> Result<usize> {
    if let Some(dimension) = study.optional(&STUDY.dimension)? {
        return Ok(dimension as usize);
    }

    let stations = study.at(&STUDY.stations).rows()?;
    let targets = study.at(&STUDY.targets).rows()?;
    let mut positions = Vec::new();
    for row in &stations {
        positions.extend(row.optional(&STATION.position)?);
    }
    if let Some(row) = targets.first() {
        positions.extend(row.optional(&TARGET.position)?);
    }
    Ok(positions.iter().map(Vec::len).max().unwrap_or(3))
}

/// Something that was entered and has no effect.
#[derive(Clone, Copy, PartialEq)]
enum Unused {
    Height,
    StationU,
    Offset,
    RoughPosition,
}

impl Unused {
    fn message(self) -> &'static str {
        match self {
            Self::Height => {
                "The study is in 2D, so z is ignored and the distances are taken as level."
            }
            Self::StationU => "The stations are set to known, so the u in their table is not used.",
            Self::Offset => {
                "Offsets are set to none, so those in the stations' table are not applied."
            }
            Self::RoughPosition => {
                "Some rough positions belong to targets that have no distances. They are ignored."
            }
        }
    }
}

/// Fills a survey from the study's tables.
struct Reader<'a> {
    study: &'a Node<'a>,
    survey: Survey,
    warned_of: Vec<Unused>,
}

/// The two ends of a distance, which the study may give in either order.
struct Ends {
    station: PointId,
    target_name: String,
}

impl Reader<'_> {
    fn warn_once(&mut self, unused: Unused, place: &Node) {
        if !self.warned_of.contains(&unused) {
            self.warned_of.push(unused);
            let warning = place.error(Code::Unused, unused.message());
            self.survey.warnings.push(warning);
        }
    }

    fn read_stations(&mut self) -> Result<()> {
        for row in self.study.table(&STUDY.stations)? {
            self.add_station(&row)?;
        }

        let dimension = self.survey.dimension;
        if self.survey.stations.len() < dimension {
            let message = format!(
                "A position in {dimension}D needs at least {dimension} stations. Add more."
            );
            return Err(self.study.at(&STUDY.stations).error(Code::TooFew, message));
        }
        Ok(())
    }

    fn add_station(&mut self, row: &Node) -> Result<()> {
        self.survey.names.declare(&row.at(&STATION.id))?;
        if self.survey.is_plan || !self.survey.is_self_calibration() {
            require_position(row, &STATION.position)?;
        }
        let position = self.read_position(row, &STATION.position)?;
        self.survey.given.push(position);

        let mut station = Station {
            path: row.path().into(),
            u: Vector::zeros(),
            offset: 0.0,
            offset_u: 0.0,
        };
        match self.survey.stations_are {
            Stations::Uncertain => station.u = self.read_station_u(row)?,
            Stations::Known if row.has(&STATION.u) => {
                self.warn_once(Unused::StationU, &row.at(&STATION.u));
            }
            Stations::Known | Stations::Unknown => {}
        }
        match self.survey.offsets {
            Offsets::Known => {
                station.offset = row.read(&STATION.offset)?;
                station.offset_u = row.read(&STATION.offset_u)?;
            }
            Offsets::Estimated => station.offset = row.optional(&STATION.offset)?.unwrap_or(0.0),
            Offsets::None if row.has(&STATION.offset) || row.has(&STATION.offset_u) => {
                self.warn_once(Unused::Offset, row);
            }
            Offsets::None => {}
        }
        self.survey.stations.push(station);
        Ok(())
    }

    fn read_position(&mut self, row: &Node, field: &Field<Position>) -> Result<Option<Vector>> {
        let Some(coordinates) = row.optional(field)? else {
            return Ok(None);
        };

        let dimension = self.survey.dimension;
        if coordinates.len() != dimension {
            let height = row.at(field).item(Axis::Z.index());
            if coordinates.len() < dimension {
                return Err(height.error(Code::Missing, "Give z too, or work in 2D."));
            }
            self.warn_once(Unused::Height, &height);
        }
        Ok(Some(padded(&coordinates[..dimension])))
    }

    /// The station's own, or else the common one.
    fn read_station_u(&self, row: &Node) -> Result<Vector> {
        let mut record = row;
        let mut field = &STATION.u;
        if !row.has(field) {
            record = self.study;
            field = &STUDY.station_u;
        }

        let dimension = self.survey.dimension;
        let mut sizes = record.read(field)?;
        if let [for_all] = sizes[..] {
            sizes.resize(dimension, for_all);
        }
        if sizes.len() == dimension && sizes.iter().all(|&u| u >= 0.0) {
            return Ok(padded(&sizes));
        }

        let code = if sizes.is_empty() {
            Code::Missing
        } else {
            Code::OutOfRange
        };
        Err(record.at(field).error(
            code,
            "Give the standard uncertainty of a station's coordinates: one for all, or one for \
             each.",
        ))
    }

    fn read_distances(&mut self) -> Result<()> {
        let angles = read_angle_measure(self.study, &STUDY.angle_unit)?;
        for row in self.study.table(&STUDY.distances)? {
            let line = self.read_line(&row, &angles)?;
            if row.optional(&DISTANCE.left_out)? == Some(true) {
                self.survey.left_out.push(line);
            } else {
                self.survey.lines.push(line);
            }
        }
        Ok(())
    }

    fn read_line(&mut self, row: &Node, angles: &Measure) -> Result<Line> {
        let ends = self.read_ends(row)?;

        let measured = row.read(&DISTANCE.value)?;
        if self.survey.offsets == Offsets::None {
            row.at(&DISTANCE.value).above_zero(measured)?;
        }
        let value = measured * (1.0 + self.survey.air_correction.unwrap_or(0.0));
        let u = match row.optional(&DISTANCE.u)? {
            Some(spread) => row.at(&DISTANCE.u).above_zero(spread.at(value))?,
            None => self.common_u(value)?,
        };

        Ok(Line {
            row: row.index(),
            station: ends.station,
            target: PointId::new(self.survey.names.find_or_add(&ends.target_name)),
            value,
            u,
            direction: read_direction(row, angles, self.survey.dimension)?,
        })
    }

    fn read_ends(&self, row: &Node) -> Result<Ends> {
        let from = row.read(&DISTANCE.from)?;
        let to = row.read(&DISTANCE.to)?;
        match (self.find_station(&from), self.find_station(&to)) {
            (Some(station), None) => Ok(Ends {
                station,
                target_name: to,
            }),
            (None, Some(station)) => Ok(Ends {
                station,
                target_name: from,
            }),
            (Some(_), Some(_)) => Err(row.at(&DISTANCE.to).error(
                Code::Conflict,
                "Both ends are stations. For distances between stations, use the network tool.",
            )),
            (None, None) => {
                let stations = self.survey.list(&mut self.survey.station_ids());
                let message = format!("“{from}” is not among the stations: {stations}.");
                Err(row.at(&DISTANCE.from).error(Code::UnknownName, message))
            }
        }
    }

    fn find_station(&self, name: &str) -> Option<PointId> {
        let point = PointId::new(self.survey.names.find(name)?);
        self.survey.is_station(point).then_some(point)
    }

    fn common_u(&self, distance: f64) -> Result<f64> {
        let code = match self.survey.distance_u.map(|spread| spread.at(distance)) {
            Some(u) if u > LEAST_U => return Ok(u),
            Some(_) => Code::OutOfRange,
            None => Code::Missing,
        };
        Err(self.study.at(&STUDY.distance_u).error(
            code,
            "Give the standard uncertainty of a distance, above zero, such as 5 um or 2 mm + 2 \
             ppm.",
        ))
    }

    fn read_targets(&mut self) -> Result<()> {
        self.survey.given.resize(self.survey.point_count(), None);

        let mut listed = Names::default();
        for row in self.study.table(&STUDY.targets)? {
            let id = row.at(&TARGET.id);
            listed.declare(&id)?;
            let name = id.text()?;
            if self.survey.is_plan {
                require_position(&row, &TARGET.position)?;
            }
            let position = self.read_position(&row, &TARGET.position)?;

            match self.survey.names.find(&name).map(PointId::new) {
                Some(point) if self.survey.is_station(point) => {
                    let message = format!("“{name}” is the name of a station.");
                    return Err(id.error(Code::DuplicateName, message));
                }
                Some(target) => self.survey.given[target] = position,
                None if self.survey.is_plan => self.add_planned_target(&name, position),
                None => self.warn_once(Unused::RoughPosition, &row),
            }
        }
        Ok(())
    }

    fn add_planned_target(&mut self, name: &str, position: Option<Vector>) {
        let is_new = self.survey.names.find_or_add(name) == self.survey.given.len();
        if is_new {
            self.survey.given.push(position);
        }
    }

    /// Joins every station to every target. With no targets listed, samples of the working volume
    /// stand in.
    fn plan_lines(&mut self) -> Result<()> {
        if self.survey.target_count() == 0 {
            let samples = samples::of(&self.survey);
            self.survey.moved_samples = samples.moved;
            for (index, sample) in samples.places.into_iter().enumerate() {
                self.add_planned_target(&format!("V{}", index + 1), Some(sample));
            }
        }
        if self.survey.target_count() == 0 {
            return Err(self.study.at(&STUDY.distances).error(
                Code::Missing,
                "Add the measured distances. To plan without any, give target positions or a \
                 working volume.",
            ));
        }

        for target in self.survey.target_ids() {
            for station in self.survey.station_ids() {
                let line = self.planned_line(station, target)?;
                self.survey.lines.push(line);
            }
        }
        Ok(())
    }

    fn planned_line(&self, station: PointId, target: PointId) -> Result<Line> {
        let survey = &self.survey;
        let distance = (survey.given_position(target) - survey.given_position(station)).norm();
        Ok(Line {
            row: survey.lines.len(),
            station,
            target,
            value: distance - survey.stations[station].offset,
            u: self.common_u(distance.max(SHORTEST_PLANNED))?,
            direction: None,
        })
    }
}

fn require_position(row: &Node, field: &Field<Position>) -> Result<()> {
    if row.has(field) {
        return Ok(());
    }
    let first_coordinate = row.at(field).item(Axis::X.index());
    Err(first_coordinate.error(Code::Missing, "Give this position."))
}

fn read_direction(row: &Node, angles: &Measure, dimension: usize) -> Result<Option<Vector>> {
    if !row.has(&DISTANCE.azimuth) && !row.has(&DISTANCE.elevation) {
        return Ok(None);
    }

    let azimuth = row.read_as(&DISTANCE.azimuth, angles)?;
    let elevation = if dimension == 3 {
        row.read_as(&DISTANCE.elevation, angles)?
    } else {
        0.0
    };
    Ok(Some(Vector::new(
        elevation.cos() * azimuth.cos(),
        elevation.cos() * azimuth.sin(),
        elevation.sin(),
    )))
}

fn read_between(row: &Node, names: &Names) -> Result<Between> {
    let most_items = STUDY.between.fields().len();
    let items = row.raw().as_array();
    if items.is_none_or(|items| items.len() > most_items) {
        return Err(row.error(
            Code::WrongType,
            "Give two names, such as [\"T1\", \"T2\"], and optionally a direct measurement and its \
             u.",
        ));
    }

    let second = row.at(&BETWEEN.second);
    let from = PointId::new(names.resolve(&row.at(&BETWEEN.first), "points")?);
    let to = PointId::new(names.resolve(&second, "points")?);
    if from == to {
        return Err(second.error(Code::DuplicateName, "Name two different points."));
    }

    let direct = match row.optional(&BETWEEN.measured)? {
        Some(value) => Some(DirectDistance {
            value,
            u: row.read(&BETWEEN.u)?.at(value),
        }),
        None => None,
    };
    Ok(Between { from, to, direct })
}
