//! Brings directions to within half a turn of their mean, so that they can be treated as numbers.

use crate::plot::extent;
use crate::quantity::angle::{positive, wrap};
use crate::uncertainty::statistics::{mean, standard_deviation};
use std::f64::consts::{PI, TAU};

/// Directions reach this far from zero, and from each other: a turn, and readings just past it.
const WIDEST_DIRECTIONS: f64 = 1.125 * TAU;
/// Angles this near their mean direction are repeats of it, however many turns they count.
const WIDEST_REPEATS: f64 = PI / 4.0;
/// Rayleigh's statistic passes this in 1 % of samples that have no mean direction.
const RAYLEIGH_LIMIT: f64 = 4.6;
/// Too few directions for that test are still gathered if their scatter shrinks to this share.
const CLEAR_SHRINKAGE: f64 = 0.7;
/// Angles that span more than this go all round the circle.
const ALL_ROUND: f64 = 0.75 * TAU;

/// What became of the values.
#[derive(Clone, Copy, PartialEq)]
pub enum Gathering {
    /// They are no angles, or already lie together.
    NotNeeded,
    /// So many were moved by whole turns.
    Moved(usize),
    /// They are left alone, as they count more than a turn.
    Rotations,
    /// They are left alone, as they show no mean direction.
    AllRound,
}

/// There are at least two `angles`.
pub fn gather(angles: &mut [f64]) -> Gathering {
    let (lowest, highest) = extent(angles.iter().copied());
    let span = highest - lowest;
    if span <= PI {
        return Gathering::NotNeeded;
    }

    let resultant = Resultant::of(angles);
    let are_repeats = angles
        .iter()
        .all(|&angle| wrap(angle - resultant.direction).abs() < WIDEST_REPEATS);
    if !are_repeats && span.max(highest).max(-lowest) > WIDEST_DIRECTIONS {
        return Gathering::Rotations;
    }

    let gathered = gathered_about(resultant.direction, angles, lowest >= 0.0);
    let shrinkage = standard_deviation(&gathered) / standard_deviation(angles);
    if resultant.rayleigh < RAYLEIGH_LIMIT && shrinkage > CLEAR_SHRINKAGE {
        return if span > ALL_ROUND {
            Gathering::AllRound
        } else {
            Gathering::NotNeeded
        };
    }

    let middle = lowest + span / 2.0;
    let direction = middle + wrap(resultant.direction - middle);
    if highest - direction < PI && direction - lowest < PI {
        return Gathering::NotNeeded;
    }

    let pairs = angles.iter().zip(&gathered);
    let moved = pairs.filter(|(typed, gathered)| typed != gathered).count();
    angles.copy_from_slice(&gathered);
    Gathering::Moved(moved)
}

/// The sum of the angles as unit vectors.
struct Resultant {
    direction: f64,
    /// Its squared length over their number.
    rayleigh: f64,
}

impl Resultant {
    fn of(angles: &[f64]) -> Self {
        let sines: f64 = angles.iter().map(|angle| angle.sin()).sum();
        let cosines: f64 = angles.iter().map(|angle| angle.cos()).sum();
        Self {
            direction: sines.atan2(cosines),
            rayleigh: (sines * sines + cosines * cosines) / angles.len() as f64,
        }
    }
}

/// Directions that are counted `from_zero` keep a mean that is; others get one within ±π.
fn gathered_about(centre: f64, angles: &[f64], from_zero: bool) -> Vec<f64> {
    let near = within_half_a_turn(centre, angles);
    let average = mean(&near);
    let wanted = if from_zero {
        positive(average)
    } else {
        wrap(average)
    };
    within_half_a_turn(centre + wanted - average, angles)
}

/// An angle that need not move keeps every digit.
fn within_half_a_turn(centre: f64, angles: &[f64]) -> Vec<f64> {
    angles
        .iter()
        .map(|angle| angle - TAU * ((angle - centre) / TAU).round())
        .collect()
}
