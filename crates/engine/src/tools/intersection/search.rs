//! Finds the point that three or more bearings fit best, with the weights that hold there.

use super::descent::{Ending, Valley, descend_reweighting};
use super::model::{EastNorth, Line, Offsets, crossing, distances, extent, to_nearest_station};
use super::step::{Equations, nearest_point, weighted_point};
use super::weights::{BearingErrors, Weights};
use crate::linear::order_by;

/// The closed-form start needs distances, and takes them from its own last round.
const ROUNDS_FOR_THE_START: usize = 4;
/// The weights depend on where the point is, so they are found again until it stays.
const MOST_WEIGHTING_ROUNDS: usize = 100;
/// Weights that have not settled by then may be swinging, and follow the point only half way.
const UNDAMPED_ROUNDS: usize = 4;
/// A point has stayed if it moved by less than this share of the way to the nearest station.
const SETTLED: f64 = 1e-7;
/// Two fits are at one place if they are within this share of that way.
const SAME_PLACE: f64 = 1e-3;
/// Within this share of it the angles are as good as linear, and have only one minimum.
const LINEAR_REACH: f64 = 0.05;
/// A stated uncertainty allows for places up to so many radial u away.
const ALLOWED_FOR: f64 = 3.0;
/// A second minimum that is worse by less than this χ², 95 % on one degree, is not ruled out.
const INDISTINCT: f64 = 3.84;
/// Each ray is crossed with so many that follow it, which is all the others among up to seven.
const PARTNERS: usize = 3;
/// Starts are taken from about this many rays at most.
const MOST_STARTING_RAYS: usize = 10;
/// In extents of the layout, how far along a ray to start: by its station, and far beyond them all.
const STARTS_ALONG_A_RAY: [f64; 2] = [1e-4, 10.0];

pub struct Fit {
    pub point: EastNorth<f64>,
    pub weights: Weights,
    /// The weighted sum of squared misclosures.
    pub squares: f64,
    pub ending: Ending,
}

pub struct Outcome {
    /// The lowest minimum, or if there is none, the lowest place reached.
    pub best: Fit,
    /// Another place that fits as well.
    pub rival: Option<EastNorth<f64>>,
}

pub struct Search<'a> {
    lines: &'a [Line<f64>],
    errors: &'a BearingErrors,
    /// Where the weighted lines meet, whichever side of the stations that is.
    pub weighted_start: EastNorth<f64>,
}

impl<'a> Search<'a> {
    pub fn new(lines: &'a [Line<f64>], errors: &'a BearingErrors) -> Self {
        let mut start = nearest_point(lines);
        for _ in 0..ROUNDS_FOR_THE_START {
            let weights = errors.weights_at(lines, start);
            let better = weighted_point(lines, &weights, &distances(lines, start));
            if better.length().is_finite() {
                start = better;
            }
        }
        Self {
            lines,
            errors,
            weighted_start: start,
        }
    }

    pub fn run(&self) -> Outcome {
        let first = self.fit_from(self.weighted_start);
        if self.is_the_only_minimum(&first) {
            return Outcome {
                best: first,
                rival: None,
            };
        }

        let starts = self.other_starts();
        let mut fits = vec![first];
        fits.extend(starts.iter().map(|&start| self.fit_from(start)));

        let order = order_by(fits.len(), &|index| fits[index].squares.min(f64::MAX));
        let lowest_minimum = order
            .iter()
            .find(|&&index| fits[index].ending == Ending::Minimum);
        let best = fits.swap_remove(*lowest_minimum.unwrap_or(&order[0]));

        let rival = fits.iter().find(|other| self.is_rival(other, &best));
        let rival = rival.map(|rival| rival.point);
        Outcome {
            rival: rival.or_else(|| self.lower_with_the_weights_of(&best, &starts)),
            best,
        }
    }

