//! Johnson curves (Samoilichenko 2009): z = γ + η·τ((x − ε)/λ) is standard normal.

use super::statistics::{normal_cdf, normal_density, normal_quantile, positive_root};
use crate::diagnostic::{Code, Result, refuse};
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub enum Family {
    /// Bounded: τ(y) = ln(y/(1 − y)).
    #[serde(rename = "SB")]
    Bounded,
    /// Unbounded: τ(y) = asinh y.
    #[serde(rename = "SU")]
    Unbounded,
    /// Lognormal: τ(y) = ln y. For a tail to the left, λ and η are negative.
    #[serde(rename = "SL")]
    Lognormal,
    /// The limit of all three: τ(y) = y.
    #[serde(rename = "SN")]
    Normal,
}

impl Family {
    /// By the side of the lognormal line on which squared skewness β₁ and kurtosis β₂ lie.
    pub fn from_moments(beta1: f64, beta2: f64) -> Self {
        match beta2 - lognormal_kurtosis(beta1) {
            above if above.abs() < 1e-3 && beta1 < 1e-6 => Self::Normal,
            above if above.abs() < 1e-3 => Self::Lognormal,
            above if above > 0.0 => Self::Unbounded,
            _ => Self::Bounded,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Bounded => "SB (bounded)",
            Self::Unbounded => "SU (unbounded)",
            Self::Lognormal => "SL (lognormal)",
            Self::Normal => "SN (normal)",
        }
    }

    fn untransform(self, t: f64) -> f64 {
        match self {
            Self::Bounded => 1.0 / (1.0 + (-t).exp()),
            Self::Unbounded => t.sinh(),
            Self::Lognormal => t.exp(),
            Self::Normal => t,
        }
    }
}

