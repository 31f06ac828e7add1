//! Several outputs together (JCGM 102): their correlation, joint cloud and coverage region.

use super::solution::{Formula, Pair, simulated_correlation};
use crate::linear::Vector;
use crate::plot::{Figure, Ink, Point, Projection, ellipse};
use crate::quantity::{Unit, rounding};
use crate::report::{Block, Cell};
use crate::tools::Context;
use crate::uncertainty::monte_carlo::Run;
use crate::uncertainty::region::estimated_region_factor;
use crate::uncertainty::statistics::{sample_quantile, sort};

/// A correlation this near to ±1 leaves a line, not a region.
const DEGENERATE: f64 = 1.0 - 1e-9;
const CORNERS_OF_A_REGION: usize = 96;

impl Formula {
    /// None if there is only one output.
    pub(super) fn joint_blocks(&self, context: &Context) -> Vec<Block> {
        let pairs = self.pairs();
        if pairs.is_empty() {
            return Vec::new();
        }

        let names = self.output_names();
        let labels: Vec<String> = pairs
            .iter()
            .map(|pair| format!("{} and {}", names[pair.first], names[pair.second]))
            .collect();
        let (chosen, control) = context.view.choose("pair", "Pair", &labels, 0);

        let table = context.view.table(
            "correlation",
            "Correlation coefficients",
            &["Between", "Budget", "Monte Carlo"],
            pairs.len(),
            &|row| self.correlation_row(&labels[row], pairs[row], context.run),
        );
        vec![
            Block::controls([control]),
            self.joint_figure(pairs[chosen], context).into(),
            table,
        ]
    }

    fn correlation_row(&self, label: &str, pair: Pair, run: Option<&Run>) -> Vec<Cell> {
        let simulated = run.and_then(|run| simulated_correlation(run, pair));
        vec![
            Cell::text(label),
            Cell::decimals(self.correlation(pair), 3),
            Cell::or_blank(simulated, |r| Cell::decimals(r, 3)),
        ]
    }

    fn joint_figure(&self, pair: Pair, context: &Context) -> Figure {
        let coverage = context.settings.coverage;
        let dof = self.budgets[pair.first]
            .dof
            .min(self.budgets[pair.second].dof);
        let factor = estimated_region_factor(coverage, 2, dof);
        let budget = self.joint_budget(pair);

        let probability = rounding::probability(coverage);
        let mut caption = format!(
            "The budget's {probability} region has the factor {}.",
            rounding::decimals(factor, 2)
        );

        let mut plot = self.empty_plot(pair);
        if let Some(trials) = context.run.and_then(|run| Trials::of(run, pair)) {
            plot.draw_trials(&trials, &budget, coverage);
            if let Some(share) = budget.share_within(&trials.points, factor) {
                caption += &format!(
                    " It holds {} of the first {} trials.",
                    rounding::percent(share, 1),
                    rounding::count(trials.points.len() as u64)
                );
            }
        }

        let region = plot.region(&budget, factor);
        let legend = format!("{probability} region of the budget");
        plot.figure.line(Ink::Text, region).named(legend);
        plot.figure.captioned(caption)
    }

    fn joint_budget(&self, pair: Pair) -> Scatter {
        let x = &self.budgets[pair.first];
        let y = &self.budgets[pair.second];
        Scatter {
            centre: Values {
                x: x.value,
                y: y.value,
            },
            u: Values { x: x.u, y: y.u },
            r: self.correlation(pair),
        }
    }

    fn empty_plot(&self, pair: Pair) -> JointPlot<'_> {
        let x = &self.sheet.outputs[pair.first];
        let y = &self.sheet.outputs[pair.second];
        JointPlot {
            figure: Figure::new(
                "joint",
                "Joint distribution",
                Projection::Chart,
                &[&x.unit.heading(&x.name), &y.unit.heading(&y.name)],
            ),
            x_unit: &x.unit,
            y_unit: &y.unit,
        }
    }
}

