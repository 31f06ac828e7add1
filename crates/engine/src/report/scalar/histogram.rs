//! The figure of a scalar's distribution, with a bar above it for each rule's interval.

use super::quantity::Scalar;
use crate::plot::{Figure, Ink, Mark, Marker, Projection, curve, extent, steps, xy};
use crate::uncertainty::estimate::Estimate;
use crate::uncertainty::johnson::Curve;
use crate::uncertainty::monte_carlo::Cumulative;

const BINS: usize = 70;
/// The budget's density is averaged over the width of one bin, at every half bin.
const HALF_BINS: usize = 2 * BINS;

/// The bars stand on rungs this share of the peak apart. The lowest rungs, which the distribution
/// reaches, are left empty.
const RUNG: f64 = 0.135;
const EMPTY_RUNGS: f64 = 8.0;

const LINE_WIDTH: f32 = 1.5;

impl Scalar<'_> {
    /// `spread` is the largest half-width of an interval.
    pub(super) fn histogram(&self, id: &str, spread: f64) -> Figure {
        let estimate = self.estimate;
        let intervals = estimate.intervals.iter();
        let (low, high) = extent(intervals.flat_map(|(_, interval)| [interval.low, interval.high]));

        let mut chart = Chart {
            figure: Figure::new(
                &format!("histogram-{id}"),
                format!("Distribution of {}", self.name),
                Projection::Chart,
                &[&self.deviation_label(), "Density"],
            ),
            estimate,
            unit_factor: self.fine.factor,
            low: low - 0.5 * spread,
            high: high + 0.5 * spread,
            peak: 0.0,
        };

        if let Some(simulated) = &estimate.monte_carlo {
            chart.add_trials(&simulated.marginal.cumulative);
        }
        if let Some(linearised) = &estimate.linearised
            && estimate.u > 0.0
        {
            chart.add_budget(linearised);
        }
        if let Some(johnson) = &estimate.johnson {
            chart.add_johnson(johnson);
        }
        chart.add_intervals();

        chart.figure.guide(Ink::Grid, 1, 0.0);
        chart.figure.captioned(
            "Each rule's interval, above the distribution. The table below has their ends.",
        )
    }

    fn deviation_label(&self) -> String {
        let Estimate {
            value, expanded, ..
        } = *self.estimate;
        if value == 0.0 {
            return self.fine.heading(self.name);
        }

        let origin = self.value_text(value, expanded);
        self.fine.heading(&format!("Deviation from {origin}"))
    }
}

/// The figure while it is drawn. Its x is the deviation from the estimate, in the fine unit.
struct Chart<'a> {
    figure: Figure,
    estimate: &'a Estimate,
    unit_factor: f64,
    /// The values at its sides, in SI units.
    low: f64,
    high: f64,
    /// The greatest density of the trials or the budget so far.
    peak: f64,
}

impl Chart<'_> {
    fn x(&self, value: f64) -> f64 {
        (value - self.estimate.value) / self.unit_factor
    }

    /// The mean density between two values, which also counts towards the peak.
    fn density(&mut self, distribution: &Cumulative, from: f64, to: f64) -> f64 {
        let density = distribution.between(from, to) / (self.x(to) - self.x(from));
        if density.is_finite() {
            self.peak = self.peak.max(density);
        }
        density
    }

    fn add_trials(&mut self, trials: &Cumulative) {
        let edges: Vec<f64> = steps(self.low, self.high, BINS).collect();

        let mut outline = Vec::new();
        for &[from, to] in edges.array_windows() {
            let height = self.density(trials, from, to);
            outline.push(xy(self.x(from), height));
            outline.push(xy(self.x(to), height));
        }
        outline.push(xy(self.x(self.high), 0.0));
        outline.push(xy(self.x(self.low), 0.0));

        self.figure
            .areas(Ink::Accent, 0.3, vec![outline])
            .named("Monte Carlo");
    }

    fn add_budget(&mut self, linearised: &Cumulative) {
        let half_bin = (self.high - self.low) / HALF_BINS as f64;

        let mut path = Vec::new();
        for value in steps(self.low, self.high, HALF_BINS) {
            let height = self.density(linearised, value - half_bin, value + half_bin);
            path.push(xy(self.x(value), height));
        }

        self.figure
            .lines(Ink::Text, LINE_WIDTH, vec![path])
            .named("Budget");
    }

    fn add_johnson(&mut self, johnson: &Curve) {
        let path = curve(self.x(self.low), self.x(self.high), &|x| {
            johnson.density(self.estimate.value + x * self.unit_factor) * self.unit_factor
        });

        self.figure
            .lines(Ink::Second, LINE_WIDTH, vec![path])
            .dashed()
            .unframed()
            .named("Johnson");
    }

    /// A labelled bar for each rule, with the first at the top.
    fn add_intervals(&mut self) {
        let intervals = &self.estimate.intervals;
        let rung = RUNG * if self.peak > 0.0 { self.peak } else { 1.0 };
        let tick = rung / 4.0;

        let mut labels = Vec::new();
        for (index, (rule, interval)) in intervals.iter().enumerate() {
            let y = rung * (EMPTY_RUNGS + (intervals.len() - index) as f64);
            let from = self.x(interval.low);
            let to = self.x(interval.high);
            let bar = vec![
                xy(from, y - tick),
                xy(from, y + tick),
                xy(from, y),
                xy(to, y),
                xy(to, y + tick),
                xy(to, y - tick),
            ];

            let is_stated = *rule == self.estimate.stated;
            let ink = if is_stated { Ink::Accent } else { Ink::Muted };
            self.figure.lines(ink, LINE_WIDTH, vec![bar]);
            labels.push(Marker::new(xy((from + to) / 2.0, y), rule.label()));
        }
        self.figure.add(Ink::Text, Mark::Labels(labels));
    }
}
