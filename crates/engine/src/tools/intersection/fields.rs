//! The fields of an intersection study.

use crate::quantity::Unit;
use crate::study::correlations::{CORRELATIONS, CorrelationFields};
use crate::study::field::{Errors, Group, Table, angle, field, length};
use crate::study::shared;
use crate::{choices, fields};

fields! {
    pub static STUDY: StudyFields {
        /// The known points that bearings are taken from, or towards.
        stations: Table<StationFields> = field("Stations").example("A,1000.000,2000.000"),
        /// From 2 to 60 for each target, each from a station to it or from it to a station.
        bearings: Table<BearingFields> = field("Bearings").example("A,P,35.3363"),
        /// For stations with no error of that kind of their own, and bearings taken at a target.
        errors: Group<ErrorFields> = field("Errors at every station"),
        correlations: Table<CorrelationFields> = CORRELATIONS,
        angle_unit: Unit = shared::ANGLE_UNIT.labelled("Bare numbers"),
        /// Where angles start, and which way they turn.
        convention: Convention = field("Angles run").first_by_default(),
        tolerance: f64 = shared::MAP_TOLERANCE.example("15 cm"),
        /// Adds (f(x + u) − f(x − u))/2u to the budget, beside the derivative.
        finite_step: bool = field("Show finite-step sensitivities too"),
    }
}

fields! {
    pub static STATION: StationFields {
        /// The name that bearings use.
        id: String = field("Station").aliases(shared::POINT_NAMES),
        /// Its coordinate.
        east: f64 = length("East").aliases(shared::EAST),
        /// Its coordinate.
        north: f64 = length("North").aliases(shared::NORTH),
        /// Each replaces the common error of its kind.
        errors: Group<ErrorFields> = field("Errors"),
    }
}

fields! {
    pub static BEARING: BearingFields {
        from: String = shared::FROM,
        to: String = shared::TO,
        /// The measured bearing, in the study's convention.
        azimuth: f64 = angle("Azimuth").aliases("bearing az azi brg angle direction wcb"),
        /// Repeats of the bearing instead, parted by semicolons.
        readings: Vec<f64> = angle("Or readings").aliases("readings").rare(),
        left_out: bool = shared::LEFT_OUT,
    }
}

fields! {
    pub static ERROR: ErrorFields {
        /// Of the station's coordinate.
        east: Errors = length("Station east").example("5 cm"),
        /// Of the station's coordinate.
        north: Errors = length("Station north").example("5 cm"),
        /// Of each bearing on its own.
        instrument: Errors = angle("Instrument").example("30 arcsec"),
        /// Shared by all bearings taken at one point.
        orientation: Errors = angle("Orientation to north").example("60 arcsec"),
    }
}

choices! {
    pub enum Convention {
        FromNorth = ("from_north", "Clockwise from north"),
        /// As in the paper's equations.
        FromXAxis = ("from_x_axis", "Anticlockwise from east"),
    }
}

impl Convention {
    /// How far a ray turns clockwise for each unit of its angle.
    pub fn sense(self) -> f64 {
        match self {
            Self::FromNorth => 1.0,
            Self::FromXAxis => -1.0,
        }
    }
}
