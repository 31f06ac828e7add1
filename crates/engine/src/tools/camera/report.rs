//! The report of a camera.

use super::Camera;
use crate::plot::field::Field;
use crate::plot::{ColourBar, Figure, Ink, Marker, Projection, Symbol, curve, xy};
use crate::quantity::rounding;
use crate::report::{Block, Cell, Section};
use crate::tools::Context;

const ESTIMATES: [(&str, &str); 3] = [
    ("Geometric", "one pixel"),
    (
        "Spatial frequency",
        "the finest period that lens, sensor and noise let through",
    ),
    (
        "Probabilistic",
        "the limit for a straight edge, from the grey levels in a pixel",
    ),
];

const METHOD: [&str; 5] = [
    "Markin (2009) gives three estimates of the error of a length, for a pixel pitch Δ. The geometric one is Δ. The \
     spatial-frequency one is 1/f, where the MTF of lens and sensor first falls to the threshold contrast:",
    "$exp(-2*π^2*f^2*r_0^2)*(sin(π*f*Δ)/(π*f*Δ)) = q_t/(K*γ*q)",
    "Here r₀ is the blur radius, K the contrast, γ the exponent of the response, q the signal-to-noise ratio, and its \
     threshold is 1 plus the normal quantile of the detection probability. The probabilistic estimate divides the \
     pixel by the levels that it can tell apart:",
    "$δ = Δ/(q/q_t)",
    "These are limits of resolution, not standard uncertainties. The paper's example omits r₀; 5.9 µm gives its 45 \
     lines/mm and 22 µm.",
];

impl Camera {
    pub(super) fn report(self, context: &Context) -> Vec<Section> {
        let errors = self.errors();
        let shown = |error: Option<f64>, scale: f64| {
            error.map_or("none".into(), |error| rounding::length(error / scale))
        };
        let answer = |at: usize| {
            let on_object = self
                .magnification
                .filter(|_| errors[at].is_some())
                .map(|scale| format!(", {} on the object", shown(errors[at], scale)));
            Block::Answer(
                format!("{}: {}", ESTIMATES[at].0, shown(errors[at], 1.0)),
                format!("on the sensor{}", on_object.unwrap_or_default()),
            )
        };
        let facts = Block::facts(vec![
            (
                "Cut-off frequency",
                self.cutoff_frequency().map_or("none".into(), |frequency| {
                    format!("{} lines/mm", rounding::significant(frequency / 1e3, 3))
                }),
            ),
            (
                "Threshold contrast",
                rounding::significant(self.threshold_contrast(), 3),
            ),
            (
                "Threshold signal-to-noise",
                rounding::significant(self.threshold_signal_to_noise, 3),
            ),
            ("Levels in a pixel", rounding::significant(self.levels(), 3)),
        ]);
        let table = context.view.table(
            "estimates",
            "The three estimates",
            &[
                "Estimate",
                "On the sensor (µm)",
                "On the object (µm)",
                "What it is",
            ],
            3,
            &|at| {
                let sizes = [Some(1.0), self.magnification].map(|scale| {
                    Cell::or_blank(
                        errors[at]
                            .zip(scale)
                            .map(|(error, scale)| 1e6 * error / scale),
                        |size| Cell::digits(size, 3),
                    )
                });
                [
                    &[Cell::text(ESTIMATES[at].0)][..],
                    &sizes,
                    &[Cell::text(ESTIMATES[at].1)],
                ]
                .concat()
            },
        );
        vec![
            Section::new(
                "answer",
                "Error of a measured length",
                (0..3).map(answer).chain([facts]).collect(),
            ),
            Section::new(
                "plots",
                "Resolution",
                vec![self.mtf().into(), self.map().into(), table],
            ),
            Section::method(&METHOD),
        ]
    }

    fn mtf(self) -> Figure {
        let mut figure = Figure::new(
            "mtf",
            "Modulation transfer",
            Projection::Chart,
            &["Spatial frequency (lines/mm)", "MTF"],
        );
        let path =
            |mtf: &dyn Fn(f64) -> f64| curve(0.0, 1e-3 / self.pixel, &|lines| mtf(1e3 * lines));
        figure
            .lines(Ink::Second, 1.5, vec![path(&|f| self.lens_mtf(f))])
            .named("Lens");
        figure
            .lines(Ink::Third, 1.5, vec![path(&|f| self.sensor_mtf(f))])
            .named("Sensor");
        figure
            .lines(
                Ink::Accent,
                2.5,
                vec![path(&|f| self.lens_mtf(f) * self.sensor_mtf(f))],
            )
            .named("Combined");
        figure
            .guide(Ink::Muted, 1, self.threshold_contrast())
            .named("Threshold");
        let cutoff = self.cutoff_frequency().map(|frequency| {
            Marker::new(xy(frequency / 1e3, self.threshold_contrast()), "cut-off")
        });
        figure.markers(Ink::Text, Symbol::Cross, cutoff.into_iter().collect());
        figure
            .small()
            .captioned("Detail is resolved while the combined curve is above the threshold.")
    }

    fn map(self) -> Figure {
        let mut figure = Figure::new(
            "map",
            "Spatial-frequency error",
            Projection::Chart,
            &["Contrast", "Signal-to-noise ratio"],
        );
        figure.axes[1].logarithmic = true;
        let own = self.signal_to_noise.log10();
        let mut error = |contrast: f64, power: f64| {
            Self {
                contrast,
                signal_to_noise: 10f64.powf(power),
                ..self
            }
            .cutoff_frequency()
            .map_or(f64::INFINITY, |f| 1e6 / f)
        };
        let field = Field::sample(
            [0.0, own.min(0.0), 1.0, (own + 0.3).max(3.0)],
            70,
            56,
            &mut error,
        );
        let bar = ColourBar::spanning("Error on the sensor (µm)", &field.values);
        figure.contoured(
            field,
            ColourBar {
                high: bar.high.min(5.0 * bar.low),
                logarithmic: true,
                ..bar
            },
        );
        figure
            .markers(
                Ink::Alert,
                Symbol::Square,
                vec![Marker::new(xy(self.contrast, own), "")],
            )
            .unframed()
            .named("This camera");
        figure
            .small()
            .captioned("The error falls as contrast and signal rise. Where the map is empty, nothing is resolved.")
    }
}
