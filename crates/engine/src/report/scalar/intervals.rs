//! A scalar's intervals over its distribution, and how Monte Carlo settled on them.

use super::Scalar;
use crate::plot::{Figure, Ink, Mark, Marker, Projection, curve, extent, steps, xy};
use crate::quantity::rounding;
use crate::report::{Block, Cell, View};
use crate::uncertainty::estimate::Rule;
use crate::uncertainty::monte_carlo::{Cumulative, Run};

impl Scalar<'_> {
    /// Every rule's interval over the histogram, and the same as a table.
    pub fn intervals(&self, id: &str, view: &View) -> Vec<Block> {
        let estimate = self.estimate;
        let spread = estimate
            .intervals
            .iter()
            .map(|(_, at)| at.high - at.low)
            .fold(0.0, f64::max)
            / 2.0;
        if spread == 0.0 {
            return Vec::new();
        }
        let end =
            |end: f64| Cell::matching(self.unit.express(end), spread / 10.0 / self.unit.factor);
        let (low, high) = (self.unit.heading("Low"), self.unit.heading("High"));
        let headings = ["Rule", "k", &low, &high, "Really covers (%)", "Note"];
        let title = format!(
            "{} intervals of {}",
            rounding::probability(estimate.coverage),
            self.name
        );
        let count = estimate.intervals.len();
        let table = view.table(
            &format!("intervals-{id}"),
            &title,
            &headings,
            count + estimate.declined.len(),
            &|at| {
                let Some((rule, interval)) = estimate.intervals.get(at) else {
                    let (rule, reason) = &estimate.declined[at - count];
                    return [
                        vec![Cell::text(rule.label())],
                        vec![Cell::blank(); 4],
                        vec![Cell::text(reason)],
                    ]
                    .concat();
                };
                let verdict = interval
                    .validated
                    .and(estimate.monte_carlo.as_ref())
                    .map(|run| run.judge((interval.low, interval.high), estimate.coverage));
                let agreement = verdict.map(|verdict| match (verdict.decisive, verdict.holds) {
                    (false, _) => "Too few trials to judge",
                    (true, true) => "Confirmed",
                    (true, false) => "Not confirmed",
                });
                let note = match rule {
                    Rule::Johnson => estimate
                        .johnson
                        .map(|curve| format!("{} through Monte Carlo's ends", curve.family.name())),
                    _ if *rule == estimate.stated => {
                        Some(format!("Stated above. {}", agreement.unwrap_or("")))
                    }
                    _ => agreement.map(String::from),
                };
                let (k, covers) = (
                    Cell::or_blank(interval.k, |k| Cell::decimals(k, 3)),
                    Cell::or_blank(interval.covers, |p| Cell::decimals(100.0 * p, 1)),
                );
                vec![
                    Cell::text(rule.label()),
                    k,
                    end(interval.low),
                    end(interval.high),
                    covers,
                    Cell::Text(note.unwrap_or_default()),
                ]
            },
        );
        vec![self.histogram(id, spread).into(), table]
    }

    fn histogram(&self, id: &str, spread: f64) -> Figure {
        let (estimate, fine) = (self.estimate, &self.fine);
        let origin = self.unit.after(&rounding::matching(
            self.unit.express(estimate.value),
            estimate.expanded / self.unit.factor,
        ));
        let label = fine.heading(&if estimate.value == 0.0 {
            self.name.into()
        } else {
            format!("Deviation from {origin}")
        });
        let mut figure = Figure::new(
            &format!("histogram-{id}"),
            format!("Distribution of {}", self.name),
            Projection::Chart,
            &[&label, "Density"],
        );
        let (low, high) = extent(
            estimate
                .intervals
                .iter()
                .flat_map(|(_, at)| [at.low, at.high]),
        );
        let (low, high) = (low - 0.5 * spread, high + 0.5 * spread);
        let x = |value: f64| (value - estimate.value) / fine.factor;
        let density =
            |of: &Cumulative, from: f64, to: f64| of.between(from, to) / (x(to) - x(from));
        let edges: Vec<f64> = steps(low, high, 70).collect();
        let mut peak = 0.0;
        if let Some(simulated) = &estimate.monte_carlo {
            let heights: Vec<f64> = edges
                .windows(2)
                .map(|bin| density(&simulated.marginal.cumulative, bin[0], bin[1]))
                .collect();
            peak = extent(heights.iter().copied()).1;
            let tops = edges
                .windows(2)
                .zip(heights)
                .flat_map(|(bin, height)| [xy(x(bin[0]), height), xy(x(bin[1]), height)]);
            figure
                .areas(
                    Ink::Accent,
                    0.3,
                    vec![tops.chain([xy(x(high), 0.0), xy(x(low), 0.0)]).collect()],
                )
                .named("Monte Carlo");
        }
        if let Some(linearised) = estimate.linearised.as_ref().filter(|_| estimate.u > 0.0) {
            let half = (high - low) / 140.0;
            let path: Vec<_> = steps(low, high, 140)
                .map(|at| xy(x(at), density(linearised, at - half, at + half)))
                .collect();
            peak = extent(path.iter().map(|point| point[1])).1.max(peak);
            figure.lines(Ink::Text, 1.5, vec![path]).named("Budget");
        }
        if let Some(johnson) = &estimate.johnson {
            let path = curve(x(low), x(high), &|at| {
                johnson.density(estimate.value + at * fine.factor) * fine.factor
            });
            figure
                .lines(Ink::Second, 1.5, vec![path])
                .dashed()
                .unframed()
                .named("Johnson");
        }
        let rung = 0.135 * if peak > 0.0 { peak } else { 1.0 };
        let mut labels = Vec::new();
        for (at, (rule, interval)) in estimate.intervals.iter().enumerate() {
            let (y, tick, [from, to]) = (
                rung * (8.0 + (estimate.intervals.len() - at) as f64),
                rung / 4.0,
                [interval.low, interval.high].map(x),
            );
            let bar = vec![
                xy(from, y - tick),
                xy(from, y + tick),
                xy(from, y),
                xy(to, y),
                xy(to, y + tick),
                xy(to, y - tick),
            ];
            figure.lines(
                if *rule == estimate.stated {
                    Ink::Accent
                } else {
                    Ink::Muted
                },
                1.5,
                vec![bar],
            );
            labels.push(Marker::new(xy((from + to) / 2.0, y), rule.label()));
        }
        figure.add(Ink::Text, Mark::Labels(labels));
        figure.guide(Ink::Grid, 1, 0.0);
        figure.captioned(
            "Each rule's interval, above the distribution. The table below has their ends.",
        )
    }

    /// How the mean and the interval settled as trials were added.
    pub fn convergence(&self, run: &Run, output: usize) -> Option<Block> {
        let history = Some(run.history(output)).filter(|history| history.len() > 2)?;
        let (last, fine) = (history.last()?.1, &self.fine);
        let label = fine.heading("From the latest value");
        let mut figure = Figure::new(
            "convergence",
            format!("Convergence of {}", self.name),
            Projection::Chart,
            &["Trials", &label],
        );
        figure.axes[0].logarithmic = true;
        for (at, (name, ink)) in [
            ("Mean", Ink::Text),
            ("u", Ink::Accent),
            ("Low end", Ink::Second),
            ("High end", Ink::Third),
        ]
        .into_iter()
        .enumerate()
        {
            let path = history.iter().map(|(trials, values)| {
                xy(
                    (*trials as f64).log10(),
                    (values[at] - last[at]) / fine.factor,
                )
            });
            figure.lines(ink, 1.5, vec![path.collect()]).named(name);
        }
        let tolerance = self.estimate.monte_carlo.as_ref()?.tolerance / fine.factor;
        figure.guide(Ink::Muted, 1, -tolerance);
        figure
            .guide(Ink::Muted, 1, tolerance)
            .named("Numerical tolerance");
        let (u, trials) = (
            fine.after(&rounding::significant(last[1] / fine.factor, 3)),
            rounding::count(run.trials()),
        );
        Some(
            figure
                .captioned(format!("After {trials} trials, Monte Carlo gives u = {u}."))
                .into(),
        )
    }
}
