//! The weights of the bearings to one target: the inverse of their full covariance.

use super::model::{EastNorth, Line};
use super::survey::{Survey, Target};
use crate::uncertainty::input::Inputs;
use crate::uncertainty::model::Real;

/// Bearings with no error of their own would have infinite weight. With this share of their
/// variance added, and the square of 0.0002″, they get a very large one.
const LEAST_VARIANCE_SHARE: f64 = 1e-9;
const LEAST_VARIANCE: f64 = 1e-18;
/// A bearing depends on its station's east and north, its angle, and an orientation, in that order.
const INPUTS_OF_A_BEARING: usize = 4;
const COORDINATES: usize = 2;

/// The Cholesky factor of the covariance of the misclosures.
#[derive(Clone)]
pub struct Weights<T = f64> {
    /// Row by row, those below the diagonal that need not be zero.
    lower: Vec<Entry<T>>,
    /// The reciprocals of the diagonal.
    scales: Vec<T>,
    /// Whether they come from stated errors, which the residuals can then be held to.
    pub are_stated: bool,
}

#[derive(Clone, Copy)]
struct Entry<T = f64> {
    row: usize,
    column: usize,
    value: T,
}

impl Weights {
    pub fn equal(count: usize) -> Self {
        Self {
            lower: Vec::new(),
            scales: vec![1.0; count],
            are_stated: false,
        }
    }

    /// The same, as numbers of the kind of `sample`.
    pub fn like<T: Real>(&self, sample: T) -> Weights<T> {
        let lower = self.lower.iter().map(|entry| Entry {
            row: entry.row,
            column: entry.column,
            value: sample.constant(entry.value),
        });
        let scales = self.scales.iter().map(|&scale| sample.constant(scale));
        Weights {
            lower: lower.collect(),
            scales: scales.collect(),
            are_stated: self.are_stated,
        }
    }
}

impl<T: Real> Weights<T> {
    /// Factors the lower triangle of a covariance matrix, in which `None` is zero.
    fn of(mut matrix: Vec<Vec<Option<T>>>, zero: T) -> Self {
        let mut lower = Vec::new();
        let mut scales: Vec<T> = Vec::new();

        for row in 0..matrix.len() {
            let variance = matrix[row][row].unwrap_or(zero);
            let mut pivot = variance * (1.0 + LEAST_VARIANCE_SHARE) + LEAST_VARIANCE;

            for column in 0..row {
                let mut rest = matrix[row][column];
                for pair in matrix[row].iter().zip(&matrix[column][..column]) {
                    if let (&Some(first), &Some(second)) = pair {
                        rest = Some(rest.unwrap_or(zero) - first * second);
                    }
                }

                if let Some(value) = rest.map(|rest| rest * scales[column]) {
                    matrix[row][column] = Some(value);
                    pivot = pivot - value * value;
                    lower.push(Entry { row, column, value });
                }
            }
            scales.push(zero.constant(1.0) / pivot.sqrt());
        }

        Self {
            lower,
            scales,
            are_stated: true,
        }
    }

    /// Turns misclosures, or their slopes, into those of independent ones of unit variance.
    pub fn whiten(&self, values: &[T]) -> Vec<T> {
        let mut values = values.to_vec();
        let mut entries = self.lower.iter().peekable();
        for row in 0..values.len() {
            while let Some(entry) = entries.next_if(|entry| entry.row == row) {
                values[row] = values[row] - entry.value * values[entry.column];
            }
            values[row] = values[row] * self.scales[row];
        }
        values
    }

    /// The inverse of the covariance, times `values`.
    pub fn weigh(&self, values: &[T]) -> Vec<T> {
        let mut values = self.whiten(values);
        let mut entries = self.lower.iter().rev().peekable();
        for row in (0..values.len()).rev() {
            values[row] = values[row] * self.scales[row];
            while let Some(entry) = entries.next_if(|entry| entry.row == row) {
                values[entry.column] = values[entry.column] - entry.value * values[row];
            }
        }
        values
    }

