//! Which shifts, turns and scalings of the whole network the observations and the fixed points
//! leave open.

use super::ids::{Axis, ParameterId, Values};
use super::measurement::Measurement;
use super::problem::{Freedom, Problem};
use crate::linear::{Vector, centroid, least_squares, symmetric_eigen};
use nalgebra::DMatrix;

/// Three shifts, a turn, two tilts and a scaling.
const MOST_CANDIDATES: usize = 7;
/// A mix of motions is open if it is resisted by less than this share of the strongest resistance …
const OPEN_SHARE: f64 = 1e-14;
/// … or by less than this, for when nothing at all is resisted.
const OPEN_RESISTANCE: f64 = 1e-20;
/// Candidates move points by about 1, so a motion shorter than this is what rounding left of none.
const LEAST_MOTION: f64 = 1e-6;
/// A turn about a fixed point is mixed with shifts, so a shift is named only if all of it is open …
const OPEN_SHIFT: f64 = 0.999;
/// … and any other motion if this share of it is.
const OPEN_OTHER: f64 = 0.1;
/// Reweighting comes close enough to a least-absolute fit in so many rounds.
const REWEIGHTINGS: usize = 12;

/// A change of every parameter.
pub type Motion = Values;

pub struct OpenMotions {
    /// Orthonormal.
    pub basis: Vec<Motion>,
    /// What they amount to, for a message.
    pub freedoms: Vec<Freedom>,
}

/// A similarity motion of all the points.
struct Candidate {
    freedom: Freedom,
    motion: Motion,
}

impl OpenMotions {
    pub fn find(problem: &Problem, values: &Values) -> Self {
        let candidates = candidates(problem, values);
        let resistance = symmetric_eigen(resistance(problem, values, &candidates));
        let limit = OPEN_SHARE * resistance.values[0] + OPEN_RESISTANCE;

        let mut basis = Vec::new();
        let mut open_shares = vec![0.0; candidates.len()];
        for mix in (0..candidates.len()).filter(|&mix| resistance.values[mix] < limit) {
            let mut motion = values.filled_with(0.0);
            for (index, candidate) in candidates.iter().enumerate() {
                let amount = resistance.vectors[(index, mix)];
                motion.add_scaled(amount, &candidate.motion);
                open_shares[index] += amount.powi(2);
            }
            for parameter in values
                .ids()
                .filter(|&parameter| problem.is_fixed(parameter))
            {
                motion[parameter] = 0.0;
            }
            extend_orthonormal(&mut basis, motion);
        }

        let mut freedoms = Vec::new();
        for (candidate, share) in candidates.iter().zip(open_shares) {
            if candidate.is_open(problem, share) && !freedoms.contains(&candidate.freedom) {
                freedoms.push(candidate.freedom);
            }
        }
        Self { basis, freedoms }
    }

    /// One coordinate for each motion, chosen so that holding them stops the motions most firmly.
    pub fn anchors(self, problem: &Problem) -> Vec<ParameterId> {
        let mut motions = self.basis;
        let mut anchors = Vec::new();
        while let Some(motion) = motions.pop() {
            let coordinates = motion
                .ids()
                .filter(|&parameter| problem.is_coordinate(parameter));
            let Some(anchor) = coordinates.reduce(|best, other| {
                if motion[other].abs() > motion[best].abs() {
                    other
                } else {
                    best
                }
            }) else {
                break;
            };

            // The remaining motions must be those that leave this anchor still.
            for other in &mut motions {
                other.add_scaled(-other[anchor] / motion[anchor], &motion);
            }
            anchors.push(anchor);
        }
        anchors
    }

    /// Takes from `motion` the mix of open motions that most parameters share, so that only the odd
    /// ones out still move. It is a least-absolute fit, in which a parameter counts by its
    /// `firmness`.
    pub fn remove_common_motion(&self, motion: &mut Motion, firmness: &Values) {
        if self.basis.is_empty() {
            return;
        }

        let parameters: Vec<ParameterId> = motion.ids().collect();
        let floor = LEAST_MOTION * motion.dot(motion).sqrt();
        let mut weights = firmness.clone();
        for _ in 0..REWEIGHTINGS {
            let design = DMatrix::from_fn(parameters.len(), self.basis.len(), |row, column| {
                weights[parameters[row]] * self.basis[column][parameters[row]]
            });
            let weighted: Vec<f64> = motion
                .iter()
                .zip(weights.iter())
                .map(|(change, weight)| change * weight)
                .collect();
            let Some(fit) = least_squares(&design, &weighted) else {
                return;
            };

            for &parameter in &parameters {
                let parts = self.basis.iter().zip(&fit.solution);
                motion[parameter] -= parts
                    .map(|(open, amount)| amount * open[parameter])
                    .sum::<f64>();
                weights[parameter] = firmness[parameter] / (motion[parameter].abs() + floor).sqrt();
            }
        }
    }
}

