//! The figures of a sample: its histogram, its place on the β₁–β₂ plane, and its Q–Q plot.

use super::observed::Observed;
use super::rules::{Betas, OrderStatistics};
use crate::plot::{Figure, Ink, Mark, Marker, Point, Projection, Symbol, curve, steps, xy};
use crate::quantity::{Unit, rounding};
use crate::uncertainty::johnson::{Curve, lognormal_kurtosis};

const FEWEST_BARS: usize = 5;
const MOST_BARS: usize = 80;
/// A curve with a smaller η has sharp peaks, which would flatten the bars if they set the frame.
const LEAST_FRAMED_ETA: f64 = 0.7;
const MOST_DOTS: usize = 1000;
const HORIZONTAL_AXIS: usize = 0;

/// A Johnson curve, with the words for what it was fitted to.
pub struct Fit {
    pub fitted_to: &'static str,
    pub curve: Curve,
}

impl Fit {
    /// Those that succeeded.
    pub fn all(observed: &Observed) -> Vec<Self> {
        let mut fits = Vec::new();
        if let Some(curve) = observed.through_quantiles {
            let fitted_to = "Four quantiles";
            fits.push(Self { fitted_to, curve });
        }
        if let Some(curve) = observed.through_all {
            let fitted_to = "All values";
            fits.push(Self { fitted_to, curve });
        }
        fits
    }
}

pub fn histogram(observed: &Observed, unit: &Unit) -> Figure {
    let mut figure = Figure::new(
        "histogram",
        "The values and the fitted curve",
        Projection::Chart,
        &[&unit.heading("Value"), "Density"],
    );

    let window = Window::of(observed);
    let bars = window.bars(&observed.sorted, unit);
    figure.areas(Ink::Accent, 0.3, bars).named("Values");

    for (fit, ink) in Fit::all(observed).iter().zip([Ink::Text, Ink::Second]) {
        let layer = figure.line(ink, window.density(&fit.curve, unit));
        layer.named(format!("Johnson, {}", fit.fitted_to.to_lowercase()));
        layer.framed = fit.curve.eta.abs() > LEAST_FRAMED_ETA;
    }

    let stated = observed.stated();
    figure.guide(Ink::Third, HORIZONTAL_AXIS, unit.express(stated.low));
    figure
        .guide(Ink::Third, HORIZONTAL_AXIS, unit.express(stated.high))
        .named("Stated interval");

    let holds = rounding::percent(stated.holds, 1);
    let mut caption = format!("The stated interval holds {holds} of this sample.");
    let outliers = window.count_outside(&observed.sorted);
    if outliers > 0 {
        caption += &format!(" Far outliers left out of the picture: {outliers}.");
    }
    figure.captioned(caption)
}

/// The values that a histogram shows, in SI units: all but those far beyond the stated interval.
struct Window {
    low: f64,
    high: f64,
    /// The width of the stated interval, or the standard deviation if that is more.
    scale: f64,
}

impl Window {
    fn of(observed: &Observed) -> Self {
        let sorted = &observed.sorted;
        let stated = observed.stated();
        let scale = (stated.high - stated.low).max(observed.moments.sd);
        Self {
            low: sorted[0].max(stated.low - scale),
            high: sorted[sorted.len() - 1].min(stated.high + scale),
            scale,
        }
    }

    fn count_outside(&self, values: &[f64]) -> usize {
        let shown = self.low..=self.high;
        values.iter().filter(|value| !shown.contains(value)).count()
    }

    fn bars(&self, sorted: &[f64], unit: &Unit) -> Vec<Vec<Point>> {
        let count = (2.5 * (sorted.len() as f64).cbrt()) as usize;
        // A bar leaves out its right edge, so the last one must reach past the highest value.
        let end = self.high.next_up() + 1e-9 * self.scale;
        let edges: Vec<f64> = steps(self.low, end, count.clamp(FEWEST_BARS, MOST_BARS)).collect();

        let bins = edges.windows(2);
        bins.map(|bin| bar(sorted, bin[0], bin[1], unit)).collect()
    }

    fn density(&self, fitted: &Curve, unit: &Unit) -> Vec<Point> {
        let margin = 0.1 * self.scale;
        curve(
            unit.express(self.low - margin),
            unit.express(self.high + margin),
            &|x| fitted.density(unit.to_si(x)) * unit.factor,
        )
    }
}

