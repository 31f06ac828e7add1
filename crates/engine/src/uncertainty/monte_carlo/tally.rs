//! What is kept of a chunk of trials: only what can be merged with other chunks.

use super::cumulative::Cumulative;
use super::plan::Plan;
use crate::uncertainty::statistics::Moments;
use serde::{Deserialize, Serialize};
use sigmafix_kernels::histogram::{Bin, Histogram};
use sigmafix_kernels::sums::Sums;

/// Everything in it is a deviation from the output's centre.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tally {
    /// Those that gave a result.
    pub(super) trials: u64,
    pub(super) failed: u64,
    pub(super) batches: u64,
    pub(super) outputs: Vec<OutputTally>,
    /// The sum of products of each of the layout's pairs.
    pub(super) cross_sums: Vec<f64>,
}

impl Tally {
    pub(super) fn merge(&mut self, other: Self) {
        self.trials += other.trials;
        self.failed += other.failed;
        self.batches += other.batches;

        for (sum, added) in self.cross_sums.iter_mut().zip(other.cross_sums) {
            *sum += added;
        }
        for (output, added) in self.outputs.iter_mut().zip(other.outputs) {
            output.counts.merge(&added.counts);
            output.batch_sums.add(&added.batch_sums);
            output.batch_squares.add(&added.batch_squares);
            output.cloud.extend(added.cloud);
            for (atom, added) in output.atoms.iter_mut().zip(added.atoms) {
                atom.trials += added.trials;
            }
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct OutputTally {
    pub centre: f64,
    pub counts: Counts,
    /// The sums, over batches, of their headline figures and of the squares of those.
    batch_sums: Headline,
    batch_squares: Headline,
    /// The first trials, kept whole for drawing.
    pub cloud: Vec<f32>,
    pub atoms: Vec<Atom>,
}

/// A value that many trials have exactly. A bin would smear it to both sides of a limit.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Atom {
    /// The value itself, not its deviation.
    value: f64,
    trials: u32,
}

impl Atom {
    pub fn count_among(&mut self, values: &[f64]) {
        let bits = self.value.to_bits();
        self.trials += values
            .iter()
            .filter(|value| value.to_bits() == bits)
            .count() as u32;
    }
}

impl OutputTally {
    pub fn new(centre: f64, histogram: Option<Histogram>, atoms: &[f64]) -> Self {
        Self {
            centre,
            counts: Counts {
                sums: Sums::EMPTY,
                histogram,
            },
            batch_sums: Headline::all(0.0),
            batch_squares: Headline::all(0.0),
            cloud: Vec::new(),
            atoms: atoms
                .iter()
                .map(|&value| Atom { value, trials: 0 })
                .collect(),
        }
    }

    /// The distribution of its trials, of which there is at least one; `None` if it has no
    /// histogram.
    pub fn cumulative(&self) -> Option<Cumulative> {
        let mut histogram = self.counts.histogram.clone()?;
        for atom in &self.atoms {
            histogram.remove(atom.value - self.centre, atom.trials);
        }

        let bins = histogram.bins().map(|bin| Bin {
            low: self.counts.within_range(bin.low),
            high: self.counts.within_range(bin.high),
            ..bin
        });
        let mut cumulative = Cumulative::from_bins(bins).shifted(self.centre);

        let mut total: f64 = histogram.bins().map(|bin| bin.weight).sum();
        for atom in self.atoms.iter().filter(|atom| atom.trials > 0) {
            total += f64::from(atom.trials);
            cumulative.add_atom(atom.value, f64::from(atom.trials) / total);
        }
        Some(cumulative)
    }

    /// Notes the figures of one batch, for the scatter between batches.
    pub fn add_batch(&mut self, batch: &Headline) {
        self.batch_sums.add(batch);
        self.batch_squares.add(&batch.combine(batch, &|x, _| x * x));
    }

    /// Twice the standard error of each figure, from its scatter between so many `batches`.
    pub fn noise(&self, batches: u64) -> Headline {
        let h = batches as f64;
        self.batch_sums
            .combine(&self.batch_squares, &|sum, squares| {
                let about_mean = (squares - sum * sum / h).max(0.0);
                2.0 * (about_mean / (h * (h - 1.0))).sqrt()
            })
    }
}

/// Some trials of one output.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Counts {
    pub sums: Sums,
    /// Only an output with intervals has one.
    pub histogram: Option<Histogram>,
}

impl Counts {
    pub fn merge(&mut self, other: &Self) {
        self.sums.merge(&other.sums);
        if let Some(histogram) = &mut self.histogram
            && let Some(added) = &other.histogram
        {
            histogram.merge(added);
        }
    }

    pub fn clear(&mut self) {
        self.sums = Sums::EMPTY;
        if let Some(histogram) = &mut self.histogram {
            histogram.clear();
        }
    }

    /// The nearest to `deviation` within the range of the trials. A bin may reach beyond it.
    pub fn within_range(&self, deviation: f64) -> f64 {
        deviation.max(self.sums.least).min(self.sums.most)
    }

    /// The figures of a batch of so many `trials`, as deviations.
    pub fn batch_headline(&self, trials: f64, plan: &Plan) -> Headline {
        let moments = Moments::from_sums(&self.sums, trials, 0.0);
        let [low, high] = match &self.histogram {
            Some(histogram) => histogram.ends(plan.tail(trials)),
            None => [0.0; 2],
        };

        Headline {
            mean: moments.mean,
            u: moments.sd,
            low: self.within_range(low),
            high: self.within_range(high),
        }
    }
}

/// The four figures of an output that must settle before an adaptive run stops.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Headline {
    pub mean: f64,
    pub u: f64,
    /// The ends of the symmetric interval.
    pub low: f64,
    pub high: f64,
}

impl Headline {
    pub(super) fn all(value: f64) -> Self {
        Self {
            mean: value,
            u: value,
            low: value,
            high: value,
        }
    }

    pub(super) fn largest(&self) -> f64 {
        self.mean.max(self.u).max(self.low).max(self.high)
    }

    fn add(&mut self, other: &Self) {
        *self = self.combine(other, &|a, b| a + b);
    }

    /// Applies `operation` figure by figure.
    fn combine(&self, other: &Self, operation: &dyn Fn(f64, f64) -> f64) -> Self {
        Self {
            mean: operation(self.mean, other.mean),
            u: operation(self.u, other.u),
            low: operation(self.low, other.low),
            high: operation(self.high, other.high),
        }
    }
}
