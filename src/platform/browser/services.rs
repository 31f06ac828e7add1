//! Time, tasks, events and the clipboard.

use leptos::prelude::*;
use std::time::Duration;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Element, Event, ResizeObserver};

#[wasm_bindgen]
extern "C" {
    /// Resolves to whether the text reached the clipboard.
    #[wasm_bindgen(js_namespace = sigmafixHost, js_name = copy)]
    fn copy_text(text: &str) -> js_sys::Promise;
}

/// Milliseconds since 1970.
pub fn now() -> f64 {
    js_sys::Date::now()
}

pub fn after(milliseconds: u64, action: impl FnOnce() + 'static) {
    let action: Box<dyn FnOnce()> = Box::new(action);
    set_timeout(action, Duration::from_millis(milliseconds));
}

pub fn spawn(task: impl Future<Output = ()> + 'static) {
    wasm_bindgen_futures::spawn_local(task);
}

pub fn random_number() -> u32 {
    getrandom::u32().unwrap_or_else(|_| (now() % 4e9) as u32)
}

/// Whether the text reached the clipboard.
pub async fn copy(text: &str) -> bool {
    JsFuture::from(copy_text(text))
        .await
        .is_ok_and(|copied| copied.is_truthy())
}

pub fn scroll_to_top() {
    window().scroll_to_with_x_and_y(0.0, 0.0);
}

/// Listens on the window until the present reactive owner ends.
pub fn listen(event: &str, handler: impl Fn(Event) + 'static) {
    let handler: Box<dyn Fn(Event)> = Box::new(handler);
    let listener = window_event_listener_untyped(event, handler);
    on_cleanup(move || listener.remove());
}

/// Calls `changed` whenever the element's size changes, until the present reactive owner ends.
pub fn observe_size(element: &Element, changed: impl FnMut() + 'static) {
    let callback = Closure::<dyn FnMut()>::new(changed).into_js_value();
    let Ok(observer) = ResizeObserver::new(callback.unchecked_ref()) else {
        return;
    };
    observer.observe(element);

    let observer = StoredValue::new_local(observer);
    on_cleanup(move || {
        observer.try_with_value(ResizeObserver::disconnect);
    });
}
