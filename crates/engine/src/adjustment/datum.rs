//! The datum of a free network: the S-transformation to the frame in which the datum points move
//! least (Baarda 1973).

use super::ids::Values;
use super::motions::{Motion, OpenMotions};
use super::problem::{Failure, Problem, Role};
use crate::linear::{inverse, symmetric_eigen};
use nalgebra::DMatrix;

/// The datum points fail to hold a motion if they carry less than this share of it.
const LEAST_HOLD: f64 = 1e-14;

/// S = I − G·B, with the open motions as the columns of G.
#[derive(Clone)]
pub struct Datum {
    pub motions: Vec<Motion>,
    /// The rows of B: each finds how much of its motion there is in a change of the datum
    /// coordinates.
    pub gauges: Vec<Motion>,
}

impl Datum {
    pub fn new(problem: &Problem, values: &Values) -> Result<Self, Failure> {
        let open = OpenMotions::find(problem, values);
        let on_datum: Vec<Motion> = open
            .basis
            .iter()
            .map(|motion| datum_part(problem, motion))
            .collect();

        let defect = on_datum.len();
        let gram = DMatrix::from_fn(defect, defect, |row, column| {
            on_datum[row].dot(&on_datum[column])
        });
        let is_held = symmetric_eigen(gram.clone())
            .values
            .iter()
            .all(|&hold| hold > LEAST_HOLD);
        let Some(inverse) = inverse(&gram).filter(|_| is_held) else {
            return Err(Failure::NoDatum(open.freedoms));
        };

        let mut gauges = vec![values.filled_with(0.0); defect];
        for (row, gauge) in gauges.iter_mut().enumerate() {
            for (column, motion) in on_datum.iter().enumerate() {
                gauge.add_scaled(inverse[(row, column)], motion);
            }
        }
        Ok(Self {
            motions: open.basis,
            gauges,
        })
    }

    pub fn defect(&self) -> usize {
        self.motions.len()
    }

    /// The open motion that, taken from `values`, brings their datum points nearest to `reference`.
    pub fn shift(&self, values: &Values, reference: &Values) -> Motion {
        let mut change = values.clone();
        change.add_scaled(-1.0, reference);

        let mut shift = values.filled_with(0.0);
        for (motion, gauge) in self.motions.iter().zip(&self.gauges) {
            shift.add_scaled(gauge.dot(&change), motion);
        }
        shift
    }
}

fn datum_part(problem: &Problem, motion: &Motion) -> Motion {
    let changes = motion.iter().zip(problem.roles.iter());
    changes
        .map(|(&change, &role)| if role == Role::Datum { change } else { 0.0 })
        .collect()
}
