//! Keeps the report in step with the study. One worker holds the solved study and merges what the pool sends.

mod runs;

use super::Document;
use super::pool::Pool;
use crate::app::App;
use crate::platform::browser;
use crate::platform::channel::{Channel, Failure, Outcome, spawn_worker};
use js_sys::Uint8Array;
use leptos::prelude::*;
use sigmafix_engine::diagnostic::{Code, Error};
use sigmafix_engine::report::{Report, View};
use sigmafix_engine::session::protocol::{Reply, Request};
use sigmafix_engine::session::{Job, Progress};
use sigmafix_engine::study::edit::Edit;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// Work that nobody asked for pauses after this many milliseconds.
const UNASKED_LIMIT: u64 = 5000;
/// The pool starts once the study has been still for this long.
const QUIET: u64 = 120;
/// A solution that has run this long is abandoned when the study changes again.
const PATIENCE: f64 = 400.0;

struct State {
    coordinator: RefCell<Channel>,
    pool: Rc<Pool>,
    view: RefCell<View>,
    edit: RefCell<Option<Edit>>,
    /// Counts changes of the study, and starts and stops of runs, so that late replies can be told.
    revision: Cell<u32>,
    run: Cell<u32>,
    needs_solving: Cell<bool>,
    needs_report: Cell<bool>,
    pumping: Cell<bool>,
    solving_since: Cell<Option<f64>>,
    refreshed: Cell<f64>,
    deaths: Cell<u32>,
    /// The run to take up again once a dead coordinator is replaced.
    interrupted: Cell<Option<Job>>,
    from_link: Cell<bool>,
    /// A run has ended, and its last report is still to come.
    ended: Cell<bool>,
}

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
    /// A run is about to start, or its last report is still to come.
    unsettled: RwSignal<bool>,
    state: StoredValue<Rc<State>, LocalStorage>,
    document: Document,
    app: App,
}

impl Solver {
    pub fn new(app: App, document: Document, workers: Option<usize>, from_link: bool) -> Self {
        let state = State {
            coordinator: RefCell::new(spawn_worker(document.tool.id())),
            pool: Pool::new(document.tool.id(), workers),
            view: RefCell::default(),
            edit: RefCell::default(),
            revision: Cell::new(0),
            run: Cell::new(0),
            needs_solving: Cell::new(false),
            needs_report: Cell::new(false),
            pumping: Cell::new(false),
            solving_since: Cell::new(None),
            refreshed: Cell::new(0.0),
            deaths: Cell::new(0),
            interrupted: Cell::new(None),
            from_link: Cell::new(from_link),
            ended: Cell::new(false),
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
            unsettled: RwSignal::new(true),
            state: StoredValue::new_local(Rc::new(state)),
            document,
            app,
        };
        Effect::new(move |earlier: Option<()>| {
            document.study.track();
            solver.solve(earlier.is_some());
        });
        on_cleanup(move || {
            if let Some(state) = solver.state() {
                state.pool.close();
                state.coordinator.borrow().kill();
            }
        });
        solver
    }

    /// `None` once the page has been left.
    fn state(self) -> Option<Rc<State>> {
        self.state.try_get_value()
    }

    pub fn is_current(self) -> bool {
        !self.stale.get()
    }

    /// Nothing more will happen until the user acts.
    pub fn is_settled(self) -> bool {
        self.is_current() && !self.unsettled.get() && self.running.get().is_none()
    }

    pub fn view(self) -> View {
        self.state()
            .map(|state| state.view.borrow().clone())
            .unwrap_or_default()
    }

    pub fn choose(self, key: &str, value: String) {
        if let Some(state) = self
            .state()
            .filter(|state| state.view.borrow().get(key) != Some(&value))
        {
            state.view.borrow_mut().set(key, Some(value));
            self.refresh(&state);
        }
    }

    /// A later edit replaces one that is still waiting, so a drag never lags behind the pointer.
    pub fn edit(self, edit: Edit) {
        if let Edit::Set { pointer, json } = &edit {
            return self.document.change("", &|study| {
                sigmafix_engine::study::edit::set(
                    study,
                    pointer,
                    serde_json::from_str(json).unwrap_or_default(),
                )
            });
        }
        if let Some(state) = self.state() {
            state.edit.replace(Some(edit));
            self.wake(&state);
        }
    }

    pub fn ask(self, request: Request) -> impl Future<Output = Outcome<Reply>> {
        self.ask_with(request, None)
    }

    fn ask_with(
        self,
        request: Request,
        attachment: Option<Uint8Array>,
    ) -> impl Future<Output = Outcome<Reply>> {
        let sent = self.state().map(|state| {
            let coordinator = state.coordinator.borrow().clone();
            (coordinator.call(&request, attachment), coordinator)
        });
        async move {
            let (reply, coordinator) = sent.ok_or(Failure::Died)?;
            let (reply, state) = (reply.await, self.state().ok_or(Failure::Died)?);
            if matches!(reply, Err(Failure::Died))
                && js_sys::Object::is(&coordinator, &state.coordinator.borrow())
            {
                self.recover(&state);
            }
            reply.map(|(reply, _)| reply)
        }
    }

