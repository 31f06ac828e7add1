//! The first view of a figure, which takes in all its data.

use super::axis::Axis;
use super::figure::{Figure, Projection};
use super::geometry::{Bounds, Interval, X, Y, bounds_of};
use super::layer::Mark;
use super::pixel::Size;

/// Data that spread over less than this share of their size are a single value.
const LEAST_RELATIVE_SPREAD: f64 = 1e-14;
/// A chart shows this share of a single value on each side of it.
const SHARE_ABOUT_ONE_VALUE: f64 = 0.01;
/// A map, a scene, or a chart of nothing but zero shows this much on each side.
const MARGIN_ABOUT_ONE_VALUE: f64 = 1e-6;

/// Room on each side of the data, as a share of their spread.
const CHART_MARGIN: f64 = 0.05;
const MAP_MARGIN: f64 = 0.1;
const FOLLOWING_MARGIN: f64 = 0.35;

/// Half the width of a scene's view, as a share of the diagonal of its data.
const SCENE_RADIUS: f64 = 0.52;
/// The height of a scene's view, as a share of its width.
const SCENE_HEIGHT: f64 = 0.92;
/// The labels of a scene's axes need about this many pixels, to the left and below.
const LABELS_LEFT: f64 = 44.0;
const LABELS_BELOW: f64 = 40.0;

/// What the framed layers cover of an axis. It always has some length.
pub fn data_range(figure: &Figure, axis: usize) -> Interval {
    let ends = figure
        .layers
        .iter()
        .filter(|layer| layer.framed)
        .map(|layer| mark_range(&layer.mark, axis))
        .flat_map(|range| [range.low, range.high]);
    let range = Interval::spanning(ends);

    let has_no_data = range.low > range.high;
    if has_no_data {
        return Interval::new(0.0, 1.0);
    }
    if range.length() > LEAST_RELATIVE_SPREAD * range.low.abs() {
        return range;
    }

    let margin = SHARE_ABOUT_ONE_VALUE * range.low.abs();
    if figure.projection == Projection::Chart && margin > 0.0 {
        range.widened(margin)
    } else {
        range.widened(MARGIN_ABOUT_ONE_VALUE)
    }
}

fn mark_range(mark: &Mark, axis: usize) -> Interval {
    match mark {
        Mark::Lines { paths, .. }
        | Mark::Areas {
            outlines: paths, ..
        } => Interval::spanning(paths.iter().flatten().map(|point| point[axis])),
        Mark::Dots { points, .. } => Interval::spanning(points.iter().map(|point| point[axis])),
        Mark::Markers { markers, .. } | Mark::Labels(markers) => {
            Interval::spanning(markers.iter().map(|marker| marker.place[axis]))
        }
        Mark::Guide {
            axis: crossed,
            value,
        } => Interval::spanning((*crossed == axis).then_some(*value)),
        // A field has no z; its x stands in.
        Mark::Field(field) => Interval::of_bounds(field.bounds, axis % 2),
    }
}

/// Bounds that show all the `data` in a plot area of this size.
pub fn first_bounds(figure: &Figure, data: [Interval; 3], area: Size) -> Bounds {
    if figure.projection == Projection::Space {
        return scene_bounds(data, area);
    }

    let margin = margin(figure);
    bounds_of(
        first_range(&figure.axes[X], data[X], margin),
        first_range(&figure.axes[Y], data[Y], margin),
    )
}

/// They depend only on the diagonal of the data, and so stay the same as the scene is turned.
fn scene_bounds(data: [Interval; 3], area: Size) -> Bounds {
    let squares = data.iter().map(|range| range.length().powi(2));
    let radius = SCENE_RADIUS * squares.sum::<f64>().sqrt();

    let mut across = Interval::new(-radius, radius);
    across.low -= 2.0 * radius * LABELS_LEFT / area.width;

    let mut up = Interval::new(-SCENE_HEIGHT * radius, SCENE_HEIGHT * radius);
    up.low -= 2.0 * radius * LABELS_BELOW / area.height;

    bounds_of(across, up)
}

fn margin(figure: &Figure) -> f64 {
    let is_filled_by_field = figure
        .layers
        .iter()
        .any(|layer| layer.framed && matches!(layer.mark, Mark::Field(_)));

    if is_filled_by_field {
        0.0
    } else if figure.follows_view {
        FOLLOWING_MARGIN
    } else if figure.projection == Projection::Map {
        MAP_MARGIN
    } else {
        CHART_MARGIN
    }
}

fn first_range(axis: &Axis, data: Interval, margin: f64) -> Interval {
    if axis.categories.is_empty() {
        data.widened(margin * data.length())
    } else {
        // The categories stand at 0, 1, 2, …, with 0.6 to spare at each end.
        Interval::new(-0.6, axis.categories.len() as f64 - 0.4)
    }
}
