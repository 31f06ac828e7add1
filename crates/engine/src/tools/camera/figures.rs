//! The charts of a camera.

use super::model::Camera;
use crate::plot::field::Field;
use crate::plot::{ColourBar, Figure, Ink, Marker, Point, Projection, Symbol, curve, xy};

/// The map takes in signal-to-noise ratios from 1 to ten to this power, and the camera's own.
const DECADES_OF_SIGNAL: f64 = 3.0;
/// In decades, above the camera's own ratio.
const HEADROOM: f64 = 0.3;
/// The error grows without bound as the cut-off falls, so the colours stop at this many times the
/// least error.
const COLOUR_RANGE: f64 = 5.0;

impl Camera {
    pub(super) fn mtf_chart(&self) -> Figure {
        let axes = ["Spatial frequency (lines/mm)", "MTF"];
        let mut figure = Figure::new("mtf", "Modulation transfer", Projection::Chart, &axes);

        let lens = self.mtf_curve(Self::lens_mtf);
        let sensor = self.mtf_curve(Self::sensor_mtf);
        let combined = self.mtf_curve(Self::combined_mtf);
        figure.lines(Ink::Second, 1.5, vec![lens]).named("Lens");
        figure.lines(Ink::Third, 1.5, vec![sensor]).named("Sensor");
        figure
            .lines(Ink::Accent, 2.5, vec![combined])
            .named("Combined");

        let threshold = self.threshold_contrast();
        let cutoff = self
            .cutoff_frequency()
            .map(|frequency| Marker::new(xy(frequency / 1e3, threshold), "cut-off"));
        figure.guide(Ink::Muted, 1, threshold).named("Threshold");
        figure.markers(Ink::Text, Symbol::Cross, Vec::from_iter(cutoff));

        figure
            .small()
            .captioned("Detail is resolved while the combined curve is above the threshold.")
    }

    /// Against lines per millimetre, up to the first zero of the sensor's MTF.
    fn mtf_curve(&self, mtf: fn(&Self, f64) -> f64) -> Vec<Point> {
        curve(0.0, 1e-3 / self.pixel, &|lines| mtf(self, 1e3 * lines))
    }

    pub(super) fn error_map(&self) -> Figure {
        let axes = ["Contrast", "Signal-to-noise ratio"];
        let mut figure = Figure::new("map", "Spatial-frequency error", Projection::Chart, &axes);
        figure.axes[1].logarithmic = true;

        let signal_decades = self.signal_to_noise.log10();
        let bottom = signal_decades.min(0.0);
        let top = (signal_decades + HEADROOM).max(DECADES_OF_SIGNAL);
        let field = Field::sample([0.0, bottom, 1.0, top], 70, 56, &mut |contrast, decades| {
            self.micrometres_with(contrast, 10f64.powf(decades))
        });

        let mut bar = ColourBar::spanning("Error on the sensor (µm)", &field.values);
        bar.high = bar.high.min(COLOUR_RANGE * bar.low);
        bar.logarithmic = true;
        figure.contoured(field, bar);

        let marker = Marker::new(xy(self.contrast, signal_decades), "");
        figure
            .markers(Ink::Alert, Symbol::Square, vec![marker])
            .unframed()
            .named("This camera");

        figure.small().captioned(
            "The error falls as contrast and signal rise. Where the map is empty, nothing is \
             resolved.",
        )
    }

    /// The spatial-frequency error in another scene; infinite if nothing is resolved there.
    fn micrometres_with(&self, contrast: f64, signal_to_noise: f64) -> f64 {
        let camera = Self {
            contrast,
            signal_to_noise,
            ..*self
        };
        let cutoff = camera.cutoff_frequency();
        cutoff.map_or(f64::INFINITY, |frequency| 1e6 / frequency)
    }
}
