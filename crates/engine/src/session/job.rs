//! The long work of a study, and how far it has come.

use crate::quantity::rounding;
use crate::tools::Sweep;
use crate::uncertainty::monte_carlo::{Run, Stop};
use serde::{Deserialize, Serialize};

/// Work that is split into numbered parts, for any worker to do.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Job {
    MonteCarlo,
    Sweep,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub job: Job,
    /// From 0 to 1.
    pub share: f64,
    pub finished: bool,
    pub summary: String,
    /// A guess at the seconds of work in all.
    pub seconds: f64,
}

/// A run that was cancelled can be taken up again.
pub(super) fn is_finished(run: &Run) -> bool {
    run.stop().is_some_and(|stop| stop != Stop::Cancelled)
}

impl Progress {
    pub(super) fn of_run(run: &Run) -> Self {
        let ending = match run.stop() {
            Some(Stop::Stable) if run.plan.digits == 1 => ", stable to 1 digit".into(),
            Some(Stop::Stable) => format!(", stable to {} digits", run.plan.digits),
            Some(Stop::TrialLimit) => ", stopped at the limit".into(),
            Some(Stop::NoFiniteVariance) => ", stopped: no finite variance".into(),
            Some(Stop::Cancelled) => ", cancelled".into(),
            Some(Stop::Completed) | None => String::new(),
        };
        let trials = rounding::count(run.trials() + run.failed());

        Self {
            job: Job::MonteCarlo,
            share: run.progress(),
            finished: is_finished(run),
            summary: format!("{trials} trials{ending}, seed {}", run.plan.seed),
            seconds: run.seconds(),
        }
    }

    pub(super) fn of_sweep(sweep: &Sweep, rows_done: usize) -> Self {
        let [done, all] = [rows_done, sweep.rows].map(|rows| rounding::count(rows as u64));
        Self {
            job: Job::Sweep,
            share: rows_done as f64 / sweep.rows as f64,
            finished: rows_done == sweep.rows,
            summary: format!("{done} of {all} poses"),
            seconds: sweep.seconds,
        }
    }
}