    fn replace_coordinator(state: &State) {
        state
            .coordinator
            .replace(spawn_worker(state.pool.program))
            .kill();
    }

    fn recover(self, state: &State) {
        Self::replace_coordinator(state);
        state.deaths.set(state.deaths.get() + 1);
        if state.deaths.get() > 2 {
            self.halt(state);
            self.stale.set(true);
            let advice = "The calculation cannot run: its code could not be loaded, or memory ran out. Your study is \
                          intact. Reload the page, or try fewer points.";
            return self.error.set(Some(Error::new(Code::WorkerFailed, advice)));
        }
        state.interrupted.set(self.running.get_untracked());
        self.solve(false);
    }

    /// Solves the study afresh. `asked` is whether the user did something to bring it about.
    pub fn solve(self, asked: bool) {
        let Some(state) = self.state() else { return };
        if asked {
            state.from_link.set(false);
            state.deaths.set(0);
        }
        state.revision.set(state.revision.get() + 1);
        state.needs_solving.set(true);
        self.halt(&state);
        self.stale.set(true);
        self.unsettled.set(true);
        self.held.set(false);
        if state
            .solving_since
            .get()
            .is_some_and(|since| browser::now() - since > PATIENCE)
        {
            Self::replace_coordinator(&state);
        }
        self.wake(&state);
    }

    fn refresh(self, state: &Rc<State>) {
        state.needs_report.set(true);
        state.refreshed.set(browser::now());
        self.wake(state);
    }

    fn wake(self, state: &Rc<State>) {
        if !state.pumping.replace(true) {
            browser::spawn(self.pump(state.clone()));
        }
    }

    /// Does one thing at a time, always for the latest study, so that no queue builds up behind fast typing.
    async fn pump(self, state: Rc<State>) {
        while self.state().is_some() {
            if state.needs_solving.take() {
                self.open(&state).await;
            } else if state.needs_report.take() {
                if !self.stale.get_untracked() {
                    self.fetch_report(&state).await;
                }
            } else if let Some(edit) = state.edit.take() {
                self.apply(&state, edit).await;
            } else {
                break;
            }
        }
        state.pumping.set(false);
    }

    async fn open(self, state: &Rc<State>) {
        let revision = state.revision.get();
        let is_latest = move || {
            self.state()
                .filter(|state| state.revision.get() == revision)
        };
        state.solving_since.set(Some(browser::now()));
        if state.from_link.get() {
            browser::after(UNASKED_LIMIT, move || {
                if let Some(state) = is_latest().filter(|state| state.solving_since.get().is_some())
                {
                    Self::replace_coordinator(&state);
                    self.held.set(true);
                }
            });
        }
        match self.ask(Request::Open(self.document.text())).await {
            Ok(_) if is_latest().is_some() => {
                drop(self.ask(Request::Preview));
                self.fetch_report(state).await;
                browser::after(QUIET, move || {
                    is_latest()
                        .into_iter()
                        .for_each(|state| self.start_unasked(&state))
                });
            }
            Err(Failure::Refused(error)) if is_latest().is_some() => self.error.set(Some(error)),
            _ => {}
        }
        state.solving_since.set(None);
    }

    async fn fetch_report(self, state: &State) {
        let (revision, run) = (state.revision.get(), state.run.get());
        state.needs_report.set(false);
        if let Ok(Reply::Report(report, progress)) = self.ask(Request::Report(self.view())).await
            && state.revision.get() == revision
        {
            state.deaths.set(0);
            self.report.set(report);
            self.progress.set(progress);
            if self.stale.get_untracked() {
                self.error.set(None);
                self.stale.set(false);
            } else if state.run.get() == run && state.ended.take() {
                self.unsettled.set(false);
            }
        }
    }

    async fn apply(self, state: &State, edit: Edit) {
        let (revision, what) = (
            state.revision.get(),
            if let Edit::Move { handle, .. } = &edit {
                handle.clone()
            } else {
                String::new()
            },
        );
        self.commanded.set(what.is_empty());
        let reply = self.ask(Request::Edit(edit)).await;
        self.commanded.try_set(false);
        match reply {
            Ok(Reply::Text(text)) if state.revision.get() == revision => {
                self.document.change(&what, &|study| {
                    *study = serde_json::from_str(&text).unwrap_or_default()
                });
                // Let the change be noticed before the next edit is made from the old study.
                leptos::task::tick().await;
            }
            Err(Failure::Refused(error)) => self.app.tell(error.to_string()),
            _ => {}
        }
    }
}
