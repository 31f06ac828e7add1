//! Fits a curve through four quantiles, in closed form (Slifker and Shapiro 1980).

use super::curve::{Curve, Family};
use crate::diagnostic::{Code, Result, refuse};
use crate::uncertainty::statistics::{normal_cdf, normal_quantile};

/// The product of the outer spacings is 1 for a lognormal curve. This near, it counts as 1.
const NEAR_LOGNORMAL: f64 = 1e-7;
/// Each outer spacing is 1 for a normal curve. This near, it counts as 1.
const NEAR_NORMAL: f64 = 1e-6;

impl Curve {
    /// The curve through four quantiles, the outer two at the ends of the interval of probability
    /// `coverage`.
    ///
    /// With the inner pair at a third of the outer normal score, the solution is closed, and only
    /// one family has one.
    pub fn through_quantiles(quantile: &dyn Fn(f64) -> f64, coverage: f64) -> Result<Self> {
        let z = normal_quantile(0.5 + coverage / 2.0) / 3.0;
        let [lowest, low, high, highest] =
            [-3.0, -1.0, 1.0, 3.0].map(|multiple| quantile(normal_cdf(multiple * z)));
        if !(lowest < low && low < high && high < highest) {
            refuse!(
                Code::NoSpread,
                "Too many values are equal for a smooth curve to pass through their quantiles."
            );
        }

        let lower = (low - lowest) / (high - low);
        let upper = (highest - high) / (high - low);
        let Form { family, gamma, eta } = Form::from_spacings(lower, upper, z);

        // The location and the scale take the curve through the outer quantiles.
        let lowest_y = family.untransform((-3.0 * z - gamma) / eta);
        let highest_y = family.untransform((3.0 * z - gamma) / eta);
        let lambda = (highest - lowest) / (highest_y - lowest_y);
        let epsilon = lowest - lambda * lowest_y;
        if !epsilon.is_finite() {
            refuse!(
                Code::NoCurve,
                "No Johnson curve passes through these quantiles."
            );
        }

        Ok(Self {
            family,
            gamma,
            eta,
            epsilon,
            lambda,
        })
    }
}

/// A curve without its location and scale.
struct Form {
    family: Family,
    gamma: f64,
    eta: f64,
}

impl Form {
    /// From the two outer spacings of the quantiles at the normal scores ±z and ±3z, each in units
    /// of the middle spacing.
    fn from_spacings(lower: f64, upper: f64, z: f64) -> Self {
        let is_lognormal = (upper * lower - 1.0).abs() < NEAR_LOGNORMAL;
        if is_lognormal && (upper - 1.0).abs() < NEAR_NORMAL {
            Self {
                family: Family::Normal,
                gamma: 0.0,
                eta: 1.0,
            }
        } else if is_lognormal {
            Self {
                family: Family::Lognormal,
                gamma: 0.0,
                eta: 2.0 * z / upper.ln(),
            }
        } else if upper * lower > 1.0 {
            Self::unbounded(lower, upper, z)
        } else {
            Self::bounded(lower, upper, z)
        }
    }

    fn unbounded(lower: f64, upper: f64, z: f64) -> Self {
        let eta = 2.0 * z / ((upper + lower) / 2.0).acosh();
        let lean = (lower - upper) / (2.0 * (upper * lower - 1.0).sqrt());
        Self {
            family: Family::Unbounded,
            gamma: eta * lean.asinh(),
            eta,
        }
    }

    fn bounded(lower: f64, upper: f64, z: f64) -> Self {
        let product = (1.0 + 1.0 / upper) * (1.0 + 1.0 / lower);
        let eta = z / (product.sqrt() / 2.0).acosh();
        let lean = (1.0 / lower - 1.0 / upper) * (product - 4.0).sqrt()
            / (2.0 * (1.0 / (upper * lower) - 1.0));
        Self {
            family: Family::Bounded,
            gamma: eta * lean.asinh(),
            eta,
        }
    }
}
