//! The coordinator's side: merges tallies in order and decides when to stop (JCGM 101 7.9).

use super::cumulative::Cumulative;
use super::plan::{Plan, numerical_tolerance};
use super::sampler::{Layout, Sampler};
use super::schedule::Schedule;
use super::simulator::Simulator;
use super::tally::{Headline, Tally};
use crate::diagnostic::{Code, Warning};
use crate::quantity::rounding;
use crate::uncertainty::statistics::Moments;
use serde::Serialize;
use std::collections::BTreeMap;

/// The standard allows stopping at two batches, but their scatter is too often small by chance.
const FEWEST_BATCHES: u64 = 5;

/// One trial with this share of the whole variance shows a tail too heavy for u to settle.
const RUNAWAY_SHARE: f64 = 0.1;
/// Among fewer trials than this, such a share may be chance.
const TRIALS_TO_SHOW_RUNAWAY: u64 = 10_000;
/// An adaptive run with no finite variance still goes this far, since its intervals hold.
const TRIALS_DESPITE_RUNAWAY: u64 = 1_000_000;

/// The history follows this many outputs, with a step whenever the trials grow by a twentieth.
const TRACED_OUTPUTS: usize = 64;
const HISTORY_GROWTH_DIVISOR: u64 = 20;

/// An adaptive run shows no more progress than this until it has stopped.
const NEARLY_DONE: f64 = 0.99;
const NANOSECOND: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Stop {
    Completed,
    Stable,
    TrialLimit,
    Cancelled,
    NoFiniteVariance,
}

/// What the trials say of one output.
#[derive(Clone, Debug)]
pub struct Marginal {
    pub moments: Moments,
    pub cumulative: Cumulative,
    /// Twice the standard error of the less certain end of the interval; infinite while there are
    /// too few batches.
    pub end_noise: f64,
    pub finite_variance: bool,
}

/// How the outputs stood part of the way through a run.
pub struct Checkpoint {
    pub trials: u64,
    /// Of the first outputs, in order.
    pub headlines: Vec<Headline>,
}

pub struct Run {
    pub plan: Plan,
    layout: Layout,
    schedule: Schedule,
    /// All the chunks before `next_chunk`.
    total: Option<Tally>,
    next_chunk: usize,
    /// Chunks that came before their turn.
    early: BTreeMap<usize, Tally>,
    stop: Option<Stop>,
    cancelled: bool,
    history: Vec<Checkpoint>,
}

/// Runs `plan` to its end on this thread.
pub fn simulate(sampler: Box<dyn Sampler>, plan: Plan) -> Run {
    let mut run = Run::new(plan, sampler.layout());
    let mut simulator = Simulator::new(sampler, plan);

    while run.stop().is_none() {
        let chunk = run.next_chunk();
        run.absorb(chunk, simulator.tally(chunk));
    }
    run
}

/// Taking in the work.
impl Run {
    pub fn new(plan: Plan, layout: Layout) -> Self {
        Self {
            plan,
            schedule: Schedule::new(&plan, &layout),
            layout,
            total: None,
            next_chunk: 0,
            early: BTreeMap::new(),
            stop: None,
            cancelled: false,
            history: Vec::new(),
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
        let mut trials = self.plan.trials as f64;
        if let Some(share) = self.plan.adaptive {
            let needed = (3.0 * 10f64.powi(self.plan.digits as i32) / share).powi(2);
            trials = trials.min(needed);
        }
        trials * self.layout.cost * NANOSECOND
    }

    pub fn block_seconds(&self) -> f64 {
        self.schedule.block_trials as f64 * self.layout.cost * NANOSECOND
    }

    /// Takes the tally of any chunk. It is merged once all earlier chunks have been.
    pub fn absorb(&mut self, chunk: usize, tally: Tally) {
        self.cancelled = false;
        if chunk >= self.next_chunk {
            self.early.insert(chunk, tally);
        }

        while self.stop.is_none()
            && let Some(tally) = self.early.remove(&self.next_chunk)
        {
            match &mut self.total {
                Some(total) => total.merge(tally),
                None => self.total = Some(tally),
            }
            self.next_chunk += 1;

            self.extend_history();
            self.stop = self.reason_to_stop();
        }
    }

    fn extend_history(&mut self) {
        let trials = self.trials();
        let last = self.history.last();
        let has_grown =
            last.is_none_or(|last| trials > last.trials + last.trials / HISTORY_GROWTH_DIVISOR);

        if trials > 1 && has_grown {
            let traced = 0..self.layout.with_intervals.min(TRACED_OUTPUTS);
            let headlines = traced.filter_map(|output| self.headline(output)).collect();
            self.history.push(Checkpoint { trials, headlines });
        }
    }

    /// Marks the run as cut short. Absorbing more takes it up again.
    pub fn cancel(&mut self) {
        self.cancelled = true;
    }
}

/// Deciding when to stop.
impl Run {
    pub fn stop(&self) -> Option<Stop> {
        self.stop.or(self.cancelled.then_some(Stop::Cancelled))
    }

