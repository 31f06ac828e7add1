//! Reads an intersection study.

use super::azimuth::read_azimuth;
use super::fields::{BEARING, ERROR, STATION, STUDY};
use super::model::EastNorth;
use super::planning::{Compass, Observer};
use super::survey::{Bearing, End, MissingError, Station, Survey, Target};
use super::unused::unused_fields;
use crate::diagnostic::{Code, Error, Result, name_list};
use crate::quantity::Unit;
use crate::study::components::read_components;
use crate::study::correlations::read_correlations;
use crate::study::field::{Errors, Field};
use crate::study::shared::read_angle_measure;
use crate::study::{Names, Node};
use crate::uncertainty::input::{Component, Input, Inputs};

const MOST_BEARINGS_TO_A_TARGET: usize = 60;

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
    survey.warnings.extend(unused_fields(study, &survey)?);
    Ok(survey)
}

struct Reader<'a> {
    study: &'a Node<'a>,
    survey: Survey,
    station_names: Names,
    target_names: Names,
    /// One for each station.
    station_setups: Vec<Setup>,
    /// One for each target; `None` until a bearing is taken there.
    target_setups: Vec<Option<Setup>>,
}

/// What an instrument at one point gives to each bearing taken there.
struct Setup {
    instrument: GivenErrors,
    orientation: GivenErrors,
    /// The first bearing adds it.
    orientation_input: Option<usize>,
}

/// The errors of one kind at one point.
#[derive(Clone)]
struct GivenErrors {
    components: Vec<Component>,
    missing: Option<MissingError>,
}

impl GivenErrors {
    fn variance(&self) -> f64 {
        self.components.iter().map(|error| error.u.powi(2)).sum()
    }
}

