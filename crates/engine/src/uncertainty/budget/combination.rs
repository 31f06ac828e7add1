//! Combines the rows of a budget. Each correlated group counts as one independent part
//! (Willink 2007).

use super::row::{Row, contributions, correlated_sum};
use crate::uncertainty::distribution::{Distribution, Shape};
use crate::uncertainty::input::{Group, Inputs, Link};

pub(super) struct Combination {
    parts: Vec<Part>,
    /// The distribution of each part; `None` if that of any is not known.
    pub terms: Option<Vec<Distribution>>,
    /// Whether two members of any group contribute.
    pub correlated: bool,
}

/// A part of the output's error that is independent of the others.
struct Part {
    variance: f64,
    dof: f64,
}

impl Combination {
    /// Also gives each of the `rows` its share.
    pub fn new(rows: &mut [Row], inputs: &Inputs) -> Self {
        let mut combination = Self {
            parts: Vec::new(),
            terms: Some(Vec::new()),
            correlated: false,
        };

        // Until the total is known, each share is a variance.
        for row in rows.iter_mut() {
            if row.contribution != 0.0 && !inputs.is_grouped(row.source) {
                row.share = row.contribution.powi(2);
                combination.add_part(row.share, row.dof, Some(term(row, inputs)));
            }
        }
        for group in inputs.groups() {
            combination.add_group(group, rows, inputs);
        }

        let variance = combination.variance();
        for row in rows {
            row.share = share_of(variance, row.share);
        }
        combination
    }

    pub fn variance(&self) -> f64 {
        total(&mut self.parts.iter().map(|part| part.variance))
    }

    /// The effective degrees of freedom, by the Welch–Satterthwaite formula.
    pub fn dof(&self) -> f64 {
        let variance = self.variance();
        let mut reciprocals = self
            .parts
            .iter()
            .map(|part| share_of(variance, part.variance).powi(2) / part.dof);
        1.0 / total(&mut reciprocals)
    }

    fn add_part(&mut self, variance: f64, dof: f64, term: Option<Distribution>) {
        self.parts.push(Part { variance, dof });

        match (&mut self.terms, term) {
            (Some(terms), Some(term)) => terms.push(term),
            _ => self.terms = None,
        }
    }

    fn add_group(&mut self, group: &Group, rows: &mut [Row], inputs: &Inputs) {
        let contributions = contributions(rows, group);
        let mut members: Vec<&Row> = Vec::new();
        for row in rows.iter_mut().filter(|row| row.contribution != 0.0) {
            let member = group
                .members
                .iter()
                .position(|&source| source == row.source);
            if let Some(member) = member {
                row.share = row.contribution * correlated_sum(group, member, &contributions);
                members.push(row);
            }
        }
        if members.is_empty() {
            return;
        }

        let variance = members.iter().map(|row| row.share).sum::<f64>().max(0.0);
        let term = joint_term(&members, group.link, variance, inputs);
        self.add_part(variance, joint_dof(&members), term);
        self.correlated |= members.len() > 1;
    }
}

/// The excess kurtosis of the sum of independent `rows` that have their shares.
pub(super) fn kurtosis(rows: &[Row]) -> f64 {
    let contributing = rows.iter().filter(|row| row.share != 0.0);
    total(&mut contributing.map(|row| row.kurtosis * row.share.powi(2)))
}

/// The distribution of a row's contribution.
fn term(row: &Row, inputs: &Inputs) -> Distribution {
    let distribution = inputs.component(row.source).distribution;
    distribution.scaled(row.sensitivity)
}

/// The distribution of the sum of a group's `members`, where it has the shape of each.
fn joint_term(
    members: &[&Row],
    link: Link,
    variance: f64,
    inputs: &Inputs,
) -> Option<Distribution> {
    let first = term(members[0], inputs);
    if members.len() == 1 {
        return Some(first);
    }

    let all_normal = members
        .iter()
        .all(|row| term(row, inputs).shape() == Shape::Normal);
    if link == Link::Simultaneous || all_normal {
        Distribution::new(first.shape(), variance.sqrt()).ok()
    } else {
        None
    }
}

/// The members' u's may come from the same data, so the doubts in them add linearly, by weight.
fn joint_dof(members: &[&Row]) -> f64 {
    let first = members[0].dof;
    let weight: f64 = members.iter().map(|row| row.share.abs()).sum();
    if weight == 0.0 || members.iter().all(|row| row.dof == first) {
        return first;
    }

    let doubt: f64 = members
        .iter()
        .map(|row| row.share.abs() / row.dof.sqrt())
        .sum();
    (weight / doubt).powi(2)
}

fn share_of(variance: f64, part: f64) -> f64 {
    if variance > 0.0 { part / variance } else { 0.0 }
}

/// A sum that is +0 when it has no terms. `Iterator::sum` gives −0, whose reciprocal is −∞.
fn total(terms: &mut dyn Iterator<Item = f64>) -> f64 {
    terms.sum::<f64>() + 0.0
}