    /// From 0 to 1; an estimate for an adaptive run.
    pub fn progress(&self) -> f64 {
        let of_limit = (self.trials() + self.failed()) as f64 / self.plan.trials as f64;
        if self.stop.is_some() {
            1.0
        } else if self.plan.adaptive.is_some() {
            // Noise falls as the root of the number of trials.
            self.instability().powi(-2).max(of_limit).min(NEARLY_DONE)
        } else {
            of_limit
        }
    }

    fn reason_to_stop(&self) -> Option<Stop> {
        let exhausted = self.schedule.blocks(self.next_chunk).is_empty();
        if self.plan.adaptive.is_none() {
            return exhausted.then_some(Stop::Completed);
        }

        if self.trials() >= TRIALS_DESPITE_RUNAWAY && !self.all_have_finite_variance() {
            Some(Stop::NoFiniteVariance)
        } else if self.layout.finite_variance && self.instability() <= 1.0 {
            Some(Stop::Stable)
        } else if exhausted || self.trials() == 0 {
            Some(Stop::TrialLimit)
        } else {
            None
        }
    }

    /// The largest ratio of twice a standard error to the tolerance aimed at.
    fn instability(&self) -> f64 {
        let share = self.plan.adaptive.unwrap_or(1.0);

        let mut largest: f64 = 0.0;
        for output in 0..self.layout.outputs {
            let sd = self.moments(output).map_or(0.0, |moments| moments.sd);
            let noise = self.noise(output).largest();
            let is_constant = sd == 0.0 && noise.is_finite();
            if !is_constant {
                let aim = share * numerical_tolerance(sd, self.plan.digits);
                largest = largest.max(noise / aim);
            }
        }
        largest
    }

    /// Twice the standard error of each figure; infinite while there are too few batches.
    fn noise(&self, output: usize) -> Headline {
        match &self.total {
            Some(total) if total.batches >= FEWEST_BATCHES => {
                total.outputs[output].noise(total.batches)
            }
            _ => Headline::all(f64::INFINITY),
        }
    }

    fn all_have_finite_variance(&self) -> bool {
        (0..self.layout.outputs).all(|output| self.has_finite_variance(output))
    }

    fn has_finite_variance(&self, output: usize) -> bool {
        let Some(total) = self.usable() else {
            return true;
        };

        let sums = &total.outputs[output].counts.sums;
        let farthest = sums.most.max(-sums.least);
        let has_runaway = total.trials >= TRIALS_TO_SHOW_RUNAWAY
            && farthest.powi(2) > RUNAWAY_SHARE * sums.squares;
        self.layout.finite_variance && sums.squares.is_finite() && !has_runaway
    }
}

/// The results so far.
impl Run {
    /// Trials that gave a result.
    pub fn trials(&self) -> u64 {
        self.total.as_ref().map_or(0, |total| total.trials)
    }

    pub fn failed(&self) -> u64 {
        self.total.as_ref().map_or(0, |total| total.failed)
    }

    /// The total, once it has enough trials to show a scatter.
    fn usable(&self) -> Option<&Tally> {
        self.total.as_ref().filter(|total| total.trials > 1)
    }

