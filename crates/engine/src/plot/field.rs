//! A quantity on a regular grid, and its contours.

use super::geometry::{Bounds, Interval, Point, X, Y, bounds_of, xy};
use serde::{Deserialize, Serialize};

/// Stands for the infinity of a cell with no value, so that a contour can be interpolated beside
/// it.
const BEYOND_ANY_LEVEL: f32 = 1e30;

/// A first map treats its points as at least this far apart.
const LEAST_SPREAD: f64 = 1e-3;
/// Half the width and half the height of a first map, in spreads of its points.
const HALF_WIDTH: f64 = 1.3;
const HALF_HEIGHT: f64 = 0.9;

/// Values are at the centres of the cells, row by row from the least y. Infinity marks a cell with
/// no value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Field {
    pub bounds: Bounds,
    pub columns: usize,
    pub values: Vec<f32>,
    /// Whether the quantity is continuous, so that colours may blend between cells.
    pub smooth: bool,
}

/// A corner of a square of four neighbouring centres, in cells from its bottom left.
#[derive(Clone, Copy)]
struct Corner {
    right: usize,
    up: usize,
}

/// In order round the square, so that each corner shares a side with the next.
const CORNERS: [Corner; 4] = [
    Corner { right: 0, up: 0 },
    Corner { right: 1, up: 0 },
    Corner { right: 1, up: 1 },
    Corner { right: 0, up: 1 },
];

impl Field {
    /// Evaluates `quantity`, a function of x and y, at the centre of each cell.
    pub fn sample(
        bounds: Bounds,
        columns: usize,
        rows: usize,
        quantity: &mut dyn FnMut(f64, f64) -> f64,
    ) -> Self {
        let mut field = Self {
            bounds,
            columns,
            values: vec![f32::INFINITY; columns * rows],
            smooth: true,
        };

        for cell in 0..columns * rows {
            let [x, y, _] = field.place((cell % columns) as f64, (cell / columns) as f64);
            let value = quantity(x, y) as f32;
            if value.is_finite() {
                field.values[cell] = value;
            }
        }
        field
    }

    pub fn rows(&self) -> usize {
        self.values.len() / self.columns
    }

    /// Whole columns and rows fall on the centres of cells.
    fn place(&self, column: f64, row: f64) -> Point {
        let [left, bottom, right, top] = self.bounds;
        let across = (column + 0.5) / self.columns as f64;
        xy(
            left + (right - left) * across,
            bottom + (top - bottom) * (row + 0.5) / self.rows() as f64,
        )
    }

    /// The value of the cell that holds this place, if there is one and it has one.
    pub fn value_at(&self, x: f64, y: f64) -> Option<f64> {
        let column = cell_holding(x, Interval::of_bounds(self.bounds, X), self.columns)?;
        let row = cell_holding(y, Interval::of_bounds(self.bounds, Y), self.rows())?;

        let value = f64::from(self.values[row * self.columns + column]);
        value.is_finite().then_some(value)
    }

    /// Segments along which the field equals `level`, by marching squares.
    pub fn contour(&self, level: f64) -> Vec<Vec<Point>> {
        let level = level as f32;

        let mut segments = Vec::new();
        for row in 0..self.rows().saturating_sub(1) {
            for column in 0..self.columns - 1 {
                let values = CORNERS.map(|Corner { right, up }| {
                    self.values[(row + up) * self.columns + column + right].min(BEYOND_ANY_LEVEL)
                });
                let starts_below = values[0] < level;
                if values.iter().all(|&value| (value < level) == starts_below) {
                    continue;
                }

                let crossings = self.crossings(column, row, values, level);
                segments.extend(crossings.chunks_exact(2).map(<[Point]>::to_vec));
            }
        }
        segments
    }

    /// Where `level` crosses the sides of the square that has this cell at its bottom left, and
    /// these `values` at its [`CORNERS`].
    fn crossings(&self, column: usize, row: usize, values: [f32; 4], level: f32) -> Vec<Point> {
        let mut crossings = Vec::new();
        for from in 0..CORNERS.len() {
            let to = (from + 1) % CORNERS.len();
            if (values[from] < level) == (values[to] < level) {
                continue;
            }

            let share = f64::from((level - values[from]) / (values[to] - values[from]));
            let right = between(CORNERS[from].right, CORNERS[to].right, share);
            let up = between(CORNERS[from].up, CORNERS[to].up, share);
            crossings.push(self.place(column as f64 + right, row as f64 + up));
        }
        crossings
    }
}

/// Which of `count` equal parts of `range` holds `value`.
fn cell_holding(value: f64, range: Interval, count: usize) -> Option<usize> {
    let share = range.share(value);
    let is_inside = (0.0..1.0).contains(&share);
    is_inside.then_some((share * count as f64) as usize)
}

fn between(from: usize, to: usize, share: f64) -> f64 {
    from as f64 + share * (to as f64 - from as f64)
}

/// Bounds about `points` with room around them, for a map that the page has not yet framed.
pub fn bounds_about(points: &[Point]) -> Bounds {
    let [x, y] = [X, Y].map(|axis| Interval::spanning(points.iter().map(|point| point[axis])));
    let spread = x.length().max(y.length()).max(LEAST_SPREAD);
    bounds_of(
        Interval::about(x.middle(), HALF_WIDTH * spread),
        Interval::about(y.middle(), HALF_HEIGHT * spread),
    )
}
