//! The fields of a network study.

pub use super::kind::Kind;
pub use super::uncertainties::{UNCERTAINTY, UncertaintyFields};

use crate::quantity::{Spread, Unit};
use crate::study::field::{Group, List, Measured, Size, Spec, Table};
use crate::study::field::{field, length, quantity};
use crate::study::shared;
use crate::{choices, fields};

fields! {
    pub static STUDY: StudyFields {
        /// The known points, and any others that have rough coordinates.
        points: Table<PointFields> = field("Points").example("A,1000.000,2000.000,50.000,fixed"),
        /// One row for each measured value. With no values at all, the network is a plan.
        observations: Table<ObservationFields> = field("Observations")
            .example("direction,A,B,35.3363 gon"),
        /// For observations with no u of their own.
        uncertainties: Group<UncertaintyFields> = field("Standard uncertainties"),
        /// The groups of observations whose errors are correlated.
        correlated: Table<CorrelatedFields> = field("Correlated groups"),
        /// What holds the network in place.
        datum: Datum = field("Datum").first_by_default(),
        /// Multiplies all variances by the variance factor.
        scale_by_residuals: bool = field("Scale the results by the residuals"),
        /// With it, zenith angles are corrected for refraction and the Earth's curvature.
        refraction: f64 = field("Refraction k, with curvature")
            .within(-10.0, 10.0)
            .example("not applied"),
        angle_unit: Unit = shared::ANGLE_UNIT,
    }
}

fields! {
    pub static POINT: PointFields {
        /// The name that observations use.
        id: String = field("Point").aliases(shared::POINT_NAMES),
        /// Known or rough; empty to have it found.
        east: f64 = length("East").aliases(shared::EAST).optional(),
        /// Known or rough; empty to have it found.
        north: f64 = length("North").aliases(shared::NORTH).optional(),
        /// Known or rough; empty to have it found.
        height: f64 = length("Height").aliases(shared::HEIGHT).rare(),
        /// Fixed is held, uncertain is observed with its u, and datum points frame a free network.
        role: PointRole = field("Role").first_by_default().aliases("status").optional(),
        /// Where the height's role differs from that in plan.
        height_role: HeightRole = field("Height role").first_by_default().rare(),
        /// Of each coordinate of an uncertain point.
        u: Size = length("u").above_zero().aliases("sigma stdev").rare(),
    }
}

pub const SET: Spec = field("Set")
    .help("Directions from one station in one set share an orientation.")
    .aliases("round series")
    .rare();

fields! {
    pub static OBSERVATION: ObservationFields {
        /// What was measured.
        kind: Kind = field("Kind").first_by_default().aliases("type observation obs"),
        from: String = shared::FROM,
        /// What it measures to; empty for a coordinate.
        to: String = shared::TO.optional(),
        /// An angle or a length, by its kind.
        value: f64 = quantity("Value", Measured::Varies).aliases("val measured reading").optional(),
        /// Its whole standard uncertainty, in place of the common one and the errors of setting up.
        u: Spread = quantity("u", Measured::Varies).above_zero().aliases("sigma stdev").rare(),
        /// The point that an angle is turned from.
        back: String = field("Backsight").aliases("back bs").rare(),
        set: String = SET,
        instrument_height: f64 = shared::INSTRUMENT_HEIGHT,
        target_height: f64 = shared::TARGET_HEIGHT,
        /// The correlated group that it belongs to.
        group: String = field("Group").rare(),
        left_out: bool = shared::LEFT_OUT,
    }
}

fields! {
    pub static CORRELATED: CorrelatedFields {
        /// The name that its observations give.
        group: String = field("Group"),
        /// Their correlation matrix, row by row, in the order of the observations.
        matrix: List = field("Matrix"),
    }
}

choices! {
    pub enum Datum {
        Points = ("points", "By the points' roles"),
        Free = ("free", "Free network, over all points"),
    }
}

choices! {
    pub enum PointRole {
        Adjusted = ("adjusted", "adjusted"),
        Fixed = ("fixed", "fixed"),
        Uncertain = ("uncertain", "uncertain"),
        Datum = ("datum", "datum"),
    }
}

choices! {
    pub enum HeightRole {
        Same = ("same", "same"),
        Adjusted = ("adjusted", "adjusted"),
        Fixed = ("fixed", "fixed"),
        Uncertain = ("uncertain", "uncertain"),
        Datum = ("datum", "datum"),
    }
}
