//! Reads an intersection study.

use super::fields::{BEARING, ERROR, STATION, STUDY};
use super::model::{EastNorth, Observer};
use super::survey::{Bearing, MissingError, Station, Survey, Target};
use crate::diagnostic::{Code, Result};
use crate::quantity::{Measure, Unit};
use crate::study::components::read_components;
use crate::study::correlations::read_correlations;
use crate::study::field::{Errors, Field};
use crate::study::shared::read_angle_measure;
use crate::study::stated::{Stated, ValueFields};
use crate::study::{Names, Node};
use crate::uncertainty::input::{Component, Input, Inputs};
use std::f64::consts::TAU;

const MOST_BEARINGS_TO_A_TARGET: usize = 60;
/// Beyond two full turns, the number or its unit is mistyped.
const LARGEST_AZIMUTH: f64 = 2.0 * TAU;

pub fn read_survey(study: &Node) -> Result<Survey> {
    let mut reader = Reader::new(study)?;

    for row in study.table(&STUDY.stations)? {
        reader.add_station(&row)?;
    }
    if reader.survey.stations.len() < 2 {
        let message = "A fix needs at least two stations. Add their coordinates.";
        return Err(study.at(&STUDY.stations).error(Code::TooFew, message));
    }

    for row in study.table(&STUDY.bearings)? {
        if !row.read(&BEARING.left_out)? {
            reader.add_bearing(&row)?;
        }
    }
    if reader.survey.targets.is_empty() {
        let message = "Add bearings to a target from at least two stations.";
        return Err(study.at(&STUDY.bearings).error(Code::TooFew, message));
    }

    let mut survey = reader.survey;
    read_correlations(study, &STUDY.correlations, &mut survey.inputs)?;
    Ok(survey)
}

struct Reader<'a> {
    study: &'a Node<'a>,
    survey: Survey,
    station_names: Names,
    target_names: Names,
    /// One for each station.
    setups: Vec<Setup>,
}

/// What a station gives to each bearing from it.
struct Setup {
    instrument_errors: Vec<Component>,
    orientation_errors: Vec<Component>,
    /// The station's first bearing adds it.
    orientation_input: Option<usize>,
}

impl<'a> Reader<'a> {
    fn new(study: &'a Node<'a>) -> Result<Self> {
        let survey = Survey {
            shows_finite_step: study.read(&STUDY.finite_step)?,
            angles: read_angle_measure(study, &STUDY.angle_unit)?,
            convention: study.read(&STUDY.convention)?,
            tolerance: study.optional(&STUDY.tolerance)?,
            stations: Vec::new(),
            targets: Vec::new(),
            inputs: Inputs::default(),
            missing_errors: Vec::new(),
        };
        Ok(Self {
            study,
            survey,
            station_names: Names::default(),
            target_names: Names::default(),
            setups: Vec::new(),
        })
    }

    fn add_station(&mut self, row: &Node) -> Result<()> {
        self.station_names.declare(&row.at(&STATION.id))?;
        let id = row.read(&STATION.id)?;
        let east = row.read(&STATION.east)?;
        let north = row.read(&STATION.north)?;

        let east_errors = self.read_errors(row, &ERROR.east, "")?;
        let north_errors = self.read_errors(row, &ERROR.north, "")?;
        let setup = Setup {
            instrument_errors: self.read_errors(row, &ERROR.instrument, "instrument")?,
            orientation_errors: self.read_errors(row, &ERROR.orientation, "")?,
            orientation_input: None,
        };

        let observer = Observer {
            position: EastNorth { east, north },
            variances: EastNorth {
                east: variance(&east_errors),
                north: variance(&north_errors),
            },
            bearing_variance: variance(&setup.instrument_errors)
                + variance(&setup.orientation_errors),
        };
        let coordinate_inputs = EastNorth {
            east: self.add_length(format!("{id} east"), east, east_errors),
            north: self.add_length(format!("{id} north"), north, north_errors),
        };

        self.setups.push(setup);
        self.survey.stations.push(Station {
            id,
            path: row.path().into(),
            observer,
            coordinate_inputs,
        });
        Ok(())
    }

