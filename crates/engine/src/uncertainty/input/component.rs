//! The error components of an input, from each way in which their size can be known.

use crate::diagnostic::{Code, Result, refuse};
use crate::uncertainty::distribution::{Distribution, Shape};
use crate::uncertainty::skewed::{Law, Skewed};
use crate::uncertainty::statistics::{expected_range, standard_deviation};

/// With a u of more times its value, nearly all of a positive quantity's variance comes from draws
/// too rare to be made.
const WIDEST_SPREAD: f64 = 10.0;

/// One source of error in an input, and one row of a budget.
#[derive(Clone, Debug)]
pub struct Component {
    pub name: String,
    /// What Monte Carlo draws from.
    pub distribution: Distribution,
    /// The standard uncertainty in the budget. For a mean of readings it is the scale of the t,
    /// s/√n.
    pub u: f64,
    /// How well `u` is known.
    pub dof: f64,
}

impl Component {
    /// Whether it is the scatter of readings that all equal `value`, and so only their rounding.
    pub fn is_of_equal_readings(&self, value: f64) -> bool {
        const ROUNDING: f64 = 10.0 * f64::EPSILON;
        self.dof.is_finite() && self.u <= ROUNDING * value.abs()
    }

    pub fn with_half_width(name: &str, shape: Shape, half_width: f64) -> Result<Self> {
        Ok(Self {
            name: name.into(),
            distribution: Distribution::new(shape, half_width)?,
            u: half_width * shape.sd(),
            dof: f64::INFINITY,
        })
    }

    pub fn with_u(name: &str, shape: Shape, u: f64) -> Result<Self> {
        if shape.sd().is_infinite() {
            refuse!(
                Code::Conflict,
                "Student's t has no standard deviation at 2 degrees of freedom or fewer. Give its \
                 scale."
            );
        }

        let component = Self::with_half_width(name, shape, u / shape.sd())?;
        Ok(Self { u, ..component })
    }

    /// A quantity known as JCGM 101 6.4.9 describes: `u` is the scale of a t, and known to `dof`
    /// degrees.
    pub fn student(name: &str, u: f64, dof: f64) -> Result<Self> {
        Ok(Self {
            name: name.into(),
            distribution: Distribution::new(Shape::Student { dof }, u)?,
            u,
            dof,
        })
    }

    /// The error of a positive quantity with this `mean`, and the standard deviation `u`.
    pub fn skewed(name: &str, law: Law, mean: f64, u: f64) -> Result<Self> {
        if mean <= 0.0 {
            refuse!(
                Code::OutOfRange,
                "A lognormal or gamma quantity is positive, and its value is its mean. Give a \
                 value above zero, and subtract it in the formula if it counts the other way."
            );
        }

        let spread = u / mean;
        if spread > WIDEST_SPREAD {
            refuse!(
                Code::OutOfRange,
                "The u of a lognormal or gamma quantity may be at most {WIDEST_SPREAD} times its \
                 value. Give the mean and standard deviation of the quantity itself, not of its \
                 logarithm."
            );
        }

        let shape = if spread > f64::EPSILON {
            Shape::Skewed(Skewed { law, spread })
        } else {
            Shape::Normal
        };
        Self::with_u(name, shape, u)
    }

    /// The mean of repeated readings (type A, JCGM 100 4.2).
    ///
    /// ```
    /// use sigmafix_engine::uncertainty::input::Component;
    ///
    /// // Here s = 1, so u = s/√n = 1/√3, with n − 1 degrees of freedom.
    /// let scatter = Component::of_readings("scatter", &[9.0, 10.0, 11.0])?;
    /// assert!((scatter.u - 1.0 / 3f64.sqrt()).abs() < 1e-15);
    /// assert_eq!(scatter.dof, 2.0);
    /// # Ok::<(), sigmafix_engine::diagnostic::Error>(())
    /// ```
    pub fn of_readings(name: &str, readings: &[f64]) -> Result<Self> {
        if readings.len() < 2 {
            refuse!(Code::TooFew, "A scatter needs at least two readings.");
        }

        let count = readings.len() as f64;
        let u = standard_deviation(readings) / count.sqrt();
        Self::student(name, u, count - 1.0)
    }

    /// The mean of `count` readings of which only the range is known.
    pub fn of_range(name: &str, range: f64, count: usize) -> Result<Self> {
        let u = range / (expected_range(count) * (count as f64).sqrt());
        Self::with_u(name, Shape::Normal, u)
    }

    /// The rounding of a reading to the nearest `step`.
    pub fn of_resolution(name: &str, step: f64) -> Result<Self> {
        Self::with_half_width(name, Shape::Uniform, step / 2.0)
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self {
            distribution: self.distribution.scaled(factor),
            u: self.u * factor,
            ..self.clone()
        }
    }
}
