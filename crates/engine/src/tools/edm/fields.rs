//! The fields of a total-station calibration.

use crate::quantity::Spread;
use crate::study::field::{Choice, Errors, Group, Measured, Size, Table};
use crate::study::field::{field, length, quantity};
use crate::study::{shared, weather};
use crate::{choices, fields};

fields! {
    pub static STUDY: StudyFields {
        /// It decides which terms the budget has.
        site: Site = field("Site"),
        /// One unit in the last digit of a reading.
        resolution: Size = length("Resolution").example("0.1 mm"),
        /// For lines with no error of their own.
        reference_error: Errors = length("Error of each reference length").example("0.3 mm"),
        /// A temperature, pressure or humidity in a row of the readings replaces the one here.
        air: Group<AirFields> = field("Weather"),
        /// Leave it off if the instrument has already applied it.
        apply_air: bool = field("Apply the air correction"),
        /// Needs each line's height difference, or the pillars' levels.
        apply_slope: bool = field("Reduce to the horizontal"),
        /// One row for each line, or one for each reading.
        lines: Table<LineFields> = field("Readings").example("1,2,23.9994,24.0017"),
        /// With the heights of instrument and target, they give each line's height difference.
        pillars: Table<PillarFields> = field("Pillar levels").example("1,4.563"),
        /// The period of the cyclic error.
        unit_length: f64 = length("Unit length").above_zero().example("1.5 m"),
        /// How many harmonics of the cyclic error to fit. It needs reference lengths.
        cyclic_order: u64 = field("Fit").within(0.0, 2.0).default(0.0).offering(&[
            Choice::new("0", "None"),
            Choice::new("1", "First order"),
            Choice::new("2", "First and second"),
        ]),
        /// With it, each line passes or fails.
        specification: Spread = length("Maker's limit").example("2 mm + 2 ppm"),
        /// How the uncertainty counts in that verdict.
        decision_rule: DecisionRule = field("Decision rule").first_by_default(),
        /// For a calibration with no reference lengths.
        tests: Group<TestFields> = field("Tests"),
        /// Printed in the record, the protocol and the certificate.
        record: Group<RecordFields> = field("For the documents"),
    }
}

fields! {
    pub static LINE: LineFields {
        from: String = shared::FROM.rare(),
        to: String = shared::TO.rare(),
        /// The certified length. Leave all empty to calibrate from named pillars alone.
        reference: f64 = length("Reference")
            .above_zero()
            .aliases("ref referencelength referencedistance certified nominal known true")
            .optional(),
        /// One or more, parted by semicolons.
        readings: Vec<f64> = length("Readings")
            .aliases("reading r measured distance slopedistance measureddistance dist value"),
        /// The standard uncertainty of this reference, in place of the common error.
        reference_u: Spread = length("u of reference").aliases("referenceu uref").rare(),
        /// From instrument to reflector. If empty, it comes from the pillars' levels.
        height_difference: f64 = length("ΔH").aliases("heightdifference dh deltah").rare(),
        /// Above its pillar. It is used only with the pillars' levels.
        instrument_height: f64 = shared::INSTRUMENT_HEIGHT,
        /// Above its pillar. It is used only with the pillars' levels.
        target_height: f64 = shared::TARGET_HEIGHT,
        temperature: f64 = weather::TEMPERATURE.aliases("temp t").rare(),
        pressure: f64 = weather::PRESSURE.aliases("p").rare(),
        humidity: f64 = weather::HUMIDITY.aliases("rh relativehumidity").rare(),
        left_out: bool = shared::LEFT_OUT,
        /// In place of the common error.
        reference_error: Errors = length("This reference").example("0.3 mm"),
    }
}

fields! {
    pub static PILLAR: PillarFields {
        /// The name that lines use.
        id: String = field("Pillar").aliases("pillarname id name point"),
        /// The height of its top.
        height: f64 = length("Level").aliases("pillarrl rl height elevation h z"),
    }
}

fields! {
    pub static AIR: AirFields {
        temperature: f64 = weather::TEMPERATURE.example("14 °C"),
        pressure: f64 = weather::PRESSURE.example("1002 hPa"),
        humidity: f64 = weather::HUMIDITY.example("60 %"),
        /// It enters the budget as a standard uncertainty.
        temperature_error: Size = quantity("Error of temperature", Measured::TemperatureDifference)
            .example("0.2 K"),
        /// It enters the budget as a standard uncertainty.
        pressure_error: Size = quantity("Error of pressure", Measured::Pressure).example("2 hPa"),
        /// From the maker's formula for the air correction.
        refraction_constant: f64 = field("Instrument's D").within(70.0, 100.0).example("79.4"),
        wavelength: f64 = weather::WAVELENGTH.labelled("or its wavelength").example("850 nm"),
        reference_refractivity: f64 = weather::REFERENCE_REFRACTIVITY
            .labelled("Instrument's reference refractivity C")
            .example("281.8 ppm"),
    }
}

fields! {
    pub static TEST: TestFields {
        /// The scatter that is found is tested against it.
        sigma: f64 = length("Stated σ of a line").above_zero().example("1 mm"),
        /// The scatter of an earlier calibration, to compare with.
        earlier_s: f64 = length("Earlier s").above_zero().example("0.8 mm"),
        /// The constant that is found is tested against it.
        expected_constant: f64 = length("Expected constant").default(0.0).example("0 mm"),
    }
}

fields! {
    pub static RECORD: RecordFields {
        /// Its make and model.
        instrument: String = field("Instrument"),
        /// Of the instrument.
        serial_number: String = field("Serial number"),
        /// The constant holds only with this one.
        reflector: String = field("Reflector"),
        /// Where it was measured.
        baseline: String = field("Baseline"),
        /// Printed as typed.
        date: String = field("Date of measurement"),
        /// Who measured.
        operator: String = field("Operator"),
        /// Printed on each document.
        number: String = field("Document number"),
    }
}

choices! {
    pub enum Site {
        Field = ("field", "Field"),
        Laboratory = ("laboratory", "Laboratory"),
    }
}

choices! {
    pub enum DecisionRule {
        Simple = ("simple", "Simple: correction within the limit"),
        Guarded = ("guarded", "Guarded: correction ± U within the limit"),
    }
}
