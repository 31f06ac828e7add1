//! Equal-weight least squares on the lines: constant with scale and cyclic terms, or constant with pillar positions.

use super::study::Calibration;
use crate::adjustment::{Adjustment, Failure, Measurement, Problem, Role};
use crate::diagnostic::{Code, Error, Result, name_list};
use crate::uncertainty::statistics::{coverage_factor, student_cdf};
use serde::Serialize;
use std::f64::consts::TAU;

/// The weights are equal, so any nominal uncertainty gives the same result.
const NOMINAL_U: f64 = 1e-3;
/// A term whose uncertainty is this many times that of one line is not determined by them.
const HOPELESS: f64 = 30.0;

#[derive(Clone, Copy, Serialize)]
pub struct Term {
    #[serde(skip)]
    pub name: &'static str,
    pub value: f64,
    pub u: Option<f64>,
    /// Two-sided, of so large a value by chance.
    pub probability: Option<f64>,
    pub significant: bool,
}

pub struct Fit {
    pub adjustment: Adjustment,
    /// The experimental standard deviation of one line.
    pub s: Option<f64>,
    pub terms: Vec<Term>,
    /// The lines that the τ test singles out.
    pub suspects: Vec<usize>,
}

impl Fit {
    fn new(adjustment: Adjustment, names: &[&'static str]) -> Self {
        let scale = adjustment.variance_factor().map(f64::sqrt);
        let mut fit = Self {
            s: scale.map(|scale| scale * NOMINAL_U),
            terms: Vec::new(),
            suspects: Vec::new(),
            adjustment,
        };
        let dof = fit.adjustment.redundancy as f64;
        for (parameter, &name) in names.iter().enumerate() {
            let (value, u) = fit.estimate(&Measurement::parameter(
                crate::adjustment::ParameterId::other(0, parameter),
            ));
            let t = u
                .filter(|_| scale.is_some_and(|scale| scale > 1e-6))
                .map(|u| value.abs() / u);
            let significant = t.is_some_and(|t| t > coverage_factor(0.95, dof));
            fit.terms.push(Term {
                name,
                value,
                u,
                probability: t.map(|t| 2.0 * student_cdf(-t, dof)),
                significant,
            });
        }
        // Residuals of rounding error alone single out nothing.
        if let Some(scale) = scale.filter(|&scale| scale > 1e-6) {
            let (checks, critical) = (fit.adjustment.checks(), fit.adjustment.critical_tau());
            fit.suspects = (0..checks.len())
                .filter(|&line| checks[line].size() / scale > critical)
                .collect();
        }
        fit
    }

    /// A value, and its uncertainty as the residuals estimate it.
    pub fn estimate(&self, measurement: &Measurement) -> (f64, Option<f64>) {
        let crate::adjustment::Prediction { value, u } = self.adjustment.predict(measurement);
        (value, self.s.map(|s| s * u / NOMINAL_U))
    }

    /// Q: the variance of a parameter as a multiple of that of one line.
    pub fn cofactor(&self, parameter: usize) -> f64 {
        self.adjustment
            .covariance(&[crate::adjustment::ParameterId::other(0, parameter)])[(0, 0)]
            / NOMINAL_U.powi(2)
    }

    /// reference − reduced = c + s·D + cyclic terms; or why that cannot be fitted.
    pub fn of_corrections(calibration: &Calibration) -> std::result::Result<Self, String> {
        let names = [
            "constant", "scale", "sine 1", "cosine 1", "sine 2", "cosine 2",
        ];
        let count = regressors(calibration, 0.0).len();
        if calibration.lines.len() <= count {
            return Err(format!(
                "To fit and test {count} terms takes at least {} lines.",
                count + 1
            ));
        }
        let mut problem = Problem::default();
        for _ in 0..count {
            problem.add_parameter(0.0, Role::Free);
        }
        for line in &calibration.lines {
            problem.observe(
                super::fit::linear(regressors(calibration, line.distance())),
                line.reference.unwrap_or(0.0) - line.distance(),
                NOMINAL_U,
            );
        }
        let determined =
            |fit: &Self| (0..count).all(|term| term == 1 || fit.cofactor(term).sqrt() < HOPELESS);
        let fit = Adjustment::solve(problem)
            .ok()
            .map(|adjustment| Self::new(adjustment, &names[..count]))
            .filter(determined);
        fit.ok_or_else(|| match calibration.cyclic {
            Some(_) => "These lines cannot separate the cyclic terms. They must fall at well-spread fractions of the \
                        unit length."
                .into(),
            None => "These lines are too alike in length to separate the scale from the constant.".into(),
        })
    }

    /// The model of the ISO 17123-4 full test. The parameters are the constant δ, then each pillar's position.
    pub fn of_baseline(calibration: &Calibration) -> Result<Self> {
        let positions = order_pillars(calibration)?;
        let (mut problem, first) = (
            Problem::default(),
            crate::linear::order_by(positions.len(), &|at| positions[at])[0],
        );
        problem.add_parameter(0.0, Role::Free);
        for (pillar, position) in positions.iter().enumerate() {
            problem.add_parameter(
                position - positions[first],
                if pillar == first {
                    Role::Fixed
                } else {
                    Role::Free
                },
            );
        }
        for (line, [from, to]) in calibration
            .lines
            .iter()
            .filter_map(|line| Some((line, line.pillars?)))
        {
            let sign = (positions[to] - positions[from]).signum();
            problem.observe(
                super::fit::linear(vec![(0, -1.0), (1 + from, -sign), (1 + to, sign)]),
                line.distance(),
                NOMINAL_U,
            );
        }
        let reason = |failure: Failure| match failure {
            Failure::Undetermined(_) => {
                "These lines cannot determine the constant: it could be absorbed by moving the pillars. It shows only \
                 where a stretch is measured both whole and in parts, as with A to B, B to C and A to C."
            }
            _ => "These lines could not be adjusted. Check them for a blunder.",
        };
        Adjustment::solve(problem)
            .map(|adjustment| Self::new(adjustment, &["constant"]))
            .map_err(|failure| Error::at(Code::Unsorted, "/lines", reason(failure)))
    }
}

pub fn regressors(calibration: &Calibration, distance: f64) -> Vec<(usize, f64)> {
    let harmonics = calibration.cyclic.iter().flat_map(|&(unit, order)| {
        (1..=order).map(move |harmonic| TAU * harmonic as f64 * distance / unit)
    });
    [1.0, distance]
        .into_iter()
        .chain(harmonics.flat_map(|phase| [phase.sin(), phase.cos()]))
        .enumerate()
        .collect()
}

/// Rough positions along the baseline, from the distances themselves: names say nothing sure about order.
fn order_pillars(calibration: &Calibration) -> Result<Vec<f64>> {
    let (names, mut links) = (
        &calibration.pillars.list,
        vec![Vec::new(); calibration.pillars.list.len()],
    );
    for (line, [from, to]) in calibration
        .lines
        .iter()
        .filter_map(|line| Some((line, line.pillars?)))
    {
        links[from].push((to, line.distance()));
        links[to].push((from, line.distance()));
    }
    let mut sequence = vec![0];
    while sequence.len() < names.len() {
        let placed_links = |pillar: usize| {
            links[pillar]
                .iter()
                .filter(|link| sequence.contains(&link.0))
                .count()
        };
        let waiting = || (0..names.len()).filter(|pillar| !sequence.contains(pillar));
        let Some(next) = waiting()
            .max_by_key(|&pillar| placed_links(pillar))
            .filter(|&pillar| placed_links(pillar) > 0)
        else {
            let apart = name_list(&waiting().map(|pillar| &names[pillar]).collect::<Vec<_>>());
            return Err(Error::at(
                Code::Unsorted,
                "/lines",
                format!(
                    "No line joins {apart} to pillar {}. Check the names, or add a line.",
                    names[0]
                ),
            ));
        };
        sequence.push(next);
    }
    let mut search = Ordering {
        links,
        positions: vec![None; names.len()],
        best: (f64::INFINITY, Vec::new()),
        steps_left: 20_000,
    };
    search.positions[0] = Some(0.0);
    search.place(&sequence[1..], 0.0);
    let direction = if search.best.1.iter().sum::<f64>() < 0.0 {
        -1.0
    } else {
        1.0
    };
    Ok(search
        .best
        .1
        .iter()
        .map(|position| position * direction)
        .collect())
}

/// Branch and bound over the side on which each pillar stands.
struct Ordering {
    links: Vec<Vec<(usize, f64)>>,
    positions: Vec<Option<f64>>,
    best: (f64, Vec<f64>),
    steps_left: usize,
}

impl Ordering {
    fn place(&mut self, pillars: &[usize], misfit: f64) {
        let Some((&pillar, rest)) = pillars.split_first() else {
            self.best = (misfit, self.positions.iter().flatten().copied().collect());
            return;
        };
        let known: Vec<(f64, f64)> = self.links[pillar]
            .iter()
            .filter_map(|&(other, distance)| Some((self.positions[other]?, distance)))
            .collect();
        let cost = |position: f64| {
            known
                .iter()
                .map(|(other, distance)| ((position - other).abs() - distance).abs())
                .sum::<f64>()
        };
        let mut sides = [1.0, -1.0].map(|side| known[0].0 + side * known[0].1);
        if cost(sides[1]) < cost(sides[0]) {
            sides.reverse();
        }
        for position in sides {
            if misfit + cost(position) < self.best.0 - 1e-6 && self.steps_left > 0 {
                self.steps_left -= 1;
                self.positions[pillar] = Some(position);
                self.place(rest, misfit + cost(position));
            }
        }
        self.positions[pillar] = None;
    }
}

pub fn linear(terms: Vec<(usize, f64)>) -> Measurement {
    Measurement::Linear(
        terms
            .into_iter()
            .map(|(index, coefficient)| {
                crate::adjustment::Term::new(
                    coefficient,
                    crate::adjustment::ParameterId::other(0, index),
                )
            })
            .collect(),
    )
}