/// A number for each of the two outputs, in SI units.
#[derive(Clone, Copy)]
struct Values {
    x: f64,
    y: f64,
}

/// How two outputs are distributed together, to second order.
struct Scatter {
    centre: Values,
    u: Values,
    /// Their correlation coefficient.
    r: f64,
}

impl Scatter {
    /// The Mahalanobis distance of each point from the centre; `None` if there is no region or no
    /// point.
    fn distances(&self, points: &[Values]) -> Option<Vec<f64>> {
        let has_region = self.u.x * self.u.y > 0.0 && self.r.abs() < DEGENERATE;
        (has_region && !points.is_empty())
            .then(|| points.iter().map(|&point| self.distance(point)).collect())
    }

    fn distance(&self, point: Values) -> f64 {
        let x = (point.x - self.centre.x) / self.u.x;
        let y = (point.y - self.centre.y) / self.u.y;
        x.hypot((y - self.r * x) / (1.0 - self.r * self.r).sqrt())
    }

    /// The share of the points that lie in the region with this coverage factor.
    fn share_within(&self, points: &[Values], factor: f64) -> Option<f64> {
        let distances = self.distances(points)?;
        let inside = distances.iter().filter(|&&distance| distance <= factor);
        Some(inside.count() as f64 / points.len() as f64)
    }
}

/// What Monte Carlo has of two outputs.
struct Trials {
    /// The first trials only.
    points: Vec<Values>,
    /// Of all trials.
    scatter: Scatter,
}

impl Trials {
    fn of(run: &Run, pair: Pair) -> Option<Self> {
        let x = run.moments(pair.first)?;
        let y = run.moments(pair.second)?;
        let scatter = Scatter {
            centre: Values {
                x: x.mean,
                y: y.mean,
            },
            u: Values { x: x.sd, y: y.sd },
            r: simulated_correlation(run, pair)?,
        };

        let cloud = run
            .cloud(pair.first)
            .into_iter()
            .zip(run.cloud(pair.second));
        let points = cloud.map(|(x, y)| Values { x, y }).collect();
        Some(Self { points, scatter })
    }
}

struct JointPlot<'a> {
    figure: Figure,
    x_unit: &'a Unit,
    y_unit: &'a Unit,
}

impl JointPlot<'_> {
    /// Draws the cloud, and the region that holds the `coverage` of it.
    fn draw_trials(&mut self, trials: &Trials, budget: &Scatter, coverage: f64) {
        let points = trials.points.iter();
        let cloud = points.map(|&point| self.shown(point).into()).collect();
        let layer = self.figure.cloud(Ink::Accent, cloud);
        layer.named("Monte Carlo trials");
        // The budget's region sets the frame, unless it has no area.
        layer.framed = budget.u.x * budget.u.y == 0.0;

        if let Some(mut distances) = trials.scatter.distances(&trials.points) {
            sort(&mut distances);
            let region = self.region(&trials.scatter, sample_quantile(&distances, coverage));
            let legend = format!("{} of the trials", rounding::probability(coverage));
            self.figure.line(Ink::Second, region).dashed().named(legend);
        }
    }

    /// The outline of the region with this coverage factor.
    fn region(&self, scatter: &Scatter, factor: f64) -> Vec<Point> {
        let x = factor * scatter.u.x / self.x_unit.factor;
        let y = factor * scatter.u.y / self.y_unit.factor;
        let r = scatter.r;

        let semi_axes = [
            Vector::new(x, r * y, 0.0),
            Vector::new(0.0, y * (1.0 - r * r).sqrt(), 0.0),
        ];
        ellipse(self.shown(scatter.centre), semi_axes, CORNERS_OF_A_REGION)
    }

    fn shown(&self, values: Values) -> Vector {
        let x = self.x_unit.express(values.x);
        let y = self.y_unit.express(values.y);
        Vector::new(x, y, 0.0)
    }
}
