//! Fields in figures: coloured maps with contours, and the map of a point's uncertainty.

use super::colour_bar::{ColourBar, range_of};
use super::field::Field;
use super::figure::Figure;
use super::geometry::{Bounds, Point};
use super::layer::{Mark, Marker};
use super::palette::Ink;
use crate::quantity::{Unit, rounding};
use crate::uncertainty::statistics;

/// The cells of a map of uncertainty.
const MAP_COLUMNS: usize = 104;
const MAP_ROWS: usize = 72;

/// Its colours reach to the larger of so many times the best value and so many times the median.
const TIMES_THE_BEST: f64 = 20.0;
const TIMES_THE_MEDIAN: f64 = 3.0;
/// The median is taken from one cell in so many.
const MEDIAN_STRIDE: usize = 11;

/// Widths of lines, in pixels.
const CONTOUR_WIDTH: f32 = 0.5;
const EDGE_WIDTH: f32 = 2.5;
const EDGE_HALO_WIDTH: f32 = 5.0;

/// The part of a map that meets a tolerance.
struct Region {
    /// In metres.
    tolerance: f64,
    outline: Vec<Vec<Point>>,
    /// Of the map's area.
    share: f64,
}

impl Region {
    /// The values of `field` are in `unit`.
    fn within(tolerance: f64, field: &Field, unit: &Unit) -> Self {
        let cells_within = field
            .values
            .iter()
            .filter(|&&value| f64::from(value) * unit.factor <= tolerance)
            .count();

        Self {
            tolerance,
            outline: field.contour(tolerance / unit.factor),
            share: cells_within as f64 / field.values.len() as f64,
        }
    }
}

impl Figure {
    /// Adds a field with its colour bar and labelled contours.
    pub fn contoured(&mut self, field: Field, bar: ColourBar) {
        let mut segments = Vec::new();
        let mut labels = Vec::new();
        for level in bar.ticks() {
            let contour = field.contour(level);
            if let Some(labelled) = contour.get(contour.len() * 3 / 4) {
                labels.push(Marker::new(labelled[0], &rounding::plain(level)));
            }
            segments.extend(contour);
        }

        self.add(Ink::Accent, Mark::Field(field)).framed = !self.follows_view;
        self.lines(Ink::White, CONTOUR_WIDTH, segments).unframed();
        self.add(Ink::Text, Mark::Labels(labels)).unframed();
        self.colour_bar = Some(bar);
    }

    /// Adds the map of the radial uncertainty, in metres, that a point would have at each place,
    /// and the outline of the region that meets `tolerance`. Returns a sentence on both.
    pub fn uncertainty_map(
        &mut self,
        bounds: Bounds,
        tolerance: Option<f64>,
        radial_u: &mut dyn FnMut(f64, f64) -> f64,
    ) -> String {
        self.follows_view = true;

        let mut field = Field::sample(bounds, MAP_COLUMNS, MAP_ROWS, radial_u);
        let best = range_of(&field.values).low;
        if !(best.is_finite() && best > 0.0) {
            return "No place in view has an uncertainty to show.".into();
        }

        let unit = Unit::length_for(best);
        for value in &mut field.values {
            *value /= unit.factor as f32;
        }

        let bar = uncertainty_bar(&field, &unit);
        let region = tolerance.map(|tolerance| Region::within(tolerance, &field, &unit));
        self.contoured(field, bar);

        let mut summary = format!("The best place in view has {}.", rounding::length(best));
        if let Some(region) = region {
            summary.push(' ');
            summary += &self.outline_region(region);
        }
        summary
    }

    /// Adds the edge of the region. Returns a sentence on its size.
    fn outline_region(&mut self, region: Region) -> String {
        let unit = Unit::length_for(region.tolerance);
        let tolerance = unit.after(&rounding::plain(region.tolerance / unit.factor));

        self.lines(Ink::White, EDGE_HALO_WIDTH, region.outline.clone())
            .unframed();
        self.lines(Ink::Alert, EDGE_WIDTH, region.outline)
            .unframed()
            .named(format!("Edge of the region within {tolerance}"));

        let share = rounding::percent(region.share, 0);
        format!("{share} of the area in view is within {tolerance}.")
    }
}

/// A logarithmic bar that may stop short of the worst values. Near a degenerate line the
/// uncertainty grows without bound, which would leave no colours for the useful part.
fn uncertainty_bar(field: &Field, unit: &Unit) -> ColourBar {
    let mut bar = ColourBar::spanning(unit.heading("Radial u"), &field.values);
    let useful = (TIMES_THE_BEST * bar.low).max(TIMES_THE_MEDIAN * rough_median(&field.values));

    bar.high = bar.high.min(useful);
    bar.logarithmic = true;
    bar
}

fn rough_median(values: &[f32]) -> f64 {
    let mut sample: Vec<f64> = values
        .iter()
        .step_by(MEDIAN_STRIDE)
        .map(|&value| f64::from(value))
        .collect();
    statistics::sort(&mut sample);
    sample[sample.len() / 2]
}
