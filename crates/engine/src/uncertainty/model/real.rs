//! The numbers that a model can be run on.

use sigmafix_kernels::function::{Binary, Unary};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A plain `f64`, or a [`Traced`](super::Traced) number that records what is done to it.
pub trait Real:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
{
    /// `value`, as a number of the same kind as `self`.
    fn constant(self, value: f64) -> Self;
    fn unary(self, function: Unary) -> Self;
    fn binary(self, function: Binary, other: Self) -> Self;

    fn sin_cos(self) -> (Self, Self) {
        (self.unary(Unary::Sin), self.unary(Unary::Cos))
    }

    fn sqrt(self) -> Self {
        self.unary(Unary::Sqrt)
    }

    /// Fails the trial unless `condition` is positive.
    fn where_positive(self, condition: Self) -> Self {
        self.binary(Binary::WherePositive, condition)
    }
}

impl Real for f64 {
    fn constant(self, value: f64) -> Self {
        value
    }

    fn unary(self, function: Unary) -> Self {
        function.apply(self)
    }

    fn binary(self, function: Binary, other: Self) -> Self {
        function.apply(self, other)
    }
}