/// β₂ of the lognormal distribution whose squared skewness is `beta1`.
pub fn lognormal_kurtosis(beta1: f64) -> f64 {
    let w = 1.0 + positive_root(&|excess| excess * (excess + 3.0).powi(2) - beta1, 1.0);
    w.powi(4) + 2.0 * w.powi(3) + 3.0 * w * w - 3.0
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Curve {
    pub family: Family,
    pub gamma: f64,
    pub eta: f64,
    pub epsilon: f64,
    pub lambda: f64,
}

impl Curve {
    /// The curve through four quantiles, the outer two at the ends of the interval of probability `coverage`.
    ///
    /// With the inner pair at a third of the outer normal score, the solution is closed (Slifker and Shapiro 1980),
    /// and only one family has one.
    pub fn through_quantiles(quantile: &dyn Fn(f64) -> f64, coverage: f64) -> Result<Self> {
        let z = normal_quantile(0.5 + coverage / 2.0) / 3.0;
        let x = [-3.0, -1.0, 1.0, 3.0].map(|multiple| quantile(normal_cdf(multiple * z)));
        let middle = x[2] - x[1];
        if !(x[0] < x[1] && x[1] < x[2] && x[2] < x[3]) {
            refuse!(
                Code::Unsorted,
                "Too many values are equal for a smooth curve to pass through their quantiles."
            );
        }
        let (upper, lower) = ((x[3] - x[2]) / middle, (x[1] - x[0]) / middle);
        let (family, gamma, eta) = if (upper * lower - 1.0).abs() < 1e-7 {
            match (upper - 1.0).abs() < 1e-6 {
                true => (Family::Normal, 0.0, 1.0),
                false => (Family::Lognormal, 0.0, 2.0 * z / upper.ln()),
            }
        } else if upper * lower > 1.0 {
            let eta = 2.0 * z / ((upper + lower) / 2.0).acosh();
            (
                Family::Unbounded,
                eta * ((lower - upper) / (2.0 * (upper * lower - 1.0).sqrt())).asinh(),
                eta,
            )
        } else {
            let product = (1.0 + 1.0 / upper) * (1.0 + 1.0 / lower);
            let eta = z / (product.sqrt() / 2.0).acosh();
            let lean = (1.0 / lower - 1.0 / upper) * (product - 4.0).sqrt()
                / (2.0 * (1.0 / (upper * lower) - 1.0));
            (Family::Bounded, eta * lean.asinh(), eta)
        };
        let [low, high] =
            [-3.0 * z, 3.0 * z].map(|score| family.untransform((score - gamma) / eta));
        let lambda = (x[3] - x[0]) / (high - low);
        let curve = Self {
            family,
            gamma,
            eta,
            epsilon: x[0] - lambda * low,
            lambda,
        };
        if curve.epsilon.is_finite() {
            Ok(curve)
        } else {
            refuse!(
                Code::Unsorted,
                "No Johnson curve passes through these quantiles."
            )
        }
    }

    /// The curve of `family` nearest, by least squares, to all the `sorted` values at their normal `scores`.
    pub fn through_order_statistics(
        sorted: &[f64],
        scores: &[f64],
        family: Family,
    ) -> Result<Self> {
        // For a given shape, ε and λ are a straight-line fit; the shape is found by a shrinking pattern search.
        let mean = super::statistics::mean(sorted);
        let fit = |[shift, log_eta]: [f64; 2]| {
            let eta = log_eta.exp()
                * if family == Family::Lognormal {
                    shift.signum()
                } else {
                    1.0
                };
            let gamma = if matches!(family, Family::Bounded | Family::Unbounded) {
                shift * eta
            } else {
                0.0
            };
            let origin = family.untransform(-gamma / eta);
            let (mut sum, mut squares, mut products) = (0.0, 0.0, 0.0);
            for (value, score) in sorted.iter().zip(scores) {
                let y = family.untransform((score - gamma) / eta) - origin;
                (sum, squares, products) =
                    (sum + y, squares + y * y, products + y * (value - mean));
            }
            let mean_y = sum / sorted.len() as f64;
            let lambda = products / (squares - sum * mean_y);
            (
                lambda * products,
                Self {
                    family,
                    gamma,
                    eta,
                    epsilon: mean - lambda * (mean_y + origin),
                    lambda,
                },
            )
        };
        let (mut shape, mut step) = ([0.0, 0.5], 1.0);
        let mut best = fit(shape);
        for _ in 0..200 {
            let before = shape;
            for (a, b) in [(1.0, 0.0), (-1.0, 0.0), (0.0, 0.5), (0.0, -0.5)] {
                let trial = [
                    (shape[0] + a * step).clamp(-8.0, 8.0),
                    (shape[1] + b * step).clamp(-2.0, 4.0),
                ];
                let candidate = fit(trial);
                if candidate.0 > best.0 {
                    (shape, best) = (trial, candidate);
                }
            }
            step *= if shape == before { 0.5 } else { 1.0 };
            if step < 2e-3 {
                break;
            }
        }
        if best.0 > 0.0 {
            Ok(best.1)
        } else {
            refuse!(
                Code::Unsorted,
                "The values do not vary enough to fit a curve."
            )
        }
    }

    pub fn quantile(&self, p: f64) -> f64 {
        self.epsilon
            + self.lambda
                * self
                    .family
                    .untransform((normal_quantile(p) - self.gamma) / self.eta)
    }

    pub fn interval(&self, coverage: f64) -> (f64, f64) {
        (
            self.quantile(0.5 - coverage / 2.0),
            self.quantile(0.5 + coverage / 2.0),
        )
    }

    /// The normal score of `x` and its derivative; `None` outside the curve's range.
    pub fn normalise(&self, x: f64) -> Option<(f64, f64)> {
        let y = (x - self.epsilon) / self.lambda;
        let (t, slope) = match self.family {
            Family::Bounded => ((y / (1.0 - y)).ln(), 1.0 / (y * (1.0 - y))),
            Family::Unbounded => (y.asinh(), 1.0 / y.hypot(1.0)),
            Family::Lognormal => (y.ln(), 1.0 / y),
            Family::Normal => (y, 1.0),
        };
        t.is_finite()
            .then(|| (self.gamma + self.eta * t, self.eta * slope / self.lambda))
    }

    pub fn density(&self, x: f64) -> f64 {
        self.normalise(x)
            .map_or(0.0, |(z, slope)| normal_density(z) * slope)
    }
}
