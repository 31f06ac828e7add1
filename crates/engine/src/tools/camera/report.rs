//! The report of a camera.

use super::model::{Camera, Estimator};
use crate::quantity::rounding;
use crate::report::{ANSWER_SECTION, Block, Cell, Section, View};

const METHOD: [&str; 5] = [
    "Markin (2009) gives three estimates of the error of a length, for a pixel pitch Δ. The \
     geometric one is Δ. The spatial-frequency one, which he finds the most reliable, is 1/f, \
     where the MTF of lens and sensor first falls to the threshold contrast:",
    "$exp(-2*π^2*f^2*r_0^2)*(sin(π*f*Δ)/(π*f*Δ)) = q_t/(K*γ*q)",
    "Here r₀ is the blur radius, taken where the image of a point has fallen to 0.606 of its peak. \
     K is the contrast, γ the exponent of the response, q the signal-to-noise ratio, and its \
     threshold is 1 plus the normal quantile of the detection probability. The formula ignores \
     sampling: detail beyond the Nyquist limit 1/(2Δ) is aliased. The probabilistic estimate \
     divides the pixel by the levels that it can tell apart:",
    "$δ = Δ/(q/q_t)",
    "These are limits of resolution, not standard uncertainties. The paper's example omits r₀; \
     5.9 µm gives its 45 lines/mm and 22 µm.",
];

const MOST_RELIABLE: &str = "Markin finds the spatial-frequency estimate the most reliable, as it \
                             allows for the real contrast and for how the signal is formed.";

impl Estimator {
    fn label(self) -> &'static str {
        match self {
            Self::Geometric => "Geometric",
            Self::SpatialFrequency => "Spatial frequency",
            Self::Probabilistic => "Probabilistic",
        }
    }

    fn meaning(self) -> &'static str {
        match self {
            Self::Geometric => "one pixel",
            Self::SpatialFrequency => "the finest period that lens, sensor and noise let through",
            Self::Probabilistic => "the limit for a straight edge, from the grey levels in a pixel",
        }
    }
}

impl Camera {
    pub(super) fn report(&self, view: &View) -> Vec<Section> {
        let mut answers = Vec::new();
        for estimator in Estimator::ALL {
            answers.push(self.answer(estimator));
        }
        answers.push(Block::Text(MOST_RELIABLE.into()));
        answers.push(self.facts());

        let resolution = vec![
            self.mtf_chart().into(),
            self.error_map().into(),
            self.estimate_table(view),
        ];
        vec![
            Section::new(ANSWER_SECTION, "Error of a measured length", answers),
            Section::new("plots", "Resolution", resolution),
            Section::method(&METHOD),
        ]
    }

    fn answer(&self, estimator: Estimator) -> Block {
        let on_sensor = match self.error_on_sensor(estimator) {
            Some(error) => rounding::length(error),
            None => "none".into(),
        };
        let small_print = match self.error_on_object(estimator) {
            Some(error) => format!("on the sensor, {} on the object", rounding::length(error)),
            None => "on the sensor".into(),
        };
        Block::Answer(format!("{}: {on_sensor}", estimator.label()), small_print)
    }

    fn facts(&self) -> Block {
        let cutoff = match self.cutoff_frequency() {
            Some(frequency) => format!("{} lines/mm", rounding::significant(frequency / 1e3, 3)),
            None => "none".into(),
        };
        let nyquist = rounding::significant(self.nyquist_frequency() / 1e3, 3);
        let contrast = rounding::significant(self.threshold_contrast(), 3);
        let signal_to_noise = rounding::significant(self.threshold_signal_to_noise, 3);

        Block::facts(vec![
            ("Cut-off frequency", cutoff),
            ("Nyquist limit", format!("{nyquist} lines/mm")),
            ("Threshold contrast", contrast),
            ("Threshold signal-to-noise", signal_to_noise),
            ("Levels in a pixel", rounding::significant(self.levels(), 3)),
        ])
    }

    fn estimate_table(&self, view: &View) -> Block {
        let headings = [
            "Estimate",
            "On the sensor (µm)",
            "On the object (µm)",
            "What it is",
        ];
        view.table(
            "estimates",
            "The three estimates",
            &headings,
            Estimator::ALL.len(),
            &|row| self.estimate_row(Estimator::ALL[row]),
        )
    }

    fn estimate_row(&self, estimator: Estimator) -> Vec<Cell> {
        let on_sensor = self.error_on_sensor(estimator).map(|metres| 1e6 * metres);
        let on_object = on_sensor.and_then(|error| self.on_object(error));
        vec![
            Cell::text(estimator.label()),
            Cell::or_blank(on_sensor, |micrometres| Cell::digits(micrometres, 3)),
            Cell::or_blank(on_object, |micrometres| Cell::digits(micrometres, 3)),
            Cell::text(estimator.meaning()),
        ]
    }
}
