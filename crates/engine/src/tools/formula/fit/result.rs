//! A fit as a part of the result, in SI units.

use super::fitted::Fit;
use crate::adjustment::GlobalTest;
use crate::linear::rows;
use crate::report::result::ByName;
use serde::Serialize;

#[derive(Serialize)]
pub struct FitResult<'a> {
    /// Lowest power first.
    coefficients: ByName<'a, Coefficient>,
    correlation: Vec<Vec<f64>>,
    /// Null if the points state their own uncertainties.
    dof: f64,
    /// The standard deviation of one y about the curve; null if they do.
    s: Option<f64>,
    /// Null if they do not.
    global_test: Option<GlobalTest>,
    /// Measured less fitted.
    residuals: Vec<f64>,
}

#[derive(Serialize)]
struct Coefficient {
    value: f64,
    u: f64,
}

impl<'a> FitResult<'a> {
    pub fn new(fit: &'a Fit) -> Self {
        let coefficients = fit.coefficients.iter().map(|input| {
            (
                input.name.as_str(),
                Coefficient {
                    value: input.value,
                    u: input.u(),
                },
            )
        });
        Self {
            coefficients: coefficients.collect(),
            correlation: rows(&fit.correlation),
            dof: fit.dof(),
            s: fit.scatter(),
            global_test: fit.test(),
            residuals: fit
                .data
                .points
                .iter()
                .map(|point| fit.residual(point))
                .collect(),
        }
    }
}