/// The outline of the bar whose area is the share of the values from `low` up to `high`.
fn bar(sorted: &[f64], low: f64, high: f64, unit: &Unit) -> Vec<Point> {
    let below_high = sorted.partition_point(|&value| value < high);
    let below_low = sorted.partition_point(|&value| value < low);

    let left = unit.express(low);
    let right = unit.express(high);
    let height = (below_high - below_low) as f64 / sorted.len() as f64 / (right - left);
    vec![
        xy(left, 0.0),
        xy(left, height),
        xy(right, height),
        xy(right, 0.0),
    ]
}

pub fn plane(observed: &Observed) -> Figure {
    let Betas { beta1, beta2 } = Betas::of(observed.moments);
    let mut figure = empty_plane((1.4 * beta1).max(2.0));

    let place = Marker::new(xy(beta1, beta2), "these values");
    figure.markers(Ink::Accent, Symbol::Cross, vec![place]);

    let mut caption = format!("The moments point to {}.", observed.family.name());
    if let Some(curve) = observed.through_quantiles
        && curve.family != observed.family
    {
        caption += &format!(" The quantiles call for {}.", curve.family.name());
    }
    figure.small().captioned(caption)
}

/// The regions of the families, for β₁ from 0 to `right`.
fn empty_plane(right: f64) -> Figure {
    let mut figure = Figure::new(
        "plane",
        "The β₁–β₂ plane",
        Projection::Chart,
        &["Squared skewness β₁", "Kurtosis β₂"],
    );

    let impossible = vec![xy(0.0, 1.0), xy(right, right + 1.0), xy(right, 1.0)];
    figure
        .areas(Ink::Muted, 0.2, vec![impossible])
        .named("Impossible");

    let lognormal = steps(0.0, right, 30).map(|beta1| xy(beta1, lognormal_kurtosis(beta1)));
    figure
        .line(Ink::Second, lognormal.collect())
        .named("Lognormal line (SL)");

    let middle_of_line = lognormal_kurtosis(right / 2.0);
    let families = vec![
        Marker::new(xy(right / 4.0, 1.2 * middle_of_line), "SU"),
        Marker::new(xy(0.75 * right, (middle_of_line + right + 1.0) / 2.0), "SB"),
    ];
    figure.add(Ink::Text, Mark::Labels(families));

    let landmarks = vec![
        Marker::new(xy(0.0, 3.0), "normal"),
        Marker::new(xy(0.0, 1.8), "uniform"),
    ];
    figure.markers(Ink::Muted, Symbol::Circle, landmarks);
    figure
}

pub fn quantile_plot(observed: &Observed) -> Figure {
    let mut figure = Figure::new(
        "quantiles",
        "Normal Q–Q plot",
        Projection::Chart,
        &["Normal score", "Value as z"],
    );
    let plotted = OrderStatistics::of(&observed.sorted, MOST_DOTS);

    let lowest = plotted.scores[0];
    let highest = plotted.scores[plotted.scores.len() - 1];
    let diagonal = vec![xy(lowest, lowest), xy(highest, highest)];
    figure.lines(Ink::Muted, 1.0, vec![diagonal]);

    let moments = observed.moments;
    let standardised = dots(&plotted, &|value| Some((value - moments.mean) / moments.sd));
    figure.dots(Ink::Second, standardised).named("As they are");

    let mut caption = String::from("Normal values would follow the line.");
    if let Some(curve) = observed.curve() {
        let normalised = dots(&plotted, &|value| curve.normalise(value).map(|(z, _)| z));
        let outside = plotted.values.len() - normalised.len();
        if outside > 0 {
            caption += &format!(" Values beyond the curve's bounds, not shown: {outside}.");
        }
        figure
            .dots(Ink::Accent, normalised)
            .named("After normalising");
    }
    figure.small().captioned(caption)
}

/// The `z` of each value that has one, against its normal score.
fn dots(plotted: &OrderStatistics, z: &dyn Fn(f64) -> Option<f64>) -> Vec<Point> {
    let pairs = plotted.values.iter().zip(&plotted.scores);
    pairs
        .filter_map(|(&value, &score)| Some(xy(score, z(value)?)))
        .collect()
}
