//! Goes downhill from a start to the least weighted sum of squared misclosures.

use super::model::{EastNorth, Line, Offsets, extent, to_nearest_station};
use super::step::Equations;
use super::weights::{BearingErrors, Weights};
use std::cell::Cell;

/// Ordinary bearings need three or four. The rest are for long, curved valleys.
const MOST_STEPS: usize = 200;
const MOST_HALVINGS: usize = 40;
/// As a share of the distance to the nearest station. Newton's step leaves about its square.
const LAST_STEP: f64 = 1e-8;
/// Over such a share the angles are linear, while rounding may hide the gain; so it is not tested.
const SAFE_STEP: f64 = 1e-6;
/// A step whose gain cannot be tested goes at most this share of the way, and so passes no station.
const LONGEST_UNTESTED_STEP: f64 = 0.5;
/// A point within this share of the layout's extent from a station has run into it.
const NEAREST: f64 = 1e-7;
/// From so many extents away, the rays are parallel.
const FARTHEST: f64 = 1e7;

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Minimum,
    /// At or behind the station of the line with this index.
    Behind(usize),
    /// It ran off, or did not settle.
    Lost,
}

#[derive(Clone, Copy)]
pub struct Descent {
    pub point: EastNorth<f64>,
    /// The weighted sum of squared misclosures there.
    pub squares: f64,
    pub ending: Ending,
}

impl Descent {
    /// With this `ending`, unless the point is not ahead of every station.
    fn ended(self, lines: &[Line<f64>], ending: Ending) -> Self {
        let nearest = NEAREST * extent(lines);
        let mut offsets = lines.iter().map(|line| line.offsets(self.point));
        let behind = offsets.position(|offsets| offsets.along < nearest);
        Self {
            ending: behind.map_or(ending, Ending::Behind),
            ..self
        }
    }
}

/// Gauss–Newton steps, each with the weights of the place that it starts from. Adds to `work` how
/// many misclosures it takes, a weighting counting as one for each line.
pub fn descend_reweighting(
    lines: &[Line<f64>],
    errors: &BearingErrors,
    start: EastNorth<f64>,
    work: &mut usize,
) -> Descent {
    let extent = extent(lines);
    let mut point = start;
    let mut ending = Ending::Lost;

    for _ in 0..MOST_STEPS {
        let distance = to_nearest_station(lines, point);
        if ending == Ending::Minimum || !(NEAREST..FARTHEST).contains(&(distance / extent)) {
            break;
        }

        let equations = Equations::of_angles(lines, point, Offsets::misclosure);
        let shift = equations.normals(&errors.weights_at(lines, point)).step();
        let share = shift.length() / distance;
        point = point.plus(shift.times((LONGEST_UNTESTED_STEP / share).min(1.0)));
        *work += 2 * lines.len();
        if share < LAST_STEP {
            ending = Ending::Minimum;
        }
    }

    let reached = Descent {
        point,
        squares: errors.weights_at(lines, point).squares(lines, point),
        ending,
    };
    reached.ended(lines, ending)
}

/// The sum of squares over the plane, for fixed weights.
pub struct Valley<'a> {
    lines: &'a [Line<f64>],
    weights: &'a Weights,
    extent: f64,
    /// How many misclosures have been worked out, as a measure of the work done.
    pub misclosures: Cell<usize>,
}

struct Step {
    shift: EastNorth<f64>,
    /// Whether the sum of squares curves upwards all round, so that the step is Newton's.
    is_convex: bool,
}

impl<'a> Valley<'a> {
    pub fn new(lines: &'a [Line<f64>], weights: &'a Weights) -> Self {
        Self {
            lines,
            weights,
            extent: extent(lines),
            misclosures: Cell::new(0),
        }
    }

    pub fn squares(&self, point: EastNorth<f64>) -> f64 {
        self.count_work();
        self.weights.squares(self.lines, point)
    }

    pub fn descend(&self, start: EastNorth<f64>) -> Descent {
        let mut reached = self.at(start);
        for _ in 0..MOST_STEPS {
            let distance = to_nearest_station(self.lines, reached.point);
            if !(NEAREST..FARTHEST).contains(&(distance / self.extent)) {
                break;
            }

            let step = self.step_from(reached.point);
            let share = step.shift.length() / distance;
            if share < LAST_STEP && step.is_convex {
                let minimum = self.at(reached.point.plus(step.shift));
                return minimum.ended(self.lines, Ending::Minimum);
            }

            if share < SAFE_STEP {
                reached = self.at(reached.point.plus(step.shift));
            } else if let Some(lower) = self.lower_along(reached, step.shift, distance) {
                reached = lower;
            } else {
                break;
            }
        }
        reached.ended(self.lines, Ending::Lost)
    }

    fn at(&self, point: EastNorth<f64>) -> Descent {
        Descent {
            point,
            squares: self.squares(point),
            ending: Ending::Lost,
        }
    }

    fn step_from(&self, point: EastNorth<f64>) -> Step {
        let equations = self.equations_at(point);
        let plain = equations.normals(self.weights);
        let curved = equations.with_curvature(plain, self.weights);

        let is_convex = curved.convexity() > 0.0;
        let normals = if is_convex { curved } else { plain };
        Step {
            shift: normals.step(),
            is_convex,
        }
    }

    /// Halves the `shift` until it gains. `distance` is that to the nearest station.
    fn lower_along(&self, from: Descent, shift: EastNorth<f64>, distance: f64) -> Option<Descent> {
        let longest = distance + self.extent;
        let mut shift = shift.times((longest / shift.length()).min(1.0));

        for _ in 0..MOST_HALVINGS {
            let ahead = self.at(from.point.plus(shift));
            if ahead.squares < from.squares {
                return Some(ahead);
            }

            // A straight step climbs the side of a curved valley, and one more returns to its
            // floor.
            let back = self.equations_at(ahead.point).normals(self.weights).step();
            let floor = self.at(ahead.point.plus(back));
            if floor.squares < from.squares && back.length() < shift.length() / 2.0 {
                return Some(floor);
            }
            shift = shift.times(0.5);
        }
        None
    }

    fn equations_at(&self, point: EastNorth<f64>) -> Equations<f64> {
        self.count_work();
        Equations::of_angles(self.lines, point, Offsets::misclosure)
    }

    fn count_work(&self) {
        self.misclosures
            .set(self.misclosures.get() + self.lines.len());
    }
}
