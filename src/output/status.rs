//! Says why there is no current answer: the study is refused, held back, or still being solved.

use crate::platform::browser;
use crate::workspace::Solver;
use leptos::prelude::*;
use sigmafix_engine::diagnostic::{Code, Error};

pub fn view(solver: Solver) -> AnyView {
    view! {
        {move || solver.error.get().map(refusal)}
        {move || solver.held.get().then(|| offer_to_solve(solver))}
        <p class="working" hidden=move || !is_working(solver)>"Working…"</p>
    }
    .into_any()
}

fn refusal(error: Error) -> AnyView {
    let is_unfilled = error.code == Code::Empty;
    let place = browser::field_name(&error.path).unwrap_or_else(|| error.place().replace('_', " "));
    let button = (!place.is_empty()).then(|| go_to_button(&place, error.path));

    view! {
        <div class="panel refusal" class:unfilled=is_unfilled role="alert">
            <h2>"No result yet"</h2>
            <p>{error.message}</p>
            {button}
        </div>
    }
    .into_any()
}

/// Takes the cursor to the field at this JSON pointer.
fn go_to_button(place: &str, pointer: String) -> AnyView {
    let label = format!("Go to {place}");
    view! { <button on:click=move |_| browser::focus_field(&pointer)>{label}</button> }.into_any()
}

fn offer_to_solve(solver: Solver) -> AnyView {
    view! {
        <div class="panel">
            <p>"This link's study takes more than a few seconds to solve."</p>
            <button class="primary" on:click=move |_| solver.solve(true)>"Solve it"</button>
        </div>
    }
    .into_any()
}

fn is_working(solver: Solver) -> bool {
    solver.dragged.read().is_none() && (is_solving(solver) || solver.commanded.get())
}

fn is_solving(solver: Solver) -> bool {
    !solver.is_current() && solver.error.read().is_none() && !solver.held.get()
}
