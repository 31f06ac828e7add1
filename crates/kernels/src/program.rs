//! A compiled model, run on columns of trials.

use crate::column::{Column, LANES, fill_vectors, vector};
use crate::function::{Binary, Unary};
use crate::trig;
use wide::f64x4;

/// Operands are register numbers. A result never shares a register with its operands.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    Unary {
        function: Unary,
        of: usize,
        to: usize,
    },
    Binary {
        function: Binary,
        left: usize,
        right: usize,
        to: usize,
    },
    SinCos {
        of: usize,
        sine: usize,
        cosine: usize,
    },
}

/// Runs `instructions` on every lane.
///
/// # Panics
/// If an instruction writes to one of its own operands, or names a register that is not there.
pub fn run(instructions: &[Instruction], registers: &mut [Column]) {
    const DISTINCT: &str = "the compiler gives each result a register of its own";

    for &instruction in instructions {
        match instruction {
            Instruction::Unary { function, of, to } => {
                let [of, to] = registers.get_disjoint_mut([of, to]).expect(DISTINCT);
                unary(function, of, to);
            }
            Instruction::Binary {
                function,
                left,
                right,
                to,
            } if left == right => {
                let [both, to] = registers.get_disjoint_mut([left, to]).expect(DISTINCT);
                binary(function, both, both, to);
            }
            Instruction::Binary {
                function,
                left,
                right,
                to,
            } => {
                let [left, right, to] = registers
                    .get_disjoint_mut([left, right, to])
                    .expect(DISTINCT);
                binary(function, left, right, to);
            }
            Instruction::SinCos { of, sine, cosine } => {
                let [of, sine, cosine] = registers
                    .get_disjoint_mut([of, sine, cosine])
                    .expect(DISTINCT);
                trig::sin_cos(of, sine, cosine);
            }
        }
    }
}

fn unary(function: Unary, of: &Column, to: &mut Column) {
    match function {
        Unary::Negate => fill_vectors(to, |index| -vector(of, index)),
        Unary::Sqrt => fill_vectors(to, |index| vector(of, index).sqrt()),
        Unary::Abs => fill_vectors(to, |index| vector(of, index).abs()),
        _ => {
            for lane in 0..LANES {
                to[lane] = function.apply(of[lane]);
            }
        }
    }
}

#[inline(always)]
fn combine(
    left: &Column,
    right: &Column,
    to: &mut Column,
    operation: impl Fn(f64x4, f64x4) -> f64x4,
) {
    fill_vectors(to, |index| {
        operation(vector(left, index), vector(right, index))
    });
}

fn binary(function: Binary, left: &Column, right: &Column, to: &mut Column) {
    match function {
        Binary::Add => combine(left, right, to, |a, b| a + b),
        Binary::Subtract => combine(left, right, to, |a, b| a - b),
        Binary::Multiply => combine(left, right, to, |a, b| a * b),
        Binary::Divide => combine(left, right, to, |a, b| a / b),
        // A false comparison, inverted, is all ones: a NaN.
        Binary::WherePositive => combine(left, right, to, |a, b| a | !b.simd_gt(f64x4::ZERO)),
        _ => {
            for lane in 0..LANES {
                to[lane] = function.apply(left[lane], right[lane]);
            }
        }
    }
}
