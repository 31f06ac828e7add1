//! The datum of a free network: which shifts, turns and scalings the observations leave open, and the
//! S-transformation to the frame in which the datum points move least (Baarda 1973).

use super::{Failure, Measurement, Problem, Role, position};
use crate::linear::{Vector, centroid, inverse, least_squares, symmetric_eigen};
use nalgebra::DMatrix;

/// A change of every parameter.
pub type Motion = Vec<f64>;

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    sigmafix_kernels::sums::cross(a, 0.0, b, 0.0)
}

/// Takes from `motion` its parts along the orthonormal `others`.
fn remove_components(motion: &mut [f64], others: &[Motion]) {
    for other in others {
        let along = dot(motion, other);
        motion
            .iter_mut()
            .zip(other)
            .for_each(|(own, other)| *own -= along * other);
    }
}

/// Takes from `motion` the mix of `open` motions that most parameters share, so that only the odd ones out still
/// move. It is a least-absolute fit by reweighting, in which a parameter counts by its `firmness`.
pub fn remove_common_motion(motion: &mut [f64], open: &[Motion], firmness: &[f64]) {
    let floor = 1e-6 * dot(motion, motion).sqrt();
    let mut weights = firmness.to_vec();
    for _ in 0..if open.is_empty() { 0 } else { 12 } {
        let design = DMatrix::from_fn(motion.len(), open.len(), |row, column| {
            weights[row] * open[column][row]
        });
        let sides: Vec<f64> = motion
            .iter()
            .zip(&weights)
            .map(|(own, weight)| own * weight)
            .collect();
        let Some(crate::linear::LeastSquares {
            solution: amounts, ..
        }) = least_squares(&design, &sides)
        else {
            return;
        };
        for (at, own) in motion.iter_mut().enumerate() {
            *own -= open
                .iter()
                .zip(&amounts)
                .map(|(open, amount)| amount * open[at])
                .sum::<f64>();
            weights[at] = firmness[at] / (own.abs() + floor).sqrt();
        }
    }
}

/// The similarity motions of all the points, each with its name.
fn candidates(problem: &Problem, values: &[f64]) -> Vec<(&'static str, Motion)> {
    let points: Vec<Vector> = (0..problem.points)
        .map(|point| position(values, point))
        .collect();
    let (centre, has) = (centroid(&points), |wanted: fn(&Measurement) -> bool| {
        problem
            .observations
            .iter()
            .any(|own| wanted(&own.measurement))
    });
    let size = points
        .iter()
        .map(|point| (point - centre).norm())
        .fold(1e-9, f64::max);
    let motion = |field: &dyn Fn(Vector) -> Vector| {
        let mut motion: Motion = points
            .iter()
            .flat_map(|point| <[f64; 3]>::from(field((point - centre) / size)))
            .collect();
        motion.resize(values.len(), 0.0);
        motion
    };
    let shifts = [
        ("shift east", Vector::x()),
        ("shift north", Vector::y()),
        ("shift in height", Vector::z()),
    ];
    let mut all: Vec<_> = shifts
        .into_iter()
        .map(|(name, axis)| (name, motion(&|_| axis)))
        .collect();
    let mut turn = motion(&|arm| Vector::z().cross(&arm));
    for observation in &problem.observations {
        if let Measurement::Direction {
            orientation: Some(orientation),
            ..
        } = observation.measurement
        {
            turn[orientation] = -1.0 / size;
        }
    }
    all.push(("turn", turn));
    if has(|own| {
        matches!(
            own,
            Measurement::Distance { .. } | Measurement::Zenith { .. }
        )
    }) {
        all.extend(
            [Vector::x(), Vector::y()].map(|axis| ("tilt", motion(&|arm| axis.cross(&arm)))),
        );
        all.push(("scale", motion(&|arm| arm)));
    } else {
        all.push(("scale", motion(&|arm| Vector::new(arm.x, arm.y, 0.0))));
    }
    all
}

