//! Turns a model into instructions on columns of trials, reusing registers so that they stay in the
//! cache.

use super::graph::{Model, Node};
use sigmafix_kernels::function::Unary;
use sigmafix_kernels::program::{Instruction, run};
use sigmafix_kernels::{Column, LANES};
use std::collections::BTreeMap;

/// Roughly the nanoseconds that one operation of a trial takes in a browser.
const NODE_COST: f64 = 2.0;

pub struct Compiled {
    instructions: Vec<Instruction>,
    /// The first ones hold the inputs, in order.
    registers: Vec<Column>,
    inputs: usize,
    /// The register of each output.
    outputs: Vec<usize>,
}

impl Compiled {
    /// To be filled before every run, which may overwrite them.
    pub fn inputs(&mut self) -> &mut [Column] {
        &mut self.registers[..self.inputs]
    }

    pub fn run(&mut self, outputs: &mut [Column]) {
        run(&self.instructions, &mut self.registers);

        for (output, &register) in outputs.iter_mut().zip(&self.outputs) {
            *output = self.registers[register];
        }
    }
}

impl Model {
    /// Roughly the nanoseconds that a trial takes in a browser.
    pub fn cost(&self) -> f64 {
        NODE_COST * self.nodes.len() as f64
    }

    pub fn compile(&self, inputs: usize) -> Compiled {
        let mut compiler = Compiler {
            registers: vec![[0.0; LANES]; inputs],
            ..Compiler::default()
        };
        let mut last_readers = self.last_readers();

        for (index, &node) in self.nodes.iter().enumerate() {
            let home = compiler.emit(node);
            compiler.homes.push(home);

            for operand in node.operands() {
                if last_readers[operand] == Some(index) {
                    // Only once, though it may be both operands.
                    last_readers[operand] = None;
                    compiler.free.push(compiler.homes[operand]);
                }
            }
        }

        let outputs = self.outputs.iter().map(|&node| compiler.homes[node]);
        Compiled {
            outputs: outputs.collect(),
            instructions: compiler.instructions,
            registers: compiler.registers,
            inputs,
        }
    }

    /// For each node, the one after which its register is free. Outputs keep theirs, and so do
    /// constants, which are filled only once.
    fn last_readers(&self) -> Vec<Option<usize>> {
        let mut last_readers = vec![None; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate() {
            for operand in node.operands() {
                if !matches!(self.nodes[operand], Node::Constant(_)) {
                    last_readers[operand] = Some(index);
                }
            }
        }

        for &output in &self.outputs {
            last_readers[output] = None;
        }
        last_readers
    }
}

#[derive(Default)]
struct Compiler {
    instructions: Vec<Instruction>,
    registers: Vec<Column>,
    /// Registers whose values are no longer needed.
    free: Vec<usize>,
    /// The register of each node so far.
    homes: Vec<usize>,
    /// A sine and a cosine come in pairs. The register of the one not yet asked for waits here,
    /// under the node of their angle.
    partners: BTreeMap<usize, usize>,
}

impl Compiler {
    /// Adds any instruction that `node` needs, and returns the register of its value.
    fn emit(&mut self, node: Node) -> usize {
        match node {
            Node::Input(index) => index,
            Node::Constant(bits) => self.new_register(f64::from_bits(bits)),
            Node::Unary(function @ (Unary::Sin | Unary::Cos), angle) => {
                self.emit_sin_cos(function, angle)
            }
            Node::Unary(function, of) => {
                let of = self.homes[of];
                let to = self.take_register();
                self.instructions
                    .push(Instruction::Unary { function, of, to });
                to
            }
            Node::Binary(function, left, right) => {
                let to = self.take_register();
                self.instructions.push(Instruction::Binary {
                    function,
                    left: self.homes[left],
                    right: self.homes[right],
                    to,
                });
                to
            }
        }
    }

    fn emit_sin_cos(&mut self, wanted: Unary, angle: usize) -> usize {
        if let Some(register) = self.partners.remove(&angle) {
            return register;
        }

        let of = self.homes[angle];
        let sine = self.take_register();
        let cosine = self.take_register();
        self.instructions
            .push(Instruction::SinCos { of, sine, cosine });

        if wanted == Unary::Sin {
            self.partners.insert(angle, cosine);
            sine
        } else {
            self.partners.insert(angle, sine);
            cosine
        }
    }

    fn take_register(&mut self) -> usize {
        self.free.pop().unwrap_or_else(|| self.new_register(0.0))
    }

    fn new_register(&mut self, value: f64) -> usize {
        self.registers.push([value; LANES]);
        self.registers.len() - 1
    }
}
