//! Several outputs together (JCGM 102): their correlation, joint cloud and coverage region.

use super::Formula;
use crate::linear::Vector;
use crate::plot::{Figure, Ink, Projection, ellipse};
use crate::quantity::rounding;
use crate::report::{Block, Cell};
use crate::tools::Context;
use crate::uncertainty::monte_carlo::Run;
use crate::uncertainty::region::estimated_region_factor;
use crate::uncertainty::statistics::{sample_quantile, sort};

/// A correlation this near to ±1 leaves a line, not a region.
const DEGENERATE: f64 = 1.0 - 1e-9;

impl Formula {
    /// Each pair once, as the sampler lists them.
    pub(super) fn pairs(&self) -> Vec<(usize, usize)> {
        (0..self.budgets.len())
            .flat_map(|b| (0..b).map(move |a| (a, b)))
            .collect()
    }

    pub(super) fn correlation(&self, a: usize, b: usize) -> f64 {
        let scale = self.budgets[a].u * self.budgets[b].u;
        if a == b || scale == 0.0 {
            f64::from(a == b)
        } else {
            (self.covariance[(a, b)] / scale).clamp(-1.0, 1.0)
        }
    }

    pub(super) fn simulated_correlation(&self, run: &Run, a: usize, b: usize) -> Option<f64> {
        let (scale, (first, second)) = (
            run.moments(a)?.sd * run.moments(b)?.sd,
            (a.min(b), a.max(b)),
        );
        if a == b || scale == 0.0 {
            return Some(f64::from(a == b));
        }
        Some((run.covariance(second * (second - 1) / 2 + first)? / scale).clamp(-1.0, 1.0))
    }

    pub(super) fn joint_blocks(&self, context: &Context) -> Vec<Block> {
        let (names, pairs) = (self.names(), self.pairs());
        let labels: Vec<String> = pairs
            .iter()
            .map(|&(a, b)| format!("{} and {}", names[a], names[b]))
            .collect();
        let (chosen, control) = context.view.choose("pair", "Pair", &labels, 0);
        let table = context.view.table(
            "correlation",
            "Correlation coefficients",
            &["Between", "Budget", "Monte Carlo"],
            pairs.len(),
            &|at| {
                let ((a, b), coefficient) = (pairs[at], |r: f64| Cell::decimals(r, 3));
                vec![
                    Cell::text(&labels[at]),
                    coefficient(self.correlation(a, b)),
                    Cell::or_blank(
                        context
                            .run
                            .and_then(|run| self.simulated_correlation(run, a, b)),
                        coefficient,
                    ),
                ]
            },
        );
        vec![
            Block::controls([control]),
            self.joint_figure(pairs[chosen].into(), context).into(),
            table,
        ]
    }

    fn joint_figure(&self, pair: [usize; 2], context: &Context) -> Figure {
        let (outputs, coverage) = (
            pair.map(|at| &self.sheet.outputs[at]),
            context.settings.coverage,
        );
        let labels = outputs.map(|output| output.unit.heading(&output.name));
        let mut figure = Figure::new(
            "joint",
            "Joint distribution",
            Projection::Chart,
            &[&labels[0], &labels[1]],
        );
        let shown = |values: [f64; 2]| {
            Vector::new(
                outputs[0].unit.express(values[0]),
                outputs[1].unit.express(values[1]),
                0.0,
            )
        };
        let region = |centre: [f64; 2], u: [f64; 2], r: f64, factor: f64| {
            let [x, y] = [0, 1].map(|at| factor * u[at] / outputs[at].unit.factor);
            ellipse(
                shown(centre),
                [
                    Vector::new(x, r * y, 0.0),
                    Vector::new(0.0, y * (1.0 - r * r).sqrt(), 0.0),
                ],
                96,
            )
        };
        let [first, second] = pair.map(|at| &self.budgets[at]);
        let (centre, u, r) = (
            [first.value, second.value],
            [first.u, second.u],
            self.correlation(pair[0], pair[1]),
        );
        let (factor, p) = (
            estimated_region_factor(coverage, 2, first.dof.min(second.dof)),
            rounding::probability(coverage),
        );
        let mut caption = format!(
            "The budget's {p} region has the factor {}.",
            rounding::decimals(factor, 2)
        );
        let simulated = context.run.and_then(|run| {
            Some((
                run,
                run.moments(pair[0])?,
                run.moments(pair[1])?,
                self.simulated_correlation(run, pair[0], pair[1])?,
            ))
        });
        if let Some((run, a, b, own_r)) = simulated {
            let trials: Vec<[f64; 2]> = run
                .cloud(pair[0])
                .into_iter()
                .zip(run.cloud(pair[1]))
                .map(Into::into)
                .collect();
            figure
                .cloud(
                    Ink::Accent,
                    trials.iter().map(|&trial| shown(trial).into()).collect(),
                )
                .named("Monte Carlo trials")
                .framed = u[0] * u[1] == 0.0;
            if let Some(mut distances) = mahalanobis(&trials, [a.mean, b.mean], [a.sd, b.sd], own_r)
            {
                sort(&mut distances);
                let own_factor = sample_quantile(&distances, coverage);
                figure
                    .line(
                        Ink::Second,
                        region([a.mean, b.mean], [a.sd, b.sd], own_r, own_factor),
                    )
                    .dashed()
                    .named(format!("{p} of the trials"));
            }
            if let Some(distances) = mahalanobis(&trials, centre, u, r) {
                let inside = distances
                    .iter()
                    .filter(|&&distance| distance <= factor)
                    .count() as f64
                    / trials.len() as f64;
                caption += &format!(
                    " It holds {} of the first {} trials.",
                    rounding::percent(inside, 1),
                    rounding::count(trials.len() as u64)
                );
            }
        }
        figure
            .line(Ink::Text, region(centre, u, r, factor))
            .named(format!("{p} region of the budget"));
        figure.captioned(caption)
    }
}

fn mahalanobis(trials: &[[f64; 2]], centre: [f64; 2], u: [f64; 2], r: f64) -> Option<Vec<f64>> {
    let distance = |trial: &[f64; 2]| {
        let [x, y] = [0, 1].map(|at| (trial[at] - centre[at]) / u[at]);
        x.hypot((y - r * x) / (1.0 - r * r).sqrt())
    };
    (u[0] * u[1] > 0.0 && r.abs() < DEGENERATE && !trials.is_empty())
        .then(|| trials.iter().map(distance).collect())
}
