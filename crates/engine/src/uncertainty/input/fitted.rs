//! Inputs that come out of one fit.

use super::quantities::{Group, Input, Inputs, Link};
use nalgebra::DMatrix;

impl Inputs {
    /// Adds the coefficients of a fit, each with one error of the same shape. Their uncertainties
    /// rest on one estimate of the scatter, so they follow one multivariate t, as means of readings
    /// taken together do.
    pub fn add_fitted(&mut self, coefficients: &[Input], correlation: DMatrix<f64>) {
        let first = self.list.len();
        self.list.extend_from_slice(coefficients);
        self.groups.push(Group {
            members: (first..self.list.len()).map(|input| (input, 0)).collect(),
            correlation,
            link: Link::Simultaneous,
        });
    }
}
