//! A quantity on a regular grid, and its contours.

use super::{Bounds, ColourBar, Figure, Ink, Mark, Marker, Point, xy};
use crate::quantity::{Unit, rounding};
use serde::{Deserialize, Serialize};

/// Values are at the centres of the cells, row by row from the least y. Infinity marks a cell with no value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Field {
    pub bounds: Bounds,
    pub columns: usize,
    pub values: Vec<f32>,
    /// Whether the quantity is continuous, so that colours may blend between cells.
    pub smooth: bool,
}

impl Field {
    pub fn sample(
        bounds: Bounds,
        columns: usize,
        rows: usize,
        at: &mut dyn FnMut(f64, f64) -> f64,
    ) -> Self {
        let mut field = Self {
            bounds,
            columns,
            values: vec![0.0; columns * rows],
            smooth: true,
        };
        for cell in 0..columns * rows {
            let [x, y, _] = field.place((cell % columns) as f64, (cell / columns) as f64);
            field.values[cell] = Some(at(x, y) as f32)
                .filter(|value| value.is_finite())
                .unwrap_or(f32::INFINITY);
        }
        field
    }

    pub fn rows(&self) -> usize {
        self.values.len() / self.columns
    }

    fn place(&self, column: f64, row: f64) -> Point {
        let [left, bottom, right, top] = self.bounds;
        let across = (column + 0.5) / self.columns as f64;
        xy(
            left + (right - left) * across,
            bottom + (top - bottom) * (row + 0.5) / self.rows() as f64,
        )
    }

    pub fn value_at(&self, x: f64, y: f64) -> Option<f64> {
        let [left, bottom, right, top] = self.bounds;
        let cell = |share: f64, count: usize| {
            (0.0..1.0)
                .contains(&share)
                .then_some((share * count as f64) as usize)
        };
        let (column, row) = (
            cell((x - left) / (right - left), self.columns)?,
            cell((y - bottom) / (top - bottom), self.rows())?,
        );
        Some(f64::from(self.values[row * self.columns + column])).filter(|value| value.is_finite())
    }

    /// Segments along which the field equals `level`, by marching squares.
    pub fn contour(&self, level: f64) -> Vec<Vec<Point>> {
        const CORNERS: [(usize, usize); 4] = [(0, 0), (1, 0), (1, 1), (0, 1)];
        let (mut segments, level) = (Vec::new(), level as f32);
        for row in 0..self.rows().saturating_sub(1) {
            for column in 0..self.columns - 1 {
                let values = CORNERS.map(|(right, up)| {
                    self.values[(row + up) * self.columns + column + right].min(1e30)
                });
                if values
                    .iter()
                    .all(|&value| (value < level) == (values[0] < level))
                {
                    continue;
                }
                let crossed = (0..4)
                    .map(|from| (from, (from + 1) % 4))
                    .filter(|&(a, b)| (values[a] < level) != (values[b] < level));
                let crossings: Vec<Point> = crossed
                    .map(|(a, b)| {
                        let share = f64::from((level - values[a]) / (values[b] - values[a]));
                        let mix = |from: usize, to: usize| {
                            from as f64 + share * (to as f64 - from as f64)
                        };
                        self.place(
                            column as f64 + mix(CORNERS[a].0, CORNERS[b].0),
                            row as f64 + mix(CORNERS[a].1, CORNERS[b].1),
                        )
                    })
                    .collect();
                segments.extend(crossings.chunks_exact(2).map(<[Point]>::to_vec));
            }
        }
        segments
    }
}

impl Figure {
    /// Adds a field with its colour bar and labelled contours.
    pub fn contoured(&mut self, field: Field, bar: ColourBar) {
        let contours: Vec<(f64, Vec<Vec<Point>>)> = bar
            .ticks()
            .into_iter()
            .map(|level| (level, field.contour(level)))
            .collect();
        self.add(Ink::Accent, Mark::Field(field)).framed = !self.follows_view;
        let label = |(level, segments): &(f64, Vec<Vec<Point>>)| {
            Some(Marker::new(
                segments.get(segments.len() * 3 / 4)?[0],
                &rounding::plain(*level),
            ))
        };
        let labels = contours.iter().filter_map(label).collect();
        self.lines(
            Ink::White,
            0.5,
            contours.into_iter().flat_map(|contour| contour.1).collect(),
        )
        .unframed();
        self.add(Ink::Text, Mark::Labels(labels)).unframed();
        self.colour_bar = Some(bar);
    }

    /// Adds the map of the radial uncertainty, in metres, that a point would have at each place, and the outline of
    /// the region that meets `tolerance`. Returns a sentence on both.
    pub fn uncertainty_map(
        &mut self,
        bounds: Bounds,
        tolerance: Option<f64>,
        radial_u: &mut dyn FnMut(f64, f64) -> f64,
    ) -> String {
        self.follows_view = true;
        let mut field = Field::sample(bounds, 104, 72, radial_u);
        let best = super::extent(field.values.iter().map(|&value| f64::from(value))).0;
        if !(best.is_finite() && best > 0.0) {
            return "No place in view has an uncertainty to show.".into();
        }
        let unit = Unit::length_for(best);
        field
            .values
            .iter_mut()
            .for_each(|value| *value /= unit.factor as f32);
        let mut bar = ColourBar::spanning(unit.heading("Radial u"), &field.values);
        // Near a degenerate line it grows without bound, which would leave no colours for the useful part.
        let mut sorted: Vec<f64> = field
            .values
            .iter()
            .step_by(11)
            .map(|&value| f64::from(value))
            .collect();
        crate::uncertainty::statistics::sort(&mut sorted);
        (bar.high, bar.logarithmic) = (
            bar.high
                .min((20.0 * bar.low).max(3.0 * sorted[sorted.len() / 2])),
            true,
        );
        let limit = tolerance.map(|tolerance| (tolerance, field.contour(tolerance / unit.factor)));
        let meeting = |limit: f64| {
            field
                .values
                .iter()
                .filter(|&&value| f64::from(value) * unit.factor <= limit)
                .count()
        };
        let share = tolerance.map_or(0.0, |limit| {
            meeting(limit) as f64 / field.values.len() as f64
        });
        self.contoured(field, bar);
        let mut summary = format!("The best place in view has {}.", rounding::length(best));
        if let Some((tolerance, outline)) = limit {
            let own = Unit::length_for(tolerance);
            let shown = own.after(&rounding::plain(tolerance / own.factor));
            self.lines(Ink::White, 5.0, outline.clone()).unframed();
            self.lines(Ink::Alert, 2.5, outline)
                .unframed()
                .named(format!("Edge of the region within {shown}"));
            summary += &format!(
                " {} of the area in view is within {shown}.",
                rounding::percent(share, 0)
            );
        }
        summary
    }
}

/// Bounds about `points` with room around them, for a map that the page has not yet framed.
pub fn bounds_about(points: &[Point]) -> Bounds {
    let [(left, right), (bottom, top)] =
        [0, 1].map(|axis| super::extent(points.iter().map(|point| point[axis])));
    let half = (right - left).max(top - bottom).max(1e-3);
    let (x, y) = ((left + right) / 2.0, (bottom + top) / 2.0);
    [
        x - 1.3 * half,
        y - 0.9 * half,
        x + 1.3 * half,
        y + 0.9 * half,
    ]
}
