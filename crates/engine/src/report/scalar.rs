//! How every tool shows an uncertain scalar: answer, verdict, budget, intervals and convergence.

use super::{Block, Cell, Tone, View};
use crate::plot::{Figure, Ink, Projection, curve, extent, steps, xy};
use crate::quantity::{Unit, rounding};
use crate::uncertainty::budget::Row;
use crate::uncertainty::estimate::{Estimate, Rule};
use crate::uncertainty::monte_carlo::{Cumulative, Run, Stop};
use crate::uncertainty::statistics::student_cdf;

pub struct Scalar<'a> {
    pub name: &'a str,
    pub estimate: &'a Estimate,
    /// The unit of the value.
    pub unit: Unit,
    /// The unit of its uncertainty and of contributions: millimetres beside metres, say.
    pub fine: Unit,
}

pub fn answer(name: &str, value: f64, expanded: f64, k: f64, coverage: f64, unit: &Unit) -> Block {
    let detail = match expanded > 0.0 {
        true => format!("(k = {}, {})", rounding::decimals(k, 2), rounding::probability(coverage)),
        false => "(the budget gives no uncertainty)".into(),
    };
    Block::Answer(format!("{name} = {}", rounding::plus_minus(value, expanded, unit)), detail)
}

pub fn degrees_of_freedom(dof: f64) -> String {
    if dof < 100.0 && dof.fract().abs() > 1e-6 { rounding::decimals(dof, 1) } else { rounding::decimals(dof, 0) }
}

impl<'a> Scalar<'a> {
    pub fn new(name: &'a str, estimate: &'a Estimate, unit: Unit) -> Self {
        Self { name, estimate, fine: unit.for_size(estimate.u), unit }
    }

    pub fn length(name: &'a str, estimate: &'a Estimate) -> Self {
        Self::new(name, estimate, Unit::known("m"))
    }

    pub fn answer(&self) -> Block {
        let Estimate { value, expanded, k, coverage, .. } = *self.estimate;
        // A given factor promises only the probability that its degrees of freedom allow.
        let promised = || (1e3 * (2.0 * student_cdf(k, self.estimate.dof) - 1.0)).round() / 1e3;
        answer(
            self.name,
            value,
            expanded,
            k,
            if self.estimate.stated == Rule::Given { promised() } else { coverage },
            &self.unit,
        )
    }

    /// A sentence that names the input with the largest share.
    pub fn dominant(&self) -> Option<String> {
        let row =
            self.estimate.budget.iter().filter(|row| row.share > 0.0).max_by(|a, b| a.share.total_cmp(&b.share))?;
        let share = if row.share <= 1.0 {
            format!(" ({} of the variance)", rounding::percent(row.share, 0))
        } else {
            String::new()
        };
        Some(format!("The largest contribution to {} is from {}{share}.", self.name, row.label()))
    }

    /// Monte Carlo's verdict on the interval as stated, once its run has ended.
    pub fn verdict(&self) -> Option<Block> {
        let (estimate, name) = (self.estimate, self.name);
        let simulated =
            estimate.monte_carlo.as_ref().filter(|run| run.stopped.is_some_and(|stop| stop != Stop::Cancelled))?;
        let (low, high) = (estimate.value - estimate.expanded, estimate.value + estimate.expanded);
        let (verdict, trials) = (simulated.judge((low, high), estimate.coverage), &simulated.marginal.cumulative);
        let (covers, (own_low, own_high)) = (trials.between(low, high), trials.symmetric(estimate.coverage));
        let holds = format!("holds {} of the trials", rounding::percent(covers, 1));
        let tolerance = self.fine.after(&rounding::plain(simulated.tolerance / self.fine.factor));
        let end = |end: f64| {
            self.unit.after(&rounding::matching(self.unit.express(end), (own_high - own_low) / 2.0 / self.unit.factor))
        };
        let own = format!("{} to {}", end(own_low), end(own_high));
        // A miss too small to show in the stated digits, or in the probability held, is no cause for alarm.
        let slight = verdict.gap < 0.03 * estimate.expanded
            && (covers - estimate.coverage).abs() < 0.1 * (1.0 - estimate.coverage);
        let scatter = 3.0 * (estimate.coverage * (1.0 - estimate.coverage) / simulated.trials as f64).sqrt();
        let (tone, text) = if verdict.decisive && verdict.holds {
            (
                Tone::Good,
                format!(
                    "Monte Carlo confirms the interval of {name}: both ends agree within the numerical tolerance of {tolerance}."
                ),
            )
        } else if !verdict.decisive && (covers - estimate.coverage).abs() < scatter.max(0.1 * (1.0 - estimate.coverage))
        {
            (
                Tone::Neutral,
                format!(
                    "The interval of {name} {holds}. More are needed to judge its ends to the numerical tolerance of {tolerance}."
                ),
            )
        } else if slight {
            let gap = rounding::size(verdict.gap, &self.fine);
            (
                Tone::Neutral,
                format!(
                    "Monte Carlo nearly confirms the interval of {name}: it {holds}, but an end is {gap} off (tolerance {tolerance})."
                ),
            )
        } else if low <= own_low && own_high <= high {
            (
                Tone::Neutral,
                format!("The interval of {name} is on the safe side: it {holds}. Monte Carlo's own is {own}."),
            )
        } else {
            (
                Tone::Warning,
                format!(
                    "Monte Carlo does not confirm the interval of {name}, which {holds}. Report Monte Carlo's: {own}."
                ),
            )
        };
        Some(Block::Note(tone, text))
    }