    /// The weighted sum of the squared misclosures at `point`.
    pub fn squares(&self, lines: &[Line<T>], point: EastNorth<T>) -> T {
        let misclosures = lines.iter().map(|line| line.offsets(point).misclosure());
        let whitened = self.whiten(&misclosures.collect::<Vec<T>>());
        let zero = point.east.constant(0.0);
        whitened
            .iter()
            .fold(zero, |sum, &value| sum + value * value)
    }
}

/// The errors of all that the bearings to one target depend on.
#[derive(Clone)]
pub struct BearingErrors {
    /// Of the inputs of each bearing in turn. One that bearings share stands once for each.
    covariances: Vec<Entry>,
    /// How far a ray turns clockwise for each unit of its angle.
    sense: f64,
    /// Whether a coordinate is correlated with another input. The angles in which such errors
    /// cancel differ from place to place, so weights from one place are badly wrong at the next.
    pub links_stations: bool,
}

impl BearingErrors {
    pub fn of(survey: &Survey, target: &Target) -> Self {
        let mut inputs = Vec::new();
        for bearing in &target.bearings {
            inputs.extend(survey.station_of(bearing).coordinate_inputs.into_array());
            inputs.extend([bearing.angle_input, bearing.orientation_input]);
        }

        let mut covariances = stated_covariances(&survey.inputs, &inputs);
        for (row, &input) in inputs.iter().enumerate() {
            let value = survey.inputs.list[input].u().powi(2);
            for column in (0..inputs.len()).filter(|&column| inputs[column] == input) {
                covariances.push(Entry { row, column, value });
            }
        }

        covariances.retain(|entry| entry.value != 0.0);

        let links_stations = covariances.iter().any(|entry| {
            entry.row % INPUTS_OF_A_BEARING < COORDINATES
                && inputs[entry.row] != inputs[entry.column]
        });
        Self {
            links_stations,
            covariances,
            sense: survey.convention.sense(),
        }
    }

    /// For a target at `point`: the nearer a station, the more its coordinates matter.
    pub fn weights_at<T: Real>(&self, lines: &[Line<T>], point: EastNorth<T>) -> Weights<T> {
        let zero = point.east.constant(0.0);
        if self.covariances.is_empty() {
            return Weights::equal(lines.len()).like(zero);
        }

        let mut slopes = Vec::new();
        for line in lines {
            slopes.extend(line.slopes(point).into_array());
            slopes.extend([zero.constant(self.sense); 2]);
        }

        let mut covariance = vec![vec![None; lines.len()]; lines.len()];
        for entry in &self.covariances {
            let first = entry.row / INPUTS_OF_A_BEARING;
            let second = entry.column / INPUTS_OF_A_BEARING;
            if second <= first {
                let sum: &mut Option<T> = &mut covariance[first][second];
                let term = slopes[entry.row] * slopes[entry.column] * entry.value;
                *sum = Some(sum.unwrap_or(zero) + term);
            }
        }
        Weights::of(covariance, zero)
    }
}

/// What stated correlations add to the covariance matrix of the `chosen` inputs.
fn stated_covariances(inputs: &Inputs, chosen: &[usize]) -> Vec<Entry> {
    /// A correlated component of a chosen input.
    struct Share {
        member: usize,
        place: usize,
        u: f64,
    }

    let mut entries = Vec::new();
    for group in inputs.groups() {
        let mut shares = Vec::new();
        for (member, &source) in group.members.iter().enumerate() {
            let (input, _) = source;
            let u = inputs.component(source).u;
            for place in (0..chosen.len()).filter(|&place| chosen[place] == input) {
                shares.push(Share { member, place, u });
            }
        }

        for first in &shares {
            for second in shares.iter().filter(|other| other.member != first.member) {
                entries.push(Entry {
                    row: first.place,
                    column: second.place,
                    value: group.correlation[(first.member, second.member)] * first.u * second.u,
                });
            }
        }
    }
    entries
}
