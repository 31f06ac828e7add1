//! The fields of a multilateration study.

use crate::quantity::{Spread, Unit};
use crate::study::field::{Choice, Group, Measured, PerAxis, Position, Size, Spec, Table};
use crate::study::field::{angle, field, length, quantity};
use crate::study::{shared, weather};
use crate::{choices, fields};

fields! {
    pub static STUDY: StudyFields {
        /// If empty, as many as the given positions have coordinates; with none given, 3.
        dimension: u64 = field("Space")
            .within(2.0, 3.0)
            .offering(&[Choice::new("3", "3D"), Choice::new("2", "2D")])
            .example("As given"),
        /// Unknown stations are found together with the targets.
        stations_are: Stations = field("Positions are"),
        /// A constant in all distances from a station: true = measured + offset.
        offsets: Offsets = field("Offsets").first_by_default(),
        /// For distances with no u of their own.
        distance_u: Spread = length("Standard uncertainty of a distance (m, or with a unit)")
            .example("2 mm + 2 ppm"),
        /// For uncertain stations: one for all coordinates, or one for each.
        station_u: PerAxis = length("u of each coordinate, unless the table has one")
            .example("12 um"),
        /// The points that distances are measured from.
        stations: Table<StationFields> = field("Stations").example("A,0.000,0.000,3.000"),
        /// Each between a station and a target. With none, the study is a plan.
        distances: Table<DistanceFields> = field("Distances").example("A,T1,4.1231"),
        /// They choose between mirror solutions and guide a self-calibration, or are the targets
        /// of a plan.
        targets: Table<TargetFields> = field("Rough target positions").example("T1,2.0,3.0,1.0"),
        /// Pairs of points whose distance is wanted. Each row is a list, not an object.
        between: Table<BetweenFields> = field("Distances between points")
            .example("T1,T2,0.324105,0.0000071"),
        /// For targets with no rough position.
        side: Side = field("If mirror solutions fit, targets are").example("Not known"),
        /// The coordinate frame of a self-calibration. A plan always keeps the given one.
        frame: Frame = field("Frame").first_by_default(),
        /// With it, all distances are corrected for the air.
        air: Group<AirFields> = field("Air correction"),
        angle_unit: Unit = shared::ANGLE_UNIT,
        tolerance: f64 = shared::MAP_TOLERANCE.example("10 um"),
        /// For a study with no distances.
        planning: Group<PlanningFields> = field("Planning"),
    }
}

const POSITION: Spec = length("Position").parts(&[
    length("x").aliases(shared::EAST).named("position/0"),
    length("y").aliases(shared::NORTH).named("position/1"),
    length("z")
        .aliases(shared::HEIGHT)
        .optional()
        .named("position/2"),
]);

fields! {
    pub static STATION: StationFields {
        /// The name that distances use.
        id: String = field("Station")
            .aliases("anchor head id name point pt no nr number pointid pointname label"),
        /// If the stations are unknown it is rough, and only a plan needs it.
        position: Position = POSITION,
        /// Of an uncertain station: one for all coordinates, or one for each.
        u: PerAxis = length("u").aliases("sd sigma stdev uncertainty").rare(),
        /// Known, or the start of an estimate.
        offset: f64 = length("Offset").aliases("bias").rare(),
        /// The standard uncertainty of a known offset.
        offset_u: Size = length("u of offset").aliases("offsetu").rare(),
    }
}

fields! {
    pub static DISTANCE: DistanceFields {
        from: String = shared::FROM,
        to: String = shared::TO,
        /// As measured.
        value: f64 = length("Distance")
            .aliases("value range dist d length median mean slopedistance"),
        /// Its standard uncertainty, in place of the common one.
        u: Spread = length("u").aliases("sigma uncertainty stdev").rare(),
        /// Anticlockwise from the head's x axis. It only starts a self-calibration.
        azimuth: f64 = angle("Azimuth").aliases("az hz theta").rare(),
        /// Up from level. It only starts a self-calibration.
        elevation: f64 = angle("Elevation").aliases("el phi").rare(),
        left_out: bool = shared::LEFT_OUT,
    }
}

fields! {
    pub static TARGET: TargetFields {
        /// The name that distances use.
        id: String = field("Target")
            .aliases("tag id name point pt no nr number pointid pointname label"),
        /// Rough or planned.
        position: Position = POSITION,
    }
}

fields! {
    pub static BETWEEN: BetweenFields {
        /// A station or a target.
        first as "0": String = field("Point").aliases("first"),
        /// Another station or target.
        second as "1": String = field("Other point").aliases("second"),
        /// A direct measurement to compare with.
        measured as "2": f64 = length("Measured").above_zero().aliases("direct").optional(),
        /// The standard uncertainty of the direct measurement.
        u as "3": Spread = length("Its u").aliases("u sigma").optional(),
    }
}

fields! {
    pub static AIR: AirFields {
        /// The refractive index that the instrument feels.
        index: RefractiveIndex = field("Index"),
        wavelength: f64 = weather::WAVELENGTH.example("633 nm"),
        reference_refractivity: f64 = weather::REFERENCE_REFRACTIVITY
            .labelled("Refractivity that the instrument assumes")
            .example("0 ppm for vacuum"),
        temperature: f64 = weather::TEMPERATURE.example("20 °C"),
        pressure: f64 = weather::PRESSURE.example("1013 hPa"),
        humidity: f64 = weather::HUMIDITY.example("50 %"),
        /// Used for the phase index only.
        carbon_dioxide: f64 = quantity("CO₂", Measured::PartsPerMillion)
            .within(0.0, 5000.0)
            .default(400.0)
            .example("400 ppm"),
    }
}

fields! {
    pub static PLANNING: PlanningFields {
        /// Where stations may stand when the layout is improved.
        room as "box": Group<RegionFields> = field("Box"),
        /// Where targets will be.
        volume: Group<RegionFields> = field("Volume"),
    }
}

fields! {
    pub static REGION: RegionFields {
        /// One corner.
        from: Position = length("from"),
        /// The opposite corner.
        to: Position = length("to"),
    }
}

choices! {
    pub enum Stations {
        Known = ("known", "Known"),
        Uncertain = ("uncertain", "Uncertain"),
        Unknown = ("unknown", "Unknown"),
    }
}

choices! {
    pub enum Offsets {
        None = ("none", "None"),
        Known = ("known", "Known"),
        Estimated = ("estimated", "Estimated"),
    }
}

choices! {
    pub enum Side {
        Below = ("below", "Below the stations (in 2D, lower y)"),
        Above = ("above", "Above the stations (in 2D, higher y)"),
    }
}

choices! {
    pub enum Frame {
        Stations = ("stations", "First station at the origin, second on x"),
        Given = ("given", "Fitted to the given positions"),
    }
}

choices! {
    pub enum RefractiveIndex {
        Phase = ("phase", "Phase (interferometer)"),
        Group = ("group", "Group (modulated)"),
    }
}
