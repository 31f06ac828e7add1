//! The controls within a report: lists, sliders and buttons.

use crate::platform::browser;
use crate::workspace::{Solver, Workspace};
use leptos::prelude::*;
use sigmafix_engine::quantity::rounding;
use sigmafix_engine::report::{Alternative, Control};
use sigmafix_engine::session::protocol::{Reply, Request};
use std::ops::Range;
use web_sys::Event;

const SLIDER_STEPS: f64 = 100.0;
/// The significant digits in the box beside a slider.
const TYPED_DIGITS: usize = 4;

pub fn view(workspace: Workspace, controls: Vec<Control>) -> AnyView {
    let controls = controls.into_iter().map(|one| control(workspace, one));
    view! { <div class="controls">{controls.collect_view()}</div> }.into_any()
}

fn control(workspace: Workspace, control: Control) -> AnyView {
    let solver = workspace.solver;
    match control {
        Control::Choice {
            key,
            label,
            options,
            value,
        } => list(solver, key, label, options, &value),
        Control::Slider {
            key,
            label,
            low,
            high,
            value,
        } => slider(solver, key, label, low..high, value),
        Control::Entry { key, label, value } => entry(solver, key, label, value),
        Control::Edit { label, edit } => {
            view! { <button on:click=move |_| solver.edit(edit.clone())>{label}</button> }
                .into_any()
        }
        Control::Download { label, id } => {
            view! { <button on:click=move |_| download(workspace, &id)>{label}</button> }.into_any()
        }
    }
}

/// A handler that sets this key of the view to the value of the event's control.
fn choose(solver: Solver, key: String) -> impl Fn(Event) {
    move |event| solver.choose(&key, event_target_value(&event))
}

fn list(
    solver: Solver,
    key: String,
    label: String,
    options: Vec<Alternative>,
    chosen: &str,
) -> AnyView {
    let options = options.into_iter().map(|Alternative { value, label }| {
        let is_chosen = value == chosen;
        view! { <option prop:selected=is_chosen value=value>{label}</option> }
    });

    view! {
        <label>
            <span>{label}</span>
            <select on:change=choose(solver, key)>{options.collect_view()}</select>
        </label>
    }
    .into_any()
}

/// With a box in which the same can be typed.
fn slider(solver: Solver, key: String, label: String, range: Range<f64>, value: f64) -> AnyView {
    let step = (range.end - range.start) / SLIDER_STEPS;
    let typed = rounding::significant(value, TYPED_DIGITS).replace('−', "-");

    view! {
        <label>
            <span>{label}</span>
            <input
                type="range"
                min=range.start
                max=range.end
                step=step
                value=value
                on:input=choose(solver, key.clone())
            />
        </label>
        <input
            type="text"
            size="7"
            aria-label="The same, typed"
            prop:value=typed
            on:change=choose(solver, key)
        />
    }
    .into_any()
}

fn entry(solver: Solver, key: String, label: String, value: String) -> AnyView {
    view! {
        <label>
            <span>{label}</span>
            <input type="text" prop:value=value on:change=choose(solver, key) />
        </label>
    }
    .into_any()
}

fn download(workspace: Workspace, id: &str) {
    workspace.request(Request::Download(id.into()), |reply| {
        if let Reply::File(name, text) = reply {
            browser::download(&name, &text);
        }
    });
}
