//! Records a model, by running it on numbers that note each operation on a tape.

use super::graph::{Model, Node};
use super::real::Real;
use sigmafix_kernels::function::{Binary, Unary};
use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::{Add, Div, Mul, Neg, Sub};

impl Model {
    /// Records `function` of `inputs` quantities.
    ///
    /// ```
    /// use sigmafix_engine::uncertainty::model::{Model, Real};
    ///
    /// fn distance<R: Real>(east: R, north: R) -> R {
    ///     (east * east + north * north).sqrt()
    /// }
    ///
    /// let model = Model::trace(2, &|offsets| vec![distance(offsets[0], offsets[1])]);
    /// assert_eq!(model.values(&[3.0, 4.0]), [5.0]);
    ///
    /// // The derivative by each offset is that offset over the distance.
    /// let offsets = [3.0, 4.0];
    /// let (value, gradient) = model.gradient(&|input| offsets[input]);
    /// assert_eq!(gradient.len(), 2);
    /// for (input, slope) in gradient {
    ///     assert!((slope - offsets[input] / value).abs() < 1e-15);
    /// }
    /// ```
    pub fn trace(
        inputs: usize,
        function: &dyn for<'a> Fn(&[Traced<'a>]) -> Vec<Traced<'a>>,
    ) -> Self {
        let tape = Tape::default();
        let inputs: Vec<Traced> = (0..inputs).map(|index| tape.input(index)).collect();
        tape.model(&function(&inputs))
    }
}

/// Records operations, each distinct one once, and works out those on constants at once.
#[derive(Default)]
pub struct Tape {
    nodes: RefCell<Vec<Node>>,
    /// The index of each of the `nodes`.
    known: RefCell<HashMap<Node, usize>>,
}

impl Tape {
    fn record(&self, node: Node) -> Traced<'_> {
        let mut nodes = self.nodes.borrow_mut();
        let mut known = self.known.borrow_mut();

        let index = *known.entry(node).or_insert_with(|| {
            nodes.push(node);
            nodes.len() - 1
        });
        Traced {
            tape: self,
            node: index,
        }
    }

    pub fn input(&self, index: usize) -> Traced<'_> {
        self.record(Node::Input(index))
    }

    pub fn constant(&self, value: f64) -> Traced<'_> {
        self.record(Node::Constant(value.to_bits()))
    }

    /// The model of these `outputs`, without the operations that they do not need.
    pub fn model(&self, outputs: &[Traced]) -> Model {
        let whole = Model {
            nodes: self.nodes.borrow().clone(),
            outputs: outputs.iter().map(|output| output.node).collect(),
        };

        let every_output: Vec<usize> = (0..outputs.len()).collect();
        whole.only(&every_output)
    }
}

/// The result of an operation on a tape.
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

            // Operations that change nothing.
            (Binary::Add, Some(0.0), _) | (Binary::Multiply, Some(1.0), _) => other,
            (Binary::Add | Binary::Subtract, _, Some(0.0))
            | (Binary::Multiply | Binary::Power, _, Some(1.0)) => self,

            // Powers that SIMD instructions can do.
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