    /// A station's errors of one kind, or else those that the study gives to every station.
    fn read_errors(
        &mut self,
        station: &Node,
        kind: &Field<Errors>,
        default_name: &str,
    ) -> Result<Vec<Component>> {
        let common = self.study.group(&STUDY.errors)?.at(kind);
        let of_station = station.group(&STATION.errors)?.at(kind);
        let errors = if of_station.is_blank() {
            common
        } else {
            of_station
        };

        let missing = &mut self.survey.missing_errors;
        if errors.is_blank() && missing.iter().all(|noted| noted.kind != kind.name) {
            missing.push(MissingError {
                kind: kind.name,
                path: errors.path().into(),
            });
        }
        read_components(&errors, default_name, &kind.measured.measure(), None)
    }

    fn add_bearing(&mut self, row: &Node) -> Result<()> {
        let from = row.at(&BEARING.from);
        let station = self.station_names.resolve(&from, "stations")?;
        let target = self.find_or_add_target(row)?;

        let bearing = Bearing {
            path: row.path().into(),
            station,
            angle_input: self.add_measured_angle(row, station, target)?,
            orientation_input: self.find_or_add_orientation(station),
        };

        let bearings = &mut self.survey.targets[target].bearings;
        if bearings.len() == MOST_BEARINGS_TO_A_TARGET {
            return Err(row.error(
                Code::LimitExceeded,
                "A target may have 60 bearings. Enter repeats from one station as readings of one \
                 bearing.",
            ));
        }
        bearings.push(bearing);
        Ok(())
    }

    fn find_or_add_target(&mut self, bearing: &Node) -> Result<usize> {
        let name = bearing.read(&BEARING.to)?;
        if self.station_names.find(&name).is_some() {
            let message = format!("“{name}” is a station. Give the target a name of its own.");
            return Err(bearing.at(&BEARING.to).error(Code::DuplicateName, message));
        }

        let target = self.target_names.find_or_add(&name);
        if target == self.survey.targets.len() {
            let bearings = Vec::new();
            self.survey.targets.push(Target { name, bearings });
        }
        Ok(target)
    }

    fn add_measured_angle(&mut self, row: &Node, station: usize, target: usize) -> Result<usize> {
        let azimuth = read_azimuth(row, &self.survey.angles)?;
        let mut errors = Vec::from_iter(azimuth.scatter);
        errors.extend_from_slice(&self.setups[station].instrument_errors);

        let from = &self.survey.stations[station].id;
        let to = &self.survey.targets[target].name;
        Ok(self.add_angle(format!("{from} to {to}"), azimuth.value, errors))
    }

    fn find_or_add_orientation(&mut self, station: usize) -> usize {
        if let Some(input) = self.setups[station].orientation_input {
            return input;
        }

        let name = format!("{} orientation", self.survey.stations[station].id);
        let errors = self.setups[station].orientation_errors.clone();
        let input = self.add_angle(name, 0.0, errors);
        self.setups[station].orientation_input = Some(input);
        input
    }

    fn add_length(&mut self, name: String, value: f64, components: Vec<Component>) -> usize {
        self.add_input(Input {
            name,
            value,
            unit: Unit::known("m"),
            components,
        })
    }

    fn add_angle(&mut self, name: String, value: f64, components: Vec<Component>) -> usize {
        self.add_input(Input {
            name,
            value,
            unit: self.survey.angles.shown_unit(),
            components,
        })
    }

    /// Returns its index among the model's inputs.
    fn add_input(&mut self, input: Input) -> usize {
        let inputs = &mut self.survey.inputs.list;
        inputs.push(input);
        inputs.len() - 1
    }
}

fn read_azimuth(bearing: &Node, angles: &Measure) -> Result<Stated> {
    let fields = ValueFields {
        value: &BEARING.azimuth,
        readings: &BEARING.readings,
    };
    let azimuth = fields.read(bearing, angles)?;
    if azimuth.value.abs() > LARGEST_AZIMUTH {
        let message = "This is more than two full turns. Check the number and its unit.";
        return Err(bearing
            .at(&BEARING.azimuth)
            .error(Code::OutOfRange, message));
    }
    Ok(azimuth)
}

fn variance(errors: &[Component]) -> f64 {
    errors.iter().map(|error| error.u.powi(2)).sum()
}
