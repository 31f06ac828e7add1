//! The Monte Carlo sampler of any model.

use super::draws::{Draw, JointDraw};
use crate::uncertainty::input::Inputs;
use crate::uncertainty::model::{Compiled, Model};
use crate::uncertainty::monte_carlo::{Layout, Sampler};
use sigmafix_kernels::{Column, random::Stream};

/// Roughly the nanoseconds that drawing one component takes in a browser.
const DRAW_COST: f64 = 6.0;

pub struct ModelSampler {
    program: Compiled,
    layout: Layout,
    /// Of the inputs, before errors are added.
    values: Vec<f64>,
    independent: Vec<Draw>,
    joint: Vec<JointDraw>,
    truncation: Option<f64>,
}

impl ModelSampler {
    /// `pairs` are the outputs whose covariance is wanted. `truncation` redraws independent normal
    /// errors beyond that many standard deviations.
    pub fn new(
        model: &Model,
        inputs: &Inputs,
        pairs: Vec<(usize, usize)>,
        truncation: Option<f64>,
    ) -> Self {
        let uncertain = inputs.uncertain_sources(&mut (0..inputs.list.len()));
        let independent = uncertain
            .iter()
            .filter(|&&source| !inputs.is_grouped(source))
            .map(|&source| Draw::new(source, inputs))
            .collect();
        let groups = inputs.groups().iter();
        let joint: Vec<JointDraw> = groups.map(|group| JointDraw::new(group, inputs)).collect();

        let joint_cost: f64 = joint.iter().map(JointDraw::extra_cost).sum();
        let finite_variance = uncertain.iter().all(|&source| {
            let shape = inputs.component(source).distribution.shape();
            shape.sd().is_finite()
        });
        let layout = Layout {
            outputs: model.outputs(),
            with_intervals: model.outputs(),
            pairs,
            centres: None,
            cost: model.cost() + DRAW_COST * uncertain.len() as f64 + joint_cost,
            finite_variance,
        };

        Self {
            program: model.compile(inputs.list.len()),
            layout,
            values: inputs.values(),
            independent,
            joint,
            truncation,
        }
    }
}

impl Sampler for ModelSampler {
    fn layout(&self) -> Layout {
        self.layout.clone()
    }

    fn draw(&mut self, stream: &mut Stream, _trials: usize, outputs: &mut [Column]) {
        let columns = self.program.inputs();
        for (column, &value) in columns.iter_mut().zip(&self.values) {
            sigmafix_kernels::fill(column, value);
        }

        for draw in &self.independent {
            draw.add_to(columns, stream, self.truncation);
        }
        for draw in &self.joint {
            draw.add_to(columns, stream);
        }

        self.program.run(outputs);
    }
}
