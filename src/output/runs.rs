//! The progress of Monte Carlo runs, with the buttons that start and cancel them.

use crate::workspace::Solver;
use leptos::prelude::*;
use sigmafix_engine::session::{Job, Progress};

/// The button says how long a run will take if that is more than so many seconds.
const LONG_RUN: f64 = 120.0;

#[derive(Clone, Copy)]
struct Run {
    solver: Solver,
    job: Job,
    /// `None` if the study has no such job.
    progress: Memo<Option<Progress>>,
}

pub fn view(solver: Solver, job: Job) -> AnyView {
    let name = if job == Job::Sweep {
        "At every pose"
    } else {
        "Monte Carlo"
    };
    let progress = Memo::new(move |_| {
        let all = solver.progress.read();
        all.iter().find(|progress| progress.job == job).cloned()
    });
    let run = Run {
        solver,
        job,
        progress,
    };

    view! {
        <div class="run" role="group" aria-label=name hidden=move || progress.read().is_none()>
            <strong>{name}</strong>
            <span>{move || progress.get().map(|progress| progress.summary)}</span>
            <progress
                aria-label=format!("{name} progress")
                max="1"
                value=move || run.share_done()
                hidden=move || run.is_finished()
            ></progress>
            <button
                hidden=move || run.is_finished()
                disabled=move || !solver.is_current()
                on:click=move |_| run.start_or_cancel()
            >
                {move || run.button_label()}
            </button>
        </div>
    }
    .into_any()
}

impl Run {
    fn is_running(self) -> bool {
        self.solver.running.get() == Some(self.job)
    }

    fn is_finished(self) -> bool {
        self.progress
            .get()
            .is_some_and(|progress| progress.finished)
    }

    fn share_done(self) -> f64 {
        self.progress.get().map_or(0.0, |progress| progress.share)
    }

    fn seconds_left(self) -> f64 {
        let progress = self.progress.get();
        progress.map_or(0.0, |progress| progress.seconds * (1.0 - progress.share))
    }

    fn button_label(self) -> String {
        let seconds = self.seconds_left();
        if self.is_running() {
            "Cancel".into()
        } else if seconds > LONG_RUN {
            format!("Run (roughly {:.0} min)", seconds / 60.0)
        } else {
            "Run".into()
        }
    }

    fn start_or_cancel(self) {
        if self.is_running() {
            self.solver.cancel();
        } else {
            self.solver.start(self.job);
        }
    }
}
