//! Which fields an error component has. Its distribution is given as typed, and may be none that
//! is known.

use crate::form::values::{record, set_field};
use serde_json::Value;
use sigmafix_engine::study::components::{COMPONENT, Form as Distribution};
use sigmafix_engine::study::edit::as_text;
use sigmafix_engine::study::field::{Choices, Spec};

/// The fields that can give a component's size; it has one of them.
static SIZES: [&Spec; 8] = [
    &COMPONENT.half_width.spec,
    &COMPONENT.u.spec,
    &COMPONENT.expanded.spec,
    &COMPONENT.scale.spec,
    &COMPONENT.step.spec,
    &COMPONENT.readings.spec,
    &COMPONENT.sd.spec,
    &COMPONENT.range.spec,
];

/// What a user starts from.
pub fn blank() -> Value {
    record(&[
        (&COMPONENT.distribution, Distribution::Normal.name().into()),
        (&COMPONENT.u, "".into()),
    ])
}

/// The name under which the editor lists the distribution that was `typed`.
pub fn listed_name(typed: &Value) -> String {
    let text = as_text(typed);
    Distribution::called(&text).map_or(text, |known| known.name().into())
}

/// Whether it has a name or degrees of freedom, which are otherwise out of view.
pub fn has_details(component: &Value) -> bool {
    !COMPONENT.name.of(component).is_null() || !COMPONENT.dof.of(component).is_null()
}

/// The ways to give the size of this distribution, the usual one first. There is at least one.
pub fn sizes_of(distribution: &str) -> Vec<&'static Spec> {
    let mut fields = fields_of(distribution);
    fields.retain(|field| find(&SIZES, field.name).is_some());
    fields
}

/// The field that gives the component's size, or that would usually give it.
pub fn size_in(component: &Value) -> &'static Spec {
    let sizes = sizes_of(&as_text(COMPONENT.distribution.of(component)));
    let given = sizes.iter().find(|size| !size.of(component).is_null());
    given.unwrap_or(&sizes[0])
}

pub fn size_named(name: &str) -> &'static Spec {
    find(&SIZES, name).unwrap_or(&COMPONENT.u)
}

pub fn find(fields: &[&'static Spec], name: &str) -> Option<&'static Spec> {
    fields.iter().copied().find(|field| field.name == name)
}

/// The further fields that this distribution and way of giving its size call for.
pub fn needed_fields(distribution: &str, size: &Spec) -> Vec<&'static Spec> {
    let mut fields: Vec<&Spec> = Vec::new();
    if size.name == COMPONENT.expanded.name {
        fields.push(&COMPONENT.k);
    }
    if size.name == COMPONENT.sd.name || size.name == COMPONENT.range.name {
        fields.push(&COMPONENT.count);
    }

    if size.name == COMPONENT.sd.name {
        fields.push(&COMPONENT.dof);
    }

    match Distribution::called(distribution) {
        Some(Distribution::Trapezoid) => fields.push(&COMPONENT.top_ratio),
        Some(Distribution::Curvilinear) => fields.push(&COMPONENT.limit_doubt),
        Some(Distribution::Student) => fields.push(&COMPONENT.dof),
        _ => {}
    }
    fields
}

/// The fields that show on request. Student's t and a standard deviation of readings always show
/// their degrees of freedom, and a list of readings has its own.
pub fn detail_fields(distribution: &str) -> Vec<&'static Spec> {
    match Distribution::called(distribution) {
        Some(Distribution::Student | Distribution::Readings) => vec![&COMPONENT.name],
        _ => vec![&COMPONENT.name, &COMPONENT.dof],
    }
}

/// Changes the distribution and the way its size is given. Keeps what was typed where it still
/// applies.
pub fn reshape(component: &mut Value, distribution: &str, size: &Spec) {
    let typed_size = as_text(size_in(component).of(component));
    let mut reshaped = record(&[
        (&COMPONENT.distribution, distribution.into()),
        (size, typed_size.into()),
    ]);

    let mut kept = needed_fields(distribution, size);
    kept.push(&COMPONENT.name);
    if size.name != COMPONENT.readings.name {
        kept.extend(find(&fields_of(distribution), COMPONENT.dof.name));
    }
    for field in kept {
        set_field(&mut reshaped, field, field.of(component).clone());
    }
    *component = reshaped;
}

fn fields_of(distribution: &str) -> Vec<&'static Spec> {
    match Distribution::called(distribution) {
        Some(known) => known.fields(),
        None => vec![&COMPONENT.u, &COMPONENT.half_width],
    }
}