    /// The budget table and the figures that sum it up. `id` tells it from others in the report.
    pub fn budget(&self, id: &str, view: &View, with_finite_step: bool) -> [Block; 2] {
        let (estimate, fine) = (self.estimate, &self.fine);
        let contribution = fine.heading("Contribution");
        let mut headings =
            vec!["Input", "Value", "Distribution", "u", "ν", "Kurtosis", "Sensitivity", &contribution, "Share (%)"];
        let some_dof = estimate.budget.iter().any(|row| row.dof.is_finite());
        let shown = |column: usize| column != 4 || some_dof;
        if with_finite_step {
            headings.insert(7, "By finite step");
        }
        let headings: Vec<&str> =
            headings.into_iter().enumerate().filter(|(at, _)| shown(*at)).map(|(_, heading)| heading).collect();
        let table = view.table(
            &format!("budget-{id}"),
            &format!("Budget of {}", self.name),
            &headings,
            estimate.budget.len(),
            &|at| {
                let cells = self.budget_row(&estimate.budget[at], with_finite_step).into_iter().enumerate();
                cells.filter(|(at, _)| shown(*at)).map(|(_, cell)| cell).collect()
            },
        );
        let facts = vec![
            ("Standard uncertainty u", fine.after(&rounding::significant(estimate.u / fine.factor, 3))),
            ("Degrees of freedom", degrees_of_freedom(estimate.dof)),
            ("Excess kurtosis", rounding::decimals(estimate.kurtosis.unwrap_or(f64::NAN), 2)),
            ("Coverage factor k", format!("{} ({})", rounding::decimals(estimate.k, 2), estimate.stated.label())),
            ("Expanded uncertainty U", rounding::size(estimate.expanded, fine)),
        ];
        [table, Block::facts(facts)]
    }

    fn budget_row(&self, row: &Row, with_finite_step: bool) -> Vec<Cell> {
        let own = row.unit.for_size(row.u);
        // Millimetres per micrometre would hide that a sensitivity is simply 1.
        let alike = own.dimension == self.fine.dimension && own.is_angle == self.fine.is_angle && !own.is_ratio();
        let per = if alike { &self.fine } else { &own };
        let bracketed = if per.symbol.contains(['/', '*', '·', ' ']) {
            format!("({})", per.symbol)
        } else {
            per.symbol.replace("arcsec", "″")
        };
        let slope_unit = match (self.fine.symbol.as_str(), bracketed.as_str()) {
            _ if alike => String::new(),
            (above, "") => format!(" {above}"),
            ("", below) => format!(" /{below}"),
            (above, below) => format!(" {above}/{below}"),
        };
        // What is left of a true zero after rounding errors would only distract.
        let tidy = |slope: f64| if (slope * row.u).abs() < 1e-9 * self.estimate.u && row.u > 0.0 { 0.0 } else { slope };
        let slope = |slope: f64, digits: usize| {
            Cell::Text(rounding::significant(tidy(slope) * per.factor / self.fine.factor, digits) + &slope_unit)
        };
        let digits = if with_finite_step { 4 } else { 3 };
        let mut cells = vec![
            Cell::Text(row.label()),
            Cell::Text(row.unit.after(&rounding::matching(row.unit.express(row.value), row.u / row.unit.factor))),
            Cell::text(row.distribution),
            Cell::Text(own.after(&rounding::significant(row.u / own.factor, 3))),
            Cell::Number(degrees_of_freedom(row.dof)),
            Cell::decimals(row.kurtosis, 1),
            slope(row.sensitivity, digits),
        ];
        cells.extend(with_finite_step.then(|| slope(row.finite_step_sensitivity, digits)));
        cells.extend([Cell::digits(tidy(row.sensitivity) * row.u / self.fine.factor, 3), Cell::Share(row.share)]);
        for at in [1, 3, 6, 7] {
            if let Cell::Text(text) = &cells[at] {
                cells[at] = Cell::Number(text.clone());
            }
        }
        cells
    }

