//! The fields of a camera study.

use crate::fields;
use crate::study::field::{field, length};

fields! {
    pub static STUDY: StudyFields {
        /// The distance between the centres of neighbouring pixels.
        // The limit catches a bare 10, which would be ten metres.
        pixel: f64 = length("Pixel pitch").within_in(0.0, 10.0, "mm").above_zero().example("10 um"),
        /// The radius of the image of a point on the sensor, at 0.606 of its peak: a Gaussian's σ.
        blur_radius: f64 = length("Blur radius of the lens")
            .within_in(0.0, 10.0, "mm")
            .example("5.9 um"),
        /// Of the object against its background.
        contrast: f64 = field("Contrast, 0 to 1").within(0.0, 1.0).above_zero().example("0.5"),
        /// As a plain ratio, not in decibels.
        signal_to_noise: f64 = field("Signal-to-noise ratio").above_zero().example("30"),
        /// The ratio at which detail is just detected, in place of the probability.
        threshold_signal_to_noise: f64 = field("or threshold ratio").above_zero().example("2.6"),
        /// How surely detail must be told from noise.
        detection_probability: f64 = field("Detection probability")
            .within(0.5, 0.999_999)
            .example("0.95"),
        /// The signal grows as the light to this power.
        gamma: f64 = field("Response exponent γ").above_zero().default(1.0).example("1 (linear)"),
        /// With it, the errors are also given on the object.
        magnification: f64 = field("Magnification (image ÷ object)").above_zero().example("none"),
    }
}
