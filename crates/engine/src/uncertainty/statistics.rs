//! Distribution functions, their inverses, and moments of samples.

use sigmafix_kernels::sums::{Sums, cross};
use statrs::function::{beta, erf, gamma};
use std::f64::consts::{PI, SQRT_2};

/// Above this, Student's quantile comes from its expansion about the normal one, which is then
/// exact to 10⁻¹³.
const MANY_DOF: f64 = 1e4;

/// A few more than the 53 bits of an `f64`.
const BISECTIONS: usize = 56;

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

    let both_tails = beta::checked_beta_reg(dof / 2.0, 0.5, dof / (dof + t * t));
    let tail = 0.5 * both_tails.unwrap_or(f64::NAN);
    if t > 0.0 { 1.0 - tail } else { tail }
}

pub fn student_quantile(p: f64, dof: f64) -> f64 {
    let z = normal_quantile(p);
    if dof > MANY_DOF {
        return student_expansion(z, dof);
    }

    let tail = p.min(1.0 - p);
    positive_root(&|t| tail - student_cdf(-t, dof), z.abs()).copysign(z)
}

/// Student's quantile from the normal one, `z`, to the third power of 1/ν.
fn student_expansion(z: f64, dof: f64) -> f64 {
    let square = z * z;
    let first = (square + 1.0) / 4.0;
    let second = ((5.0 * square + 16.0) * square + 3.0) / 96.0;
    let third = (((3.0 * square + 19.0) * square + 17.0) * square - 15.0) / 384.0;
    z * (1.0 + (first + (second + third / dof) / dof) / dof)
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

/// Of the ratio of two variances, with the degrees of freedom `above` and `below` the line.
pub fn fisher_quantile(p: f64, above: f64, below: f64) -> f64 {
    positive_root(&|ratio| fisher_cdf(ratio, above, below) - p, 1.0)
}

fn fisher_cdf(ratio: f64, above: f64, below: f64) -> f64 {
    let x = above * ratio / (above * ratio + below);
    beta::checked_beta_reg(above / 2.0, below / 2.0, x).unwrap_or(1.0)
}

/// The expected range of `count` standard normal draws: the coefficient C of the range method.
pub fn expected_range(count: usize) -> f64 {
    const STEP: f64 = 0.05;
    const STEPS_EACH_WAY: i32 = 200;

    // It is the integral of the probability that z lies within the range.
    let mut range = 0.0;
    for step in -STEPS_EACH_WAY..=STEPS_EACH_WAY {
        let z = f64::from(step) * STEP;
        let all_below = normal_cdf(z).powf(count as f64);
        let all_above = normal_cdf(-z).powf(count as f64);
        range += (1.0 - all_below - all_above) * STEP;
    }
    range
}

/// Where a rising function, not positive at zero, crosses zero. The search starts at `guess`.
pub fn positive_root(rising: &dyn Fn(f64) -> f64, guess: f64) -> f64 {
    let mut low = 0.0;
    let mut high = guess.max(f64::MIN_POSITIVE);
    while rising(high) < 0.0 && high.is_finite() {
        low = high;
        high *= 2.0;
    }

    root_between(rising, low, high)
}

/// Bisection: slower than Newton's method, but it cannot fail or hang.
pub fn root_between(rising: &dyn Fn(f64) -> f64, mut low: f64, mut high: f64) -> f64 {
    for _ in 0..BISECTIONS {
        let middle = 0.5 * (low + high);
        if rising(middle) < 0.0 {
            low = middle;
        } else {
            high = middle;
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
    cross(a, mean(a), b, mean(b)) / (a.len() - 1) as f64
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
    let above = (below + 1).min(sorted.len() - 1);
    sorted[below] + rank.fract() * (sorted[above] - sorted[below])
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
        Self::from_sums(&Sums::of(values, centre), values.len() as f64, centre)
    }

    /// From the power sums of `count` deviations from `centre`.
    pub fn from_sums(sums: &Sums, count: f64, centre: f64) -> Self {
        // The moments about the centre.
        let m1 = sums.deviations / count;
        let m2 = sums.squares / count;
        let m3 = sums.cubes / count;
        let m4 = sums.fourth_powers / count;

        // The moments about the mean.
        let variance = (m2 - m1 * m1).max(0.0);
        let third = m3 - 3.0 * m1 * m2 + 2.0 * m1 * m1 * m1;
        let fourth = m4 - 4.0 * m1 * m3 + 6.0 * m1 * m1 * m2 - 3.0 * m1 * m1 * m1 * m1;

        let mut moments = Self {
            mean: centre + m1,
            sd: (variance * count / (count - 1.0).max(1.0)).sqrt(),
            skewness: 0.0,
            kurtosis: 0.0,
        };
        if variance * variance > 0.0 {
            moments.skewness = third / (variance * variance.sqrt());
            moments.kurtosis = fourth / (variance * variance) - 3.0;
        }
        moments
    }
}
