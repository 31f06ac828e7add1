//! Views and effects that follow signals.
//!
//! Leptos compiles its machinery again for each type of closure that it is given. These functions
//! box the closure first, so that the download holds one copy.

use leptos::prelude::*;
use std::sync::Arc;

/// A view that is drawn again whenever a signal that `draw` has read changes.
pub fn live(draw: impl Fn() -> AnyView + Send + 'static) -> AnyView {
    let draw: Box<dyn Fn() -> AnyView + Send> = Box::new(draw);
    draw.into_any()
}

pub fn nothing() -> AnyView {
    ().into_any()
}

/// A view for each of the `keys`. One whose key stays is not drawn again, and so keeps the focus.
pub fn keyed(
    keys: impl Fn() -> Vec<usize> + Send + 'static,
    draw: impl Fn(usize) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    boxed_keyed(Box::new(keys), Arc::new(draw))
}

fn boxed_keyed(
    keys: Box<dyn Fn() -> Vec<usize> + Send>,
    draw: Arc<dyn Fn(usize) -> AnyView + Send + Sync>,
) -> AnyView {
    view! { <For each=keys key=|key| *key children=move |key| draw(key) /> }.into_any()
}

/// Runs `action` soon, and again whenever a signal that it has read changes.
pub fn effect(action: impl Fn() + 'static) {
    let action: Box<dyn Fn()> = Box::new(action);
    Effect::new(action);
}
