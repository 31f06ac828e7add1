//! Measurement models. A model is written once over [`Real`]. Running it on [`Traced`] numbers records a list of
//! operations, which then serves value, derivatives and sampling alike.

mod compile;
mod trace;

pub use compile::Compiled;
pub use sigmafix_kernels::function::{Binary, Unary};
pub use trace::{Real, Tape, Traced};

use std::collections::BTreeSet;

/// Operands are the indices of earlier nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Node {
    Input(usize),
    /// The bits of an `f64`, so that equal nodes can be found by hashing.
    Constant(u64),
    Unary(Unary, usize),
    Binary(Binary, usize, usize),
}

impl Node {
    fn operands(self) -> impl Iterator<Item = usize> {
        match self {
            Self::Input(_) | Self::Constant(_) => [None, None],
            Self::Unary(_, of) => [Some(of), None],
            Self::Binary(_, left, right) => [Some(left), Some(right)],
        }
        .into_iter()
        .flatten()
    }
}

#[derive(Clone, Debug)]
pub struct Model {
    nodes: Vec<Node>,
    outputs: Vec<usize>,
}

impl Model {
    /// Records `function` of `inputs` quantities.
    pub fn trace(
        inputs: usize,
        function: &dyn for<'a> Fn(&[Traced<'a>]) -> Vec<Traced<'a>>,
    ) -> Self {
        let tape = Tape::default();
        let inputs: Vec<Traced> = (0..inputs).map(|index| tape.input(index)).collect();
        tape.model(&function(&inputs))
    }

    pub fn outputs(&self) -> usize {
        self.outputs.len()
    }

    /// The model of some outputs alone, without the operations that they do not need.
    pub fn only(&self, outputs: &[usize]) -> Self {
        let (mut needed, mut waiting) = (
            BTreeSet::new(),
            outputs
                .iter()
                .map(|&at| self.outputs[at])
                .collect::<Vec<_>>(),
        );
        while let Some(node) = waiting.pop() {
            if needed.insert(node) {
                waiting.extend(self.nodes[node].operands());
            }
        }
        let kept: Vec<usize> = needed.into_iter().collect();
        let renumber = |node: usize| kept.partition_point(|&other| other < node);
        let nodes = kept.iter().map(|&node| match self.nodes[node] {
            Node::Unary(function, of) => Node::Unary(function, renumber(of)),
            Node::Binary(function, left, right) => {
                Node::Binary(function, renumber(left), renumber(right))
            }
            leaf => leaf,
        });
        Self {
            nodes: nodes.collect(),
            outputs: outputs
                .iter()
                .map(|&at| renumber(self.outputs[at]))
                .collect(),
        }
    }

    fn evaluate(&self, input: &dyn Fn(usize) -> f64) -> Vec<f64> {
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

    pub fn values(&self, inputs: &[f64]) -> Vec<f64> {
        let values = self.evaluate(&|index| inputs[index]);
        self.outputs.iter().map(|&node| values[node]).collect()
    }

    /// The first output, and its derivative by each input in the model (reverse-mode automatic differentiation).
    pub fn gradient(&self, input: &dyn Fn(usize) -> f64) -> (f64, Vec<(usize, f64)>) {
        let values = self.evaluate(input);
        let mut adjoints = vec![0.0; values.len()];
        adjoints[self.outputs[0]] = 1.0;
        let mut gradient = Vec::new();
        for (at, &node) in self.nodes.iter().enumerate().rev() {
            let adjoint = adjoints[at];
            match node {
                Node::Input(index) => gradient.push((index, adjoint)),
                // A branch that does not matter must not spread an undefined slope.
                _ if adjoint == 0.0 => {}
                Node::Constant(_) => {}
                Node::Unary(function, of) => {
                    adjoints[of] += adjoint * function.slope(values[of], values[at])
                }
                Node::Binary(function, left, right) => {
                    let (by_left, by_right) =
                        function.slopes(values[left], values[right], values[at]);
                    adjoints[left] += adjoint * by_left;
                    adjoints[right] += adjoint * by_right;
                }
            }
        }
        gradient.reverse();
        (values[self.outputs[0]], gradient)
    }
}
