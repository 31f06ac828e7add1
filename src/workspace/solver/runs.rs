//! Starts, feeds and stops the pool's runs.

use super::handle::{Inner, Solver};
use super::state::{RunId, UNASKED_LIMIT};
use crate::platform::browser;
use crate::workspace::pool::{Delivery, Task};
use js_sys::Uint8Array;
use leptos::prelude::*;
use sigmafix_engine::session::protocol::{Reply, Request};
use sigmafix_engine::session::{Job, Progress};
use std::rc::Rc;

/// Monte Carlo starts by itself if it is thought to take fewer seconds than this.
const CHEAP: f64 = 3.0;

/// Takes up a run that a death interrupted, or else starts Monte Carlo if it is cheap.
pub fn start_unasked(solver: Solver, inner: &Inner) {
    if inner.state.borrow().running().is_some() {
        return;
    }

    let interrupted = inner.state.borrow_mut().take_interrupted();
    if let Some(job) = interrupted {
        return solver.start(job);
    }

    if solver.stale.get_untracked() || !solver.progress.read_untracked().iter().any(is_cheap) {
        return solver.settle(inner);
    }

    solver.start(Job::MonteCarlo);
    let run = inner.state.borrow().run();
    browser::after(UNASKED_LIMIT, move || {
        if solver.still_in(run).is_some() {
            solver.cancel();
        }
    });
}

fn is_cheap(progress: &Progress) -> bool {
    progress.job == Job::MonteCarlo && !progress.finished && progress.seconds < CHEAP
}

impl Solver {
    /// Starts a job, or takes it up where it was cancelled.
    pub fn start(self, job: Job) {
        let Some(inner) = self.inner() else { return };
        let run = inner.state.borrow_mut().start_run(job);
        self.leave_run(&inner);

        let pending = self.ask(Request::Pending(job));
        browser::spawn(async move {
            if let Ok(Reply::Parts(parts)) = pending.await {
                self.hand_out(job, run, parts);
            }
        });
    }

    pub fn cancel(self) {
        let Some(inner) = self.inner() else { return };
        let running = inner.state.borrow().running();
        if running == Some(Job::MonteCarlo) {
            drop(self.ask(Request::Cancel));
        }
        self.end(&inner);
    }

    /// `None` if that run has stopped, or the page has been left.
    fn still_in(self, run: RunId) -> Option<Rc<Inner>> {
        self.inner()
            .filter(|inner| inner.state.borrow().run() == run)
    }

    fn hand_out(self, job: Job, run: RunId, parts: Vec<usize>) {
        let Some(inner) = self.still_in(run) else {
            return;
        };
        if parts.is_empty() {
            return self.end(&inner);
        }

        let deliver = Box::new(move |delivery| match delivery {
            Delivery::Part { number, outcome } => self.absorb(job, run, number, outcome),
            Delivery::GaveUp => self.abandon(),
        });
        let task = Task::new(self.document.text(), job, parts, deliver);
        inner.pool.start(task);
    }

    /// Has the coordinator merge a finished part.
    fn absorb(self, job: Job, run: RunId, part: usize, outcome: Uint8Array) {
        let reply = self.ask_with(Request::Absorb(job, part), Some(outcome));
        browser::spawn(async move {
            let Ok(Reply::Progress(progress)) = reply.await else {
                return;
            };
            let Some(inner) = self.still_in(run) else {
                return;
            };

            let now = browser::now();
            if progress.finished {
                self.end(&inner);
            } else if inner.state.borrow().is_time_to_show_progress(now) {
                self.refresh(&inner);
            }
        });
    }

    fn abandon(self) {
        self.app
            .tell("The workers keep stopping, perhaps for lack of memory. The run was cancelled.");
        self.cancel();
    }

    fn end(self, inner: &Rc<Inner>) {
        inner.state.borrow_mut().end_run();
        self.leave_run(inner);
        self.refresh(inner);
    }
}
