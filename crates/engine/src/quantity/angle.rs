//! Angles in degrees, minutes and seconds, and arithmetic on the circle.

use super::{Unit, number};
use crate::diagnostic::{Code, Result, Warning, refuse};
use std::f64::consts::{PI, TAU};

pub const ARCSECOND: f64 = PI / 648_000.0;

/// Degrees, if `text` is a quadrant bearing or has several sexagesimal parts; `None` if it is something else.
pub fn sexagesimal(text: &str, declared: Option<&Unit>) -> Result<Option<f64>> {
    let text = text.trim();
    if let Some(degrees) = quadrant_bearing(text, declared)? {
        return Ok(Some(degrees));
    }
    let (negative, unsigned) = number::split_sign(text);
    let parts = if declared.is_some_and(Unit::is_sexagesimal) {
        packed(unsigned)
    } else {
        None
    };
    let Some(parts) = parts.or_else(|| spelled(unsigned)) else {
        return Ok(None);
    };
    if parts[1] >= 60.0 || parts[2] >= 60.0 {
        refuse!(
            Code::Unsorted,
            "“{text}” has 60 or more minutes or seconds."
        );
    }
    let degrees = parts[0] + parts[1] / 60.0 + parts[2] / 3600.0;
    Ok(Some(if negative { -degrees } else { degrees }))
}

fn quadrant_bearing(text: &str, declared: Option<&Unit>) -> Result<Option<f64>> {
    let Some(inner) = text
        .strip_prefix(['N', 'S', 'n', 's'])
        .and_then(|t| t.strip_suffix(['E', 'W', 'e', 'w']))
    else {
        return Ok(None);
    };
    if !inner.trim_start().starts_with(|c: char| c.is_ascii_digit()) {
        return Ok(None);
    }
    let measure = super::Measure::angle(declared.cloned().or_else(|| Some(Unit::known("deg"))));
    let degrees = measure.value(inner)?.to_degrees();
    if degrees > 90.0 + 1e-12 {
        refuse!(
            Code::Unsorted,
            "“{text}” is more than 90° from north or south."
        );
    }
    Ok(Some(
        match (text.starts_with(['N', 'n']), text.ends_with(['E', 'e'])) {
            (true, true) => degrees,
            (false, true) => 180.0 - degrees,
            (false, false) => 180.0 + degrees,
            (true, false) => 360.0 - degrees,
        },
    ))
}

/// DDD.MMSSs, split as text: as a float, 133.48 is 133.4799…
fn packed(text: &str) -> Option<[f64; 3]> {
    let (degrees, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    if degrees.is_empty()
        || !degrees
            .bytes()
            .chain(fraction.bytes())
            .all(|byte| byte.is_ascii_digit())
    {
        return None;
    }
    let digits = format!("{fraction:0<5}");
    let seconds = format!("{}.{}", &digits[2..4], &digits[4..]);
    Some([
        degrees.parse().ok()?,
        digits[..2].parse().ok()?,
        seconds.parse().ok()?,
    ])
}

fn spelled(text: &str) -> Option<[f64; 3]> {
    let (mut parts, mut count, mut slot, mut rest) = ([0.0; 3], 0, 0, text);
    while !rest.is_empty() {
        let length = rest
            .find(|c: char| !matches!(c, '0'..='9' | '.' | ','))
            .unwrap_or(rest.len());
        let (digits, after) = rest.split_at(length);
        let (mark, next) = after.split_at(
            after
                .find(|c: char| c.is_ascii_digit())
                .unwrap_or(after.len()),
        );
        let named = match mark.trim() {
            "°" | "º" | "˚" | "d" | "deg" => 0,
            "'" | "′" | "’" | "m" => 1,
            "\"" | "″" | "”" | "''" | "′′" | "’’" | "s" => 2,
            "" | "-" | ":" => slot,
            _ => return None,
        };
        let whole = !digits.contains(['.', ',']);
        let too_long = count > 0 && digits.bytes().take_while(u8::is_ascii_digit).count() > 2;
        if named < slot || named > 2 || too_long || (!whole && !next.is_empty()) {
            return None;
        }
        parts[named] = digits.replace(',', ".").parse().ok()?;
        (slot, count, rest) = (named + 1, count + 1, next);
    }
    (count > 1).then_some(parts)
}

/// `11°00'00.0"`, with the rounding carried into minutes and degrees.
pub fn dms(radians: f64, decimals: usize) -> String {
    let per_second = 10u64.pow(decimals as u32);
    let ticks = (radians.abs() / ARCSECOND * per_second as f64).round() as u64;
    let (degrees, minutes) = (ticks / (3600 * per_second), ticks / (60 * per_second) % 60);
    let seconds = (ticks % (60 * per_second)) as f64 / per_second as f64;
    let sign = if radians < 0.0 && ticks > 0 {
        "−"
    } else {
        ""
    };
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

/// Moves directions that lie on both sides of north by whole turns, so that they can be averaged. Angles that would
/// still span a quarter turn are no repeats of one direction, and stay as they are.
pub fn gather(directions: &mut [f64]) {
    let Some(&first) = directions.first() else {
        return;
    };
    let near = |direction: f64| first + wrap(direction - first);
    let crosses_north = directions
        .iter()
        .any(|&direction| (direction - first).abs() > PI);
    if crosses_north
        && directions
            .iter()
            .all(|&direction| (near(direction) - first).abs() < PI / 4.0)
    {
        let mean = directions
            .iter()
            .map(|&direction| near(direction))
            .sum::<f64>()
            / directions.len() as f64;
        let turns = if directions.iter().all(|&direction| direction >= 0.0) {
            positive(mean) - mean
        } else {
            0.0
        };
        directions
            .iter_mut()
            .for_each(|direction| *direction = near(*direction) + turns);
    }
}

pub fn doubt_beyond_a_turn(mut directions: impl Iterator<Item = f64>) -> Option<Warning> {
    directions
        .any(|direction| direction > 1.001 * TAU)
        .then(|| {
            Warning::new(Code::DoubtfulUnit, "An angle is more than a full turn. Check the unit: gon read as degrees would do that.")
        })
}