/// What a bearing joins, by indices in the survey.
#[derive(Clone, Copy)]
struct Sight {
    station: usize,
    target: usize,
    taken_at: End,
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
            compass: Compass::default(),
            warnings: Vec::new(),
        };
        Ok(Self {
            study,
            survey,
            station_names: Names::default(),
            target_names: Names::default(),
            station_setups: Vec::new(),
            target_setups: Vec::new(),
        })
    }

    fn add_station(&mut self, row: &Node) -> Result<()> {
        self.station_names.declare(&row.at(&STATION.id))?;
        let id = row.read(&STATION.id)?;
        let east = row.read(&STATION.east)?;
        let north = row.read(&STATION.north)?;

        let east_errors = self.read_errors(Some(row), &ERROR.east, "")?;
        let north_errors = self.read_errors(Some(row), &ERROR.north, "")?;
        let setup = self.read_setup(Some(row))?;

        let observer = Observer {
            position: EastNorth { east, north },
            variances: EastNorth {
                east: east_errors.variance(),
                north: north_errors.variance(),
            },
            bearing_variance: setup.instrument.variance() + setup.orientation.variance(),
        };
        let east_errors = self.put_to_use(east_errors);
        let north_errors = self.put_to_use(north_errors);
        let coordinate_inputs = EastNorth {
            east: self.add_length(format!("{id} east"), east, east_errors),
            north: self.add_length(format!("{id} north"), north, north_errors),
        };

        self.station_setups.push(setup);
        self.survey.stations.push(Station {
            id,
            path: row.path().into(),
            observer,
            coordinate_inputs,
        });
        Ok(())
    }

    /// That of a station, or with none, that of a target.
    fn read_setup(&self, station: Option<&Node>) -> Result<Setup> {
        Ok(Setup {
            instrument: self.read_errors(station, &ERROR.instrument, "instrument")?,
            orientation: self.read_errors(station, &ERROR.orientation, "")?,
            orientation_input: None,
        })
    }

    /// A station's errors of one kind, or else those that the study gives to every point.
    fn read_errors(
        &self,
        station: Option<&Node>,
        kind: &Field<Errors>,
        default_name: &str,
    ) -> Result<GivenErrors> {
        let mut errors = self.study.group(&STUDY.errors)?.at(kind);
        if let Some(station) = station {
            let of_station = station.group(&STATION.errors)?.at(kind);
            if !of_station.is_blank() {
                errors = of_station;
            }
        }

        Ok(GivenErrors {
            components: read_components(&errors, default_name, &kind.measured.measure(), None)?,
            missing: errors.is_blank().then(|| MissingError {
                kind: kind.name,
                path: errors.path().into(),
            }),
        })
    }

    /// Errors are missed only where an input needs them.
    fn put_to_use(&mut self, errors: GivenErrors) -> Vec<Component> {
        let noted = &mut self.survey.missing_errors;
        if let Some(missing) = errors.missing
            && noted.iter().all(|earlier| earlier.kind != missing.kind)
        {
            noted.push(missing);
        }
        errors.components
    }

    fn add_bearing(&mut self, row: &Node) -> Result<()> {
        let sight = self.read_sight(row)?;
        let bearing = Bearing {
            path: row.path().into(),
            station: sight.station,
            taken_at: sight.taken_at,
            angle_input: self.add_measured_angle(row, sight)?,
            orientation_input: self.find_or_add_orientation(row, sight)?,
        };

        let bearings = &mut self.survey.targets[sight.target].bearings;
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

    fn read_sight(&mut self, row: &Node) -> Result<Sight> {
        let from = row.read(&BEARING.from)?;
        let to = row.read(&BEARING.to)?;

        match (self.station_names.find(&from), self.station_names.find(&to)) {
            (Some(_), Some(_)) => {
                let message = format!("“{to}” is a station. Give the target a name of its own.");
                Err(row.at(&BEARING.to).error(Code::DuplicateName, message))
            }
            (None, Some(station)) => Ok(Sight {
                station,
                target: self.find_or_add_target(from),
                taken_at: End::Target,
            }),
            (Some(station), None) => Ok(Sight {
                station,
                target: self.find_or_add_target(to),
                taken_at: End::Station,
            }),
            (None, None) => Err(self.no_station(row, &from, &to)),
        }
    }

    /// Laid at the end that seems meant to be the station: From, unless that is known as a target.
    fn no_station(&self, row: &Node, from: &str, to: &str) -> Error {
        let is_from_target = self.target_names.find(from).is_some();
        let end = if is_from_target {
            &BEARING.to
        } else {
            &BEARING.from
        };
        let message = format!(
            "Neither “{from}” nor “{to}” is among the stations: {}. One end of a bearing must be \
             a station.",
            name_list(&self.station_names.list)
        );
        row.at(end).error(Code::UnknownName, message)
    }

    fn find_or_add_target(&mut self, name: String) -> usize {
        let target = self.target_names.find_or_add(&name);
        if target == self.survey.targets.len() {
            let bearings = Vec::new();
            self.survey.targets.push(Target { name, bearings });
            self.target_setups.push(None);
        }
        target
    }

    /// Where the bearing was taken.
    fn setup_of(&mut self, sight: Sight) -> Result<&mut Setup> {
        if sight.taken_at == End::Station {
            return Ok(&mut self.station_setups[sight.station]);
        }

        let setup = match self.target_setups[sight.target].take() {
            Some(setup) => setup,
            None => self.read_setup(None)?,
        };
        self.survey.compass = Compass {
            reading_variance: setup.instrument.variance(),
            orientation_variance: setup.orientation.variance(),
        };
        Ok(self.target_setups[sight.target].insert(setup))
    }

    fn add_measured_angle(&mut self, row: &Node, sight: Sight) -> Result<usize> {
        let azimuth = read_azimuth(row, &self.survey.angles)?;
        let warnings = &mut self.survey.warnings;
        if let Some(doubt) = azimuth.doubt
            && warnings.iter().all(|earlier| earlier.code != doubt.code)
        {
            warnings.push(doubt);
        }

        let instrument = self.setup_of(sight)?.instrument.clone();
        let mut errors = Vec::from_iter(azimuth.scatter);
        errors.extend(self.put_to_use(instrument));

        let from = row.read(&BEARING.from)?;
        let to = row.read(&BEARING.to)?;
        Ok(self.add_angle(format!("{from} to {to}"), azimuth.value, errors))
    }

    fn find_or_add_orientation(&mut self, row: &Node, sight: Sight) -> Result<usize> {
        let setup = self.setup_of(sight)?;
        if let Some(input) = setup.orientation_input {
            return Ok(input);
        }

        let orientation = setup.orientation.clone();
        let errors = self.put_to_use(orientation);
        let name = format!("{} orientation", row.read(&BEARING.from)?);
        let input = self.add_angle(name, 0.0, errors);
        self.setup_of(sight)?.orientation_input = Some(input);
        Ok(input)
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