    fn fit_from(&self, start: EastNorth<f64>) -> Fit {
        if self.errors.links_stations {
            let descent = descend_reweighting(self.lines, self.errors, start, &mut 0);
            return self.fit_at(descent.point, descent.ending);
        }

        let mut point = start;
        let mut weighted_at = start;

        for round in 0..MOST_WEIGHTING_ROUNDS {
            let weights = self.errors.weights_at(self.lines, weighted_at);
            let descent = Valley::new(self.lines, &weights).descend(point);
            point = descent.point;
            if descent.ending != Ending::Minimum {
                return self.fit_at(point, descent.ending);
            }

            let moved = point.minus(weighted_at);
            if moved.length() < SETTLED * to_nearest_station(self.lines, point) {
                return Fit {
                    point,
                    weights,
                    squares: descent.squares,
                    ending: Ending::Minimum,
                };
            }
            let share = if round < UNDAMPED_ROUNDS { 1.0 } else { 0.5 };
            weighted_at = weighted_at.plus(moved.times(share));
        }
        self.fit_at(point, Ending::Lost)
    }

    fn fit_at(&self, point: EastNorth<f64>, ending: Ending) -> Fit {
        let weights = self.errors.weights_at(self.lines, point);
        Fit {
            point,
            squares: weights.squares(self.lines, point),
            weights,
            ending,
        }
    }

    /// Any place that fits as well lies in a narrow wedge about each ray. Wedges overlap in one
    /// piece, and if the angles are linear all over that, it has one minimum.
    fn is_the_only_minimum(&self, fit: &Fit) -> bool {
        let margin = if fit.weights.are_stated {
            ALLOWED_FOR
        } else {
            0.0
        };
        let reach = (fit.squares.sqrt() + margin) * self.radial_u(fit);
        fit.ending == Ending::Minimum
            && reach < LINEAR_REACH * to_nearest_station(self.lines, fit.point)
    }

    fn radial_u(&self, fit: &Fit) -> f64 {
        let equations = Equations::of_angles(self.lines, fit.point, Offsets::misclosure);
        equations.normals(&fit.weights).radial_u()
    }

    fn other_starts(&self) -> Vec<EastNorth<f64>> {
        let count = self.lines.len();
        let extent = extent(self.lines);

        let mut starts = Vec::new();
        for index in (0..count).step_by(count.div_ceil(MOST_STARTING_RAYS)) {
            let line = self.lines[index];
            for ahead in 1..=PARTNERS.min(count / 2) {
                starts.push(crossing(line, self.lines[(index + ahead) % count]));
            }
            starts.extend(STARTS_ALONG_A_RAY.map(|share| line.point_at(share * extent)));
        }
        starts.retain(|start| start.length().is_finite());
        starts
    }

    /// Whether `other` fits better, or is a minimum nearly as good that the uncertainty leaves out.
    fn is_rival(&self, other: &Fit, best: &Fit) -> bool {
        let is_second_minimum = other.ending == Ending::Minimum
            && best.weights.are_stated
            && other.squares < best.squares + INDISTINCT
            && other.point.distance_to(best.point) > ALLOWED_FOR * self.radial_u(best);
        let is_better = other.squares < best.squares;
        self.is_elsewhere(other.point, best) && (is_better || is_second_minimum)
    }

    fn lower_with_the_weights_of(
        &self,
        best: &Fit,
        starts: &[EastNorth<f64>],
    ) -> Option<EastNorth<f64>> {
        if self.errors.links_stations {
            return None;
        }

        let valley = Valley::new(self.lines, &best.weights);
        starts.iter().find_map(|&start| {
            let other = valley.descend(start);
            let is_lower = other.squares < best.squares && self.is_elsewhere(other.point, best);
            is_lower.then_some(other.point)
        })
    }

    fn is_elsewhere(&self, point: EastNorth<f64>, fit: &Fit) -> bool {
        point.distance_to(fit.point) > SAME_PLACE * to_nearest_station(self.lines, fit.point)
    }
}
