//! Arithmetic on the circle, and angles written in degrees, minutes and seconds.

use crate::diagnostic::{Code, Warning};
use std::f64::consts::{PI, TAU};

pub const ARCSECOND: f64 = PI / 648_000.0;

/// Angles that lie further than this to either side of the first are no repeats of one direction.
const WIDEST_SCATTER: f64 = PI / 4.0;
/// A full turn, with room for a reading just past it.
const LARGEST_DIRECTION: f64 = 1.001 * TAU;

/// `11°00'00.0"`, with the rounding carried into minutes and degrees.
pub fn dms(radians: f64, decimals: usize) -> String {
    // A tick is one unit in the last digit shown.
    let ticks_per_second = 10u64.pow(decimals as u32);
    let ticks = (radians.abs() / ARCSECOND * ticks_per_second as f64).round() as u64;

    let degrees = ticks / (3600 * ticks_per_second);
    let minutes = ticks / (60 * ticks_per_second) % 60;
    let seconds = (ticks % (60 * ticks_per_second)) as f64 / ticks_per_second as f64;

    let is_negative = radians < 0.0 && ticks > 0;
    let sign = if is_negative { "−" } else { "" };
    let width = if decimals == 0 { 2 } else { decimals + 3 };
    format!("{sign}{degrees}°{minutes:02}'{seconds:0width$.decimals$}\"")
}

/// The same direction, between −π and π.
pub fn wrap(radians: f64) -> f64 {
    radians - TAU * (radians / TAU).round()
}

/// The same direction, from 0 up to 2π.
pub fn positive(radians: f64) -> f64 {
    radians.rem_euclid(TAU) % TAU
}

/// The same direction, within half a turn of `reference`.
fn near(reference: f64, radians: f64) -> f64 {
    reference + wrap(radians - reference)
}

/// Moves directions that lie on both sides of north by whole turns, so that they can be averaged.
/// Angles that would still span a quarter turn are no repeats of one direction, and stay as they
/// are.
pub fn gather(directions: &mut [f64]) {
    if !are_repeats_across_north(directions) {
        return;
    }

    let first = directions[0];
    let gathered = directions.iter().map(|&direction| near(first, direction));
    let mean = gathered.sum::<f64>() / directions.len() as f64;

    // Directions that were counted from zero keep a mean that is.
    let turns = if directions.iter().all(|&direction| direction >= 0.0) {
        positive(mean) - mean
    } else {
        0.0
    };
    for direction in directions {
        *direction = near(first, *direction) + turns;
    }
}

fn are_repeats_across_north(directions: &[f64]) -> bool {
    let Some(&first) = directions.first() else {
        return false;
    };

    let crosses_north = directions
        .iter()
        .any(|&direction| (direction - first).abs() > PI);
    crosses_north
        && directions
            .iter()
            .all(|&direction| (near(first, direction) - first).abs() < WIDEST_SCATTER)
}

/// A warning, with no place yet, if any of the directions is more than a full turn.
pub fn doubt_beyond_a_turn(mut directions: impl Iterator<Item = f64>) -> Option<Warning> {
    let message =
        "An angle is more than a full turn. Check the unit: gon read as degrees would do that.";
    directions
        .any(|direction| direction > LARGEST_DIRECTION)
        .then(|| Warning::new(Code::DoubtfulUnit, message))
}
