//! Starts a solver's workers, ties it to its study, and ends the workers with the page.

use super::handle::{Inner, Solver};
use super::runs;
use super::state::{Consent, State};
use crate::app::App;
use crate::platform::channel::spawn_worker;
use crate::workspace::document::Document;
use crate::workspace::pool::Pool;
use leptos::prelude::*;
use std::cell::RefCell;
use std::rc::Rc;

impl Solver {
    pub fn new(app: App, document: Document, pool_size: Option<usize>, consent: Consent) -> Self {
        let program = document.tool.id();
        let inner = Inner {
            state: RefCell::new(State::new(consent)),
            coordinator: RefCell::new(spawn_worker(program)),
            pool: Pool::new(program, pool_size),
            view: RefCell::default(),
            when_still: runs::start_unasked,
        };
        let solver = Self {
            report: RwSignal::default(),
            error: RwSignal::default(),
            stale: RwSignal::new(true),
            progress: RwSignal::default(),
            running: RwSignal::default(),
            held: RwSignal::default(),
            commanded: RwSignal::default(),
            dragged: RwSignal::default(),
            run_is_settled: RwSignal::default(),
            inner: StoredValue::new_local(Rc::new(inner)),
            document,
            app,
        };

        Effect::new(move |earlier: Option<()>| {
            document.study.track();
            solver.solve(earlier.is_some());
        });
        on_cleanup(move || solver.close());
        solver
    }

    fn close(self) {
        if let Some(inner) = self.inner() {
            inner.pool.close();
            inner.coordinator.borrow().kill();
        }
    }
}