    /// Every rule's interval over the histogram, and the same as a table.
    pub fn intervals(&self, id: &str, view: &View) -> Vec<Block> {
        let estimate = self.estimate;
        let spread = estimate.intervals.iter().map(|(_, at)| at.high - at.low).fold(0.0, f64::max) / 2.0;
        if spread == 0.0 {
            return Vec::new();
        }
        let end = |end: f64| Cell::matching(self.unit.express(end), spread / 10.0 / self.unit.factor);
        let (low, high) = (self.unit.heading("Low"), self.unit.heading("High"));
        let headings = ["Rule", "k", &low, &high, "Really covers (%)", "Note"];
        let title = format!("{} intervals of {}", rounding::probability(estimate.coverage), self.name);
        let count = estimate.intervals.len();
        let table = view.table(&format!("intervals-{id}"), &title, &headings, count + estimate.declined.len(), &|at| {
            let Some((rule, interval)) = estimate.intervals.get(at) else {
                let (rule, reason) = &estimate.declined[at - count];
                return [vec![Cell::text(rule.label())], vec![Cell::blank(); 4], vec![Cell::text(reason)]].concat();
            };
            let agreement =
                interval.validated.map(|within| if within { "Within tolerance" } else { "Outside tolerance" });
            let note = match rule {
                Rule::Johnson => {
                    estimate.johnson.map(|curve| format!("{} through Monte Carlo's ends", curve.family.name()))
                }
                _ if *rule == estimate.stated => Some(format!("Stated above. {}", agreement.unwrap_or(""))),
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
        });
        vec![self.histogram(id, spread).into(), table]
    }

    fn histogram(&self, id: &str, spread: f64) -> Figure {
        let (estimate, fine) = (self.estimate, &self.fine);
        let origin = self
            .unit
            .after(&rounding::matching(self.unit.express(estimate.value), estimate.expanded / self.unit.factor));
        let label =
            fine.heading(&if estimate.value == 0.0 { self.name.into() } else { format!("Deviation from {origin}") });
        let mut figure = Figure::new(
            &format!("histogram-{id}"),
            format!("Distribution of {}", self.name),
            Projection::Chart,
            &[&label, "Density"],
        );
        let (low, high) = extent(estimate.intervals.iter().flat_map(|(_, at)| [at.low, at.high]));
        let (low, high) = (low - 0.5 * spread, high + 0.5 * spread);
        let x = |value: f64| (value - estimate.value) / fine.factor;
        let density = |of: &Cumulative, from: f64, to: f64| of.between(from, to) / (x(to) - x(from));
        let edges: Vec<f64> = steps(low, high, 70).collect();
        let mut peak = 0.0;
        if let Some(simulated) = &estimate.monte_carlo {
            let heights: Vec<f64> =
                edges.windows(2).map(|bin| density(&simulated.marginal.cumulative, bin[0], bin[1])).collect();
            peak = extent(heights.iter().copied()).1;
            let tops =
                edges.windows(2).zip(heights).flat_map(|(bin, height)| [xy(x(bin[0]), height), xy(x(bin[1]), height)]);
            figure
                .areas(Ink::Accent, 0.3, vec![tops.chain([xy(x(high), 0.0), xy(x(low), 0.0)]).collect()])
                .named("Monte Carlo");
        }
        if let Some(linearised) = estimate.linearised.as_ref().filter(|_| estimate.u > 0.0) {
            let half = (high - low) / 140.0;
            let path: Vec<_> =
                steps(low, high, 140).map(|at| xy(x(at), density(linearised, at - half, at + half))).collect();
            peak = extent(path.iter().map(|point| point[1])).1.max(peak);
            figure.lines(Ink::Text, 1.5, vec![path]).named("Budget");
        }
        if let Some(johnson) = &estimate.johnson {
            let path = curve(x(low), x(high), &|at| johnson.density(estimate.value + at * fine.factor) * fine.factor);
            figure.lines(Ink::Second, 1.5, vec![path]).dashed().unframed().named("Johnson");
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
            figure.lines(if *rule == estimate.stated { Ink::Accent } else { Ink::Muted }, 1.5, vec![bar]);
            labels.push(crate::plot::Marker::new(xy((from + to) / 2.0, y), rule.label()));
        }
        figure.add(Ink::Text, crate::plot::Mark::Labels(labels));
        figure.guide(Ink::Grid, 1, 0.0);
        figure.captioned("Each rule's interval, above the distribution. The table below has their ends.")
    }

    /// How the mean and the interval settled as trials were added.
    pub fn convergence(&self, run: &Run, output: usize) -> Option<Block> {
        let history = Some(run.history(output)).filter(|history| history.len() > 2)?;
        let (last, fine) = (history.last()?.1, &self.fine);
        let label = fine.heading("From the latest value");
        let mut figure =
            Figure::new("convergence", format!("Convergence of {}", self.name), Projection::Chart, &["Trials", &label]);
        figure.axes[0].logarithmic = true;
        for (at, (name, ink)) in
            [("Mean", Ink::Text), ("u", Ink::Accent), ("Low end", Ink::Second), ("High end", Ink::Third)]
                .into_iter()
                .enumerate()
        {
            let path = history
                .iter()
                .map(|(trials, values)| xy((*trials as f64).log10(), (values[at] - last[at]) / fine.factor));
            figure.lines(ink, 1.5, vec![path.collect()]).named(name);
        }
        let tolerance = self.estimate.monte_carlo.as_ref()?.tolerance / fine.factor;
        figure.guide(Ink::Muted, 1, -tolerance);
        figure.guide(Ink::Muted, 1, tolerance).named("Numerical tolerance");
        let (u, trials) = (fine.after(&rounding::significant(last[1] / fine.factor, 3)), rounding::count(run.trials()));
        Some(figure.captioned(format!("After {trials} trials, Monte Carlo gives u = {u}.")).into())
    }
}
