//! The observation equations. Coordinates are east, north and up; angles run clockwise.

use super::ids::{Axis, ParameterId, PointId, Values};
use crate::quantity::angle;

/// What an observation measures. `rise` is the target's height above its point less the
/// instrument's above its own.
#[derive(Clone, Debug)]
pub enum Measurement {
    /// The slope distance, less the parameter `offset`: true = measured + offset.
    Distance {
        from: PointId,
        to: PointId,
        rise: f64,
        offset: Option<ParameterId>,
    },
    Horizontal {
        from: PointId,
        to: PointId,
    },
    /// The azimuth, less the parameter `orientation`.
    Direction {
        from: PointId,
        to: PointId,
        orientation: Option<ParameterId>,
    },
    Angle {
        at: PointId,
        back: PointId,
        fore: PointId,
    },
    Zenith {
        from: PointId,
        to: PointId,
        rise: f64,
    },
    /// A sum over distinct parameters.
    Linear(Vec<Term>),
}

#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub parameter: ParameterId,
    pub coefficient: f64,
}

impl Term {
    pub fn new(coefficient: f64, parameter: ParameterId) -> Self {
        Self {
            parameter,
            coefficient,
        }
    }
}

impl Measurement {
    pub fn distance(from: PointId, to: PointId) -> Self {
        Self::Distance {
            from,
            to,
            rise: 0.0,
            offset: None,
        }
    }

    pub fn parameter(parameter: ParameterId) -> Self {
        Self::Linear(vec![Term::new(1.0, parameter)])
    }

    pub fn difference(from: PointId, to: PointId, axis: Axis) -> Self {
        Self::Linear(vec![
            Term::new(-1.0, from.coordinate(axis)),
            Term::new(1.0, to.coordinate(axis)),
        ])
    }

    #[inline(always)]
    pub fn is_angle(&self) -> bool {
        match self {
            Self::Direction { .. } | Self::Angle { .. } | Self::Zenith { .. } => true,
            Self::Distance { .. } | Self::Horizontal { .. } | Self::Linear(_) => false,
        }
    }

    /// Whether it ties heights to plan positions, so that the two can only tilt or scale together.
    pub(super) fn is_spatial(&self) -> bool {
        match self {
            Self::Distance { .. } | Self::Zenith { .. } => true,
            Self::Horizontal { .. }
            | Self::Direction { .. }
            | Self::Angle { .. }
            | Self::Linear(_) => false,
        }
    }

    /// Whether a solution still fits it after any rigid motion that the datum leaves open, however
    /// large.
    pub(super) fn allows_registration(&self) -> bool {
        match self {
            Self::Distance { .. } | Self::Linear(_) => true,
            Self::Horizontal { .. }
            | Self::Direction { .. }
            | Self::Angle { .. }
            | Self::Zenith { .. } => false,
        }
    }

    /// `a` less `b`, the short way round for angles.
    #[inline(always)]
    pub fn gap(&self, a: f64, b: f64) -> f64 {
        if self.is_angle() {
            angle::wrap(a - b)
        } else {
            a - b
        }
    }

    /// What it would read at these values of the parameters.
    pub fn value_at(&self, values: &Values) -> f64 {
        self.predict(values, &mut |_, _| {})
    }

    /// The same, and `slope` gets each partial derivative, always for the same parameters in the
    /// same order.
    pub fn predict(&self, values: &Values, slope: &mut dyn FnMut(ParameterId, f64)) -> f64 {
        match *self {
            Self::Distance {
                from,
                to,
                rise,
                offset,
            } => slope_distance(values, [from, to], rise, offset, slope),
            Self::Horizontal { from, to } => horizontal_distance(values, [from, to], slope),
            Self::Direction {
                from,
                to,
                orientation,
            } => direction(values, [from, to], orientation, slope),
            Self::Angle { at, back, fore } => horizontal_angle(values, at, [back, fore], slope),
            Self::Zenith { from, to, rise } => zenith_angle(values, [from, to], rise, slope),
            Self::Linear(ref terms) => linear(values, terms, slope),
        }
    }

    /// The same as [`Self::predict`], with distances inlined, as Monte Carlo spends most of its
    /// time on them.
    #[inline(always)]
    pub(super) fn predict_quickly(
        &self,
        values: &Values,
        mut slope: impl FnMut(ParameterId, f64),
    ) -> f64 {
        if let Self::Distance {
            from,
            to,
            rise,
            offset,
        } = *self
        {
            slope_distance(values, [from, to], rise, offset, slope)
        } else {
            self.predict(values, &mut slope)
        }
    }
}

