//! Draws the inputs of a model and evaluates it, a column of trials at a time.

use super::distribution::{Distribution, Shape};
use super::input::{Group, Inputs};
use super::model::{Compiled, Model};
use super::monte_carlo::{Layout, Sampler};
use super::statistics::{normal_density, root_between};
use crate::diagnostic::{Code, Warning, name_list};
use crate::linear::{square_root, symmetric_eigen};
use nalgebra::DMatrix;
use sigmafix_kernels::{Column, LANES, random::Stream};

pub struct ModelSampler {
    program: Compiled,
    layout: Layout,
    values: Vec<f64>,
    independent: Vec<(usize, Distribution)>,
    joint: Vec<JointDraw>,
    truncation: Option<f64>,
}

struct JointDraw {
    members: Vec<(usize, Distribution)>,
    /// Turns independent normal scores into correlated ones.
    mixing: DMatrix<f64>,
    simultaneous: bool,
}

impl ModelSampler {
    /// `pairs` are the outputs whose covariance is wanted. `truncation` redraws independent normal errors beyond
    /// that many standard deviations.
    pub fn new(
        model: &Model,
        inputs: &Inputs,
        pairs: Vec<(usize, usize)>,
        truncation: Option<f64>,
    ) -> Self {
        let sources = inputs
            .list
            .iter()
            .enumerate()
            .flat_map(|(at, input)| (0..input.components.len()).map(move |c| (at, c)));
        let uncertain: Vec<_> = sources
            .filter(|&source| inputs.component(source).u > 0.0)
            .collect();
        let law = |&source: &(usize, usize)| (source.0, inputs.component(source).distribution);
        let joint: Vec<JointDraw> = (inputs.groups().iter())
            .map(|group| {
                let mut mixing = square_root(score_correlation(group, inputs).0);
                mixing.row_iter_mut().for_each(|mut row| row /= row.norm());
                JointDraw {
                    members: group.members.iter().map(law).collect(),
                    mixing,
                    simultaneous: group.simultaneous,
                }
            })
            .collect();
        let by_quantile = joint
            .iter()
            .filter(|draw| !draw.simultaneous)
            .flat_map(|draw| &draw.members);
        let quantile_cost: f64 = by_quantile
            .map(|member| match member.1.shape() {
                Shape::Student { .. } => 3e4,
                Shape::Trapezoid { .. } | Shape::Curvilinear { .. } => 1e3,
                _ => 50.0,
            })
            .sum();
        let layout = Layout {
            outputs: model.outputs(),
            with_intervals: model.outputs(),
            pairs,
            centres: None,
            cost: model.cost() + 6.0 * uncertain.len() as f64 + quantile_cost,
            finite_variance: uncertain
                .iter()
                .all(|source| law(source).1.shape().sd().is_finite()),
        };
        Self {
            program: model.compile(inputs.list.len()),
            layout,
            values: inputs.values(),
            independent: uncertain
                .iter()
                .filter(|&&source| !inputs.is_grouped(source))
                .map(law)
                .collect(),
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
        columns
            .iter_mut()
            .zip(&self.values)
            .for_each(|(column, &value)| sigmafix_kernels::fill(column, value));
        for &(input, distribution) in &self.independent {
            match self
                .truncation
                .filter(|_| distribution.shape() == Shape::Normal)
            {
                Some(limit) => {
                    add_truncated_normal(stream, &mut columns[input], distribution.scale(), limit)
                }
                None => distribution.add_draws(stream, &mut columns[input]),
            }
        }
        self.joint
            .iter()
            .for_each(|joint| joint.add_draws(stream, columns));
        self.program.run(outputs);
    }
}

fn add_truncated_normal(stream: &mut Stream, column: &mut Column, sd: f64, limit: f64) {
    for value in column {
        *value += sd
            * std::iter::repeat_with(|| stream.normal())
                .find(|z| z.abs() <= limit)
                .unwrap_or(0.0);
    }
}

impl JointDraw {
    fn add_draws(&self, stream: &mut Stream, columns: &mut [Column]) {
        let mut scores = vec![[0.0; LANES]; self.members.len()];
        scores
            .iter_mut()
            .for_each(|column| stream.add_normal(column, 1.0));
        let mut shared_factors = [1.0; LANES];
        if let (true, Shape::Student { dof }) = (self.simultaneous, self.members[0].1.shape()) {
            stream.student_factors(&mut shared_factors, dof);
        }
        for (member, &(input, distribution)) in self.members.iter().enumerate() {
            let mut mixed = [0.0; LANES];
            for (other, column) in scores.iter().enumerate() {
                let weight = self.mixing[(member, other)];
                mixed
                    .iter_mut()
                    .zip(column)
                    .for_each(|(sum, score)| *sum += weight * score);
            }
            for (lane, z) in mixed.into_iter().enumerate() {
                columns[input][lane] += match self.simultaneous {
                    true => distribution.scale() * z * shared_factors[lane],
                    false => distribution.at_normal_score(z),
                };
            }
        }
    }
}

/// Says so if the stated correlations cannot be reached by inputs of these shapes.
pub fn unreachable_correlations(inputs: &Inputs) -> Option<Warning> {
    let group = inputs
        .groups()
        .iter()
        .find(|group| !score_correlation(group, inputs).1)?;
    let mut names: Vec<&str> = group
        .members
        .iter()
        .map(|member| inputs.list[member.0].name.as_str())
        .collect();
    names.dedup();
    Some(Warning::at(
        Code::InvalidCorrelation,
        "/correlations",
        format!(
            "The distributions of {} cannot be correlated as strongly as stated. The budget uses the stated correlations; \
         Monte Carlo uses the nearest that it can draw.",
            name_list(&names)
        ),
    ))
}

/// The correlation of normal scores that gives the components their stated correlation once each score is mapped
/// to its own distribution (a Gaussian copula), and whether that succeeds to within 0.01.
fn score_correlation(group: &Group, inputs: &Inputs) -> (DMatrix<f64>, bool) {
    if group.simultaneous {
        return (group.correlation.clone(), true);
    }
    let series: Vec<_> = group
        .members
        .iter()
        .map(|&source| hermite_series(inputs.component(source).distribution))
        .collect();
    let (mut scores, mut reached) = (group.correlation.clone(), true);
    for a in 0..series.len() {
        for b in (0..a).filter(|&b| group.correlation[(a, b)] != 0.0) {
            // Mehler's formula gives the correlation as a power series in that of the scores.
            let gives = |rho: f64| {
                series[a]
                    .iter()
                    .zip(&series[b])
                    .rev()
                    .fold(0.0, |sum, (a, b)| (sum + a * b) * rho)
            };
            let rho = root_between(&|rho| gives(rho) - group.correlation[(a, b)], -1.0, 1.0);
            reached &= (gives(rho) - group.correlation[(a, b)]).abs() < 0.01;
            (scores[(a, b)], scores[(b, a)]) = (rho, rho);
        }
    }
    reached &= symmetric_eigen(scores.clone())
        .values
        .iter()
        .all(|&value| value > -0.01);
    (scores, reached)
}

/// The map from a normal score to `distribution`, in orthonormal Hermite polynomials from degree 1, at unit norm.
fn hermite_series(distribution: Distribution) -> Vec<f64> {
    let mut series = vec![0.0; 15];
    if distribution.shape() == Shape::Normal || distribution.shape().sd().is_infinite() {
        series[0] = 1.0;
        return series;
    }
    for z in (-80..=80).map(|step| f64::from(step) / 10.0) {
        let weighted = distribution.at_normal_score(z) / distribution.scale() * normal_density(z);
        let (mut previous, mut current) = (1.0, z);
        for (at, coefficient) in series.iter_mut().enumerate() {
            *coefficient += weighted * current;
            let degree = at as f64 + 1.0;
            (previous, current) = (
                current,
                (z * current - degree.sqrt() * previous) / (degree + 1.0).sqrt(),
            );
        }
    }
    let norm = series.iter().map(|c| c * c).sum::<f64>().sqrt();
    series.iter().map(|c| c / norm).collect()
}
