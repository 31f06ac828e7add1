//! Turns a model into instructions on columns of trials, reusing registers so that they stay in the cache.

use super::{Model, Node, Unary};
use sigmafix_kernels::program::{Instruction, run};
use sigmafix_kernels::{Column, LANES};
use std::collections::BTreeMap;

pub struct Compiled {
    instructions: Vec<Instruction>,
    /// The first ones hold the inputs, in order.
    registers: Vec<Column>,
    inputs: usize,
    outputs: Vec<usize>,
}

impl Model {
    /// Roughly the nanoseconds that a trial takes in a browser.
    pub fn cost(&self) -> f64 {
        2.0 * self.nodes.len() as f64
    }

    pub fn compile(&self, inputs: usize) -> Compiled {
        let mut last_use = vec![0; self.nodes.len()];
        for (at, node) in self.nodes.iter().enumerate() {
            node.operands().for_each(|operand| last_use[operand] = at);
        }
        self.outputs
            .iter()
            .for_each(|&node| last_use[node] = usize::MAX);

        let mut registers = vec![[0.0; LANES]; inputs];
        let (mut instructions, mut free, mut homes) = (Vec::new(), Vec::new(), Vec::<usize>::new());
        // A sine and a cosine come in pairs; the one not yet asked for waits here.
        let mut partners: BTreeMap<usize, usize> = BTreeMap::new();
        for (at, &node) in self.nodes.iter().enumerate() {
            let mut take = || {
                free.pop().unwrap_or_else(|| {
                    registers.push([0.0; LANES]);
                    registers.len() - 1
                })
            };
            let home = match node {
                Node::Input(index) => index,
                Node::Constant(bits) => {
                    last_use[at] = usize::MAX;
                    registers.push([f64::from_bits(bits); LANES]);
                    registers.len() - 1
                }
                Node::Unary(function @ (Unary::Sin | Unary::Cos), of) => {
                    partners.remove(&of).unwrap_or_else(|| {
                        let (own, partner) = (take(), take());
                        let (sine, cosine) = if function == Unary::Sin {
                            (own, partner)
                        } else {
                            (partner, own)
                        };
                        instructions.push(Instruction::SinCos {
                            of: homes[of],
                            sine,
                            cosine,
                        });
                        partners.insert(of, partner);
                        own
                    })
                }
                Node::Unary(function, of) => {
                    let to = take();
                    instructions.push(Instruction::Unary {
                        function,
                        of: homes[of],
                        to,
                    });
                    to
                }
                Node::Binary(function, left, right) => {
                    let to = take();
                    instructions.push(Instruction::Binary {
                        function,
                        left: homes[left],
                        right: homes[right],
                        to,
                    });
                    to
                }
            };
            homes.push(home);
            for operand in node.operands() {
                if last_use[operand] == at {
                    last_use[operand] = usize::MAX;
                    free.push(homes[operand]);
                }
            }
        }
        Compiled {
            instructions,
            registers,
            inputs,
            outputs: self.outputs.iter().map(|&node| homes[node]).collect(),
        }
    }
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