type Slopes<'a> = &'a mut dyn FnMut(ParameterId, f64);

/// Written without vectors or loops, which a build for size would not inline.
#[inline(always)]
fn slope_distance(
    values: &Values,
    [from, to]: [PointId; 2],
    rise: f64,
    offset: Option<ParameterId>,
    mut slope: impl FnMut(ParameterId, f64),
) -> f64 {
    let start = values.coordinates(from);
    let end = values.coordinates(to);
    let east = end[0] - start[0];
    let north = end[1] - start[1];
    let up = end[2] - start[2] + rise;
    let length = (east * east + north * north + up * up).sqrt();

    let [x, y, z] = [east / length, north / length, up / length];
    slope(from.coordinate(Axis::X), -x);
    slope(from.coordinate(Axis::Y), -y);
    slope(from.coordinate(Axis::Z), -z);
    slope(to.coordinate(Axis::X), x);
    slope(to.coordinate(Axis::Y), y);
    slope(to.coordinate(Axis::Z), z);

    let Some(offset) = offset else { return length };
    slope(offset, -1.0);
    length - values[offset]
}

fn horizontal_distance(values: &Values, [from, to]: [PointId; 2], slope: Slopes) -> f64 {
    let line = values.position(to) - values.position(from);
    let length = line.x.hypot(line.y);
    slopes_at_ends([from, to], &[line.x / length, line.y / length], slope);
    length
}

fn direction(
    values: &Values,
    [from, to]: [PointId; 2],
    orientation: Option<ParameterId>,
    slope: Slopes,
) -> f64 {
    let azimuth = Azimuth::between(values, from, to);
    slopes_at_ends([from, to], &azimuth.by_target, slope);

    let Some(orientation) = orientation else {
        return azimuth.value;
    };
    slope(orientation, -1.0);
    azimuth.value - values[orientation]
}

fn horizontal_angle(
    values: &Values,
    station: PointId,
    [back, fore]: [PointId; 2],
    slope: Slopes,
) -> f64 {
    let backsight = Azimuth::between(values, station, back);
    let foresight = Azimuth::between(values, station, fore);

    let by_station = [0, 1].map(|axis| backsight.by_target[axis] - foresight.by_target[axis]);
    slopes_at(station, 1.0, &by_station, slope);
    slopes_at(back, -1.0, &backsight.by_target, slope);
    slopes_at(fore, 1.0, &foresight.by_target, slope);
    foresight.value - backsight.value
}

fn zenith_angle(values: &Values, [from, to]: [PointId; 2], rise: f64, slope: Slopes) -> f64 {
    let line = values.position(to) - values.position(from);
    let level = line.x.hypot(line.y);
    let up = line.z + rise;
    let square = level * level + up * up;

    let by_target = [
        line.x * up / (level * square),
        line.y * up / (level * square),
        -level / square,
    ];
    slopes_at_ends([from, to], &by_target, slope);
    level.atan2(up)
}

fn linear(values: &Values, terms: &[Term], slope: Slopes) -> f64 {
    for term in terms {
        slope(term.parameter, term.coefficient);
    }
    terms
        .iter()
        .map(|term| term.coefficient * values[term.parameter])
        .sum()
}

struct Azimuth {
    value: f64,
    /// Its derivatives by the target's east and north.
    by_target: [f64; 2],
}

impl Azimuth {
    fn between(values: &Values, from: PointId, to: PointId) -> Self {
        let line = values.position(to) - values.position(from);
        let square = line.x * line.x + line.y * line.y;
        Self {
            value: line.x.atan2(line.y),
            by_target: [line.y / square, -line.x / square],
        }
    }
}

/// For a measurement that depends only on the vector between its ends.
fn slopes_at_ends([from, to]: [PointId; 2], by_target: &[f64], slope: Slopes) {
    slopes_at(from, -1.0, by_target, slope);
    slopes_at(to, 1.0, by_target, slope);
}

fn slopes_at(point: PointId, sign: f64, by_axis: &[f64], slope: Slopes) {
    for (&axis, derivative) in Axis::ALL.iter().zip(by_axis) {
        slope(point.coordinate(axis), sign * derivative);
    }
}
