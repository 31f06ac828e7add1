//! Samoilichenko's (2009) experiment: draw many samples of a known mix, and see how well each rule does.

use super::observed::{four_quantile_curve, share_within};
use crate::diagnostic::{Code, Result};
use crate::quantity::Measure;
use crate::report::{Block, Cell, View};
use crate::study::Node;
use crate::study::components::read_components;
use crate::uncertainty::convolution::convolve;
use crate::uncertainty::distribution::Distribution;
use crate::uncertainty::monte_carlo::{Cumulative, Layout, Run, Sampler};
use crate::uncertainty::statistics::{Moments, normal_quantile, sort};
use serde_json::{Value, json};
use sigmafix_kernels::{Column, LANES, random::Stream};

const COVERAGES: [f64; 2] = [0.9, 0.95];
/// Each level, as the index of its coverage and its end.
const LEVELS: [(f64, usize, usize); 4] = [(0.025, 1, 0), (0.05, 0, 0), (0.95, 0, 1), (0.975, 1, 1)];
const RULES: [&str; 2] = ["johnson", "normal"];
const SAMPLE_SHARE: usize = 2;
const TRUE_SHARE: usize = 3;

/// For each coverage and rule a repetition gives the two ends, the share of its sample between them, and the true
/// probability between them.
fn output(coverage: usize, rule: usize, part: usize) -> usize {
    8 * coverage + 4 * rule + part
}

#[derive(Clone)]
pub struct Experiment {
    terms: Vec<Distribution>,
    sample_size: usize,
    truth: Cumulative,
}

impl Experiment {
    pub fn read(node: &Node) -> Result<Self> {
        node.only("terms sample_size")?;
        let components = read_components(&node.get("terms"), "", &Measure::number(), None)?;
        let terms: Vec<Distribution> = components
            .iter()
            .filter(|term| term.u > 0.0)
            .map(|term| term.distribution)
            .collect();
        if terms.is_empty() {
            return Err(node.get("terms").error(
                Code::Unsorted,
                "Give at least one term of the mix, with a size above zero.",
            ));
        }
        Ok(Self {
            truth: convolve(&terms, 0.95),
            terms,
            sample_size: node.get("sample_size").whole(10, 100_000)? as usize,
        })
    }

    fn find(run: &Run, coverage: usize, rule: usize, part: usize) -> Option<Moments> {
        run.moments(output(coverage, rule, part))
    }

    pub fn result(&self, run: Option<&Run>) -> Value {
        let by_rule = |mut row: Value, entry: &dyn Fn(&Run, usize) -> Option<Value>| {
            RULES
                .iter()
                .enumerate()
                .for_each(|(rule, &name)| row[name] = run.and_then(|run| entry(run, rule)).into());
            row
        };
        let quantile = |&(level, coverage, end): &(f64, usize, usize)| {
            by_rule(
                json!({"level": level, "exact": self.truth.quantile(level)}),
                &|run, rule| {
                    Self::find(run, coverage, rule, end)
                        .map(|own| json!({"mean": own.mean, "sd": own.sd}))
                },
            )
        };
        let interval = |(at, coverage): (usize, &f64)| {
            let shares = |run: &Run, rule: usize| {
                Some(json!({
                    "of_sample": Self::find(run, at, rule, SAMPLE_SHARE)?.mean,
                    "of_population": Self::find(run, at, rule, TRUE_SHARE)?.mean,
                }))
            };
            by_rule(json!({"coverage": coverage}), &shares)
        };
        let (quantiles, intervals): (Value, Value) = (
            LEVELS.iter().map(quantile).collect(),
            COVERAGES.iter().enumerate().map(interval).collect(),
        );
        json!({
            "sample_size": self.sample_size, "repetitions": run.map_or(0, Run::trials), "quantiles": quantiles,
            "intervals": intervals,
        })
    }

