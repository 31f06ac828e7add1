//! The card of each result, and of each input.

use super::names;
use crate::form::{Form, set_field};
use crate::widgets::{explained, live, nothing};
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::study::edit::as_text;
use sigmafix_engine::study::field::Spec;
use sigmafix_engine::tools::formula::fields::{INPUT, OUTPUT};
use sigmafix_engine::tools::formula::is_in_celsius_or_fahrenheit;

static LIMITS: [&Spec; 3] = [
    &OUTPUT.lower_limit.spec,
    &OUTPUT.upper_limit.spec,
    &OUTPUT.target_u.spec,
];

pub fn output_card(output: &Form) -> AnyView {
    let limits = output.folded("Tolerance limits and target", &LIMITS, |output| {
        vec![output.row(&LIMITS)]
    });

    view! {
        <div class="card fields">
            <div class="card-title">
                {output.row(&[&OUTPUT.name, &OUTPUT.unit])}
                {output.remove_button("Remove this result")}
            </div>
            {formula_box(output)}
            {limits}
        </div>
    }
    .into_any()
}

/// A text box whose class sets it in a fixed-width typeface.
fn formula_box(output: &Form) -> AnyView {
    let field = &OUTPUT.formula;
    let formula = output.at(field);
    view! {
        <div class="field formula">
            {explained(field.label, field.help, formula.input(None, field.example))}
            {formula.message()}
        </div>
    }
    .into_any()
}

pub fn input_card(input: &Form) -> AnyView {
    let name = input.at(&INPUT.name).watch(as_text);
    let value = input.when(
        |input| !has_readings(input),
        |input| vec![input.row(&[&INPUT.value, &INPUT.unit])],
    );
    let readings = input.when(has_readings, |input| {
        vec![input.area(&INPUT.readings, 2), input.field(&INPUT.unit)]
    });
    let switch = input.when(is_in_celsius_or_fahrenheit, |input| {
        vec![input.field(&INPUT.taken_as)]
    });

    view! {
        <div class="card fields" role="group" aria-label=name>
            {input_title(input, name)}
            {input.at(&INPUT.name).message()}
            {value}
            {readings}
            {switch}
            {input.field(&INPUT.errors)}
            {input.understood(name)}
        </div>
    }
    .into_any()
}

/// An input can be removed only while no formula uses it.
fn input_title(input: &Form, name: Memo<String>) -> AnyView {
    let study = input.workspace.document.study;
    let is_unused = Memo::new(move |_| {
        names::needed(&study.read()).is_some_and(|needed| !needed.contains(&name.get()))
    });

    let heading = live(move || {
        let mut heading = name.get();
        if is_unused.get() {
            heading.push_str(" (in no formula)");
        }
        heading.into_any()
    });
    let place = input.clone();
    let remove = live(move || {
        if is_unused.get() {
            place.remove_button("Remove this input")
        } else {
            nothing()
        }
    });

    view! {
        <div class="card-title">
            <h3>{heading}</h3>
            {remove}
            {input.button("Value or readings", |input| input.update(&swap_value_and_readings))}
        </div>
    }
    .into_any()
}

fn has_readings(input: &Value) -> bool {
    !INPUT.readings.of(input).is_null()
}

fn swap_value_and_readings(input: &mut Value) {
    if has_readings(input) {
        move_text(input, &INPUT.readings, &INPUT.value);
    } else {
        move_text(input, &INPUT.value, &INPUT.readings);
    }
}

fn move_text(input: &mut Value, from: &Spec, to: &Spec) {
    let typed = as_text(from.of(input));
    set_field(input, from, Value::Null);
    set_field(input, to, typed.into());
}