    pub fn moments(&self, output: usize) -> Option<Moments> {
        let tally = &self.usable()?.outputs[output];
        let count = self.trials() as f64;
        Some(Moments::from_sums(&tally.counts.sums, count, tally.centre))
    }

    /// The covariance of the layout's pair at `index`.
    pub fn covariance(&self, index: usize) -> Option<f64> {
        let total = self.usable()?;
        let &(first, second) = self.layout.pairs.get(index)?;

        let count = total.trials as f64;
        let first_sum = total.outputs[first].counts.sums.deviations;
        let second_sum = total.outputs[second].counts.sums.deviations;
        Some((total.cross_sums[index] - first_sum * second_sum / count) / (count - 1.0))
    }

    fn headline(&self, output: usize) -> Option<Headline> {
        let moments = self.moments(output)?;
        let tally = &self.usable()?.outputs[output];
        let histogram = tally.counts.histogram.as_ref()?;

        let [low, high] = histogram.ends(self.plan.tail(self.trials() as f64));
        Some(Headline {
            mean: moments.mean,
            u: moments.sd,
            low: tally.centre + low,
            high: tally.centre + high,
        })
    }

    /// `None` for an output without intervals, or before there are two trials.
    pub fn marginal(&self, output: usize) -> Option<Marginal> {
        let tally = &self.usable()?.outputs[output];
        let noise = self.noise(output);
        Some(Marginal {
            moments: self.moments(output)?,
            cumulative: tally.cumulative()?,
            end_noise: noise.low.max(noise.high),
            finite_variance: self.has_finite_variance(output),
        })
    }

    /// The first trials of an output, in the same order for every output.
    pub fn cloud(&self, output: usize) -> Vec<f64> {
        let Some(total) = &self.total else {
            return Vec::new();
        };

        let tally = &total.outputs[output];
        let deviations = tally.cloud.iter();
        deviations
            .map(|&deviation| tally.centre + f64::from(deviation))
            .collect()
    }

    /// The steps through the run, each of which has a headline for `output`; none if that output is
    /// not followed.
    pub fn history(&self, output: usize) -> &[Checkpoint] {
        if output < self.layout.with_intervals.min(TRACED_OUTPUTS) {
            &self.history
        } else {
            &[]
        }
    }

    /// Whether enough trials gave a result for the ends of an interval to be read from them.
    pub fn has_enough_trials(&self) -> bool {
        self.layout.with_intervals == 0 || self.trials() >= self.plan.fewest_trials()
    }

    fn too_few_trials(&self) -> Warning {
        let message = format!(
            "{} Monte Carlo trials are too few for a {} interval, whose ends would rest on the \
             last few of them. Do not report Monte Carlo's intervals; use at least {} trials.",
            rounding::count(self.trials()),
            rounding::probability(self.plan.coverage),
            rounding::count(self.plan.fewest_trials())
        );
        Warning::new(Code::TooFewTrials, message)
    }

    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();

        if self.failed() > 0 {
            let message = format!(
                "{} of {} Monte Carlo trials had no solution and are left out, so its figures \
                 describe only the rest.",
                rounding::count(self.failed()),
                rounding::count(self.trials() + self.failed())
            );
            warnings.push(Warning::new(Code::FailedTrials, message));
        }

        if self.stop.is_some() && self.trials() > 0 && !self.has_enough_trials() {
            warnings.push(self.too_few_trials());
        }

        if !self.all_have_finite_variance() {
            let intervals = if self.has_enough_trials() {
                "; its intervals still hold"
            } else {
                ""
            };
            let message = format!(
                "The result seems to have no finite variance (too few readings, or a divisor near \
                 zero). Monte Carlo's mean and u do not settle{intervals}."
            );
            warnings.push(Warning::new(Code::NoFiniteVariance, message));
        } else if self.stop == Some(Stop::TrialLimit) {
            warnings.push(Warning::new(
                Code::TrialLimit,
                "Monte Carlo reached its limit of trials before it was stable. Ask for fewer \
                 digits.",
            ));
        }
        warnings
    }
}
