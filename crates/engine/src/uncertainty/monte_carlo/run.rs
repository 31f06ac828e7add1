//! The coordinator's side: merges tallies in order and decides when to stop (JCGM 101 7.9).

use super::{Cumulative, Layout, Plan, Schedule, Tally};
use crate::diagnostic::{Code, Warning};
use crate::quantity::rounding;
use crate::uncertainty::statistics::Moments;
use serde::Serialize;
use std::collections::BTreeMap;

/// The standard allows stopping at two batches, but their scatter is too often small by chance.
const FEWEST_BATCHES: u64 = 5;
/// One trial with this share of the whole variance shows a tail too heavy for u to settle.
const RUNAWAY_SHARE: f64 = 0.1;
const TRACED_OUTPUTS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Stop {
    Completed,
    Stable,
    TrialLimit,
    Cancelled,
    NoFiniteVariance,
}

/// δ: half a unit of the last of `digits` significant digits of `u`.
pub fn numerical_tolerance(u: f64, digits: usize) -> f64 {
    if u > 0.0 {
        0.5 * 10f64.powi(rounding::last_place(u, digits))
    } else {
        0.0
    }
}

/// What the trials say of one output.
#[derive(Clone, Debug)]
pub struct Marginal {
    pub moments: Moments,
    pub cumulative: Cumulative,
    /// Twice the standard error of the less certain end of the interval; infinite while there are too few batches.
    pub end_noise: f64,
    pub finite_variance: bool,
}

pub struct Run {
    pub plan: Plan,
    layout: Layout,
    schedule: Schedule,
    total: Option<Tally>,
    next_chunk: usize,
    early: BTreeMap<usize, Tally>,
    stop: Option<Stop>,
    cancelled: bool,
    /// After each chunk: the trials so far, and the mean, u and interval ends of the first outputs.
    history: Vec<(u64, Vec<[f64; 4]>)>,
}

impl Run {
    pub fn new(plan: Plan, layout: Layout) -> Self {
        let schedule = Schedule::new(&plan, &layout);
        let (early, history) = (BTreeMap::new(), Vec::new());
        Self {
            plan,
            layout,
            schedule,
            total: None,
            next_chunk: 0,
            early,
            stop: None,
            cancelled: false,
            history,
        }
    }

    pub fn chunks(&self) -> usize {
        self.schedule.chunks()
    }

    pub fn next_chunk(&self) -> usize {
        self.next_chunk
    }

    /// A guess at the seconds of work. An adaptive run is taken to need what a normal output would.
    pub fn seconds(&self) -> f64 {
        let adaptive = |share: f64| (3.0 * 10f64.powi(self.plan.digits as i32) / share).powi(2);
        self.plan
            .adaptive
            .map_or(f64::INFINITY, adaptive)
            .min(self.plan.trials as f64)
            * self.layout.cost
            * 1e-9
    }

    pub fn block_seconds(&self) -> f64 {
        self.schedule.block_trials as f64 * self.layout.cost * 1e-9
    }

    pub fn absorb(&mut self, chunk: usize, tally: Tally) {
        self.cancelled = false;
        if chunk >= self.next_chunk {
            self.early.insert(chunk, tally);
        }
        while let (None, Some(tally)) = (self.stop, self.early.remove(&self.next_chunk)) {
            match &mut self.total {
                Some(total) => total.merge(tally),
                None => self.total = Some(tally),
            }
            self.next_chunk += 1;
            if self.trials() > 1
                && self
                    .history
                    .last()
                    .is_none_or(|last| self.trials() > last.0 + last.0 / 20)
            {
                let traced = 0..self.layout.with_intervals.min(TRACED_OUTPUTS);
                self.history.push((
                    self.trials(),
                    traced.filter_map(|output| self.headline(output)).collect(),
                ));
            }
            self.stop = self.reason_to_stop();
        }
    }

    /// Marks the run as cut short. Absorbing more takes it up again.
    pub fn cancel(&mut self) {
        self.cancelled = true;
    }

    pub fn stop(&self) -> Option<Stop> {
        self.stop.or(self.cancelled.then_some(Stop::Cancelled))
    }

    fn reason_to_stop(&self) -> Option<Stop> {
        let exhausted = self.schedule.blocks(self.next_chunk).is_empty();
        if self.plan.adaptive.is_none() {
            return exhausted.then_some(Stop::Completed);
        }
        let runaway = || (0..self.layout.outputs).any(|output| !self.has_finite_variance(output));
        if self.trials() >= 1_000_000 && runaway() {
            Some(Stop::NoFiniteVariance)
        } else if self.layout.finite_variance && self.instability() <= 1.0 {
            Some(Stop::Stable)
        } else {
            (exhausted || self.trials() == 0).then_some(Stop::TrialLimit)
        }
    }

    /// The largest ratio of twice a standard error to the tolerance aimed at.
    fn instability(&self) -> f64 {
        let ratio = |output: usize| {
            let sd = self.moments(output).map_or(0.0, |moments| moments.sd);
            let aim = self.plan.adaptive.unwrap_or(1.0) * numerical_tolerance(sd, self.plan.digits);
            let noise = self.noise(output).into_iter().fold(0.0, f64::max);
            if sd == 0.0 && noise.is_finite() {
                0.0
            } else {
                noise / aim
            }
        };
        (0..self.layout.outputs).map(ratio).fold(0.0, f64::max)
    }

