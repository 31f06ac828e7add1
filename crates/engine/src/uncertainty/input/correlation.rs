//! Correlations between inputs: stated by the user, or shown by readings taken together.

use super::quantities::{Group, Inputs, Link, Source};
use crate::diagnostic::{Code, Result, name_list, refuse};
use crate::linear::symmetric_eigen;
use crate::uncertainty::statistics::{covariance, standard_deviation};
use nalgebra::DMatrix;

/// Rounding can take the zero eigenvalue of a possible correlation matrix slightly below zero.
const LEAST_EIGENVALUE: f64 = -1e-10;

/// In an input that has readings, their scatter is the first component.
const SCATTER: usize = 0;

/// A correlation coefficient between two inputs, by their indices.
pub struct StatedCorrelation {
    pub between: [usize; 2],
    pub r: f64,
}

impl Inputs {
    /// Correlates the scatter of each of the `inputs`, as their `readings` taken together show.
    pub fn read_together(&mut self, inputs: &[usize], readings: &[&[f64]]) -> Result<()> {
        let members: Vec<Source> = inputs.iter().map(|&input| (input, SCATTER)).collect();
        if let Some(name) = self.first_already_grouped(&members) {
            refuse!(
                Code::Conflict,
                "{name} is in two groups of simultaneous readings. Join the groups."
            );
        }

        let correlation = correlation_matrix(members.len(), &|row, column| {
            sample_correlation(readings[row], readings[column])
        });
        self.groups.push(Group {
            members,
            correlation,
            link: Link::Simultaneous,
        });
        Ok(())
    }

    /// States correlation coefficients between whole inputs. Each is shared among the inputs'
    /// components in proportion to their uncertainties, which keeps a possible matrix possible.
    ///
    /// ```
    /// use sigmafix_engine::quantity::Unit;
    /// use sigmafix_engine::uncertainty::budget::Budget;
    /// use sigmafix_engine::uncertainty::distribution::Shape;
    /// use sigmafix_engine::uncertainty::input::{Component, Input, Inputs, StatedCorrelation};
    /// use sigmafix_engine::uncertainty::model::Model;
    ///
    /// let error = Component::with_u("", Shape::Normal, 0.002)?;
    /// let height = |name: &str, value| Input {
    ///     name: name.into(),
    ///     value,
    ///     unit: Unit::known("m"),
    ///     components: vec![error.clone()],
    /// };
    /// let mut inputs = Inputs::new(vec![height("A", 12.0), height("B", 15.0)]);
    /// inputs.correlate(&[StatedCorrelation { between: [0, 1], r: 0.875 }])?;
    ///
    /// // Their difference has u·√(2 − 2r) = u/2.
    /// let difference = Model::trace(2, &|heights| vec![heights[1] - heights[0]]);
    /// assert!((Budget::new(&difference, &inputs, 0)?.u - 0.001).abs() < 1e-15);
    /// # Ok::<(), sigmafix_engine::diagnostic::Error>(())
    /// ```
    pub fn correlate(&mut self, stated: &[StatedCorrelation]) -> Result<()> {
        for linked in linked_sets(stated) {
            self.check_possible(&linked, stated)?;

            let members = self.uncertain_sources(&mut linked.iter().copied());
            if let Some(name) = self.first_already_grouped(&members) {
                refuse!(
                    Code::Conflict,
                    "{name} has simultaneous readings, which already fix its correlations."
                );
            }

            if members.len() > 1 {
                let correlation = correlation_matrix(members.len(), &|row, column| {
                    self.between_components(members[row], members[column], stated)
                });
                self.groups.push(Group {
                    members,
                    correlation,
                    link: Link::Stated,
                });
            }
        }
        Ok(())
    }

    /// Refuses coefficients that the `linked` inputs cannot all have at once.
    fn check_possible(&self, linked: &[usize], stated: &[StatedCorrelation]) -> Result<()> {
        let matrix = correlation_matrix(linked.len(), &|row, column| {
            coefficient(stated, linked[row], linked[column])
        });

        let eigenvalues = symmetric_eigen(matrix).values;
        if eigenvalues
            .last()
            .is_some_and(|&least| least < LEAST_EIGENVALUE)
        {
            let names: Vec<&str> = linked
                .iter()
                .map(|&input| self.list[input].name.as_str())
                .collect();
            refuse!(
                Code::InvalidCorrelation,
                "The correlations between {} contradict each other: no real quantities can have \
                 them all (the correlation matrix is not positive semi-definite). Check their \
                 signs and sizes.",
                name_list(&names)
            );
        }
        Ok(())
    }

    /// The correlation of two different components. Those of one input are independent.
    fn between_components(
        &self,
        first: Source,
        second: Source,
        stated: &[StatedCorrelation],
    ) -> f64 {
        let (first_input, _) = first;
        let (second_input, _) = second;
        if first_input == second_input {
            return 0.0;
        }

        let first_share = self.component(first).u / self.list[first_input].u();
        let second_share = self.component(second).u / self.list[second_input].u();
        coefficient(stated, first_input, second_input) * first_share * second_share
    }

    /// The name of the first input that has one of these components in a group.
    fn first_already_grouped(&self, sources: &[Source]) -> Option<&str> {
        let &(input, _) = sources.iter().find(|&&source| self.is_grouped(source))?;
        Some(&self.list[input].name)
    }
}

fn correlation_matrix(size: usize, off_diagonal: &dyn Fn(usize, usize) -> f64) -> DMatrix<f64> {
    DMatrix::from_fn(size, size, |row, column| {
        if row == column {
            1.0
        } else {
            off_diagonal(row, column)
        }
    })
}

/// Zero if either series does not vary.
fn sample_correlation(first: &[f64], second: &[f64]) -> f64 {
    let scale = standard_deviation(first) * standard_deviation(second);
    if scale == 0.0 {
        0.0
    } else {
        covariance(first, second) / scale
    }
}

/// The coefficient stated between two different inputs, in either order; zero if there is none.
fn coefficient(stated: &[StatedCorrelation], first: usize, second: usize) -> f64 {
    stated
        .iter()
        .find(|pair| pair.between == [first, second] || pair.between == [second, first])
        .map_or(0.0, |pair| pair.r)
}

/// The sets of inputs that are joined by correlations, directly or through others.
fn linked_sets(stated: &[StatedCorrelation]) -> Vec<Vec<usize>> {
    let mut sets: Vec<Vec<usize>> = Vec::new();
    for pair in stated.iter().filter(|pair| pair.r != 0.0) {
        let [first, second] = pair.between;
        let touched = sets.extract_if(.., |set| set.contains(&first) || set.contains(&second));

        let mut joined: Vec<usize> = touched.flatten().chain(pair.between).collect();
        joined.sort_unstable();
        joined.dedup();
        sets.push(joined);
    }
    sets
}
