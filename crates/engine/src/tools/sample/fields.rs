//! The fields of a sample.

use crate::fields;
use crate::quantity::Unit;
use crate::study::field::{Errors, Group, Measured, Spec, field, quantity};

/// Each row is a value itself, so this column has no name.
const VALUE: Spec = field("Value").aliases("values result results x reading measured");

fields! {
    pub static STUDY: StudyFields {
        /// At least three, one a line or parted by semicolons.
        values: Vec<f64> = quantity("Values", Measured::Varies).parts(&[VALUE]).example("10.86"),
        /// Of bare values, and of the report. Angles are taken as directions, on the circle.
        unit: Unit = field("Unit").example("none"),
        /// Draws many samples from a known mix, and compares the rules on them.
        experiment: Group<ExperimentFields> = field("Repeated-sampling experiment"),
    }
}

fields! {
    pub static EXPERIMENT: ExperimentFields {
        /// Each value is the sum of these errors.
        terms: Errors = field("Terms of the mix").example("1"),
        /// Each Monte Carlo trial is one sample.
        sample_size: u64 = field("Values in each sample").within(10.0, 100_000.0).example("1000"),
    }
}
