//! The stations and bearings of a study, and the inputs of the model that stand for them.

use super::fields::{BEARING, Convention};
use super::model::{EastNorth, Ray};
use super::planning::{Compass, Observer};
use crate::diagnostic::Warning;
use crate::quantity::Measure;
use crate::uncertainty::input::{Input, Inputs};
use crate::uncertainty::model::Real;
use std::f64::consts::{FRAC_PI_2, PI};

pub struct Survey {
    pub stations: Vec<Station>,
    pub targets: Vec<Target>,
    pub inputs: Inputs,
    pub convention: Convention,
    /// How the bearings were read.
    pub angles: Measure,
    pub tolerance: Option<f64>,
    pub shows_finite_step: bool,
    pub missing_errors: Vec<MissingError>,
    /// The errors of bearings that are taken at a target.
    pub compass: Compass,
    /// What came to light as the study was read.
    pub warnings: Vec<Warning>,
}

pub struct Station {
    pub id: String,
    pub path: String,
    pub observer: Observer,
    pub coordinate_inputs: EastNorth<usize>,
}

pub struct Target {
    pub name: String,
    /// There is at least one.
    pub bearings: Vec<Bearing>,
}

pub struct Bearing {
    pub path: String,
    pub station: usize,
    pub taken_at: End,
    /// The angle as read.
    pub angle_input: usize,
    /// The instrument's orientation, which all bearings taken at one point share.
    pub orientation_input: usize,
}

/// An end of the line between a station and a target.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Station,
    Target,
}

/// A kind of error that some point lacks.
#[derive(Clone)]
pub struct MissingError {
    pub kind: &'static str,
    /// Where it would be given for every station.
    pub path: String,
}

impl Target {
    /// A target has no row of its own, so that of its first bearing stands for it.
    pub fn path(&self) -> &str {
        &self.bearings[0].path
    }

    /// Two bearings fix it, so only a third can leave a residual.
    pub fn is_overdetermined(&self) -> bool {
        self.bearings.len() > 2
    }
}

impl Bearing {
    pub fn azimuth_path(&self) -> String {
        BEARING.azimuth.pointer(&self.path)
    }
}

impl Survey {
    pub fn bearings(&self) -> impl Iterator<Item = &Bearing> {
        self.targets.iter().flat_map(|target| &target.bearings)
    }

    pub fn has_bearings_taken_at(&self, end: End) -> bool {
        self.bearings().any(|bearing| bearing.taken_at == end)
    }

    /// For each station, whether a bearing is taken at it or towards it.
    pub fn stations_in_use(&self) -> Vec<bool> {
        let mut in_use = vec![false; self.stations.len()];
        for bearing in self.bearings() {
            in_use[bearing.station] = true;
        }
        in_use
    }

    pub fn station_of(&self, bearing: &Bearing) -> &Station {
        &self.stations[bearing.station]
    }

    pub fn angle_of(&self, bearing: &Bearing) -> &Input {
        &self.inputs.list[bearing.angle_input]
    }

    pub fn orientation_of(&self, bearing: &Bearing) -> &Input {
        &self.inputs.list[bearing.orientation_input]
    }

    /// One ray for each bearing to the target, for these values of the inputs.
    pub fn rays<T: Real>(&self, target: &Target, input: &dyn Fn(usize) -> T) -> Vec<Ray<T>> {
        let bearings = target.bearings.iter();
        bearings.map(|bearing| self.ray(bearing, input)).collect()
    }

    pub fn measured_rays(&self, target: &Target) -> Vec<Ray<f64>> {
        self.rays(target, &|input| self.inputs.list[input].value)
    }

    fn ray<T: Real>(&self, bearing: &Bearing, input: &dyn Fn(usize) -> T) -> Ray<T> {
        let coordinates = self.station_of(bearing).coordinate_inputs;
        let station = EastNorth {
            east: input(coordinates.east),
            north: input(coordinates.north),
        };

        let angle = input(bearing.angle_input) + input(bearing.orientation_input);
        let as_taken = match self.convention {
            Convention::FromNorth => angle,
            Convention::FromXAxis => -angle + FRAC_PI_2,
        };
        let azimuth = match bearing.taken_at {
            End::Station => as_taken,
            End::Target => as_taken + PI,
        };
        Ray { station, azimuth }
    }
}
