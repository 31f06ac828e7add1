//! The number types that a model can be run on.

use super::{Binary, Model, Node, Unary};
use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::{Add, Div, Mul, Neg, Sub};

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

/// Records operations, each distinct one once, and works out those on constants at once.
#[derive(Default)]
pub struct Tape {
    nodes: RefCell<Vec<Node>>,
    known: RefCell<HashMap<Node, usize>>,
}

impl Tape {
    fn record(&self, node: Node) -> Traced<'_> {
        let mut nodes = self.nodes.borrow_mut();
        let node = *self.known.borrow_mut().entry(node).or_insert_with(|| {
            nodes.push(node);
            nodes.len() - 1
        });
        Traced { tape: self, node }
    }

    pub fn input(&self, index: usize) -> Traced<'_> {
        self.record(Node::Input(index))
    }

    pub fn constant(&self, value: f64) -> Traced<'_> {
        self.record(Node::Constant(value.to_bits()))
    }

    pub fn model(&self, outputs: &[Traced]) -> Model {
        let whole = Model {
            nodes: self.nodes.borrow().clone(),
            outputs: outputs.iter().map(|x| x.node).collect(),
        };
        whole.only(&(0..outputs.len()).collect::<Vec<_>>())
    }
}

#[derive(Clone, Copy)]
pub struct Traced<'a> {
    tape: &'a Tape,
    node: usize,
}

impl Traced<'_> {
    pub fn as_constant(self) -> Option<f64> {
        match self.tape.nodes.borrow()[self.node] {
            Node::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }
}

impl Real for Traced<'_> {
    fn constant(self, value: f64) -> Self {
        self.tape.constant(value)
    }

    fn unary(self, function: Unary) -> Self {
        match self.as_constant() {
            Some(x) => self.constant(function.apply(x)),
            None => self.tape.record(Node::Unary(function, self.node)),
        }
    }

    fn binary(self, function: Binary, other: Self) -> Self {
        match (function, self.as_constant(), other.as_constant()) {
            (_, Some(a), Some(b)) => self.constant(function.apply(a, b)),
            (Binary::Add, Some(0.0), _) | (Binary::Multiply, Some(1.0), _) => other,
            (Binary::Add | Binary::Subtract, _, Some(0.0))
            | (Binary::Multiply | Binary::Power, _, Some(1.0)) => self,
            (Binary::Power, _, Some(2.0)) => self * self,
            (Binary::Power, _, Some(3.0)) => self * self * self,
            (Binary::Power, _, Some(0.5)) => self.sqrt(),
            _ => self
                .tape
                .record(Node::Binary(function, self.node, other.node)),
        }
    }
}

macro_rules! operator {
    ($($Trait:ident $method:ident $function:ident),*) => {$(
        impl $Trait for Traced<'_> {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                self.binary(Binary::$function, other)
            }
        }
        impl $Trait<f64> for Traced<'_> {
            type Output = Self;
            fn $method(self, other: f64) -> Self {
                self.binary(Binary::$function, self.constant(other))
            }
        }
    )*};
}
operator!(Add add Add, Sub sub Subtract, Mul mul Multiply, Div div Divide);

impl Neg for Traced<'_> {
    type Output = Self;
    fn neg(self) -> Self {
        self.unary(Unary::Negate)
    }
}
