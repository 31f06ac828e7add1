//! What is needed to compare a model with its own linearisation.

use super::graph::{Model, Node};
use sigmafix_kernels::function::Binary;

impl Model {
    /// Two outputs: how far the first output moves from its value at `inputs`, and how far its
    /// tangent does. The inputs are numbered anew, in the order of the gradient.
    pub(crate) fn beside_tangent(&self, inputs: &[f64]) -> Self {
        let mut model = self.clone();
        let mut input_nodes = Vec::new();
        for (index, node) in model.nodes.iter_mut().enumerate() {
            if let Node::Input(input) = node {
                *input = input_nodes.len();
                input_nodes.push(index);
            }
        }

        let (value, gradient) = model.gradient(&|input| inputs[input]);
        let mut tangent = model.push(Node::Constant(0f64.to_bits()));
        for (input, slope) in gradient {
            // Only an exact input may have no slope.
            if slope.is_finite() {
                let error = model.push_with(Binary::Subtract, input_nodes[input], inputs[input]);
                let term = model.push_with(Binary::Multiply, error, slope);
                tangent = model.push(Node::Binary(Binary::Add, tangent, term));
            }
        }

        let deviation = model.push_with(Binary::Subtract, model.outputs[0], value);
        model.outputs = vec![deviation, tangent];
        model
    }

    /// A first-order bound on the rounding error of the first output.
    pub(crate) fn rounding_error(&self, input: &dyn Fn(usize) -> f64) -> f64 {
        let values = self.evaluate(input);
        let adjoints = self.adjoints(&values);

        let effects = values
            .iter()
            .zip(adjoints)
            .map(|(value, adjoint)| (value * adjoint).abs());
        f64::EPSILON * effects.filter(|effect| effect.is_finite()).sum::<f64>()
    }
}
