//! Samoilichenko's (2009) experiment: draw many samples of a known mix, and see how well each rule
//! does.

use super::rules::{Ends, four_quantile_curve, normal_factor};
use crate::uncertainty::convolution::convolve;
use crate::uncertainty::distribution::Distribution;
use crate::uncertainty::monte_carlo::{Cumulative, Layout, Run, Sampler};
use crate::uncertainty::statistics::{Moments, sort};
use sigmafix_kernels::{Column, LANES, random::Stream};

/// The intervals that each repetition estimates.
#[derive(Clone, Copy)]
pub enum Coverage {
    Ninety,
    NinetyFive,
}

/// The rules that are compared.
#[derive(Clone, Copy)]
pub enum Rival {
    Johnson,
    Normal,
}

/// What a repetition gives for each coverage and rival.
#[derive(Clone, Copy)]
pub enum Outcome {
    Low,
    High,
    /// The share of its own sample between the two ends.
    ShareOfSample,
    /// The true probability between them.
    ShareOfPopulation,
}

pub const COVERAGES: [Coverage; 2] = [Coverage::Ninety, Coverage::NinetyFive];
pub const RIVALS: [Rival; 2] = [Rival::Johnson, Rival::Normal];
const OUTCOMES: usize = 4;
const OUTPUTS: usize = COVERAGES.len() * RIVALS.len() * OUTCOMES;

/// A quantile of the mix, and the end of an interval that estimates it.
pub struct Level {
    pub probability: f64,
    coverage: Coverage,
    end: Outcome,
}

pub static LEVELS: [Level; 4] = [
    Level::new(0.025, Coverage::NinetyFive, Outcome::Low),
    Level::new(0.05, Coverage::Ninety, Outcome::Low),
    Level::new(0.95, Coverage::Ninety, Outcome::High),
    Level::new(0.975, Coverage::NinetyFive, Outcome::High),
];

impl Coverage {
    pub fn probability(self) -> f64 {
        match self {
            Self::Ninety => 0.9,
            Self::NinetyFive => 0.95,
        }
    }

    /// One outcome at this coverage, over the repetitions of a run.
    pub fn outcome(self, run: &Run, rival: Rival, outcome: Outcome) -> Option<Moments> {
        run.moments(self.output(rival, outcome))
    }

    /// Its place among the outputs of a trial.
    fn output(self, rival: Rival, outcome: Outcome) -> usize {
        (self as usize * RIVALS.len() + rival as usize) * OUTCOMES + outcome as usize
    }
}

impl Level {
    const fn new(probability: f64, coverage: Coverage, end: Outcome) -> Self {
        Self {
            probability,
            coverage,
            end,
        }
    }

    /// A rival's estimates of it, over the repetitions of a run.
    pub fn estimates(&self, run: &Run, rival: Rival) -> Option<Moments> {
        self.coverage.outcome(run, rival, self.end)
    }
}

impl Rival {
    /// Ends that are not numbers, if no curve fits.
    fn ends(self, sorted: &[f64], moments: Moments, coverage: f64) -> Ends {
        match self {
            Self::Normal => Ends::about_mean(moments, normal_factor(coverage)),
            Self::Johnson => match four_quantile_curve(sorted, coverage) {
                Ok(curve) => Ends::of_curve(&curve, coverage),
                Err(_) => Ends {
                    low: f64::NAN,
                    high: f64::NAN,
                },
            },
        }
    }
}

#[derive(Clone)]
pub struct Experiment {
    /// Each value is their sum.
    terms: Vec<Distribution>,
    pub sample_size: usize,
    /// The distribution of that sum.
    pub truth: Cumulative,
}

impl Experiment {
    pub fn new(terms: Vec<Distribution>, sample_size: usize) -> Self {
        Self {
            truth: convolve(&terms, Coverage::NinetyFive.probability()),
            terms,
            sample_size,
        }
    }

    /// Fills `sample` anew, and sorts it.
    fn draw_sample(&self, stream: &mut Stream, sample: &mut Vec<f64>) {
        sample.clear();
        while sample.len() < self.sample_size {
            let mut column = [0.0; LANES];
            for term in &self.terms {
                term.add_draws(stream, &mut column);
            }
            sample.extend(column.iter().take(self.sample_size - sample.len()));
        }
        sort(sample);
    }

    /// Writes the outcomes of one sample into its `lane` of every output.
    fn judge(&self, sorted: &[f64], lane: usize, outputs: &mut [Column]) {
        let moments = Moments::of(sorted);
        for coverage in COVERAGES {
            for rival in RIVALS {
                let ends = rival.ends(sorted, moments, coverage.probability());
                let of_sample = ends.share_of(sorted);
                let of_population = self.truth.between(ends.low, ends.high);

                outputs[coverage.output(rival, Outcome::Low)][lane] = ends.low;
                outputs[coverage.output(rival, Outcome::High)][lane] = ends.high;
                outputs[coverage.output(rival, Outcome::ShareOfSample)][lane] = of_sample;
                outputs[coverage.output(rival, Outcome::ShareOfPopulation)][lane] = of_population;
            }
        }
    }
}

impl Sampler for Experiment {
    fn layout(&self) -> Layout {
        Layout {
            outputs: OUTPUTS,
            with_intervals: 0,
            pairs: Vec::new(),
            centres: Some(vec![0.0; OUTPUTS]),
            cost: 5e3 + 70.0 * self.sample_size as f64,
            finite_variance: true,
        }
    }

    fn draw(&mut self, stream: &mut Stream, trials: usize, outputs: &mut [Column]) {
        let mut sample = Vec::new();
        for lane in 0..trials {
            self.draw_sample(stream, &mut sample);
            self.judge(&sample, lane, outputs);
        }
    }
}
