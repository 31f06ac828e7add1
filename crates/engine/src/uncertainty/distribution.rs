//! The distributions of error components (JCGM 101 6.4). All are centred on zero.

use super::skewed::Skewed;
use super::statistics::{normal_cdf, normal_quantile, root_between, student_cdf, student_quantile};
use crate::diagnostic::{Code, Result, refuse};
use sigmafix_kernels::{Column, LANES, random::Stream};
use std::f64::consts::PI;

/// A shape at unit scale: the bounded ones have half-width 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Normal,
    Uniform,
    Triangular,
    Arcsine,
    /// `top` is the width of the flat top as a share of the base.
    Trapezoid {
        top: f64,
    },
    /// Uniform, with a half-width that is itself uniform within 1 ± `doubt`.
    Curvilinear {
        doubt: f64,
    },
    Student {
        dof: f64,
    },
    /// The only one that is not symmetric. Its scale is its standard deviation.
    Skewed(Skewed),
}

impl Shape {
    /// The standard deviation at unit scale; infinite for Student's t with ν ≤ 2.
    pub fn sd(self) -> f64 {
        self.variance().sqrt()
    }

    fn variance(self) -> f64 {
        match self {
            Self::Normal | Self::Skewed(_) => 1.0,
            Self::Uniform => 1.0 / 3.0,
            Self::Triangular => 1.0 / 6.0,
            Self::Arcsine => 0.5,
            Self::Trapezoid { top } => (1.0 + top * top) / 6.0,
            Self::Curvilinear { doubt } => 1.0 / 3.0 + doubt * doubt / 9.0,
            Self::Student { dof } if dof > 2.0 => dof / (dof - 2.0),
            Self::Student { .. } => f64::INFINITY,
        }
    }

    /// Excess kurtosis; infinite for Student's t with ν ≤ 4.
    pub fn kurtosis(self) -> f64 {
        match self {
            Self::Normal => 0.0,
            Self::Uniform => -1.2,
            Self::Triangular => -0.6,
            Self::Arcsine => -1.5,
            Self::Trapezoid { top } => {
                -0.6 * (1.0 + 6.0 * top * top + top.powi(4)) / (1.0 + top * top).powi(2)
            }
            Self::Curvilinear { doubt } => {
                let fourth_moment = (1.0 + 2.0 * doubt * doubt + doubt.powi(4) / 5.0) / 5.0;
                fourth_moment / self.sd().powi(4) - 3.0
            }
            Self::Student { dof } if dof > 4.0 => 6.0 / (dof - 4.0),
            Self::Student { .. } => f64::INFINITY,
            Self::Skewed(skewed) => skewed.kurtosis(),
        }
    }

    pub fn skewness(self) -> f64 {
        match self {
            Self::Skewed(skewed) => skewed.skewness(),
            _ => 0.0,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Normal => "normal",
            Self::Uniform => "uniform",
            Self::Triangular => "triangular",
            Self::Arcsine => "arcsine",
            Self::Trapezoid { .. } => "trapezoid",
            Self::Curvilinear { .. } => "curvilinear trapezoid",
            Self::Student { .. } => "Student t",
            Self::Skewed(skewed) => skewed.name(),
        }
    }

    /// Refuses a parameter for which there is no such shape.
    fn check(self) -> Result<()> {
        match self {
            Self::Trapezoid { top } if !(0.0..=1.0).contains(&top) => refuse!(
                Code::OutOfRange,
                "The top of a trapezoid is from 0 to 1 times as wide as its base."
            ),
            Self::Curvilinear { doubt } if !(0.0..1.0).contains(&doubt) => refuse!(
                Code::OutOfRange,
                "The doubt in the limits must be smaller than the half-width."
            ),
            Self::Student { dof } if !(dof >= 1.0 && dof.is_finite()) => refuse!(
                Code::OutOfRange,
                "Student's t needs at least 1 degree of freedom."
            ),
            _ => Ok(()),
        }
    }

    /// The probability beyond `x` ≥ 0.
    fn tail(self, x: f64) -> f64 {
        match self {
            Self::Normal => normal_cdf(-x),
            Self::Student { dof } => student_cdf(-x, dof),
            Self::Skewed(skewed) => 1.0 - skewed.cdf(x),
            Self::Curvilinear { doubt } if x >= 1.0 + doubt => 0.0,
            Self::Curvilinear { doubt } if doubt > 0.0 => {
                // The half-widths that reach beyond x.
                let shortest = x.max(1.0 - doubt);
                let longest = 1.0 + doubt;
                (longest - shortest - x * (longest / shortest).ln()) / (4.0 * doubt)
            }
            _ if x >= 1.0 => 0.0,
            Self::Uniform | Self::Curvilinear { .. } => (1.0 - x) / 2.0,
            Self::Triangular => (1.0 - x) * (1.0 - x) / 2.0,
            Self::Arcsine => x.acos() / PI,
            Self::Trapezoid { top } if x <= top => 0.5 - x / (1.0 + top),
            Self::Trapezoid { top } => (1.0 - x) * (1.0 - x) / (2.0 * (1.0 - top * top)),
        }
    }

