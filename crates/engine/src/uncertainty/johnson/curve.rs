//! The families of curves, and a curve's quantiles and density.

use crate::uncertainty::statistics::{normal_density, normal_quantile, positive_root};
use serde::Serialize;

/// A kurtosis β₂ this near to the lognormal line counts as on it.
const NEAR_LOGNORMAL: f64 = 1e-3;
/// A squared skewness β₁ below this counts as none.
const NEAR_SYMMETRIC: f64 = 1e-6;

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
        let above_line = beta2 - lognormal_kurtosis(beta1);
        let is_on_line = above_line.abs() < NEAR_LOGNORMAL;

        if is_on_line && beta1 < NEAR_SYMMETRIC {
            Self::Normal
        } else if is_on_line {
            Self::Lognormal
        } else if above_line > 0.0 {
            Self::Unbounded
        } else {
            Self::Bounded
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

    /// The inverse of τ.
    pub(super) fn untransform(self, t: f64) -> f64 {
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
    // With w = exp σ², β₁ = (w − 1)(w + 2)².
    let w = 1.0 + positive_root(&|excess| excess * (excess + 3.0).powi(2) - beta1, 1.0);
    w.powi(4) + 2.0 * w.powi(3) + 3.0 * w * w - 3.0
}

/// γ and η give the shape, ε the location and λ the scale.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Curve {
    pub family: Family,
    pub gamma: f64,
    pub eta: f64,
    pub epsilon: f64,
    pub lambda: f64,
}

impl Curve {
    pub fn quantile(&self, p: f64) -> f64 {
        let t = (normal_quantile(p) - self.gamma) / self.eta;
        self.epsilon + self.lambda * self.family.untransform(t)
    }

    /// The ends that leave equal probabilities outside.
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
