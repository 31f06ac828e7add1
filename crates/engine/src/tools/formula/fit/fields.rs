//! The fields of a fit.

use crate::fields;
use crate::quantity::{Spread, Unit};
use crate::study::field::{List, Measured, Table, field, quantity};

fields! {
    pub static FIT: FitFields {
        /// Their names, lowest power first, as a list or one text: two for a line.
        coefficients: List = field("Coefficients, lowest power first").example("a; b"),
        /// The measured points. Their x is taken as exact.
        points: Table<FitPointFields> = field("Points"),
        /// For each x that is typed without one.
        x_unit: Unit = field("Unit of bare x").example("none"),
        /// For each y and u that is typed without one.
        y_unit: Unit = field("Unit of bare y").example("none"),
        /// The polynomial is in x less this, so its first coefficient is its value there.
        origin: f64 = quantity("Count x from", Measured::Varies).example("0, or 0 K"),
    }
}

fields! {
    pub static FIT_POINT: FitPointFields {
        /// What was set.
        x: f64 = quantity("x", Measured::Varies),
        /// What was measured.
        y: f64 = quantity("y", Measured::Varies),
        /// The standard uncertainty of y, for all points or none. With none, the scatter gives it.
        u: Spread = quantity("u of y", Measured::Varies).optional(),
    }
}
