//! Reads a multilateration study.

use super::columns::{DISTANCES, STATIONS, TARGETS};
use super::planning::Planning;
use crate::air::refraction_constant;
use crate::diagnostic::{Code, Result};
use crate::linear::{Vector, padded};
use crate::quantity::{Measure, Spread};
use crate::study::weather::{read_reference_refractivity, read_wavelength, read_weather};
use crate::study::{Names, Node, angle_measure};

#[derive(Clone, Copy, PartialEq)]
pub enum Stations {
    Known,
    Uncertain,
    Unknown,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Offsets {
    None,
    Known,
    Estimated,
}

pub struct Station {
    pub path: String,
    /// Of each coordinate; zero unless the stations are uncertain.
    pub u: Vector,
    pub offset: f64,
    pub offset_u: f64,
}

#[derive(Clone)]
pub struct Line {
    /// Its row among the study's distances.
    pub row: usize,
    pub station: usize,
    /// Among all the points, of which the stations come first.
    pub target: usize,
    /// As measured, corrected for the air but not for the offset.
    pub value: f64,
    pub u: f64,
    /// The unit vector that the head's own angles give.
    pub direction: Option<Vector>,
}

impl Line {
    pub fn path(&self) -> String {
        format!("/distances/{}", self.row)
    }
}

pub struct Between {
    pub points: [usize; 2],
    /// A direct measurement and its standard uncertainty.
    pub measured: Option<(f64, f64)>,
}

pub struct Survey {
    pub dimension: usize,
    pub mode: Stations,
    pub offsets: Offsets,
    /// The stations, then the targets.
    pub names: Names,
    /// What the study says of each point's position.
    pub given: Vec<Option<Vector>>,
    pub stations: Vec<Station>,
    pub lines: Vec<Line>,
    pub left_out: Vec<Line>,
    pub between: Vec<Between>,
    pub distance_u: Option<Spread>,
    /// Which of two mirror solutions to take where no rough position says: −1 the lower, +1 the upper.
    pub side: Option<f64>,
    pub fit_to_given: bool,
    pub air_correction: Option<f64>,
    pub tolerance: Option<f64>,
    pub planning: Planning,
    /// There are no measurements; the lines are those of the planned layout.
    pub is_plan: bool,
    pub warnings: Vec<String>,
}

impl Survey {
    pub fn read(study: &Node) -> Result<Self> {
        study.only_common_and(
            "dimension stations_are offsets distance_u station_u stations targets distances between side frame air \
             angle_unit tolerance planning",
        )?;
        let modes = [
            ("known", Stations::Known),
            ("uncertain", Stations::Uncertain),
            ("unknown", Stations::Unknown),
        ];
        let dimension = read_dimension(study)?;
        let mut survey = Self {
            dimension,
            mode: study.get("stations_are").choice(&modes)?,
            offsets: study.get("offsets").choice_or_first(&[
                ("none", Offsets::None),
                ("known", Offsets::Known),
                ("estimated", Offsets::Estimated),
            ])?,
            names: Names::default(),
            given: Vec::new(),
            stations: Vec::new(),
            lines: Vec::new(),
            left_out: Vec::new(),
            between: Vec::new(),
            distance_u: study
                .get("distance_u")
                .optional_old(|node| node.spread(&Measure::length()))?,
            side: study
                .get("side")
                .optional_old(|node| node.choice(&[("below", -1.0), ("above", 1.0)]))?,
            fit_to_given: study
                .get("frame")
                .choice_or_first(&[("stations", false), ("given", true)])?,
            air_correction: study.get("air").optional_old(read_air)?,
            tolerance: study.get("tolerance").optional_old(Node::positive_length)?,
            planning: Planning::read(&study.get("planning"), dimension)?,
            is_plan: study.get("distances").is_blank(),
            warnings: Vec::new(),
        };
        study
            .get("stations")
            .each(&STATIONS.fields(), |row| survey.add_station(row, study))?;
        if survey.stations.len() < dimension {
            return Err(study.get("stations").error(
                Code::Unsorted,
                format!(
                    "A position in {dimension}D needs at least {dimension} stations. Add more."
                ),
            ));
        }
        let angles = angle_measure(study)?;
        let (distances, fields) = (study.get("distances"), DISTANCES.fields());
        for row in distances.rows()? {
            row.only(&fields)?;
            survey.add_line(&row, &angles, study)?;
        }
        survey.read_targets(study)?;
        survey.between = study
            .get("between")
            .rows()?
            .iter()
            .map(|row| survey.read_between(row))
            .collect::<Result<_>>()?;
        Ok(survey)
    }

    fn warn(&mut self, warning: &str) {
        if !self.warnings.iter().any(|known| known == warning) {
            self.warnings.push(warning.into());
        }
    }