impl Candidate {
    /// `share` is how much of it lies in the open motions.
    fn is_open(&self, problem: &Problem, share: f64) -> bool {
        let needed = if matches!(self.freedom, Freedom::Shift(_)) {
            OPEN_SHIFT
        } else {
            OPEN_OTHER
        };
        let mut free = self
            .motion
            .ids()
            .filter(|&parameter| !problem.is_fixed(parameter));
        share > needed && free.any(|parameter| self.motion[parameter].abs() > 1e-9)
    }
}

/// The points as arms from their centroid, scaled so that the longest is 1.
struct Arms<'a> {
    problem: &'a Problem,
    arms: Vec<Vector>,
    longest: f64,
}

impl<'a> Arms<'a> {
    fn new(problem: &'a Problem, values: &Values) -> Self {
        let positions: Vec<Vector> = problem
            .points()
            .map(|point| values.position(point))
            .collect();
        let centre = centroid(&positions);
        let longest = positions
            .iter()
            .map(|position| (position - centre).norm())
            .fold(1e-9, f64::max);
        let arms = positions
            .iter()
            .map(|position| (position - centre) / longest)
            .collect();
        Self {
            problem,
            arms,
            longest,
        }
    }

    /// The motion in which the end of each arm moves as `displacement` says.
    fn candidate(&self, freedom: Freedom, displacement: &dyn Fn(Vector) -> Vector) -> Candidate {
        let mut motion = self.problem.start.filled_with(0.0);
        for (point, &arm) in self.problem.points().zip(&self.arms) {
            motion.set_position(point, displacement(arm));
        }
        Candidate { freedom, motion }
    }

    /// The sets of directions turn with the points.
    fn turn(&self) -> Candidate {
        let mut turn = self.candidate(Freedom::Turn, &|arm| Vector::z().cross(&arm));
        for observation in &self.problem.observations {
            if let Measurement::Direction {
                orientation: Some(orientation),
                ..
            } = observation.measurement
            {
                turn.motion[orientation] = -1.0 / self.longest;
            }
        }
        turn
    }
}

fn candidates(problem: &Problem, values: &Values) -> Vec<Candidate> {
    let arms = Arms::new(problem, values);
    let mut candidates = Vec::new();
    for axis in Axis::ALL {
        candidates.push(arms.candidate(Freedom::Shift(axis), &|_| Vector::ith(axis.index(), 1.0)));
    }
    candidates.push(arms.turn());

    let is_spatial = problem
        .observations
        .iter()
        .any(|observation| observation.measurement.is_spatial());
    if is_spatial {
        for hinge in [Vector::x(), Vector::y()] {
            candidates.push(arms.candidate(Freedom::Tilt, &|arm| hinge.cross(&arm)));
        }
        candidates.push(arms.candidate(Freedom::Scale, &|arm| arm));
    } else {
        candidates.push(arms.candidate(Freedom::Scale, &|arm| Vector::new(arm.x, arm.y, 0.0)));
    }
    candidates
}

/// The quadratic form that says how strongly the observations and the fixed coordinates resist a
/// mix of the candidates. Each counts alike, whatever its unit and its uncertainty.
fn resistance(problem: &Problem, values: &Values, candidates: &[Candidate]) -> DMatrix<f64> {
    let mut sums = OuterProducts::default();
    let mut is_observed = values.filled_with(false);

    for observation in &problem.observations {
        let mut felt = [0.0; MOST_CANDIDATES];
        let mut squared_slopes = 0.0;
        observation
            .measurement
            .predict(values, &mut |parameter, slope| {
                is_observed[parameter] |= slope != 0.0;
                if problem.is_coordinate(parameter) {
                    squared_slopes += slope * slope;
                }
                for (change, candidate) in felt.iter_mut().zip(candidates) {
                    *change += slope * candidate.motion[parameter];
                }
            });
        if squared_slopes > 0.0 && f64::is_finite(squared_slopes) {
            sums.add(&felt[..candidates.len()], 1.0 / squared_slopes);
        }
    }

    for parameter in values.ids() {
        if is_observed[parameter] && problem.is_fixed(parameter) {
            let felt: Vec<f64> = candidates
                .iter()
                .map(|candidate| candidate.motion[parameter])
                .collect();
            sums.add(&felt, 1.0);
        }
    }

    DMatrix::from_fn(candidates.len(), candidates.len(), |row, column| {
        sums.lower[row.max(column)][row.min(column)]
    })
}

/// A sum of w·v·vᵀ, of which the lower triangle is kept.
#[derive(Default)]
struct OuterProducts {
    lower: [[f64; MOST_CANDIDATES]; MOST_CANDIDATES],
}

impl OuterProducts {
    fn add(&mut self, vector: &[f64], weight: f64) {
        for row in 0..vector.len() {
            for column in 0..=row {
                self.lower[row][column] += vector[row] * vector[column] * weight;
            }
        }
    }
}

/// One step of Gram and Schmidt. A motion that adds nothing new is dropped.
fn extend_orthonormal(basis: &mut Vec<Motion>, mut motion: Motion) {
    for earlier in basis.iter() {
        motion.add_scaled(-motion.dot(earlier), earlier);
    }

    let length = motion.dot(&motion).sqrt();
    if length > LEAST_MOTION {
        basis.push(motion.iter().map(|change| change / length).collect());
    }
}
