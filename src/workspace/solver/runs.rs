//! Starts, feeds and stops the pool's runs.

use super::{Solver, State, UNASKED_LIMIT};
use crate::platform::browser;
use crate::workspace::pool::{DonePart, Task};
use leptos::prelude::*;
use sigmafix_engine::session::protocol::{Reply, Request};
use sigmafix_engine::session::{Job, Progress};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// Monte Carlo starts by itself if it is thought to take fewer seconds than this.
const CHEAP: f64 = 3.0;
const REFRESH_EVERY: f64 = 250.0;

impl Solver {
    pub(super) fn start_unasked(self, state: &State) {
        let cheap = |progress: &Progress| {
            progress.job == Job::MonteCarlo && !progress.finished && progress.seconds < CHEAP
        };
        if self.running.get_untracked().is_some() {
            return;
        } else if let Some(job) = state.interrupted.take() {
            return self.start(job);
        } else if self.stale.get_untracked() || !self.progress.read_untracked().iter().any(cheap) {
            return self.unsettled.set(false);
        }
        self.start(Job::MonteCarlo);
        let run = state.run.get();
        browser::after(UNASKED_LIMIT, move || {
            self.state()
                .filter(|state| state.run.get() == run)
                .into_iter()
                .for_each(|_| self.cancel())
        });
    }

    /// Starts a job, or takes it up where it was cancelled.
    pub fn start(self, job: Job) {
        let Some(state) = self.state() else { return };
        self.halt(&state);
        self.running.set(Some(job));
        let (run, pending) = (state.run.get(), self.ask(Request::Pending(job)));
        browser::spawn(async move {
            match pending.await {
                _ if state.run.get() != run => {}
                Ok(Reply::Parts(parts)) if parts.is_empty() => self.end(&state),
                Ok(Reply::Parts(parts)) => {
                    let deliver = Box::new(move |part| self.absorb(job, run, part));
                    state.pool.start(Task {
                        study: self.document.text(),
                        job,
                        parts: RefCell::new(parts.into()),
                        deliver,
                        deaths: Cell::new(0),
                    });
                }
                _ => {}
            }
        });
    }

    fn absorb(self, job: Job, run: u32, part: Option<DonePart>) {
        let Some((part, outcome)) = part else {
            self.app.tell(
                "The workers keep stopping, perhaps for lack of memory. The run was cancelled.",
            );
            return self.cancel();
        };
        let reply = self.ask_with(Request::Absorb(job, part), Some(outcome));
        browser::spawn(async move {
            let (Ok(Reply::Progress(latest)), Some(state)) = (
                reply.await,
                self.state().filter(|state| state.run.get() == run),
            ) else {
                return;
            };
            let since_refresh = browser::now() - state.refreshed.get();
            if latest.finished {
                self.end(&state);
            } else if since_refresh > REFRESH_EVERY && !state.pumping.get() {
                self.refresh(&state);
            }
        });
    }

    pub fn cancel(self) {
        if let Some(state) = self.state() {
            if self.running.get_untracked() == Some(Job::MonteCarlo) {
                drop(self.ask(Request::Cancel));
            }
            self.end(&state);
        }
    }

    fn end(self, state: &Rc<State>) {
        self.unsettled.set(true);
        self.halt(state);
        state.ended.set(true);
        self.refresh(state);
    }

    pub(super) fn halt(self, state: &State) {
        state.run.set(state.run.get() + 1);
        state.ended.set(false);
        state.pool.stop();
        self.running.set(None);
    }
}
