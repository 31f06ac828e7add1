//! The report of a sample.

use super::bootstrap::{Interval, RESAMPLES};
use super::circle::Gathering;
use super::experiment::{Coverage, Experiment};
use super::figures::{Fit, histogram, plane, quantile_plot};
use super::observed::Observed;
use super::rules::Betas;
use super::study::Sample;
use crate::quantity::{Unit, rounding};
use crate::report::{ANSWER_SECTION, Block, Cell, Section, View, scalar};
use crate::tools::Context;

const METHOD: [&str; 7] = [
    "A Johnson curve turns the values x into a standard normal z (Samoilichenko 2009), with \
     τ(y) = ln(y/(1 − y)) for SB, asinh y for SU and ln y for SL:",
    "$z = γ + η*τ((x - ε)/λ)",
    "Squared skewness β₁ and kurtosis β₂ point to a family. The four-quantile fit puts its outer \
     pair at the ends of the wanted interval, so that interval equals the sample's own quantiles; \
     the curve adds a density and other levels. Only one family passes through four given \
     quantiles, and it is used even where the moments point to the other.",
    "The paper misprints the inverse of SB. It is:",
    "$x = ε + λ/(1 + exp(-(z - γ)/η))",
    "The fit to all values is least squares on the order statistics, in the family of the moments. \
     The uncertainty of each end is its standard deviation over bootstrap resamples, which runs \
     low for a small sample.",
    "Directions are first moved by whole turns to within half a turn of their circular mean. A \
     value is named as an outlier if it fails Grubbs's test at 1 % and a clear gap parts it from \
     the others, which must show no long tail unless the gap is gross. It is never left out.",
];

/// For a curve that lies near zero.
const DIGITS_OF_A_PARAMETER: usize = 5;
/// The most that a fixed k is said to cover.
const NEARLY_CERTAIN: f64 = 0.999;

impl Sample {
    pub(super) fn report(&self, context: &Context) -> Vec<Section> {
        let mut sections = Vec::new();
        if let Some(observed) = &self.observed {
            let shown = Shown::new(observed, &self.unit, context.view);
            sections.push(shown.answer(self.gathering));
            sections.push(shown.distribution());
            sections.push(shown.fit());
        }

        if let Some(experiment) = &self.experiment {
            if self.observed.is_none() {
                sections.push(answer_of_mix(experiment));
            }
            let tables = experiment.tables(context.run, context.view);
            sections.push(Section::new("experiment", "Repeated sampling", tables));
        }

        sections.push(Section::method(&METHOD));
        sections
    }
}

fn answer_of_mix(experiment: &Experiment) -> Section {
    let coverage = Coverage::NinetyFive.probability();
    let (low, high) = experiment.truth.symmetric(coverage);
    let interval = format!(
        "95 % of the mix lies from {} to {}",
        rounding::significant(low, 4),
        rounding::significant(high, 4)
    );

    let answer = Block::Answer(interval, "(by convolution)".into());
    Section::new(ANSWER_SECTION, "The mix", vec![answer])
}

/// What a fixed k covers is rounded to a tenth of a per cent, but never up to certainty.
fn shown_coverage(covered: f64, asked: f64) -> f64 {
    if covered == asked {
        return asked;
    }
    ((1e3 * covered).round() / 1e3).min(NEARLY_CERTAIN)
}

fn note_on_turns(gathering: Gathering) -> Option<Block> {
    let text = match gathering {
        Gathering::NotNeeded | Gathering::AllRound => return None,
        Gathering::Moved(count) => format!(
            "The values are taken as directions. Moved by a whole turn to lie with the others: {}.",
            rounding::count(count as u64)
        ),
        Gathering::Rotations => {
            "These angles go beyond a full turn, so they are taken as typed, not as directions."
                .into()
        }
    };
    Some(Block::Text(text))
}

/// Observed values, and how they are shown.
struct Shown<'a> {
    observed: &'a Observed,
    unit: &'a Unit,
    view: &'a View,
    /// The uncertainty, in `unit`, that the ends of every interval are rounded to match.
    grain: f64,
}

impl<'a> Shown<'a> {
    fn new(observed: &'a Observed, unit: &'a Unit, view: &'a View) -> Self {
        let stated = observed.stated();
        let of_ends = stated.u_low.max(stated.u_high);
        Self {
            observed,
            unit,
            view,
            grain: of_ends.max(observed.mean_uncertainty().u) / unit.factor,
        }
    }