    /// Twice the standard error, over batches, of the mean, u, low end and high end.
    fn noise(&self, output: usize) -> [f64; 4] {
        let Some(total) = self
            .total
            .as_ref()
            .filter(|total| total.batches >= FEWEST_BATCHES)
        else {
            return [f64::INFINITY; 4];
        };
        let h = total.batches as f64;
        let twice_error = |[sum, squares]: [f64; 2]| {
            2.0 * ((squares - sum * sum / h).max(0.0) / (h * (h - 1.0))).sqrt()
        };
        total.outputs[output].batch_sums.map(twice_error)
    }

    /// From 0 to 1; an estimate for an adaptive run.
    pub fn progress(&self) -> f64 {
        let of_limit = (self.trials() + self.failed()) as f64 / self.plan.trials as f64;
        match (self.stop, self.plan.adaptive) {
            (Some(_), _) => 1.0,
            (None, Some(_)) => self.instability().powi(-2).max(of_limit).min(0.99),
            (None, None) => of_limit,
        }
    }

    /// Trials that gave a result.
    pub fn trials(&self) -> u64 {
        self.total.as_ref().map_or(0, |total| total.trials)
    }

    pub fn failed(&self) -> u64 {
        self.total.as_ref().map_or(0, |total| total.failed)
    }

    fn usable(&self) -> Option<&Tally> {
        self.total.as_ref().filter(|total| total.trials > 1)
    }

    pub fn moments(&self, output: usize) -> Option<Moments> {
        let tally = &self.usable()?.outputs[output];
        Some(Moments::from_sums(
            tally.sums.powers,
            self.trials() as f64,
            tally.centre,
        ))
    }

    /// The covariance of the layout's pair at `index`.
    pub fn covariance(&self, index: usize) -> Option<f64> {
        let (total, (a, b), count) = (
            self.usable()?,
            *self.layout.pairs.get(index)?,
            self.trials() as f64,
        );
        let product_of_sums = total.outputs[a].sums.powers[0] * total.outputs[b].sums.powers[0];
        Some((total.cross_sums[index] - product_of_sums / count) / (count - 1.0))
    }

    fn has_finite_variance(&self, output: usize) -> bool {
        let Some(total) = self.usable() else {
            return true;
        };
        let sums = total.outputs[output].sums;
        let runaway = sums.most.max(-sums.least).powi(2) > RUNAWAY_SHARE * sums.powers[1];
        self.layout.finite_variance
            && sums.powers[1].is_finite()
            && !(runaway && total.trials >= 10_000)
    }

    fn headline(&self, output: usize) -> Option<[f64; 4]> {
        let (moments, tally) = (self.moments(output)?, &self.usable()?.outputs[output]);
        let [low, high] = tally
            .histogram
            .as_ref()?
            .ends(self.trials() as f64 * (1.0 - self.plan.coverage) / 2.0);
        Some([
            moments.mean,
            moments.sd,
            tally.centre + low,
            tally.centre + high,
        ])
    }

    pub fn marginal(&self, output: usize) -> Option<Marginal> {
        let tally = &self.usable()?.outputs[output];
        let within = |edge: f64| edge.max(tally.sums.least).min(tally.sums.most);
        let bins = tally
            .histogram
            .as_ref()?
            .bins()
            .map(|(low, high, count)| (within(low), within(high), f64::from(count)));
        let noise = self.noise(output);
        Some(Marginal {
            moments: self.moments(output)?,
            cumulative: Cumulative::from_bins(bins).shifted(tally.centre),
            end_noise: noise[2].max(noise[3]),
            finite_variance: self.has_finite_variance(output),
        })
    }

    /// The first trials of an output, in the same order for every output.
    pub fn cloud(&self, output: usize) -> Vec<f64> {
        let Some(tally) = self.total.as_ref().map(|total| &total.outputs[output]) else {
            return Vec::new();
        };
        tally
            .cloud
            .iter()
            .map(|&deviation| tally.centre + f64::from(deviation))
            .collect()
    }

    /// The trials so far with the mean, u, low end and high end, at steps through the run.
    pub fn history(&self, output: usize) -> Vec<(u64, [f64; 4])> {
        self.history
            .iter()
            .filter_map(|(trials, outputs)| Some((*trials, *outputs.get(output)?)))
            .collect()
    }

    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if self.failed() > 0 {
            warnings.push(Warning::new(Code::FailedTrials, format!(
                "{} of {} Monte Carlo trials had no solution and are left out, so its figures describe only the rest.",
                rounding::count(self.failed()),
                rounding::count(self.trials() + self.failed())
            )));
        }
        if (0..self.layout.outputs).any(|output| !self.has_finite_variance(output)) {
            warnings.push(
                Warning::new(Code::NoFiniteVariance, "The result seems to have no finite variance (too few readings, or a divisor near zero). Monte \
                 Carlo's mean and u do not settle; its intervals still hold."),
            );
        } else if self.stop == Some(Stop::TrialLimit) {
            warnings.push(Warning::new(Code::TrialLimit, "Monte Carlo reached its limit of trials before it was stable. Ask for fewer digits."));
        }
        warnings
    }
}
