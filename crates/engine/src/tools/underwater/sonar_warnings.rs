//! What keeps a sonar's readings from being judged.

use super::fields::{READING, SONAR, STUDY};
use super::rig::{Reading, Rig};
use super::sonar::{Comparison, Finding, REFERENCE_COVERAGE_FACTOR};
use crate::diagnostic::{Code, Warning, name_list};
use crate::quantity::rounding;
use crate::study::Node;

/// In metres. No sonar that is tested in a pool has such a limit or uncertainty.
const IMPLAUSIBLE_SIZE: f64 = 1.0;

/// `comparisons` has one for each of the rig's readings.
pub fn of(study: &Node, rig: &Rig, comparisons: &[Comparison]) -> Vec<Warning> {
    let sonar = study.at(&STUDY.sonar);
    let warnings = [
        undecided_ranges(&sonar, comparisons),
        noise_beyond_limit(&sonar, rig, comparisons),
        undecided_directions(&sonar, comparisons),
        no_fix(&rig.readings),
        unused_limits(&sonar, &rig.readings),
        sonar
            .at(&SONAR.range_limit)
            .doubt_bare_metres(IMPLAUSIBLE_SIZE),
        sonar.at(&SONAR.range_u).doubt_bare_metres(IMPLAUSIBLE_SIZE),
    ];
    warnings.into_iter().flatten().collect()
}

/// The readings at which one of the two errors is undecided.
struct Undecided {
    /// As in "readings 2 and 3".
    names: String,
    /// The largest of the reference's there.
    u: f64,
}

impl Undecided {
    /// `u_if_undecided` gives the reference's u at a reading that is.
    fn find(
        comparisons: &[Comparison],
        u_if_undecided: &dyn Fn(&Comparison) -> Option<f64>,
    ) -> Option<Self> {
        let mut numbers = Vec::new();
        let mut largest: f64 = 0.0;
        for (index, comparison) in comparisons.iter().enumerate() {
            if let Some(u) = u_if_undecided(comparison) {
                numbers.push((index + 1).to_string());
                largest = largest.max(u);
            }
        }

        (!numbers.is_empty()).then(|| Self {
            names: readings_numbered(&numbers),
            u: largest,
        })
    }
}

fn readings_numbered(numbers: &[String]) -> String {
    let plural = if numbers.len() == 1 { "" } else { "s" };
    format!("reading{plural} {}", name_list(numbers))
}

fn undecided_ranges(sonar: &Node, comparisons: &[Comparison]) -> Option<Warning> {
    let undecided = Undecided::find(comparisons, &|reading| {
        (reading.range_finding == Finding::Undecided).then_some(reading.reference.range_u)
    })?;
    let message = format!(
        "The range is undecided at {}: the reference's own range has a u of up to {}, too much for \
         this limit. Measure the rig and set its angles more finely.",
        undecided.names,
        rounding::length(undecided.u)
    );
    let limit = sonar.at(&SONAR.range_limit);
    Some(limit.error(Code::WeakReference, message))
}

/// The noise instruments do not move the transponder, so findings rest on the rig alone.
fn noise_beyond_limit(sonar: &Node, rig: &Rig, comparisons: &[Comparison]) -> Option<Warning> {
    let limit = rig.sonar.range_limit?;
    let reading = comparisons.iter().find(|reading| {
        let reference = &reading.reference;
        let expanded = REFERENCE_COVERAGE_FACTOR * reference.combined_u();
        reading.range_finding != Finding::Undecided && expanded > limit.at(reference.range)
    })?;

    let message = format!(
        "Ranges are judged against the rig alone. With the noise terms the reference has a u of \
         {}, too much for this limit. If that noise enters the sonar's readings, go by En instead.",
        rounding::length(reading.reference.combined_u())
    );
    Some(
        sonar
            .at(&SONAR.range_limit)
            .error(Code::WeakReference, message),
    )
}

fn undecided_directions(sonar: &Node, comparisons: &[Comparison]) -> Option<Warning> {
    let undecided = Undecided::find(comparisons, &|reading| {
        let is_undecided = reading.direction_finding == Finding::Undecided;
        reading.direction_u.filter(|_| is_undecided)
    })?;
    let message = format!(
        "The direction is undecided at {}: the reference's own direction has a u of up to {}°, \
         too much for this limit. Set the rig's angles more finely, or use poses further from \
         tilt 90° with heading ±90°.",
        undecided.names,
        rounding::significant(undecided.u.to_degrees(), 2)
    );
    let limit = sonar.at(&SONAR.direction_limit);
    Some(limit.error(Code::WeakReference, message))
}

fn no_fix(readings: &[Reading]) -> Option<Warning> {
    let first = readings.iter().find(|reading| reading.is_at_origin())?;
    let mut numbers = Vec::new();
    for (index, reading) in readings.iter().enumerate() {
        if reading.is_at_origin() {
            numbers.push((index + 1).to_string());
        }
    }

    let message = format!(
        "The position is (0, 0, 0) at {}, which has no direction to judge. If the sonar had no \
         fix there, empty those cells.",
        readings_numbered(&numbers)
    );
    let path = READING.position.pointer(&first.path);
    Some(Warning::at(Code::SuspectObservation, path, message))
}

fn unused_limits(sonar: &Node, readings: &[Reading]) -> Option<Warning> {
    if readings.is_empty() {
        let message = "The sonar's limits and uncertainty have no effect until it has readings.";
        return (!sonar.is_blank()).then(|| sonar.error(Code::Unused, message));
    }

    let limit = sonar.at(&SONAR.direction_limit);
    let has_positions = readings.iter().any(|reading| reading.position.is_some());
    let message = "This has no effect, as the readings are ranges alone. Give their positions.";
    (!limit.is_blank() && !has_positions).then(|| limit.error(Code::Unused, message))
}
