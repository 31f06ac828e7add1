//! Directions: the angles that `atan2` and `mod` cut somewhere on the circle.
//!
//! The cut is a matter of notation, so errors must not jump across it. An angle that is merely
//! large, such as ω·t, has no cut and is left alone.

use super::graph::{Model, Node};
use sigmafix_kernels::function::{Binary, Unary};
use std::f64::consts::{PI, TAU};

/// The divisors that make a remainder a direction: a turn, the half turn of an axis, and a turn of
/// degrees that were typed as plain numbers.
const TURNS: [f64; 3] = [TAU, PI, 360.0];
/// Turns that differ by less than this share differ by the rounding of their units.
const ROUNDING: f64 = 1e-9;

impl Model {
    /// The same model, with each direction cut opposite its value at these inputs.
    ///
    /// That carries through sums, and through products with other quantities. Any other function,
    /// such as `abs`, still gets the angle as it was written.
    pub fn unwrapped(&self, input: &dyn Fn(usize) -> f64) -> Self {
        let values = self.evaluate(input);
        let mut model = self.clone();

        // For each node, the one that stands for it without a jump.
        let mut smooth: Vec<usize> = Vec::new();
        for (index, &node) in self.nodes.iter().enumerate() {
            let stand_in = match node {
                Node::Binary(Binary::Atan2, y, x) => model.push_atan2_near(values[index], y, x),
                Node::Binary(Binary::Modulo, angle, turn) if is_turn(values[turn]) => {
                    model.push_remainder_near(values[index], angle, turn, values[turn])
                }
                _ => match with_smooth_operands(node, &smooth) {
                    changed if changed != node => model.push(changed),
                    _ => index,
                },
            };
            smooth.push(stand_in);
        }

        for output in &mut model.outputs {
            *output = smooth[*output];
        }
        let every_output: Vec<usize> = (0..model.outputs.len()).collect();
        model.only(&every_output)
    }

    /// The size of a full turn of the first output, if that is a direction.
    pub fn turn(&self, input: &dyn Fn(usize) -> f64) -> Option<f64> {
        let values = self.evaluate(input);

        let mut turns: Vec<Option<f64>> = Vec::new();
        for &node in &self.nodes {
            turns.push(match node {
                Node::Unary(Unary::Negate, of) => turns[of],
                Node::Binary(Binary::Atan2, ..) => Some(TAU),
                Node::Binary(Binary::Modulo, _, turn) => {
                    is_turn(values[turn]).then_some(values[turn])
                }
                Node::Binary(Binary::Add | Binary::Subtract, left, right) => {
                    match (turns[left], turns[right]) {
                        (Some(first), Some(second)) => is_same(first, second).then_some(first),
                        // Adding several turns shows that they are counted.
                        (Some(turn), None) => (values[right].abs() <= turn).then_some(turn),
                        (None, Some(turn)) => (values[left].abs() <= turn).then_some(turn),
                        (None, None) => None,
                    }
                }
                Node::Binary(Binary::Multiply, factor, of) if self.is_constant(factor) => {
                    turns[of].map(|turn| turn * values[factor].abs())
                }
                Node::Binary(Binary::Multiply, of, factor) if self.is_constant(factor) => {
                    turns[of].map(|turn| turn * values[factor].abs())
                }
                Node::Binary(Binary::Divide, of, divisor) if self.is_constant(divisor) => {
                    turns[of].map(|turn| turn / values[divisor].abs())
                }
                _ => None,
            });
        }
        turns[self.outputs[0]].filter(|turn| turn.is_normal())
    }

    fn is_constant(&self, node: usize) -> bool {
        matches!(self.nodes[node], Node::Constant(_))
    }

    /// Adds atan2(y, x) within half a turn of `centre`, by turning the axes to it.
    fn push_atan2_near(&mut self, centre: f64, y: usize, x: usize) -> usize {
        let (sine, cosine) = centre.sin_cos();
        let across = self.push_weighted_sum(y, cosine, x, -sine);
        let along = self.push_weighted_sum(y, sine, x, cosine);

        let deviation = self.push(Node::Binary(Binary::Atan2, across, along));
        self.push_with(Binary::Add, deviation, centre)
    }

    fn push_weighted_sum(&mut self, y: usize, y_weight: f64, x: usize, x_weight: f64) -> usize {
        let first = self.push_with(Binary::Multiply, y, y_weight);
        let second = self.push_with(Binary::Multiply, x, x_weight);
        self.push(Node::Binary(Binary::Add, first, second))
    }

    /// Adds the remainder of `angle` that is within half a `turn`, of this `size`, of `centre`.
    fn push_remainder_near(&mut self, centre: f64, angle: usize, turn: usize, size: f64) -> usize {
        let cut = centre - size / 2.0;
        let from_cut = self.push_with(Binary::Subtract, angle, cut);
        let remainder = self.push(Node::Binary(Binary::Modulo, from_cut, turn));
        self.push_with(Binary::Add, remainder, cut)
    }
}

/// The operation on the `smooth` stand-ins of those operands in which it is linear.
fn with_smooth_operands(node: Node, smooth: &[usize]) -> Node {
    match node {
        Node::Unary(Unary::Negate, of) => Node::Unary(Unary::Negate, smooth[of]),
        Node::Binary(Binary::Multiply, left, right)
            if smooth[left] != left && smooth[right] != right =>
        {
            node
        }
        Node::Binary(
            function @ (Binary::Add | Binary::Subtract | Binary::Multiply),
            left,
            right,
        ) => Node::Binary(function, smooth[left], smooth[right]),
        Node::Binary(Binary::Divide, above, below) => {
            Node::Binary(Binary::Divide, smooth[above], below)
        }
        _ => node,
    }
}

fn is_turn(divisor: f64) -> bool {
    TURNS.iter().any(|&turn| is_same(turn, divisor))
}

fn is_same(turn: f64, other: f64) -> bool {
    (turn - other).abs() < ROUNDING * turn
}
