//! Reads an intersection study into inputs of the model.

use super::model::{Observer, Ray};
use crate::diagnostic::{Code, Result};
use crate::quantity::{Measure, Unit};
use crate::study::components::{read_components, read_value};
use crate::study::tables::{self, Column, Kind, TableSpec};
use crate::study::{Names, Node, angle_measure};
use crate::uncertainty::input::{Component, Input, Inputs};
use crate::uncertainty::model::Real;
use std::f64::consts::FRAC_PI_2;

pub static STATIONS: TableSpec = TableSpec {
    field: "stations",
    title: "Stations",
    columns: &[
        Column::new("id", "Station", Kind::Name, tables::POINT_NAMES),
        Column::new("east", "East", Kind::Length, tables::EAST),
        Column::new("north", "North", Kind::Length, tables::NORTH),
    ],
    sample: "A,1000.000,2000.000",
};

pub static BEARINGS: TableSpec = TableSpec {
    field: "bearings",
    title: "Bearings",
    columns: &[
        tables::FROM,
        tables::TO,
        Column::new(
            "azimuth",
            "Azimuth",
            Kind::Angle,
            "bearing az azi brg angle direction wcb",
        ),
        Column::new("readings", "Or readings", Kind::Name, "readings").rare(),
        tables::LEFT_OUT,
    ],
    sample: "A,P,35.3363",
};

const ERROR_KINDS: [&str; 4] = ["east", "north", "instrument", "orientation"];
const MOST_BEARINGS_TO_A_TARGET: usize = 60;

pub struct Station {
    pub id: String,
    pub path: String,
    pub observer: Observer,
    /// Its inputs.
    pub east: usize,
    pub north: usize,
    pub orientation: Option<usize>,
}

pub struct Bearing {
    pub path: String,
    pub station: usize,
    /// Its inputs: the angle as read, and the station's orientation.
    pub angle: usize,
    pub orientation: usize,
}

pub struct Survey {
    pub stations: Vec<Station>,
    pub targets: Names,
    /// The bearings to each target.
    pub bearings: Vec<Vec<Bearing>>,
    pub inputs: Inputs,
    /// Angles run anticlockwise from east, as in the paper's equations.
    pub from_x_axis: bool,
    pub angle_unit: Unit,
    pub tolerance: Option<f64>,
    /// The kinds of error that some station lacks.
    pub missing_errors: Vec<&'static str>,
}

impl Survey {
    pub fn read(study: &Node) -> Result<Self> {
        study.only_common_and(
            "stations bearings errors correlations angle_unit convention tolerance finite_step",
        )?;
        study.get("finite_step").flag()?;
        let angles = angle_measure(study)?;
        let mut survey = Self {
            stations: Vec::new(),
            targets: Names::default(),
            bearings: Vec::new(),
            inputs: Inputs::default(),
            from_x_axis: study
                .get("convention")
                .choice_or_first(&[("from_north", false), ("from_x_axis", true)])?,
            angle_unit: if angles.unit.is_sexagesimal() {
                Unit::known("deg")
            } else {
                angles.unit.clone()
            },
            tolerance: study.get("tolerance").optional_old(Node::positive_length)?,
            missing_errors: Vec::new(),
        };
        let mut names = Names::default();
        let angle_errors = study.get("stations").each("id east north errors", |row| {
            names.declare(&row.get("id"))?;
            survey.add_station(row, &study.get("errors"))
        })?;
        if survey.stations.len() < 2 {
            return Err(study.get("stations").error(
                Code::Unsorted,
                "A fix needs at least two stations. Add their coordinates.",
            ));
        }
        study.get("bearings").each(&BEARINGS.fields(), |row| {
            if row.get("left_out").flag()? {
                return Ok(());
            }
            let (station, target) = (
                names.resolve(&row.get("from"), "stations")?,
                row.get("to").text()?,
            );
            if names.find(&target).is_some() {
                return Err(row.get("to").error(
                    Code::Unsorted,
                    format!("“{target}” is a station. Give the target a name of its own."),
                ));
            }
            survey.add_bearing(row, station, &target, &angles, &angle_errors[station])
        })?;
        if survey.bearings.is_empty() {
            return Err(study.get("bearings").error(
                Code::Unsorted,
                "Add bearings to a target from at least two stations.",
            ));
        }
        crate::study::correlations::read_correlations(
            study,
            &super::fields::STUDY.correlations,
            &mut survey.inputs,
        )?;
        Ok(survey)
    }