    fn answer(&self, gathering: Gathering) -> Section {
        let Observed {
            coverage, moments, ..
        } = *self.observed;
        let stated = self.observed.stated();
        let interval = format!(
            "{} of values lie from {} to {}",
            rounding::probability(coverage),
            self.end(stated.low).in_unit(self.unit).words(),
            self.end(stated.high).in_unit(self.unit).words()
        );

        let of_mean = self.observed.mean_uncertainty();
        let mean = scalar::answer(
            "Their mean",
            moments.mean,
            of_mean.expanded(),
            of_mean.k,
            shown_coverage(of_mean.coverage, coverage),
            self.unit,
        );

        let difference = "The first interval says where single values fall. The second says how \
                          well their mean is known; only this one shrinks as values are added.";
        let mut blocks = vec![
            Block::Answer(interval, format!("({})", stated.rule.label())),
            mean,
            Block::Text(difference.into()),
        ];
        blocks.extend(note_on_turns(gathering));
        blocks.push(self.facts());
        Section::new(ANSWER_SECTION, "Result", blocks)
    }

    fn end(&self, end: f64) -> Cell {
        Cell::matching(self.unit.express(end), self.grain)
    }

    fn facts(&self) -> Block {
        let moments = self.observed.moments;
        let Betas { beta1, beta2 } = Betas::of(moments);
        let sd = rounding::significant(moments.sd / self.unit.factor, 3);
        let curve = self.observed.curve();
        let family = curve.map_or("none fitted", |curve| curve.family.name());

        Block::facts(vec![
            ("Values", rounding::count(self.observed.sorted.len() as u64)),
            ("Standard deviation", self.unit.after(&sd)),
            ("Skewness", rounding::decimals(moments.skewness, 2)),
            ("β₁", rounding::decimals(beta1, 2)),
            ("β₂", rounding::decimals(beta2, 2)),
            ("Family", family.into()),
        ])
    }

    fn distribution(&self) -> Section {
        let figure = histogram(self.observed, self.unit);
        let mut blocks = vec![figure.into(), self.interval_table()];
        if self.observed.through_quantiles.is_some() {
            let note = "The four-quantile curve is made to pass through the sample's own \
                        quantiles, so those two intervals are the same.";
            blocks.push(Block::Text(note.into()));
        }
        Section::new("intervals", "Distribution and intervals", blocks)
    }

    fn interval_table(&self) -> Block {
        let title = format!(
            "{} intervals, with u from {RESAMPLES} bootstrap resamples",
            rounding::probability(self.observed.coverage)
        );
        self.view.table(
            "intervals",
            &title,
            &[
                "Rule",
                &self.unit.heading("Low"),
                &self.unit.heading("High"),
                &self.unit.heading("u of low"),
                &self.unit.heading("u of high"),
                "Holds of this sample (%)",
            ],
            self.observed.intervals.len(),
            &|row| self.interval_row(&self.observed.intervals[row]),
        )
    }

    fn interval_row(&self, interval: &Interval) -> Vec<Cell> {
        vec![
            Cell::text(interval.rule.label()),
            self.end(interval.low),
            self.end(interval.high),
            Cell::digits(interval.u_low / self.unit.factor, 2),
            Cell::digits(interval.u_high / self.unit.factor, 2),
            Cell::decimals(100.0 * interval.holds, 1),
        ]
    }

    fn fit(&self) -> Section {
        let mut blocks = vec![
            plane(self.observed).into(),
            quantile_plot(self.observed).into(),
        ];

        let fits = Fit::all(self.observed);
        if !fits.is_empty() {
            blocks.push(self.parameter_table(&fits));
        }
        Section::new("fit", "The Johnson curve", blocks)
    }

    fn parameter_table(&self, fits: &[Fit]) -> Block {
        let epsilon = self.unit.heading("ε");
        let lambda = self.unit.heading("λ");
        self.view.table(
            "johnson",
            "Parameters",
            &["Fitted to", "Family", "γ", "η", &epsilon, &lambda],
            fits.len(),
            &|row| self.parameter_row(&fits[row]),
        )
    }

    fn parameter_row(&self, fit: &Fit) -> Vec<Cell> {
        // A curve that lies many of its own widths from zero needs more digits to be placed.
        let curve = fit.curve;
        let widths_from_zero = (curve.epsilon / curve.lambda).abs();
        let digits = DIGITS_OF_A_PARAMETER + widths_from_zero.log10().clamp(0.0, 9.0) as usize;

        vec![
            Cell::text(fit.fitted_to),
            Cell::text(curve.family.name()),
            Cell::digits(curve.gamma, digits),
            Cell::digits(curve.eta, digits),
            Cell::digits(self.unit.express(curve.epsilon), digits),
            Cell::digits(curve.lambda / self.unit.factor, digits),
        ]
    }
}
