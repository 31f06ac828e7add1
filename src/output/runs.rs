//! The progress of Monte Carlo runs, with the buttons that start and cancel them.

use crate::workspace::Solver;
use leptos::prelude::*;
use sigmafix_engine::session::Job;

pub fn view(solver: Solver, job: Job) -> AnyView {
    let name = if job == Job::Sweep {
        "At every pose"
    } else {
        "Monte Carlo"
    };
    let progress = Memo::new(move |_| {
        solver
            .progress
            .read()
            .iter()
            .find(|progress| progress.job == job)
            .cloned()
    });
    let (running, finished) = (
        move || solver.running.get() == Some(job),
        move || progress.get().is_some_and(|progress| progress.finished),
    );
    let share = move || progress.get().map_or(0.0, |progress| progress.share);
    let label = move || match progress
        .get()
        .map(|progress| progress.seconds * (1.0 - progress.share))
    {
        _ if running() => "Cancel".into(),
        Some(seconds) if seconds > 120.0 => format!("Run (roughly {:.0} min)", seconds / 60.0),
        _ => "Run".to_string(),
    };
    view! {
            <div class="run" role="group" aria-label=name hidden=move || progress.read().is_none()>
                <strong>{name}</strong>
                <span>{move || progress.get().map(|progress| progress.summary)}</span>
                <progress aria-label=format!("{name} progress") max="1" value=share hidden=finished></progress>
                <button hidden=finished disabled=move || !solver.is_current() on:click=move |_| if running() { solver.cancel() } else { solver.start(job) }>{label}</button>
            </div>
        }
.into_any()
}
