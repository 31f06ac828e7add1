//! The common standard uncertainties of a network, which each kind of observation falls back on.

use crate::fields;
use crate::quantity::Spread;
use crate::study::field::{Size, angle, length};

fields! {
    pub static UNCERTAINTY: UncertaintyFields {
        /// Of one direction in a set.
        direction: Size = angle("Direction").above_zero().example("2 arcsec"),
        /// Of an angle between two points.
        angle: Size = angle("Angle").above_zero().example("3 arcsec"),
        /// Of a bearing from north.
        azimuth: Size = angle("Azimuth").above_zero().example("5 arcsec"),
        /// Of an angle from the vertical.
        zenith: Size = angle("Zenith angle").above_zero().example("3 arcsec"),
        /// Of a horizontal or slope distance.
        distance: Spread = length("Distance").above_zero().example("2 mm + 2 ppm"),
        /// Of a levelled line, or the height part of a vector.
        height_difference: Spread = length("Height difference").above_zero().example("1 mm"),
        /// Of the east or north part of a vector.
        vector: Spread = length("Vector, E or N").above_zero().example("5 mm"),
        /// Of an observed coordinate, or one of an uncertain point.
        coordinate: Size = length("Coordinate").above_zero().example("10 mm"),
        /// Of setting up over a mark, at each end of a sight.
        centring: Size = length("Centring").default(0.0).example("none"),
        /// Of a measured height above a mark, at each end of a zenith angle.
        setup_height: Size = length("Instrument or target height").default(0.0).example("none"),
    }
}
