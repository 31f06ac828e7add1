//! The chart of correction against distance.

use super::calibration::Cyclic;
use super::solved::{Correction, Edm, Solution};
use super::trend::Trend;
use crate::plot::{Figure, Ink, Marker, Point, Projection, Symbol, extent, steps, xy};
use crate::quantity::{Spread, rounding};

/// The limit and the fit run this far, as a multiple of the longest line.
const OVERRUN: f64 = 1.02;
const VERTICAL_AXIS: usize = 1;

/// A cyclic fit is drawn in so many segments for each unit length, within the two bounds below.
const SEGMENTS_PER_PERIOD: f64 = 24.0;
const FEWEST_SEGMENTS: usize = 100;
const MOST_SEGMENTS: usize = 6000;

pub fn figure(edm: &Edm, coverage: f64) -> Figure {
    let mut figure = Figure::new(
        "corrections",
        "Correction against distance",
        Projection::Chart,
        &["Distance (m)", "Correction (mm)"],
    );
    let corrections = edm.corrections(coverage);
    let (_, longest) = extent(corrections.iter().map(|correction| correction.distance));
    let end = OVERRUN * longest;

    if let Some(limit) = edm.calibration.specification {
        let band = limit_band(limit, end);
        figure
            .areas(Ink::Third, 0.13, vec![band])
            .named("Maker's limit");
    }
    if let Solution::Trend(trend) = &edm.solution {
        let curve = fitted_curve(trend, edm.calibration.cyclic, end);
        figure.lines(Ink::Second, 1.5, vec![curve]).named("Fit");
    }
    let constant = 1e3 * edm.propagation.constant.value;
    figure
        .guide(Ink::Muted, VERTICAL_AXIS, constant)
        .named("Constant");

    add_error_bars(&mut figure, &corrections);
    let suspects = suspect_markers(edm, &corrections);
    if !suspects.is_empty() {
        figure
            .markers(Ink::Alert, Symbol::Cross, suspects)
            .named("Suspect");
    }
    figure.captioned(caption(&corrections))
}

/// Both are in metres; the chart has the correction in millimetres.
fn point(distance: f64, correction: f64) -> Point {
    xy(distance, 1e3 * correction)
}

fn limit_band(limit: Spread, end: f64) -> Vec<Point> {
    vec![
        point(0.0, limit.at(0.0)),
        point(end, limit.at(end)),
        point(end, -limit.at(end)),
        point(0.0, -limit.at(0.0)),
    ]
}

fn fitted_curve(trend: &Trend, cyclic: Option<Cyclic>, end: f64) -> Vec<Point> {
    let segments = match cyclic {
        Some(cyclic) => {
            let periods = end / cyclic.unit_length;
            ((periods * SEGMENTS_PER_PERIOD) as usize).clamp(FEWEST_SEGMENTS, MOST_SEGMENTS)
        }
        None => 1,
    };

    steps(0.0, end, segments)
        .map(|distance| point(distance, trend.correction_at(distance)))
        .collect()
}

fn add_error_bars(figure: &mut Figure, corrections: &[Correction]) {
    let mut bars = Vec::new();
    for correction in corrections {
        let expanded = correction.expanded.unwrap_or(0.0);
        bars.push((correction.distance, 1e3 * correction.value, 1e3 * expanded));
    }
    figure.error_bars(Ink::Accent, &bars).named("Line ± U");
}

/// The lines that have a suspect reading, or that do not fit the others.
fn suspect_markers(edm: &Edm, corrections: &[Correction]) -> Vec<Marker> {
    let mut markers = Vec::new();
    for (index, line) in edm.calibration.lines.iter().enumerate() {
        if edm.suspect_reading(line).is_some() || edm.suspect_lines().contains(&index) {
            let correction = &corrections[index];
            let place = point(correction.distance, correction.value);
            markers.push(Marker::new(place, &line.name));
        }
    }
    markers
}

fn caption(corrections: &[Correction]) -> String {
    let (low, high) = extent(corrections.iter().map(|correction| 1e3 * correction.value));
    format!(
        "The corrections of the {} lines run from {} mm to {} mm.",
        corrections.len(),
        rounding::decimals(low, 2),
        rounding::decimals(high, 2)
    )
}