    fn add_input(
        &mut self,
        name: String,
        value: f64,
        unit: Unit,
        components: Vec<Component>,
    ) -> usize {
        self.inputs.list.push(Input {
            name,
            value,
            unit,
            components,
        });
        self.inputs.list.len() - 1
    }

    /// Returns the errors of the station's instrument and of its orientation.
    fn add_station(&mut self, row: &Node, shared: &Node) -> Result<[Vec<Component>; 2]> {
        let (id, own) = (row.get("id").text()?, row.get("errors"));
        let at = [row.get("east").length()?, row.get("north").length()?];
        shared.only(&ERROR_KINDS.join(" "))?;
        own.only(&ERROR_KINDS.join(" "))?;
        let mut read = |kind: &'static str, name: &str, measure: &Measure| {
            let node = if own.has_old(kind) {
                own.get(kind)
            } else {
                shared.get(kind)
            };
            if node.is_blank() && !self.missing_errors.contains(&kind) {
                self.missing_errors.push(kind);
            }
            read_components(&node, name, measure, None)
        };
        let (length, angle) = (Measure::length(), Measure::angle(None));
        let coordinate_errors = [read("east", "", &length)?, read("north", "", &length)?];
        let angle_errors = [
            read("instrument", "instrument", &angle)?,
            read("orientation", "", &angle)?,
        ];
        let variance = |components: &Vec<Component>| {
            components
                .iter()
                .map(|component| component.u.powi(2))
                .sum::<f64>()
        };
        let observer = Observer {
            at,
            variances: coordinate_errors.each_ref().map(variance),
            bearing_variance: angle_errors.iter().map(variance).sum(),
        };
        let [east_errors, north_errors] = coordinate_errors;
        let east = self.add_input(
            format!("{id} east"),
            observer.at[0],
            length.unit.clone(),
            east_errors,
        );
        let north = self.add_input(
            format!("{id} north"),
            observer.at[1],
            length.unit,
            north_errors,
        );
        self.stations.push(Station {
            id,
            path: row.path().into(),
            observer,
            east,
            north,
            orientation: None,
        });
        Ok(angle_errors)
    }

    fn add_bearing(
        &mut self,
        row: &Node,
        station: usize,
        target: &str,
        angles: &Measure,
        errors: &[Vec<Component>; 2],
    ) -> Result<()> {
        let ((value, scatter), id) = (
            read_value(row, "azimuth", angles)?,
            self.stations[station].id.clone(),
        );
        if value.abs() > 2.0 * std::f64::consts::TAU {
            return Err(row.get("azimuth").error(
                Code::Unsorted,
                "This is more than two full turns. Check the number and its unit.",
            ));
        }
        let components = scatter
            .into_iter()
            .chain(errors[0].iter().cloned())
            .collect();
        let angle = self.add_input(
            format!("{id} to {target}"),
            value,
            self.angle_unit.clone(),
            components,
        );
        let orientation = self.stations[station].orientation;
        let orientation = orientation.unwrap_or_else(|| {
            self.add_input(
                format!("{id} orientation"),
                0.0,
                self.angle_unit.clone(),
                errors[1].clone(),
            )
        });
        self.stations[station].orientation = Some(orientation);
        let target = self.targets.find_or_add(target);
        self.bearings.resize_with(self.targets.list.len(), Vec::new);
        if self.bearings[target].len() == MOST_BEARINGS_TO_A_TARGET {
            return Err(
                row.error(Code::Unsorted, "A target may have 60 bearings. Enter repeats from one station as readings of one bearing.")
            );
        }
        self.bearings[target].push(Bearing {
            path: row.path().into(),
            station,
            angle,
            orientation,
        });
        Ok(())
    }

    /// The rays to a target, for these values of the inputs.
    pub fn rays<T: Real>(&self, target: usize, input: &dyn Fn(usize) -> T) -> Vec<Ray<T>> {
        let ray = |bearing: &Bearing| {
            let (station, angle) = (
                &self.stations[bearing.station],
                input(bearing.angle) + input(bearing.orientation),
            );
            Ray {
                east: input(station.east),
                north: input(station.north),
                azimuth: if self.from_x_axis {
                    -angle + FRAC_PI_2
                } else {
                    angle
                },
            }
        };
        self.bearings[target].iter().map(ray).collect()
    }

    pub fn measured_rays(&self, target: usize) -> Vec<Ray<f64>> {
        self.rays(target, &|input| self.inputs.list[input].value)
    }
}
