//! Places one target from the stations, and decides between mirror solutions.

use super::fields::Side;
use super::layout::Layout;
use super::survey::Survey;
use crate::adjustment::PointId;
use crate::adjustment::ranging::{self, Minimum, Range};
use crate::diagnostic::{Code, Error, Result};
use crate::linear::Vector;
use crate::quantity::rounding;

/// A second minimum within this much χ² of the best, 5σ, cannot be ruled out.
pub const INDISTINGUISHABLE: f64 = 25.0;
/// Within this much χ², neither minimum is the better.
const TIE: f64 = 1e-3;
/// A rough position must be nearer to one solution by more than this, in metres.
const LEAST_LEAN: f64 = 1e-9;
/// Above and below say nothing of the two sides of a wall: the solutions must differ in height by
/// this share of their distance.
const LEAST_RISE: f64 = 0.3;
/// Tilts the level a little, so that even the two sides of a wall have an order.
const TILT: f64 = 1e-9;

pub struct Located {
    pub position: Vector,
    pub mirror: Option<Mirror>,
}

/// Two positions of a target that fit about equally well.
#[derive(Clone, Copy)]
pub struct Mirror {
    pub target: PointId,
    pub taken: Minimum,
    pub other: Minimum,
    /// The study says which side is right.
    pub is_hinted: bool,
}

/// The target's position, with its mirror image if that fits about as well. `rough` picks between
/// them.
pub fn locate(
    survey: &Survey,
    target: PointId,
    lines: &[usize],
    layout: &Layout,
    rough: Option<Vector>,
) -> Result<Located> {
    let ranges = layout.ranges(survey, target, lines);
    let minima = ranging::locate(&ranges, survey.dimension);
    let Some(&best) = minima.first() else {
        return Err(on_a_circle(survey, target, lines));
    };

    let redundancy = ranges.len() - survey.dimension;
    if !survey.is_joint() && redundancy == 0 && best.squares > INDISTINGUISHABLE {
        let message = describe_miss(survey, target, lines, &ranges, best.position);
        let path = survey.path_of_target(target);
        return Err(Error::at(Code::NoIntersection, path, message));
    }

    let variance_factor = (best.squares / redundancy.max(1) as f64).max(1.0);
    let mirror = minima
        .get(1)
        .filter(|second| second.squares - best.squares < INDISTINGUISHABLE * variance_factor)
        .map(|&second| Rivals { best, second }.choose(survey, target, rough));
    Ok(Located {
        position: mirror.map_or(best.position, |mirror| mirror.taken.position),
        mirror,
    })
}

/// Whether the study's rough position or side speaks for the `image` and against the `position`.
pub fn defies_hint(survey: &Survey, target: PointId, position: Vector, image: Vector) -> bool {
    let [best, second] = [position, image].map(|position| Minimum {
        position,
        squares: 0.0,
    });
    let mirror = Rivals { best, second }.choose(survey, target, survey.given[target]);
    mirror.is_hinted && mirror.taken.position != position
}

/// Two minima between which the distances do not decide.
struct Rivals {
    best: Minimum,
    second: Minimum,
}

#[derive(Clone, Copy)]
enum Pick {
    Best,
    Second,
}

impl Rivals {
    fn choose(&self, survey: &Survey, target: PointId, rough: Option<Vector>) -> Mirror {
        let rise = height(self.second.position, survey) - height(self.best.position, survey);
        let hint = self.nearer_to(rough).or(self.on_side(survey.side, rise));

        // With nothing to choose by, all targets at least go to the same side.
        let is_tie = self.second.squares - self.best.squares < TIE;
        let unhinted = if is_tie && rise < 0.0 {
            Pick::Second
        } else {
            Pick::Best
        };

        let (taken, other) = match hint.unwrap_or(unhinted) {
            Pick::Best => (self.best, self.second),
            Pick::Second => (self.second, self.best),
        };
        Mirror {
            target,
            taken,
            other,
            is_hinted: hint.is_some(),
        }
    }

    fn nearer_to(&self, rough: Option<Vector>) -> Option<Pick> {
        let rough = rough?;
        let lean = (self.best.position - rough).norm() - (self.second.position - rough).norm();
        pick_by(lean, LEAST_LEAN)
    }

    /// `rise` is how far the second lies above the best.
    fn on_side(&self, side: Option<Side>, rise: f64) -> Option<Pick> {
        let lean = match side? {
            Side::Above => rise,
            Side::Below => -rise,
        };
        let apart = (self.second.position - self.best.position).norm();
        pick_by(lean, LEAST_RISE * apart)
    }
}

/// A positive `lean` speaks for the second and a negative one for the best, unless it is within the
/// `margin`.
fn pick_by(lean: f64, margin: f64) -> Option<Pick> {
    if lean > margin {
        Some(Pick::Second)
    } else if lean < -margin {
        Some(Pick::Best)
    } else {
        None
    }
}

/// z, or in two dimensions y.
fn height(position: Vector, survey: &Survey) -> f64 {
    position[survey.dimension - 1] + TILT * position.sum()
}

fn on_a_circle(survey: &Survey, target: PointId, lines: &[usize]) -> Error {
    let stations = survey.list(&mut lines.iter().map(|&line| survey.lines[line].station));
    let fault = if survey.dimension == 3 {
        "lie on one line"
    } else {
        "coincide"
    };
    let message = format!(
        "Stations {stations} {fault}, so {} could be anywhere on a circle. Move one, or add \
         another.",
        survey.name(target)
    );
    Error::at(Code::Undetermined, survey.path_of_target(target), message)
}

/// `nearest` is the point that fits the `ranges` best.
fn describe_miss(
    survey: &Survey,
    target: PointId,
    lines: &[usize],
    ranges: &[Range],
    nearest: Vector,
) -> String {
    let name = survey.name(target);
    let Some(gap) = widest_gap(ranges) else {
        let misses = ranges
            .iter()
            .map(|range| ((nearest - range.centre).norm() - range.distance).abs());
        return format!(
            "The three spheres have no common point (they miss the nearest by {} m), so they do \
             not fix {name}. Check these distances and the stations' coordinates.",
            four_digits(misses.fold(0.0, f64::max))
        );
    };

    let shapes = if survey.dimension == 2 {
        "circles"
    } else {
        "spheres"
    };
    format!(
        "The {shapes} about {} and {} miss by {} m, so they do not fix {name}. Check these \
         distances and the stations' coordinates.",
        survey.name(survey.lines[lines[gap.first]].station),
        survey.name(survey.lines[lines[gap.second]].station),
        four_digits(gap.width)
    )
}

fn four_digits(size: f64) -> String {
    rounding::plain(rounding::to_digits(size, 4))
}

/// Two ranges, by their indices, whose spheres do not meet.
#[derive(Clone, Copy)]
struct Gap {
    first: usize,
    second: usize,
    width: f64,
}

fn widest_gap(ranges: &[Range]) -> Option<Gap> {
    let mut widest: Option<Gap> = None;
    for second in 0..ranges.len() {
        for first in 0..second {
            let width = gap_between(&ranges[first], &ranges[second]);
            if width > 0.0 && widest.is_none_or(|gap| width >= gap.width) {
                widest = Some(Gap {
                    first,
                    second,
                    width,
                });
            }
        }
    }
    widest
}

/// Negative if the spheres meet.
fn gap_between(first: &Range, second: &Range) -> f64 {
    let apart = (first.centre - second.centre).norm();
    let side_by_side = apart - first.distance - second.distance;
    let one_inside = (first.distance - second.distance).abs() - apart;
    side_by_side.max(one_inside)
}