/// An orthonormal basis of the similarity motions that no observation and no fixed point resists, with their names.
pub fn open_motions(problem: &Problem, values: &[f64]) -> (Vec<Motion>, Vec<&'static str>) {
    let candidates = candidates(problem, values);
    let count = candidates.len();
    let (mut resistance, mut observed) = ([[0.0; 8]; 8], vec![false; values.len()]);
    let mut resist = |felt: [f64; 8], scale: f64| {
        (0..count).for_each(|a| (0..=a).for_each(|b| resistance[a][b] += felt[a] * felt[b] * scale))
    };
    for observation in &problem.observations {
        let (mut felt, mut norm) = ([0.0; 8], 0.0);
        observation.measurement.predict(values, |parameter, slope| {
            observed[parameter] |= slope != 0.0;
            norm += if parameter < 3 * problem.points {
                slope * slope
            } else {
                0.0
            };
            felt.iter_mut()
                .zip(&candidates)
                .for_each(|(felt, (_, motion))| *felt += slope * motion[parameter]);
        });
        if norm > 0.0 && norm.is_finite() {
            resist(felt, 1.0 / norm);
        }
    }
    for parameter in
        (0..values.len()).filter(|&at| observed[at] && problem.roles[at] == Role::Fixed)
    {
        resist(
            std::array::from_fn(|at| candidates.get(at).map_or(0.0, |own| own.1[parameter])),
            1.0,
        );
    }
    let crate::linear::Eigen {
        values: strengths,
        vectors: mixes,
    } = symmetric_eigen(DMatrix::from_fn(count, count, |a, b| {
        resistance[a.max(b)][a.min(b)]
    }));
    let (mut open, mut shares) = (Vec::new(), vec![0.0; count]);
    for mix in (0..count).filter(|&mix| strengths[mix] < 1e-14 * strengths[0] + 1e-20) {
        let moved = |at: usize| {
            (0..count)
                .map(|own| mixes[(own, mix)] * candidates[own].1[at])
                .sum()
        };
        let mut motion: Motion = (0..values.len())
            .map(|at| {
                if problem.roles[at] == Role::Fixed {
                    0.0
                } else {
                    moved(at)
                }
            })
            .collect();
        remove_components(&mut motion, &open);
        let norm = dot(&motion, &motion).sqrt();
        if norm > 1e-6 {
            open.push(motion.iter().map(|change| change / norm).collect());
        }
        shares
            .iter_mut()
            .enumerate()
            .for_each(|(own, share)| *share += mixes[(own, mix)].powi(2));
    }
    // A turn about a fixed point is mixed with shifts, but a shift counts as open only on its own.
    let moves_something = |own: usize| {
        (0..values.len())
            .any(|at| problem.roles[at] != Role::Fixed && candidates[own].1[at].abs() > 1e-9)
    };
    let named = (0..count)
        .filter(|&own| shares[own] > if own < 3 { 0.999 } else { 0.1 } && moves_something(own));
    let mut names: Vec<&str> = named.map(|own| candidates[own].0).collect();
    names.dedup();
    (open, names)
}

/// One parameter below `limit` for each motion, chosen so that holding them stops the motions most firmly.
pub fn anchors(motions: &[Motion], limit: usize) -> Vec<usize> {
    let mut motions = motions.to_vec();
    let mut anchors = Vec::new();
    while let Some(motion) = motions.pop() {
        let anchor = (0..limit).fold(0, |best, at| {
            if motion[at].abs() > motion[best].abs() {
                at
            } else {
                best
            }
        });
        for other in &mut motions {
            let share = other[anchor] / motion[anchor];
            other
                .iter_mut()
                .zip(&motion)
                .for_each(|(other, own)| *other -= share * own);
        }
        anchors.push(anchor);
    }
    anchors
}

/// S = I − G·B, with the open motions as the columns of G.
#[derive(Clone)]
pub struct Datum {
    pub motions: Vec<Motion>,
    /// The rows of B: each finds how much of its motion there is in a change of the datum coordinates.
    pub gauges: Vec<Motion>,
}

impl Datum {
    pub fn new(problem: &Problem, values: &[f64]) -> Result<Self, Failure> {
        let (motions, names) = open_motions(problem, values);
        let on_datum = |motion: &Motion| -> Motion {
            motion
                .iter()
                .zip(&problem.roles)
                .map(|(&own, &role)| if role == Role::Datum { own } else { 0.0 })
                .collect()
        };
        let seen: Vec<Motion> = motions.iter().map(on_datum).collect();
        let gram = DMatrix::from_fn(seen.len(), seen.len(), |a, b| dot(&seen[a], &seen[b]));
        let firm = symmetric_eigen(gram.clone())
            .values
            .iter()
            .all(|&value| value > 1e-14);
        let inverse = inverse(&gram)
            .filter(|_| firm)
            .ok_or(Failure::NoDatum(names))?;
        let gauge = |row: usize| {
            (0..values.len())
                .map(|at| {
                    (0..seen.len())
                        .map(|other| inverse[(row, other)] * seen[other][at])
                        .sum()
                })
                .collect()
        };
        Ok(Self {
            gauges: (0..seen.len()).map(gauge).collect(),
            motions,
        })
    }

    pub fn defect(&self) -> usize {
        self.motions.len()
    }

    /// The open motion that, taken from `values`, brings their datum points nearest to `reference`.
    pub fn shift(&self, values: &[f64], reference: &[f64]) -> Motion {
        let change: Motion = values
            .iter()
            .zip(reference)
            .map(|(value, reference)| value - reference)
            .collect();
        let mut shift = vec![0.0; values.len()];
        for (motion, gauge) in self.motions.iter().zip(&self.gauges) {
            let amount = dot(gauge, &change);
            shift
                .iter_mut()
                .zip(motion)
                .for_each(|(sum, own)| *sum += amount * own);
        }
        shift
    }
}
