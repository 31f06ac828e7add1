//! Has the coordinator solve, report and edit, and replaces it when it dies or takes too long.

use super::handle::{Inner, Solver};
use super::state::{Recovery, Revision, Step, UNASKED_LIMIT};
use crate::platform::browser;
use crate::platform::channel::{Failure, Outcome};
use js_sys::{Object, Uint8Array};
use leptos::prelude::*;
use sigmafix_engine::diagnostic::{Code, Error};
use sigmafix_engine::session::protocol::{Reply, Request};
use sigmafix_engine::study::edit::{self, Edit};
use std::rc::Rc;

/// The pool starts once the study has been still for this many milliseconds.
const QUIET: u64 = 120;

impl Solver {
    /// Solves the study afresh. `asked` is whether the user did something to bring it about.
    pub fn solve(self, asked: bool) {
        let Some(inner) = self.inner() else { return };
        if asked {
            inner.state.borrow_mut().user_asked();
        }
        inner.state.borrow_mut().call_for_solution();

        self.leave_run(&inner);
        self.stale.set(true);
        self.held.set(false);

        if inner.state.borrow().is_out_of_patience(browser::now()) {
            inner.replace_coordinator();
        }
        self.wake(&inner);
    }

    /// Changes what the report shows, such as the page of a table.
    pub fn choose(self, key: &str, value: String) {
        let Some(inner) = self.inner() else { return };
        if inner.view.borrow().get(key) != Some(&value) {
            inner.view.borrow_mut().set(key, Some(value));
            self.refresh(&inner);
        }
    }

    /// Sets a field at once. Any other edit needs the tool, and so waits for the coordinator.
    pub fn edit(self, edit: Edit) {
        if let Edit::Set { pointer, json } = &edit {
            self.document.change("", &|study| {
                let value = serde_json::from_str(json).unwrap_or_default();
                edit::set(study, pointer, value);
            });
        } else if let Some(inner) = self.inner() {
            inner.state.borrow_mut().call_for_edit(edit);
            self.wake(&inner);
        }
    }

    pub(super) fn refresh(self, inner: &Rc<Inner>) {
        inner.state.borrow_mut().call_for_report(browser::now());
        self.wake(inner);
    }

    /// The request is sent at once, whether or not its reply is awaited.
    pub fn ask(self, request: Request) -> impl Future<Output = Outcome<Reply>> {
        self.ask_with(request, None)
    }

    pub(super) fn ask_with(
        self,
        request: Request,
        attachment: Option<Uint8Array>,
    ) -> impl Future<Output = Outcome<Reply>> {
        let asked = self.inner().map(|inner| inner.coordinator.borrow().clone());
        let call = asked.as_ref().map(|asked| asked.call(&request, attachment));

        async move {
            let (asked, call) = asked.zip(call).ok_or(Failure::Died)?;
            let answer = call.await;
            let inner = self.inner().ok_or(Failure::Died)?;

            // One that has been replaced already was ended on purpose, or its death is known.
            let has_died = matches!(answer, Err(Failure::Died));
            if has_died && Object::is(&asked, &inner.coordinator.borrow()) {
                self.recover(&inner);
            }
            Ok(answer?.body)
        }
    }

    fn recover(self, inner: &Inner) {
        inner.replace_coordinator();

        let recovery = inner.state.borrow_mut().coordinator_died();
        match recovery {
            Recovery::SolveAgain => self.solve(false),
            Recovery::GiveUp => {
                self.leave_run(inner);
                self.stale.set(true);
                self.error.set(Some(Error::new(
                    Code::WorkerFailed,
                    "The calculation cannot run: its code could not be loaded, or memory ran out. \
                     Your study is intact. Reload the page, or try fewer points.",
                )));
            }
        }
    }

    fn wake(self, inner: &Rc<Inner>) {
        if inner.state.borrow_mut().wake() {
            browser::spawn(self.take_steps(inner.clone()));
        }
    }

    /// Does one thing at a time, always for the latest study, so that no queue builds up behind
    /// fast typing.
    async fn take_steps(self, inner: Rc<Inner>) {
        while self.inner().is_some() {
            let step = inner.state.borrow_mut().next_step(browser::now());
            match step {
                Some(Step::Solve) => self.open(&inner).await,
                // The study was refused or is held, so the coordinator does not have it.
                Some(Step::Report) if self.stale.get_untracked() => {}
                Some(Step::Report) => self.fetch_report(&inner).await,
                Some(Step::Edit(edit)) => self.apply(&inner, edit).await,
                None => break,
            }
        }
    }

    /// `None` if the study has changed since `revision`, or the page has been left.
    fn unchanged_since(self, revision: Revision) -> Option<Rc<Inner>> {
        self.inner()
            .filter(|inner| inner.state.borrow().revision() == revision)
    }

    async fn open(self, inner: &Inner) {
        let revision = inner.state.borrow().revision();
        if inner.state.borrow().awaits_consent() {
            browser::after(UNASKED_LIMIT, move || self.hold_if_unsolved(revision));
        }

        let reply = self.ask(Request::Open(self.document.text())).await;
        if self.unchanged_since(revision).is_none() {
            return;
        }

        match reply {
            Ok(_) => {
                drop(self.ask(Request::Preview));
                self.fetch_report(inner).await;
                browser::after(QUIET, move || {
                    if let Some(inner) = self.unchanged_since(revision) {
                        (inner.when_still)(self, &inner);
                    }
                });
            }
            Err(Failure::Refused(error)) => self.error.set(Some(error)),
            Err(Failure::Died) => {}
        }
    }

    fn hold_if_unsolved(self, revision: Revision) {
        let Some(inner) = self.inner() else { return };
        if inner.state.borrow().must_hold(revision) {
            inner.replace_coordinator();
            self.held.set(true);
        }
    }

    async fn fetch_report(self, inner: &Inner) {
        let revision = inner.state.borrow().revision();
        let run = inner.state.borrow().run();
        inner.state.borrow_mut().report_requested();

        let reply = self.ask(Request::Report(self.view())).await;
        let Ok(Reply::Report(report, progress)) = reply else {
            return;
        };
        if !inner.state.borrow_mut().accept_report(revision) {
            return;
        }

        self.report.set(report);
        self.progress.set(progress);
        if self.stale.get_untracked() {
            self.error.set(None);
            self.stale.set(false);
        } else if inner.state.borrow().is_last_report(run) {
            self.settle(inner);
        }
    }

    async fn apply(self, inner: &Inner, edit: Edit) {
        let revision = inner.state.borrow().revision();
        // The moves of one handle are undone together.
        let moved_handle = match &edit {
            Edit::Move { handle, .. } => handle.clone(),
            _ => String::new(),
        };

        self.commanded.set(moved_handle.is_empty());
        let reply = self.ask(Request::Edit(edit)).await;
        self.commanded.try_set(false);

        match reply {
            Ok(Reply::Text(text)) if self.unchanged_since(revision).is_some() => {
                self.document.change(&moved_handle, &|study| {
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
