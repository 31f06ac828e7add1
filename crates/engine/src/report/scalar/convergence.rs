//! The figure of how Monte Carlo settled.

use super::quantity::Scalar;
use crate::plot::{Figure, Ink, Projection, xy};
use crate::quantity::rounding;
use crate::report::Block;
use crate::uncertainty::monte_carlo::{Headline, Run};

/// Fewer steps than this show no trend.
const FEWEST_STEPS: usize = 3;

struct Line {
    name: &'static str,
    ink: Ink,
    value: fn(&Headline) -> f64,
}

const LINES: [Line; 4] = [
    Line {
        name: "Mean",
        ink: Ink::Text,
        value: |headline| headline.mean,
    },
    Line {
        name: "u",
        ink: Ink::Accent,
        value: |headline| headline.u,
    },
    Line {
        name: "Low end",
        ink: Ink::Second,
        value: |headline| headline.low,
    },
    Line {
        name: "High end",
        ink: Ink::Third,
        value: |headline| headline.high,
    },
];

impl Scalar<'_> {
    /// How the mean and the interval settled as trials were added.
    pub fn convergence(&self, run: &Run, output: usize) -> Option<Block> {
        let history = run.history(output);
        if history.len() < FEWEST_STEPS {
            return None;
        }
        let latest = &history.last()?.headlines[output];
        let tolerance = self.estimate.monte_carlo.as_ref()?.tolerance / self.fine.factor;

        let mut figure = Figure::new(
            "convergence",
            format!("Convergence of {}", self.name),
            Projection::Chart,
            &["Trials", &self.fine.heading("From the latest value")],
        );
        figure.axes[0].logarithmic = true;

        for Line { name, ink, value } in LINES {
            let path = history.iter().map(|step| {
                let from_latest = value(&step.headlines[output]) - value(latest);
                xy((step.trials as f64).log10(), from_latest / self.fine.factor)
            });
            figure.lines(ink, 1.5, vec![path.collect()]).named(name);
        }
        figure.guide(Ink::Muted, 1, -tolerance);
        figure
            .guide(Ink::Muted, 1, tolerance)
            .named("Numerical tolerance");

        let caption = format!(
            "After {} trials, Monte Carlo gives u = {}.",
            rounding::count(run.trials()),
            self.u_text(latest.u)
        );
        Some(figure.captioned(caption).into())
    }
}
