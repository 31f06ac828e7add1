//! The fields of an underwater test bench.

use crate::fields;
use crate::quantity::{Spread, Unit};
use crate::study::field::{Errors, Group, Measured, Position, Size, Spec, Table};
use crate::study::field::{angle, field, length, quantity};
use crate::study::{shared, stated};

fields! {
    pub static STUDY: StudyFields {
        /// Its dimensions and its pose, each with its errors.
        inputs: Group<RigFields> = field("The rig"),
        /// Their relative uncertainties are combined with that of the range.
        noise: Table<NoiseFields> = field("Noise instruments").example("hydrophone,0.12"),
        /// The poses of a test plan, at most 20 000.
        sweep: Group<SweepFields> = field("Sweep"),
        /// Gives the source level at which the pool stands for a longer range.
        simulated_range: Group<SimulatedRangeFields> = field("Simulate a longer range"),
        /// What the sonar read at each pose. A row with no position and no range is passed over.
        readings: Table<ReadingFields> = field("Sonar readings")
            .example("31,45,0,6.291,2.923,6.375"),
        /// What its readings are judged by.
        sonar: Group<SonarFields> = field("Test a sonar"),
        angle_unit: Unit = shared::ANGLE_UNIT,
    }
}

fields! {
    pub static RIG: RigFields {
        /// Where the transponder is, from the rig's pivot.
        x: Group<InputFields> = length("Transponder x").example("10 m"),
        /// Where the transponder is, from the rig's pivot.
        y: Group<InputFields> = length("y").example("0 m"),
        /// Where the transponder is, from the rig's pivot.
        z: Group<InputFields> = length("z, downwards").example("2 m"),
        /// The length of the arm that carries the sonar.
        arm: Group<InputFields> = length("Arm").example("1.1 m"),
        /// The arm's turn about the vertical.
        heading: Group<InputFields> = angle("Heading").example("31 deg"),
        /// The arm's tilt from the vertical.
        tilt: Group<InputFields> = angle("Tilt").example("45 deg"),
        /// The sonar's turn about the arm.
        roll: Group<InputFields> = angle("Roll").example("0 deg"),
        /// From the arm's end to the sonar's centre; zero if empty.
        sonar_offset: Group<InputFields> = length("Sonar beyond its end").example("0 m"),
    }
}

fields! {
    pub static INPUT: InputFields {
        value: f64 = stated::VALUE,
        readings: Vec<f64> = stated::READINGS,
        errors: Errors = stated::ERRORS,
    }
}

fields! {
    pub static NOISE: NoiseFields {
        /// What it is called in the report.
        name: String = field("Instrument").aliases("name"),
        /// Typed text needs its %; a JSON number is a fraction.
        relative_u: f64 = quantity("Relative u", Measured::Percent)
            .within(0.0, 100.0)
            .aliases("relativeu u"),
    }
}

fields! {
    pub static SWEEP: SweepFields {
        /// The headings to try.
        heading: Group<StepFields> = field("Heading"),
        /// The tilts to try at each heading.
        tilt: Group<StepFields> = field("Tilt"),
    }
}

fields! {
    pub static STEP: StepFields {
        /// The first angle.
        from: f64 = angle("From").example("0 deg"),
        /// The last angle, if a step lands on it; none goes beyond it.
        to: f64 = angle("To").example("90 deg"),
        /// From one to the next.
        step: f64 = angle("Step").above_zero().example("5 deg"),
    }
}

fields! {
    pub static SIMULATED_RANGE: SimulatedRangeFields {
        /// The range to simulate, no shorter than the real one.
        distance: f64 = length("Distance").above_zero().example("1 km"),
        /// Of the real transponder.
        source_level_db: f64 = field("Level (dB)").example("190"),
        /// The absorption in the water.
        absorption_db_per_m: f64 = field("Loss (dB/m)").within(0.0, 100.0).example("0.01"),
    }
}

const COORDINATES: [Spec; 3] = [
    length("Sonar x")
        .aliases("x")
        .optional()
        .named("position/0"),
    length("Sonar y")
        .aliases("y")
        .optional()
        .named("position/1"),
    length("Sonar z")
        .aliases("z")
        .optional()
        .named("position/2"),
];

fields! {
    pub static READING: ReadingFields {
        /// The rig's pose for this reading.
        heading: f64 = angle("Heading").aliases("thetah"),
        /// The rig's pose for this reading.
        tilt: f64 = angle("Tilt").aliases("thetaz"),
        /// The rig's pose for this reading.
        roll: f64 = angle("Roll").aliases("phiz"),
        /// Where the sonar puts the transponder, in its own frame.
        position: Position = length("Position").parts(&COORDINATES),
        /// Its range; if empty, that of the position.
        range: f64 = length("Sonar range").above_zero().aliases("range r").rare(),
    }
}

fields! {
    pub static SONAR: SonarFields {
        /// The largest error of range that passes.
        range_limit: Spread = length("Limit on range").example("2 cm + 0.5 %"),
        /// The largest error of direction that passes.
        direction_limit: Size = angle("Limit on direction").example("1 deg"),
        /// The standard uncertainty that its maker claims.
        range_u: Spread = length("The sonar's own u of a range, for En").example("1 cm"),
    }
}
