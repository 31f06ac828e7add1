//! A few fixed trials of a model beside its tangent. They show what derivatives cannot: a corner
//! some way off, or a product of errors that each have no effect alone.
//!
//! Both get the same draws, so chance all but cancels from their difference.

use crate::uncertainty::input::Inputs;
use crate::uncertainty::model::Model;
use crate::uncertainty::monte_carlo::Sampler;
use crate::uncertainty::sampling::ModelSampler;
use crate::uncertainty::statistics::{sample_quantile, sort, standard_deviation};
use sigmafix_kernels::{LANES, random::Stream};

/// Enough to meet what happens in one trial of a thousand.
const TRIALS: usize = 4000;
const SEED: u64 = 1;

/// A model needs no more than one column of trials if, with errors so many times too large, it
/// stays within this share of u of its tangent.
const EXAGGERATION: f64 = 2.0;
const CLOSE_TO_TANGENT: f64 = 0.1;

/// Twice what is tolerated of the Taylor series, so that chance raises no doubt where that has
/// none.
const TOLERATED_CHANGE: f64 = 0.04;
/// The share of trials that may have no result.
const TOLERATED_FAILURES: f64 = 0.01;

/// The tangent's interval of this probability is in doubt if the model misses that by so much, and
/// an end is off by this share of the half-width.
pub(super) const COVERAGE: f64 = 0.95;
const TOLERATED_MISS: f64 = 0.0125;
const TOLERATED_GAP: f64 = 0.05;

/// A difference of up to so many rounding errors is none.
const ROUNDING_ERRORS: f64 = 10.0;

/// One output, with only the inputs that it depends on.
#[derive(Clone, Debug)]
pub(super) struct Rehearsal {
    pub model: Model,
    /// In the order of the model's gradient.
    pub inputs: Inputs,
    pub rounding_error: f64,
}

/// How a model departs from its tangent.
pub(super) enum Departure {
    /// It has no value in this share of the trials.
    Undefined(f64),
    /// It has this standard deviation.
    Spread(f64),
    /// The tangent's interval holds this share of it.
    Coverage(f64),
}

/// The trials that have a result, as deviations from the value.
struct Trials {
    model: Vec<f64>,
    tangent: Vec<f64>,
}

impl Rehearsal {
    /// `u` is the budget's.
    pub fn departure(&self, u: f64) -> Option<Departure> {
        let negligible = ROUNDING_ERRORS * self.rounding_error;
        let both = self.model.beside_tangent(&self.inputs.values());

        let glimpse = Trials::draw(&both, &self.inputs.simplified(EXAGGERATION), LANES);
        if glimpse.model.len() == LANES && glimpse.widest_gap() <= CLOSE_TO_TANGENT * u + negligible
        {
            return None;
        }

        let trials = Trials::draw(&both, &self.inputs.simplified(1.0), TRIALS);
        let failed = 1.0 - trials.model.len() as f64 / TRIALS as f64;
        if failed > TOLERATED_FAILURES {
            return Some(Departure::Undefined(failed));
        }

        let change = standard_deviation(&trials.model) - standard_deviation(&trials.tangent);
        if change.abs() > TOLERATED_CHANGE * u + negligible {
            return Some(Departure::Spread((u + change).abs()));
        }
        trials.missed_coverage(negligible).map(Departure::Coverage)
    }
}

impl Trials {
    fn draw(both: &Model, inputs: &Inputs, count: usize) -> Self {
        let mut sampler = ModelSampler::new(both, inputs, Vec::new(), None);
        let mut stream = Stream::new(SEED, 0);
        let mut columns = [[0.0; LANES]; 2];

        let mut trials = Self {
            model: Vec::new(),
            tangent: Vec::new(),
        };
        for _ in 0..count / LANES {
            sampler.draw(&mut stream, LANES, &mut columns);
            for (&model, &tangent) in columns[0].iter().zip(&columns[1]) {
                if model.is_finite() {
                    trials.model.push(model);
                    trials.tangent.push(tangent);
                }
            }
        }
        trials
    }

    fn widest_gap(&self) -> f64 {
        let pairs = self.model.iter().zip(&self.tangent);
        pairs
            .map(|(model, tangent)| (model - tangent).abs())
            .fold(0.0, f64::max)
    }

    /// The share of the model's trials in the tangent's interval, if that is clearly wrong.
    fn missed_coverage(mut self, negligible: f64) -> Option<f64> {
        sort(&mut self.model);
        sort(&mut self.tangent);

        let tail = (1.0 - COVERAGE) / 2.0;
        let low = sample_quantile(&self.tangent, tail);
        let high = sample_quantile(&self.tangent, 1.0 - tail);
        let low_gap = (sample_quantile(&self.model, tail) - low).abs();
        let high_gap = (sample_quantile(&self.model, 1.0 - tail) - high).abs();
        let is_off = low_gap.max(high_gap) > TOLERATED_GAP * (high - low) / 2.0 + negligible;

        let inside = self
            .model
            .iter()
            .filter(|trial| (low..=high).contains(trial));
        let held = inside.count() as f64 / self.model.len() as f64;
        (is_off && (held - COVERAGE).abs() > TOLERATED_MISS).then_some(held)
    }
}
