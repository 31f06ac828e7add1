//! The solver as the rest of the page holds it: its signals, and what lies behind them.

use super::state::State;
use crate::app::App;
use crate::platform::channel::{Channel, spawn_worker};
use crate::workspace::document::Document;
use crate::workspace::pool::Pool;
use leptos::prelude::*;
use sigmafix_engine::diagnostic::Error;
use sigmafix_engine::report::{Report, View};
use sigmafix_engine::session::{Job, Progress};
use std::cell::RefCell;
use std::rc::Rc;

#[derive(Clone, Copy)]
pub struct Solver {
    pub report: RwSignal<Report>,
    pub error: RwSignal<Option<Error>>,
    /// The report is of an earlier study.
    pub stale: RwSignal<bool>,
    pub progress: RwSignal<Vec<Progress>>,
    pub running: RwSignal<Option<Job>>,
    /// A link's study took too long to solve unasked.
    pub held: RwSignal<bool>,
    /// A command such as improving a layout is under way.
    pub commanded: RwSignal<bool>,
    /// The id of the figure in which a marker is being dragged.
    pub dragged: RwSignal<Option<String>>,
    /// No run is going or about to start, and the last report of any has come.
    pub(super) run_is_settled: RwSignal<bool>,
    pub(super) inner: StoredValue<Rc<Inner>, LocalStorage>,
    pub(super) document: Document,
    pub(super) app: App,
}

/// What no view watches. A borrow of it must end before the next `await`.
pub struct Inner {
    pub state: RefCell<State>,
    pub coordinator: RefCell<Channel>,
    pub pool: Rc<Pool>,
    /// What the user has chosen to see of the report.
    pub view: RefCell<View>,
    /// Called once a solved study has been still for a moment.
    pub when_still: fn(Solver, &Inner),
}

impl Inner {
    pub fn replace_coordinator(&self) {
        let fresh = spawn_worker(self.pool.program);
        self.coordinator.replace(fresh).kill();
    }
}

impl Solver {
    /// `None` once the page has been left.
    pub(super) fn inner(self) -> Option<Rc<Inner>> {
        self.inner.try_get_value()
    }

    pub fn is_current(self) -> bool {
        !self.stale.get()
    }

    /// Nothing more will happen until the user acts.
    pub fn is_settled(self) -> bool {
        self.is_current() && self.run_is_settled.get()
    }

    pub fn view(self) -> View {
        self.inner()
            .map(|inner| inner.view.borrow().clone())
            .unwrap_or_default()
    }

    /// Follows the state out of a run: stops the pool, and shows the new phase.
    pub(super) fn leave_run(self, inner: &Inner) {
        inner.pool.stop();

        let running = inner.state.borrow().running();
        self.running.set(running);
        self.show_whether_settled(inner);
    }

    pub(super) fn settle(self, inner: &Inner) {
        inner.state.borrow_mut().settle();
        self.show_whether_settled(inner);
    }

    fn show_whether_settled(self, inner: &Inner) {
        let is_settled = inner.state.borrow().is_settled();
        self.run_is_settled.set(is_settled);
    }
}