    fn read_position(&mut self, node: &Node, required: bool) -> Result<Option<Vector>> {
        match node.position()? {
            None if required => Err(node.item(0).error(Code::Unsorted, "Give this position.")),
            Some(position) if position.len() < self.dimension => Err(node
                .item(2)
                .error(Code::Unsorted, "Give z too, or work in 2D.")),
            Some(position) if position.len() > self.dimension => {
                self.warn(
                    "The study is in 2D, so z is ignored and the distances are taken as level.",
                );
                Ok(Some(padded(&position[..2])))
            }
            position => Ok(position.map(|position| padded(&position))),
        }
    }

    fn add_station(&mut self, row: &Node, study: &Node) -> Result<()> {
        self.names.declare(&row.get("id"))?;
        let position = self.read_position(
            &row.get("position"),
            self.mode != Stations::Unknown || self.is_plan,
        )?;
        self.given.push(position);
        let mut station = Station {
            path: row.path().into(),
            u: Vector::zeros(),
            offset: 0.0,
            offset_u: 0.0,
        };
        if self.mode == Stations::Uncertain {
            let node = if row.has_old("u") {
                row.get("u")
            } else {
                study.get("station_u")
            };
            station.u = match node.quantities(&Measure::length())?[..] {
                [u] if u >= 0.0 => {
                    Vector::from_fn(|axis, _| if axis < self.dimension { u } else { 0.0 })
                }
                ref each if each.len() == self.dimension && each.iter().all(|&u| u >= 0.0) => {
                    padded(each)
                }
                _ => {
                    return Err(node.error(Code::Unsorted,
                        "Give the standard uncertainty of a station's coordinates: one for all, or one for each.",
                    ));
                }
            };
        } else if row.has_old("u") && self.mode == Stations::Known {
            self.warn("The stations are set to known, so the u in their table is not used.");
        }
        match self.offsets {
            Offsets::Known => {
                (station.offset, station.offset_u) = (
                    row.get("offset").length()?,
                    row.get("offset_u").size(&Measure::length())?,
                )
            }
            Offsets::Estimated => {
                station.offset = row.get("offset").optional_old(Node::length)?.unwrap_or(0.0)
            }
            Offsets::None if row.has_old("offset") || row.has_old("offset_u") => self
                .warn("Offsets are set to none, so those in the stations' table are not applied."),
            Offsets::None => {}
        }
        self.stations.push(station);
        Ok(())
    }

    fn add_line(&mut self, row: &Node, angles: &Measure, study: &Node) -> Result<()> {
        let (from, to) = (row.get("from"), row.get("to"));
        let as_station = |name: &str| {
            self.names
                .find(name)
                .filter(|&point| point < self.stations.len())
        };
        let (from_name, to_name) = (from.text()?, to.text()?);
        let (station, target) = match (as_station(&from_name), as_station(&to_name)) {
            (Some(station), None) => (station, to_name),
            (None, Some(station)) => (station, from_name),
            (Some(_), Some(_)) => {
                return Err(to.error(
                    Code::Unsorted,
                    "Both ends are stations. For distances between stations, use the network tool.",
                ));
            }
            (None, None) => {
                let known = crate::diagnostic::name_list(&self.names.list[..self.stations.len()]);
                return Err(from.error(
                    Code::Unsorted,
                    format!("“{from_name}” is not among the stations: {known}."),
                ));
            }
        };
        let measured = row.get("value");
        let value = if self.offsets == Offsets::None {
            measured.positive_length()?
        } else {
            measured.length()?
        } * (1.0 + self.air_correction.unwrap_or(0.0));
        let u = match row.has_old("u") {
            true => row
                .get("u")
                .above_zero(row.get("u").spread(&Measure::length())?.at(value))?,
            false => self.common_u(value, study)?,
        };
        let direction = match row.has_old("azimuth") || row.has_old("elevation") {
            true => {
                let (azimuth, elevation) = (
                    row.get("azimuth").quantity(angles)?,
                    if self.dimension == 3 {
                        row.get("elevation").quantity(angles)?
                    } else {
                        0.0
                    },
                );
                Some(Vector::new(
                    elevation.cos() * azimuth.cos(),
                    elevation.cos() * azimuth.sin(),
                    elevation.sin(),
                ))
            }
            false => None,
        };
        let line = Line {
            row: row.index(),
            station,
            target: self.names.find_or_add(&target),
            value,
            u,
            direction,
        };
        if row.has_old("left_out") && row.get("left_out").flag()? {
            self.left_out.push(line)
        } else {
            self.lines.push(line)
        }
        Ok(())
    }

    fn common_u(&self, distance: f64, study: &Node) -> Result<f64> {
        let advice = "Give the standard uncertainty of a distance, above zero, such as 5 um or 2 mm + 2 ppm.";
        self.distance_u
            .map(|u| u.at(distance))
            .filter(|&u| u > 1e-15)
            .ok_or_else(|| study.get("distance_u").error(Code::Unsorted, advice))
    }

