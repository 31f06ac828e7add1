//! The distributions of quantities that cannot be negative.

use super::statistics::{chi_square_cdf, chi_square_quantile, normal_cdf, normal_quantile};
use sigmafix_kernels::{Column, LANES, random::Stream};

/// A gamma distribution with a smaller spread is the cube of a normal one to within 10⁻⁵ in
/// probability (Wilson and Hilferty 1931), while its exact series grows slow.
const NARROW_GAMMA: f64 = 0.03;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Law {
    Lognormal,
    Gamma,
}

/// The error of a positive quantity: its deviation from its mean, in standard deviations.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Skewed {
    pub law: Law,
    /// The quantity's standard deviation over its mean; above zero.
    pub spread: f64,
}

impl Skewed {
    pub fn name(self) -> &'static str {
        match self.law {
            Law::Lognormal => "lognormal",
            Law::Gamma => "gamma",
        }
    }

    pub fn skewness(self) -> f64 {
        match self.law {
            Law::Lognormal => self.spread * (3.0 + self.variance()),
            Law::Gamma => 2.0 * self.spread,
        }
    }

    /// Excess kurtosis.
    pub fn kurtosis(self) -> f64 {
        let v = self.variance();
        match self.law {
            Law::Lognormal => v * (16.0 + v * (15.0 + v * (6.0 + v))),
            Law::Gamma => 6.0 * v,
        }
    }

    pub fn cdf(self, x: f64) -> f64 {
        let relative = x * self.spread;
        if relative <= -1.0 {
            return 0.0;
        }
        if self.needs_chi_square() {
            return chi_square_cdf((1.0 + relative) * self.dof(), self.dof());
        }

        let logarithm = relative.ln_1p();
        let sd = self.normal_sd();
        normal_cdf(match self.law {
            Law::Lognormal => logarithm / sd + sd / 2.0,
            Law::Gamma => (logarithm / 3.0).exp_m1() / sd + sd,
        })
    }

    pub fn quantile(self, p: f64) -> f64 {
        if self.needs_chi_square() {
            (chi_square_quantile(p, self.dof()) / self.dof() - 1.0) / self.spread
        } else {
            self.of_normal(normal_quantile(p), self.normal_sd())
        }
    }

    pub fn at_normal_score(self, z: f64) -> f64 {
        if self.needs_chi_square() {
            self.quantile(normal_cdf(z))
        } else {
            self.of_normal(z, self.normal_sd())
        }
    }

    /// Adds an independent draw, times `scale`, to each trial.
    pub fn add_draws(self, stream: &mut Stream, column: &mut Column, scale: f64) {
        if self.needs_chi_square() {
            // Each factor is √(ν/χ²).
            let mut factors = [1.0; LANES];
            stream.student_factors(&mut factors, self.dof());
            for (value, factor) in column.iter_mut().zip(factors) {
                *value += scale * (factor.powi(-2) - 1.0) / self.spread;
            }
        } else {
            let sd = self.normal_sd();
            for value in column {
                *value += scale * self.of_normal(stream.normal(), sd);
            }
        }
    }

    /// Whether it is no simple function of a normal variable.
    pub fn needs_chi_square(self) -> bool {
        self.law == Law::Gamma && self.spread >= NARROW_GAMMA
    }

    /// Of the quantity over its mean.
    fn variance(self) -> f64 {
        self.spread * self.spread
    }

    /// A gamma quantity over its mean is χ²/ν with this ν.
    fn dof(self) -> f64 {
        2.0 / self.variance()
    }

    /// Of the logarithm, or the cube root, of the quantity over its mean.
    fn normal_sd(self) -> f64 {
        match self.law {
            Law::Lognormal => self.variance().ln_1p().sqrt(),
            Law::Gamma => self.spread / 3.0,
        }
    }

    /// The error at the score `z` of that logarithm or cube root, which has this `sd`.
    fn of_normal(self, z: f64, sd: f64) -> f64 {
        let logarithm = match self.law {
            Law::Lognormal => sd * (z - sd / 2.0),
            Law::Gamma => 3.0 * (sd * (z - sd)).ln_1p(),
        };
        logarithm.exp_m1() / self.spread
    }
}
