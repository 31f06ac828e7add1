//! A model as a list of operations, with its values and derivatives.

use sigmafix_kernels::function::{Binary, Unary};
use std::collections::BTreeSet;

/// Operands are the indices of earlier nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Input(usize),
    /// The bits of an `f64`, so that equal nodes can be found by hashing.
    Constant(u64),
    Unary(Unary, usize),
    Binary(Binary, usize, usize),
}

impl Node {
    pub fn operands(self) -> impl Iterator<Item = usize> {
        let operands = match self {
            Self::Input(_) | Self::Constant(_) => [None, None],
            Self::Unary(_, of) => [Some(of), None],
            Self::Binary(_, left, right) => [Some(left), Some(right)],
        };
        operands.into_iter().flatten()
    }

    /// The same operation in a model that has only the `kept` nodes.
    fn renumbered(self, kept: &[usize]) -> Self {
        match self {
            Self::Input(_) | Self::Constant(_) => self,
            Self::Unary(function, of) => Self::Unary(function, index_among(kept, of)),
            Self::Binary(function, left, right) => {
                Self::Binary(function, index_among(kept, left), index_among(kept, right))
            }
        }
    }
}

fn index_among(sorted: &[usize], node: usize) -> usize {
    sorted.partition_point(|&other| other < node)
}

/// Output quantities as functions of input quantities. [`Model::trace`] makes one.
#[derive(Clone, Debug)]
pub struct Model {
    pub(super) nodes: Vec<Node>,
    /// The node of each output.
    pub(super) outputs: Vec<usize>,
}

impl Model {
    pub fn outputs(&self) -> usize {
        self.outputs.len()
    }

    /// The model of some outputs alone, without the operations that they do not need.
    pub fn only(&self, outputs: &[usize]) -> Self {
        let mut outputs: Vec<usize> = outputs.iter().map(|&output| self.outputs[output]).collect();
        let kept = self.needed_for(&outputs);

        for node in &mut outputs {
            *node = index_among(&kept, *node);
        }
        let nodes = kept.iter().map(|&node| self.nodes[node].renumbered(&kept));
        Self {
            nodes: nodes.collect(),
            outputs,
        }
    }

    /// These nodes and all that they depend on, in order.
    fn needed_for(&self, nodes: &[usize]) -> Vec<usize> {
        let mut needed = BTreeSet::new();
        let mut waiting = nodes.to_vec();
        while let Some(node) = waiting.pop() {
            if needed.insert(node) {
                waiting.extend(self.nodes[node].operands());
            }
        }
        needed.into_iter().collect()
    }

    /// The value of each output.
    pub fn values(&self, inputs: &[f64]) -> Vec<f64> {
        let values = self.evaluate(&|index| inputs[index]);
        self.outputs.iter().map(|&node| values[node]).collect()
    }

    /// The first output, and its derivative by each input in the model, with that input's index
    /// (reverse-mode automatic differentiation).
    pub fn gradient(&self, input: &dyn Fn(usize) -> f64) -> (f64, Vec<(usize, f64)>) {
        let values = self.evaluate(input);
        let adjoints = self.adjoints(&values);

        let mut gradient = Vec::new();
        for (&node, adjoint) in self.nodes.iter().zip(adjoints) {
            if let Node::Input(input) = node {
                gradient.push((input, adjoint));
            }
        }
        (values[self.outputs[0]], gradient)
    }

    /// Adds an operation, and returns its index.
    pub(super) fn push(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Adds an operation on a node and a constant, and returns its index.
    pub(super) fn push_with(&mut self, function: Binary, left: usize, constant: f64) -> usize {
        let right = self.push(Node::Constant(constant.to_bits()));
        self.push(Node::Binary(function, left, right))
    }

    /// The derivative of the first output by each node, where the nodes have these `values`.
    pub(super) fn adjoints(&self, values: &[f64]) -> Vec<f64> {
        let mut adjoints = vec![0.0; values.len()];
        adjoints[self.outputs[0]] = 1.0;

        for (index, &node) in self.nodes.iter().enumerate().rev() {
            let value = values[index];
            let adjoint = adjoints[index];
            match node {
                Node::Input(_) | Node::Constant(_) => {}
                // A branch that does not matter must not spread an undefined slope.
                _ if adjoint == 0.0 => {}
                Node::Unary(function, of) => {
                    adjoints[of] += adjoint * function.slope(values[of], value);
                }
                Node::Binary(function, left, right) => {
                    let (by_left, by_right) = function.slopes(values[left], values[right], value);
                    adjoints[left] += adjoint * by_left;
                    adjoints[right] += adjoint * by_right;
                }
            }
        }
        adjoints
    }

    /// The value of every node.
    pub(super) fn evaluate(&self, input: &dyn Fn(usize) -> f64) -> Vec<f64> {
        let mut values: Vec<f64> = Vec::with_capacity(self.nodes.len());
        for &node in &self.nodes {
            values.push(match node {
                Node::Input(index) => input(index),
                Node::Constant(bits) => f64::from_bits(bits),
                Node::Unary(function, of) => function.apply(values[of]),
                Node::Binary(function, left, right) => function.apply(values[left], values[right]),
            });
        }
        values
    }
}
