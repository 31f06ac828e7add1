//! What an observation measures. Coordinates are east, north and up; angles run clockwise.

use super::position;
use crate::quantity::angle;

/// `rise` is the target's height above its point less the instrument's above its own.
#[derive(Clone, Debug)]
pub enum Measurement {
    /// The slope distance, less the parameter `offset`: true = measured + offset.
    Distance {
        from: usize,
        to: usize,
        rise: f64,
        offset: Option<usize>,
    },
    Horizontal {
        from: usize,
        to: usize,
    },
    /// The azimuth, less the parameter `orientation`.
    Direction {
        from: usize,
        to: usize,
        orientation: Option<usize>,
    },
    Angle {
        at: usize,
        back: usize,
        fore: usize,
    },
    Zenith {
        from: usize,
        to: usize,
        rise: f64,
    },
    /// A sum of distinct parameters, each with its coefficient.
    Linear(Vec<(usize, f64)>),
}

impl Measurement {
    pub fn distance(from: usize, to: usize) -> Self {
        Self::Distance {
            from,
            to,
            rise: 0.0,
            offset: None,
        }
    }

    pub fn parameter(parameter: usize) -> Self {
        Self::Linear(vec![(parameter, 1.0)])
    }

    pub fn difference(from: usize, to: usize, axis: usize) -> Self {
        Self::Linear(vec![(3 * from + axis, -1.0), (3 * to + axis, 1.0)])
    }

    pub fn is_angle(&self) -> bool {
        matches!(
            self,
            Self::Direction { .. } | Self::Angle { .. } | Self::Zenith { .. }
        )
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

    /// The value at these parameters. `slope` gets each partial derivative, always for the same parameters in the
    /// same order.
    #[inline(always)]
    pub fn predict(&self, values: &[f64], mut slope: impl FnMut(usize, f64)) -> f64 {
        let Self::Distance {
            from,
            to,
            rise,
            offset,
        } = *self
        else {
            return self.predict_other(values, &mut slope);
        };
        // Spelled out, as Monte Carlo spends most of its time here.
        let (start, end) = (&values[3 * from..3 * from + 3], &values[3 * to..3 * to + 3]);
        let (x, y, z) = (
            end[0] - start[0],
            end[1] - start[1],
            end[2] - start[2] + rise,
        );
        let length = (x * x + y * y + z * z).sqrt();
        let (x, y, z) = (x / length, y / length, z / length);
        slope(3 * from, -x);
        slope(3 * from + 1, -y);
        slope(3 * from + 2, -z);
        slope(3 * to, x);
        slope(3 * to + 1, y);
        slope(3 * to + 2, z);
        let Some(offset) = offset else { return length };
        slope(offset, -1.0);
        length - values[offset]
    }

    fn predict_other(&self, values: &[f64], slope: &mut dyn FnMut(usize, f64)) -> f64 {
        let line = |from: usize, to: usize| position(values, to) - position(values, from);
        let azimuth = |from: usize, to: usize| {
            let line = line(from, to);
            let square = line.x * line.x + line.y * line.y;
            (line.x.atan2(line.y), [line.y / square, -line.x / square])
        };
        let mut on = |point: usize, sign: f64, slopes: &[f64]| {
            slopes
                .iter()
                .enumerate()
                .for_each(|(axis, own)| slope(3 * point + axis, sign * own))
        };
        let mut between = |from: usize, to: usize, slopes: &[f64]| {
            [(from, -1.0), (to, 1.0)]
                .into_iter()
                .for_each(|(point, sign)| on(point, sign, slopes))
        };
        match *self {
            Self::Distance { .. } => f64::NAN,
            Self::Horizontal { from, to } => {
                let line = line(from, to);
                let length = line.x.hypot(line.y);
                between(from, to, &[line.x / length, line.y / length]);
                length
            }
            Self::Direction {
                from,
                to,
                orientation,
            } => {
                let (azimuth, slopes) = azimuth(from, to);
                between(from, to, &slopes);
                orientation
                    .iter()
                    .for_each(|&orientation| slope(orientation, -1.0));
                azimuth - orientation.map_or(0.0, |orientation| values[orientation])
            }
            Self::Angle { at, back, fore } => {
                let ((first, by_back), (second, by_fore)) = (azimuth(at, back), azimuth(at, fore));
                on(at, 1.0, &[by_back[0] - by_fore[0], by_back[1] - by_fore[1]]);
                on(back, -1.0, &by_back);
                on(fore, 1.0, &by_fore);
                second - first
            }
            Self::Zenith { from, to, rise } => {
                let line = line(from, to);
                let (level, up) = (line.x.hypot(line.y), line.z + rise);
                let square = level * level + up * up;
                between(
                    from,
                    to,
                    &[
                        line.x * up / (level * square),
                        line.y * up / (level * square),
                        -level / square,
                    ],
                );
                level.atan2(up)
            }
            Self::Linear(ref terms) => {
                terms
                    .iter()
                    .for_each(|&(parameter, coefficient)| slope(parameter, coefficient));
                terms
                    .iter()
                    .map(|&(parameter, coefficient)| coefficient * values[parameter])
                    .sum()
            }
        }
    }
}
