//! Charts that compare: one method with another, and computed distances with direct ones.

use super::paper::Comparison;
use super::solved::{EN_FACTOR, Solved};
use crate::adjustment::PointId;
use crate::plot::{Figure, Ink, Marker, Point, Projection, Symbol, xy};
use crate::quantity::Unit;
use crate::uncertainty::monte_carlo::Run;

const MOST_CHARTED: usize = 60;
/// These two are in steps from one category to the next.
const HALF_BAR_WIDTH: f64 = 0.3;
const ERROR_BAR_SHIFT: f64 = 0.1;

/// The radial uncertainty of the first `adjusted` points, by each method.
pub fn methods(
    Solved { survey, solution }: Solved,
    comparison: &Comparison,
    adjusted: &[PointId],
    unit: &Unit,
    run: Option<&Run>,
) -> Figure {
    let shown = &adjusted[..adjusted.len().min(MOST_CHARTED)];
    let mut figure = Figure::new(
        "comparison",
        "Radial uncertainty of each point",
        Projection::Chart,
        &["Point", &unit.heading("Radial u")],
    );
    figure.axes[0].categories = shown
        .iter()
        .map(|&point| survey.name(point).into())
        .collect();

    let rigorous = series(shown, unit, &|point| {
        Some(solution.points[point].radial_u())
    });
    let bars = rigorous.into_iter().map(bar).collect();
    figure.areas(Ink::Accent, 0.35, bars).named("Rigorous");

    if let Some(method) = comparison.method() {
        let paper = series(shown, unit, &|point| comparison.radial_u(point));
        let crosses = paper.into_iter().map(|top| Marker::new(top, "")).collect();
        figure
            .markers(Ink::Second, Symbol::Cross, crosses)
            .named(method);
    }
    if run.is_some() {
        let simulated = series(shown, unit, &|point| solution.points[point].mrse(run));
        figure.dots(Ink::Text, simulated).named("Monte Carlo");
    }

    figure.captioned(format!(
        "{} of the {} adjusted points. The table below has the figures of all.",
        shown.len(),
        adjusted.len()
    ))
}

/// The `size` of each point that has one, over its category.
fn series(points: &[PointId], unit: &Unit, size: &dyn Fn(PointId) -> Option<f64>) -> Vec<Point> {
    let mut series = Vec::new();
    for (category, &point) in points.iter().enumerate() {
        if let Some(size) = size(point) {
            series.push(xy(category as f64, size / unit.factor));
        }
    }
    series
}

fn bar([middle, top, _]: Point) -> Vec<Point> {
    let left = middle - HALF_BAR_WIDTH;
    let right = middle + HALF_BAR_WIDTH;
    vec![xy(left, 0.0), xy(left, top), xy(right, top), xy(right, 0.0)]
}

/// `None` if no pair of points has a direct measurement.
pub fn between(solved: Solved, unit: &Unit) -> Option<Figure> {
    let survey = solved.survey;
    let mut pairs = Vec::new();
    let mut computed_bars = Vec::new();
    let mut direct_bars = Vec::new();
    let mut agreeing = 0;
    for between in &survey.between {
        let Some(direct) = between.direct else {
            continue;
        };
        let computed = solved.distance(between);
        agreeing += usize::from(computed.agrees() == Some(true));

        let category = pairs.len() as f64;
        let difference = (computed.value - direct.value) / unit.factor;
        let computed_expanded = EN_FACTOR * computed.u / unit.factor;
        let direct_expanded = EN_FACTOR * direct.u / unit.factor;
        computed_bars.push((category - ERROR_BAR_SHIFT, difference, computed_expanded));
        direct_bars.push((category + ERROR_BAR_SHIFT, 0.0, direct_expanded));
        pairs.push([survey.name(between.from), survey.name(between.to)].join("–"));
    }
    if pairs.is_empty() {
        return None;
    }

    let caption = format!(
        "{agreeing} of {} agree within their expanded uncertainties (|En| ≤ 1).",
        pairs.len()
    );
    let mut figure = Figure::new(
        "between",
        "Computed against direct distances",
        Projection::Chart,
        &["Pair", &unit.heading("From the direct distance")],
    );
    figure.axes[0].categories = pairs;
    figure
        .error_bars(Ink::Accent, &computed_bars)
        .named("Multilateration ± 2u");
    figure
        .error_bars(Ink::Muted, &direct_bars)
        .named("Direct ± 2u");
    Some(figure.captioned(caption))
}