    pub fn tables(&self, run: Option<&Run>, view: &View) -> Vec<Block> {
        let Some(run) = run.filter(|run| run.trials() > 1) else {
            return vec![Block::Text(
                "Run Monte Carlo to fill the tables. Each trial is one repetition.".into(),
            )];
        };
        let find = |coverage: usize, rule: usize, part: usize| {
            Self::find(run, coverage, rule, part)
                .map_or((f64::NAN, f64::NAN), |own| (own.mean, own.sd))
        };
        let scatter = view.table(
            "experiment-scatter",
            "Table 1. Standard deviation of one estimate",
            &["Level", "Johnson", "Normal rule"],
            4,
            &|at| {
                let (level, coverage, end) = LEVELS[at];
                vec![
                    Cell::plain(level),
                    Cell::digits(find(coverage, 0, end).1, 2),
                    Cell::digits(find(coverage, 1, end).1, 2),
                ]
            },
        );
        let headings = [
            "Level",
            "Exact",
            "Johnson",
            "Normal rule",
            "Johnson's bias (%)",
            "Normal rule's bias (%)",
        ];
        let bias = view.table(
            "experiment-bias",
            "Table 2. Mean of the estimates",
            &headings,
            4,
            &|at| {
                let (level, coverage, end) = LEVELS[at];
                let (exact, means) = (
                    self.truth.quantile(level),
                    [0, 1].map(|rule| find(coverage, rule, end).0),
                );
                let values = [exact, means[0], means[1]].map(|value| Cell::digits(value, 4));
                [
                    &[Cell::plain(level)][..],
                    &values,
                    &means.map(|mean| Cell::decimals(100.0 * (mean / exact - 1.0), 2)),
                ]
                .concat()
            },
        );
        let headings = [
            "Wanted (%)",
            "Johnson, of its sample",
            "Normal rule, of its sample",
            "Johnson, of the population",
            "Normal rule, of the population",
        ];
        let shares = view.table(
            "experiment-coverage",
            "Table 3. Share of values within the interval (%)",
            &headings,
            2,
            &|at| {
                let shares = [
                    (0, SAMPLE_SHARE),
                    (1, SAMPLE_SHARE),
                    (0, TRUE_SHARE),
                    (1, TRUE_SHARE),
                ]
                .map(|(rule, part)| Cell::decimals(100.0 * find(at, rule, part).0, 2));
                [&[Cell::plain(100.0 * COVERAGES[at])][..], &shares].concat()
            },
        );
        vec![
            scatter,
            bias,
            Block::Text(
                "The bias is that of a mean over all repetitions. One sample's estimate is off by about what Table 1 \
                 shows."
                    .into(),
            ),
            shares,
        ]
    }

    pub fn exact_interval(&self) -> (f64, f64) {
        self.truth.symmetric(0.95)
    }
}

impl Sampler for Experiment {
    fn layout(&self) -> Layout {
        Layout {
            outputs: 16,
            with_intervals: 0,
            pairs: Vec::new(),
            centres: Some(vec![0.0; 16]),
            cost: 5e3 + 70.0 * self.sample_size as f64,
            finite_variance: true,
        }
    }

    #[expect(
        clippy::needless_range_loop,
        reason = "a trial is one lane of every column"
    )]
    fn draw(&mut self, stream: &mut Stream, trials: usize, outputs: &mut [Column]) {
        let mut sample = Vec::new();
        for lane in 0..trials {
            sample.clear();
            while sample.len() < self.sample_size {
                let mut column = [0.0; LANES];
                self.terms
                    .iter()
                    .for_each(|term| term.add_draws(stream, &mut column));
                sample.extend(column.iter().take(self.sample_size - sample.len()));
            }
            sort(&mut sample);
            let moments = Moments::of(&sample);
            for (at, coverage) in COVERAGES.into_iter().enumerate() {
                let johnson = four_quantile_curve(&sample, coverage)
                    .map_or((f64::NAN, f64::NAN), |curve| curve.interval(coverage));
                let reach = normal_quantile(0.5 + coverage / 2.0) * moments.sd;
                for (rule, (low, high)) in [johnson, (moments.mean - reach, moments.mean + reach)]
                    .into_iter()
                    .enumerate()
                {
                    let parts = [
                        low,
                        high,
                        share_within(&sample, (low, high)),
                        self.truth.between(low, high),
                    ];
                    parts
                        .into_iter()
                        .enumerate()
                        .for_each(|(part, value)| outputs[output(at, rule, part)][lane] = value);
                }
            }
        }
    }
}
