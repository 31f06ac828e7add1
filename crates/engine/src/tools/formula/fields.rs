//! The fields of a formula study.

pub use super::fit::fields::{FIT, FIT_POINT, FitFields};

use crate::quantity::Unit;
use crate::study::correlations::{CORRELATIONS, CorrelationFields};
use crate::study::field::{Errors, Group, List, Measured, Size, Table, field, quantity};
use crate::study::stated;
use crate::{choices, fields};

fields! {
    pub static STUDY: StudyFields {
        /// From 1 to 50 results, each with its formula.
        outputs: Table<OutputFields> = field("Formulas"),
        /// One for each name in the formulas.
        inputs: Table<InputFields> = field("Inputs"),
        /// Lines or polynomials through measured points. Formulas may use their coefficients.
        fits: Table<FitFields> = field("Fitted lines"),
        correlations: Table<CorrelationFields> = CORRELATIONS,
        /// Groups of names, each a list or one text. Their readings give their correlations.
        simultaneous: List = field("Inputs whose readings were taken together")
            .example("V; I; phi"),
        /// Shows how the results and their uncertainties change with one input.
        sweep: Group<SweepFields> = field("Sweep an input"),
    }
}

fields! {
    pub static OUTPUT: OutputFields {
        /// Other formulas may use it.
        name: String = field("Result").example("y"),
        /// In the names of inputs and of other results.
        formula: String = field("Formula").example("a*sin(b) + 2[mm]"),
        /// For the report. The result itself stays in SI units.
        unit: Unit = field("Shown in").example("SI units"),
        /// With a limit, the probability of conformity is given.
        lower_limit: f64 = quantity("Lower limit", Measured::Varies),
        /// With a limit, the probability of conformity is given.
        upper_limit: f64 = quantity("Upper limit", Measured::Varies),
        /// With it, the report says how good each input must be to reach it.
        target_u: Size = quantity("Target u", Measured::Varies).above_zero(),
    }
}

fields! {
    pub static INPUT: InputFields {
        /// As in the formulas.
        name: String = field("Name"),
        /// The best estimate. A ± in it, or digits in brackets, give a standard uncertainty.
        value: f64 = stated::VALUE.example("12.5 mm"),
        readings: Vec<f64> = stated::READINGS.example("5.007; 4.994; 5.005"),
        /// For the value, readings and errors that are typed without one.
        unit: Unit = field("Unit of bare numbers").example("none"),
        errors: Errors = stated::ERRORS.example("0.1 mm or 1 %"),
        /// For a value in °C or °F. If empty, its name and the formulas decide.
        taken_as: TakenAs = field("Taken as").example("Inferred"),
    }
}

choices! {
    /// What a value in °C or °F stands for.
    pub enum TakenAs {
        Temperature = ("temperature", "A temperature"),
        Difference = ("difference", "A difference or correction"),
    }
}

fields! {
    pub static SWEEP: SweepFields {
        /// Its name.
        input: String = field("Input"),
        /// Its first value.
        from: f64 = quantity("From", Measured::Varies),
        /// Its last value.
        to: f64 = quantity("To", Measured::Varies),
    }
}
