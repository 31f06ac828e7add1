//! Reads an underwater test bench.

use super::fields::{INPUT, NOISE, READING, SIMULATED_RANGE, SONAR, STEP, STUDY, SWEEP};
use super::model::{Attitude, RigInput, SimulatedRange};
use super::rig::{Grid, NoiseTerm, Reading, Rig, Sonar};
use crate::diagnostic::{Code, Result};
use crate::linear::Vector;
use crate::quantity::{Measure, Unit};
use crate::study::Node;
use crate::study::shared::read_angle_measure;
use crate::study::stated::ValueFields;
use crate::uncertainty::input::{Input, Inputs};

const MOST_POSES: usize = 20_000;
/// A share of a step, so that rounding error does not drop the last angle of a sweep.
const STEP_ROUNDING: f64 = 1e-9;

pub fn read_rig(study: &Node) -> Result<Rig> {
    let angles = read_angle_measure(study, &STUDY.angle_unit)?;
    let inputs = study.group(&STUDY.inputs)?;
    let sweep = study.group(&STUDY.sweep)?;
    let sonar = study.group(&STUDY.sonar)?;

    Ok(Rig {
        grid: read_grid(&sweep, &angles)?,
        readings: read_readings(study, &angles)?,
        inputs: read_inputs(&inputs, &angles)?,
        noise: read_noise(study)?,
        simulated_range: read_simulated_range(study)?,
        sonar: Sonar {
            range_limit: sonar.optional(&SONAR.range_limit)?,
            direction_limit: sonar.optional(&SONAR.direction_limit)?,
            range_u: sonar.optional(&SONAR.range_u)?,
        },
    })
}

fn read_inputs(rig: &Node, angles: &Measure) -> Result<Inputs> {
    let lengths = Measure::length();
    let mut inputs = Vec::new();
    for input in RigInput::ALL {
        let measure = if input.is_angle() { angles } else { &lengths };
        inputs.push(read_rig_input(rig, input, measure)?);
    }
    Ok(Inputs::new(inputs))
}

fn read_rig_input(rig: &Node, input: RigInput, measure: &Measure) -> Result<Input> {
    let record = rig.group(input.field())?;
    let name = input.field().name.replace('_', " ");
    if input == RigInput::SonarOffset && record.is_blank() {
        return Ok(Input {
            name,
            value: 0.0,
            unit: measure.shown_unit(),
            components: Vec::new(),
        });
    }

    let fields = ValueFields {
        value: &INPUT.value,
        readings: &INPUT.readings,
    };
    let stated = fields.read(&record, measure)?;
    stated.into_input(&record, &INPUT.errors, &name, measure)
}

fn read_noise(study: &Node) -> Result<Vec<NoiseTerm>> {
    let mut terms = Vec::new();
    for row in study.table(&STUDY.noise)? {
        // A JSON number is a fraction. Typed text needs its unit, since 0.12 is as likely meant in
        // per cent.
        let share = Measure {
            bare: NOISE.relative_u.of(row.raw()).is_number().then(Unit::one),
            unit: Unit::known("%"),
        };
        terms.push(NoiseTerm {
            name: row.read(&NOISE.name)?,
            relative_u: row.read_as(&NOISE.relative_u, &share)?,
        });
    }
    Ok(terms)
}

fn read_grid(sweep: &Node, angles: &Measure) -> Result<Option<Grid>> {
    if sweep.is_blank() {
        return Ok(None);
    }

    let grid = Grid {
        headings: read_steps(&sweep.group(&SWEEP.heading)?, angles)?,
        tilts: read_steps(&sweep.group(&SWEEP.tilt)?, angles)?,
    };
    if grid.pose_count() > MOST_POSES {
        let step = sweep.at(&SWEEP.heading).at(&STEP.step);
        let message = "A sweep may have 20 000 poses. Take larger steps.";
        return Err(step.error(Code::LimitExceeded, message));
    }
    Ok(Some(grid))
}

fn read_steps(steps: &Node, angles: &Measure) -> Result<Vec<f64>> {
    let from = steps.read_as(&STEP.from, angles)?;
    let to = steps.read_as(&STEP.to, angles)?;
    let step = steps.read_as(&STEP.step, angles)?;
    if to < from {
        let message = "The sweep must not end below its start.";
        return Err(steps.at(&STEP.to).error(Code::OutOfRange, message));
    }

    // One angle more than the limit is enough to have the sweep refused.
    let last = (((to - from) / step + STEP_ROUNDING) as usize).min(MOST_POSES);
    Ok((0..=last).map(|index| from + index as f64 * step).collect())
}

fn read_simulated_range(study: &Node) -> Result<Option<SimulatedRange>> {
    let Some(simulated) = study.optional_group(&STUDY.simulated_range)? else {
        return Ok(None);
    };
    Ok(Some(SimulatedRange {
        distance: simulated.read(&SIMULATED_RANGE.distance)?,
        level: simulated.read(&SIMULATED_RANGE.source_level_db)?,
        absorption: simulated.read(&SIMULATED_RANGE.absorption_db_per_m)?,
    }))
}

fn read_readings(study: &Node, angles: &Measure) -> Result<Vec<Reading>> {
    let mut readings = Vec::new();
    for row in study.table(&STUDY.readings)? {
        let position = read_position(&row)?;
        let stated_range = row.optional(&READING.range)?;
        let Some(range) = stated_range.or(position.map(|position| position.norm())) else {
            // A pose of the test plan that was not measured.
            continue;
        };

        let attitude = Attitude {
            heading: row.read_as(&READING.heading, angles)?,
            tilt: row.read_as(&READING.tilt, angles)?,
            roll: row.read_as(&READING.roll, angles)?,
        };
        readings.push(Reading {
            path: row.path().into(),
            attitude,
            range,
            position,
        });
    }
    Ok(readings)
}

fn read_position(reading: &Node) -> Result<Option<Vector>> {
    match reading.optional(&READING.position)?.as_deref() {
        None => Ok(None),
        Some(&[x, y, z]) => Ok(Some(Vector::new(x, y, z))),
        Some(_) => {
            let z = reading.at(&READING.position).item(2);
            Err(z.error(
                Code::Missing,
                "Give all three coordinates, or the range alone.",
            ))
        }
    }
}