    fn read_targets(&mut self, study: &Node) -> Result<()> {
        let mut listed = Names::default();
        self.given.resize(self.names.list.len(), None);
        study.get("targets").each(&TARGETS.fields(), |row| {
            listed.declare(&row.get("id"))?;
            let (name, position) = (row.get("id").text()?, self.read_position(&row.get("position"), self.is_plan)?);
            match self.names.find(&name) {
                Some(point) if point < self.stations.len() => {
                    return Err(row.get("id").error(Code::Unsorted, format!("“{name}” is the name of a station.")));
                }
                Some(point) => self.given[point] = position,
                None if self.is_plan => self.add_planned(&name, position),
                None => self.warn("Some rough positions belong to targets that have no distances. They are ignored."),
            }
            Ok(())
        })?;
        if !self.is_plan {
            return Ok(());
        }
        if self.targets().is_empty() {
            for (at, position) in self
                .planning
                .samples(self.dimension)
                .into_iter()
                .enumerate()
            {
                self.add_planned(&format!("V{}", at + 1), Some(position));
            }
        }
        if self.targets().is_empty() {
            return Err(study
                .get("distances")
                .error(Code::Unsorted, "Add the measured distances. To plan without any, give target positions or a working volume."));
        }
        for (target, station) in self
            .targets()
            .flat_map(|target| (0..self.stations.len()).map(move |station| (target, station)))
            .collect::<Vec<_>>()
        {
            let distance = (self.place(target) - self.place(station)).norm();
            let u = self.common_u(distance, study)?;
            self.lines.push(Line {
                row: self.lines.len(),
                station,
                target,
                value: distance - self.stations[station].offset,
                u,
                direction: None,
            });
        }
        Ok(())
    }

    fn add_planned(&mut self, name: &str, position: Option<Vector>) {
        if self.names.find_or_add(name) == self.given.len() {
            self.given.push(position);
        }
    }

    fn read_between(&self, row: &Node) -> Result<Between> {
        if row.raw().as_array().is_none_or(|items| items.len() > 4) {
            return Err(
                row.error(Code::Unsorted, "Give two names, such as [\"T1\", \"T2\"], and optionally a direct measurement and its u.")
            );
        }
        let points = [
            self.names.resolve(&row.item(0), "points")?,
            self.names.resolve(&row.item(1), "points")?,
        ];
        if points[0] == points[1] {
            return Err(row
                .item(1)
                .error(Code::Unsorted, "Name two different points."));
        }
        let measured = row.item(2).optional_old(Node::positive_length)?;
        let with_u = |value: f64| Ok((value, row.item(3).spread(&Measure::length())?.at(value)));
        Ok(Between {
            points,
            measured: measured.map(with_u).transpose()?,
        })
    }

    pub fn targets(&self) -> std::ops::Range<usize> {
        self.stations.len()..self.names.list.len()
    }

    /// The given position of a point that must have one.
    pub fn place(&self, point: usize) -> Vector {
        self.given[point].unwrap_or_default()
    }

    pub fn name(&self, point: usize) -> &str {
        &self.names.list[point]
    }

    /// The indices of the lines at each point.
    pub fn lines_by_point(&self) -> Vec<Vec<usize>> {
        let mut by_point = vec![Vec::new(); self.names.list.len()];
        for (at, line) in self.lines.iter().enumerate() {
            by_point[line.station].push(at);
            by_point[line.target].push(at);
        }
        by_point
    }
}

fn read_dimension(study: &Node) -> Result<usize> {
    if let Some(dimension) = study
        .get("dimension")
        .optional_old(|node| node.whole(2, 3))?
    {
        return Ok(dimension as usize);
    }
    let mut longest = None;
    for row in study
        .get("stations")
        .rows()?
        .into_iter()
        .chain(study.get("targets").rows()?.into_iter().take(1))
    {
        longest = longest.max(
            row.get("position")
                .position()?
                .map(|position| position.len()),
        );
    }
    Ok(longest.unwrap_or(3))
}

/// The share by which every distance is lengthened.
fn read_air(air: &Node) -> Result<f64> {
    air.only(
        "index wavelength reference_refractivity temperature pressure humidity carbon_dioxide",
    )?;
    let is_phase = air
        .get("index")
        .choice(&[("phase", true), ("group", false)])?;
    let (wavelength, weather) = (
        read_wavelength(&air.get("wavelength"))?,
        read_weather(&|field| air.get(field), true)?,
    );
    let reference = read_reference_refractivity(&air.get("reference_refractivity"))?;
    if !is_phase {
        return Ok(reference - weather.group_refractivity(refraction_constant(wavelength)));
    }
    let carbon_dioxide = air
        .get("carbon_dioxide")
        .optional_old(|node| node.between(&Measure::of("ppm"), 0.0, 5000.0))?
        .unwrap_or(400e-6);
    Ok((1.0 + reference) / (1.0 + weather.phase_refractivity(wavelength, carbon_dioxide)) - 1.0)
}