    /// The point with probability `tail` ≤ ½ beyond it.
    fn beyond(self, tail: f64) -> f64 {
        match self {
            Self::Normal => -normal_quantile(tail),
            Self::Student { dof } => -student_quantile(tail, dof),
            Self::Skewed(skewed) => skewed.quantile(1.0 - tail),
            Self::Uniform => 1.0 - 2.0 * tail,
            Self::Triangular => 1.0 - (2.0 * tail).sqrt(),
            Self::Arcsine => (PI * tail).cos(),
            Self::Trapezoid { .. } | Self::Curvilinear { .. } => {
                root_between(&|x| tail - self.tail(x), 0.0, 2.0)
            }
        }
    }
}

/// A shape stretched by a scale, which for the bounded ones is their half-width.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Distribution {
    shape: Shape,
    scale: f64,
    /// Whether a skewed shape has its long tail below zero.
    is_mirrored: bool,
}

impl Distribution {
    pub fn new(shape: Shape, scale: f64) -> Result<Self> {
        if !(scale >= 0.0 && scale.is_finite()) {
            refuse!(
                Code::OutOfRange,
                "The size of an error must be zero or more."
            );
        }

        shape.check()?;
        Ok(Self {
            shape,
            scale,
            is_mirrored: false,
        })
    }

    pub fn normal(sd: f64) -> Self {
        Self {
            shape: Shape::Normal,
            scale: sd.abs(),
            is_mirrored: false,
        }
    }

    pub fn shape(self) -> Shape {
        self.shape
    }

    pub fn scale(self) -> f64 {
        self.scale
    }

    /// A negative factor mirrors it.
    pub fn scaled(self, factor: f64) -> Self {
        Self {
            scale: self.scale * factor.abs(),
            is_mirrored: self.is_mirrored != (factor < 0.0),
            ..self
        }
    }

    /// +1, or −1 if it is mirrored.
    fn side(self) -> f64 {
        if self.is_mirrored { -1.0 } else { 1.0 }
    }

    /// Turns a probability below a value into that below its image in the shape, and back.
    fn mirrored_level(self, p: f64) -> f64 {
        if self.is_mirrored { 1.0 - p } else { p }
    }

    pub fn cdf(self, x: f64) -> f64 {
        if let Shape::Skewed(skewed) = self.shape
            && self.scale > 0.0
        {
            return self.mirrored_level(skewed.cdf(self.side() * x / self.scale));
        }

        let tail = if self.scale > 0.0 {
            self.shape.tail(x.abs() / self.scale)
        } else {
            0.0
        };
        if x < 0.0 { tail } else { 1.0 - tail }
    }

    pub fn quantile(self, p: f64) -> f64 {
        self.scale
            * match self.shape {
                Shape::Skewed(skewed) => self.side() * skewed.quantile(self.mirrored_level(p)),
                shape => shape.beyond(p.min(1.0 - p)).copysign(p - 0.5),
            }
    }

    /// The value that has the same cumulative probability as the standard normal `z`.
    pub fn at_normal_score(self, z: f64) -> f64 {
        match self.shape {
            Shape::Normal => self.scale * z,
            Shape::Skewed(skewed) => {
                self.side() * self.scale * skewed.at_normal_score(self.side() * z)
            }
            shape => self.scale * shape.beyond(normal_cdf(-z.abs())).copysign(z),
        }
    }

    /// Adds an independent draw to each trial.
    pub fn add_draws(self, stream: &mut Stream, column: &mut Column) {
        match self.shape {
            Shape::Normal => stream.add_normal(column, self.scale),
            Shape::Uniform => stream.add_uniform(column, self.scale),
            Shape::Arcsine => stream.add_arcsine(column, self.scale),
            Shape::Triangular => self.add_trapezoid(stream, column, 0.0),
            Shape::Trapezoid { top } => self.add_trapezoid(stream, column, top),
            Shape::Curvilinear { doubt } => add_products(column, &mut |draws, factors| {
                stream.add_uniform(draws, self.scale);
                stream.add_uniform(factors, doubt);
            }),
            Shape::Student { dof } => add_products(column, &mut |draws, factors| {
                stream.add_normal(draws, self.scale);
                stream.student_factors(factors, dof);
            }),
            Shape::Skewed(skewed) => skewed.add_draws(stream, column, self.side() * self.scale),
        }
    }

    /// A trapezoid is the sum of two uniform distributions.
    fn add_trapezoid(self, stream: &mut Stream, column: &mut Column, top: f64) {
        stream.add_uniform(column, self.scale * (1.0 + top) / 2.0);
        stream.add_uniform(column, self.scale * (1.0 - top) / 2.0);
    }
}

/// Adds a draw times a factor to each trial. `fill` gets draws of 0 and factors of 1 to work on.
fn add_products(column: &mut Column, fill: &mut dyn FnMut(&mut Column, &mut Column)) {
    let mut draws = [0.0; LANES];
    let mut factors = [1.0; LANES];
    fill(&mut draws, &mut factors);

    for lane in 0..LANES {
        column[lane] += draws[lane] * factors[lane];
    }
}
