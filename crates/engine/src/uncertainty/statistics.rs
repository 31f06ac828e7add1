//! Distribution functions, their inverses, and moments of samples.

use statrs::function::{beta, erf, gamma};
use std::f64::consts::{PI, SQRT_2};

/// Above this, Student's quantile comes from its expansion about the normal one, which is then exact to 10⁻¹³.
const MANY_DOF: f64 = 1e4;

pub fn normal_density(z: f64) -> f64 {
    (-0.5 * z * z).exp() / (2.0 * PI).sqrt()
}

pub fn normal_cdf(z: f64) -> f64 {
    0.5 * libm::erfc(-z / SQRT_2)
}

pub fn normal_quantile(p: f64) -> f64 {
    -SQRT_2 * erf::erfc_inv(2.0 * p)
}

pub fn student_cdf(t: f64, dof: f64) -> f64 {
    if dof > MANY_DOF {
        return normal_cdf(t * (1.0 - 0.25 / dof) / (1.0 + 0.5 * t * t / dof).sqrt());
    }
    let tail =
        0.5 * beta::checked_beta_reg(dof / 2.0, 0.5, dof / (dof + t * t)).unwrap_or(f64::NAN);
    if t > 0.0 { 1.0 - tail } else { tail }
}

pub fn student_quantile(p: f64, dof: f64) -> f64 {
    let z = normal_quantile(p);
    if dof > MANY_DOF {
        let s = z * z;
        let third = (((3.0 * s + 19.0) * s + 17.0) * s - 15.0) / 384.0;
        return z
            * (1.0
                + ((s + 1.0) / 4.0 + (((5.0 * s + 16.0) * s + 3.0) / 96.0 + third / dof) / dof)
                    / dof);
    }
    positive_root(&|t| p.min(1.0 - p) - student_cdf(-t, dof), z.abs()).copysign(z)
}

/// The factor k of a symmetric interval of probability `coverage`.
pub fn coverage_factor(coverage: f64, dof: f64) -> f64 {
    student_quantile(0.5 + coverage / 2.0, dof)
}

pub fn chi_square_cdf(x: f64, dof: f64) -> f64 {
    if x <= 0.0 {
        0.0
    } else {
        gamma::checked_gamma_lr(dof / 2.0, x / 2.0).unwrap_or(1.0)
    }
}

pub fn chi_square_quantile(p: f64, dof: f64) -> f64 {
    positive_root(&|x| chi_square_cdf(x, dof) - p, dof)
}

pub fn fisher_quantile(p: f64, above: f64, below: f64) -> f64 {
    let cdf =
        |f: f64| beta::checked_beta_reg(above / 2.0, below / 2.0, above * f / (above * f + below));
    positive_root(&|f| cdf(f).unwrap_or(1.0) - p, 1.0)
}

/// The expected range of `count` standard normal draws: the coefficient C of the range method.
pub fn expected_range(count: usize) -> f64 {
    const STEP: f64 = 0.05;
    let inside =
        |z: f64| 1.0 - normal_cdf(z).powf(count as f64) - normal_cdf(-z).powf(count as f64);
    (-200..=200)
        .map(|step| inside(f64::from(step) * STEP) * STEP)
        .sum()
}

/// Where a rising function, not positive at zero, crosses zero. The search starts at `guess`.
pub fn positive_root(rising: &dyn Fn(f64) -> f64, guess: f64) -> f64 {
    let (mut low, mut high) = (0.0, guess.max(f64::MIN_POSITIVE));
    while rising(high) < 0.0 && high.is_finite() {
        (low, high) = (high, 2.0 * high);
    }
    root_between(rising, low, high)
}

/// Bisection: slower than Newton's method, but it cannot fail or hang.
pub fn root_between(rising: &dyn Fn(f64) -> f64, mut low: f64, mut high: f64) -> f64 {
    for _ in 0..56 {
        let middle = 0.5 * (low + high);
        if rising(middle) < 0.0 {
            low = middle
        } else {
            high = middle
        }
    }
    0.5 * (low + high)
}

pub fn mean(values: &[f64]) -> f64 {
    // About the first value, so that equal values give exactly that value.
    let first = values.first().copied().unwrap_or(0.0);
    first + values.iter().map(|value| value - first).sum::<f64>() / values.len() as f64
}

pub fn covariance(a: &[f64], b: &[f64]) -> f64 {
    sigmafix_kernels::sums::cross(a, mean(a), b, mean(b)) / (a.len() - 1) as f64
}

/// The experimental standard deviation, with n − 1.
pub fn standard_deviation(values: &[f64]) -> f64 {
    covariance(values, values).sqrt()
}

pub fn sort(values: &mut [f64]) {
    values.sort_unstable_by(f64::total_cmp);
}

/// The quantile of sorted values, with the i-th of n placed at (i − ½)/n, as in JCGM 101 annex D.
pub fn sample_quantile(sorted: &[f64], p: f64) -> f64 {
    let rank = (p * sorted.len() as f64 - 0.5).clamp(0.0, (sorted.len() - 1) as f64);
    let below = rank as usize;
    sorted[below] + rank.fract() * (sorted[(below + 1).min(sorted.len() - 1)] - sorted[below])
}

#[derive(Clone, Copy, Debug)]
pub struct Moments {
    pub mean: f64,
    pub sd: f64,
    pub skewness: f64,
    /// Excess kurtosis: zero for a normal distribution.
    pub kurtosis: f64,
}

impl Moments {
    pub fn of(values: &[f64]) -> Self {
        let centre = mean(values);
        Self::from_sums(
            sigmafix_kernels::sums::Sums::of(values, centre).powers,
            values.len() as f64,
            centre,
        )
    }

    /// From the first four power sums of `count` deviations from `centre`.
    pub fn from_sums(powers: [f64; 4], count: f64, centre: f64) -> Self {
        let [m, s2, s3, s4] = powers.map(|sum| sum / count);
        let variance = (s2 - m * m).max(0.0);
        let third = s3 - 3.0 * m * s2 + 2.0 * m * m * m;
        let fourth = s4 - 4.0 * m * s3 + 6.0 * m * m * s2 - 3.0 * m * m * m * m;
        let varies = variance * variance > 0.0;
        Self {
            mean: centre + m,
            sd: (variance * count / (count - 1.0).max(1.0)).sqrt(),
            skewness: if varies {
                third / (variance * variance.sqrt())
            } else {
                0.0
            },
            kurtosis: if varies {
                fourth / (variance * variance) - 3.0
            } else {
                0.0
            },
        }
    }
}
