//! Adds random errors to the columns of a model's inputs.

use super::copula::Copula;
use crate::linear::square_root;
use crate::uncertainty::distribution::{Distribution, Shape};
use crate::uncertainty::input::{Group, Inputs, Link, Source};
use nalgebra::DMatrix;
use sigmafix_kernels::{Column, LANES, random::Stream};

/// One error component, and the input that it adds to.
#[derive(Clone, Copy)]
pub(super) struct Draw {
    input: usize,
    distribution: Distribution,
}

impl Draw {
    pub fn new(source: Source, inputs: &Inputs) -> Self {
        let (input, _) = source;
        Self {
            input,
            distribution: inputs.component(source).distribution,
        }
    }

    /// Draws it independently. A normal error beyond `truncation` standard deviations is redrawn.
    pub fn add_to(&self, columns: &mut [Column], stream: &mut Stream, truncation: Option<f64>) {
        let column = &mut columns[self.input];
        match truncation {
            Some(limit) if self.distribution.shape() == Shape::Normal => {
                let sd = self.distribution.scale();
                for value in column {
                    *value += sd * truncated_normal(stream, limit);
                }
            }
            _ => self.distribution.add_draws(stream, column),
        }
    }

    /// Roughly the nanoseconds that mapping a normal score to it takes in a browser.
    fn mapping_cost(&self) -> f64 {
        match self.distribution.shape() {
            Shape::Student { .. } => 3e4,
            Shape::Skewed(skewed) if skewed.needs_chi_square() => 1e4,
            Shape::Trapezoid { .. } | Shape::Curvilinear { .. } => 1e3,
            _ => 50.0,
        }
    }
}

fn truncated_normal(stream: &mut Stream, limit: f64) -> f64 {
    loop {
        let z = stream.normal();
        if z.abs() <= limit {
            return z;
        }
    }
}

/// The components of a correlated group.
pub(super) struct JointDraw {
    members: Vec<Draw>,
    /// Turns independent normal scores into correlated ones.
    mixing: DMatrix<f64>,
    link: Link,
}

impl JointDraw {
    pub fn new(group: &Group, inputs: &Inputs) -> Self {
        // Rows of unit length give the mixed scores unit variance.
        let mut mixing = square_root(Copula::new(group, inputs).score_correlation);
        for mut row in mixing.row_iter_mut() {
            row /= row.norm();
        }

        let members = group.members.iter();
        Self {
            members: members.map(|&source| Draw::new(source, inputs)).collect(),
            mixing,
            link: group.link,
        }
    }

    /// Roughly the nanoseconds that it adds to a trial, beyond those of independent draws.
    pub fn extra_cost(&self) -> f64 {
        match self.link {
            Link::Stated => self.members.iter().map(Draw::mapping_cost).sum(),
            Link::Simultaneous => 0.0,
        }
    }

    pub fn add_to(&self, columns: &mut [Column], stream: &mut Stream) {
        let mut scores = vec![[0.0; LANES]; self.members.len()];
        for column in &mut scores {
            stream.add_normal(column, 1.0);
        }

        // In a multivariate t, all members share one factor √(ν/χ²).
        let mut factors = [1.0; LANES];
        if self.link == Link::Simultaneous
            && let Shape::Student { dof } = self.members[0].distribution.shape()
        {
            stream.student_factors(&mut factors, dof);
        }

        for (index, member) in self.members.iter().enumerate() {
            let column = &mut columns[member.input];
            for (lane, z) in self.mix(index, &scores).into_iter().enumerate() {
                column[lane] += match self.link {
                    Link::Simultaneous => member.distribution.scale() * z * factors[lane],
                    Link::Stated => member.distribution.at_normal_score(z),
                };
            }
        }
    }

    /// The correlated scores of one member, from the independent `scores` of all.
    fn mix(&self, member: usize, scores: &[Column]) -> Column {
        let mut mixed = [0.0; LANES];
        for (other, column) in scores.iter().enumerate() {
            let weight = self.mixing[(member, other)];
            for (sum, score) in mixed.iter_mut().zip(column) {
                *sum += weight * score;
            }
        }
        mixed
    }
}
