//! Small services of the browser.

use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use sigmafix_engine::diagnostic::{Code, Error, Result};
use std::time::Duration;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    Blob, BlobPropertyBag, Element, File, HtmlAnchorElement, HtmlElement, HtmlInputElement,
    ResizeObserver, Url,
};

#[wasm_bindgen]
extern "C" {
    /// Resolves to whether the text reached the clipboard.
    #[wasm_bindgen(js_namespace = sigmafixHost, js_name = copy)]
    fn copy_text(text: &str) -> js_sys::Promise;
}

pub fn now() -> f64 {
    js_sys::Date::now()
}

pub fn after(milliseconds: u64, action: impl FnOnce() + 'static) {
    set_timeout(
        Box::new(action) as Box<dyn FnOnce()>,
        Duration::from_millis(milliseconds),
    );
}

pub fn spawn(task: impl Future<Output = ()> + 'static) {
    wasm_bindgen_futures::spawn_local(task);
}

pub fn random_number() -> u32 {
    getrandom::u32().unwrap_or_else(|_| (now() % 4e9) as u32)
}

pub async fn copy(text: &str) -> bool {
    JsFuture::from(copy_text(text))
        .await
        .is_ok_and(|copied| copied.is_truthy())
}

/// A file name made from a title, without the characters that file systems refuse.
pub fn file_name(title: &str, ending: &str) -> String {
    let words: Vec<&str> = title
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .take(12)
        .collect();
    format!(
        "{}.{ending}",
        if words.is_empty() {
            "study".into()
        } else {
            words.join("-")
        }
    )
}

pub fn download(name: &str, text: &str) {
    let (kind, mark) = match name.rsplit('.').next() {
        // Excel reads a CSV file as UTF-8 only if it starts with a byte-order mark.
        Some("csv") => ("text/csv", "\u{feff}"),
        Some("svg") => ("image/svg+xml", ""),
        _ => ("application/octet-stream", ""),
    };
    let options = BlobPropertyBag::new();
    options.set_type(kind);
    let blob =
        Blob::new_with_str_sequence_and_options(&Array::of2(&mark.into(), &text.into()), &options);
    if let Ok(url) = blob.and_then(|blob| Url::create_object_url_with_blob(&blob)) {
        download_url(name, &url);
        after(60_000, move || drop(Url::revoke_object_url(&url)));
    }
}

pub fn download_url(name: &str, url: &str) {
    if let Ok(link) = document()
        .create_element("a")
        .map(JsCast::unchecked_into::<HtmlAnchorElement>)
    {
        link.set_href(url);
        link.set_download(name);
        link.click();
    }
}

pub async fn read_file(file: &File) -> Result<Vec<u8>> {
    sigmafix_engine::study::check_size(file.size() as usize)?;
    let buffer = JsFuture::from(file.array_buffer())
        .await
        .map_err(|_| Error::new(Code::Unreadable, "The browser could not read this file."))?;
    Ok(Uint8Array::new(&buffer).to_vec())
}

fn files_in(list: Option<web_sys::FileList>) -> Vec<File> {
    list.map(|list| (0..list.length()).filter_map(|at| list.get(at)).collect())
        .unwrap_or_default()
}

/// If there are any, the browser is kept from opening them itself.
pub fn dropped_files(event: &web_sys::DragEvent) -> Vec<File> {
    let files = files_in(event.data_transfer().and_then(|transfer| transfer.files()));
    if !files.is_empty() {
        event.prevent_default();
    }
    files
}

/// The files just chosen. The input is cleared, so that the same file can be chosen again.
pub fn chosen_files(event: &web_sys::Event) -> Vec<File> {
    let input: HtmlInputElement = event_target(event);
    let files = files_in(input.files());
    input.set_value("");
    files
}

/// Calls `changed` whenever the element's size changes, until the present reactive owner ends.
pub fn observe_size(element: &Element, changed: impl FnMut() + 'static) {
    let callback = Closure::<dyn FnMut()>::new(changed).into_js_value();
    if let Ok(observer) = ResizeObserver::new(callback.unchecked_ref()) {
        observer.observe(element);
        let observer = StoredValue::new_local(observer);
        on_cleanup(move || {
            observer
                .try_with_value(ResizeObserver::disconnect)
                .unwrap_or_default()
        });
    }
}

/// What the page calls the field at this JSON pointer.
pub fn field_name(pointer: &str) -> Option<String> {
    let field = document()
        .query_selector(&format!("[data-path=\"{pointer}\"]"))
        .ok()??;
    let name = field.get_attribute("aria-label").or_else(|| {
        field
            .closest("label")
            .ok()??
            .first_element_child()?
            .text_content()
    })?;
    let owner = || {
        field
            .closest(".card")
            .ok()??
            .query_selector(".card-title > :first-child")
            .ok()??
            .text_content()
    };
    Some(owner().map_or_else(|| name.clone(), |owner| format!("{owner}: {name}")))
}

/// The same as [`focus_field`], once the page has caught up with a change.
pub fn focus_field_soon(pointer: String) {
    spawn(async move {
        leptos::task::tick().await;
        after(0, move || focus_field(&pointer));
    });
}

/// Listens on the window until the present reactive owner ends.
pub fn listen(event: &str, handler: impl Fn(web_sys::Event) + 'static) {
    let handle =
        window_event_listener_untyped(event, Box::new(handler) as Box<dyn Fn(web_sys::Event)>);
    on_cleanup(move || handle.remove());
}

/// Focuses the field for this JSON pointer, or the first within it, or else the nearest around it.
pub fn focus_field(pointer: &str) {
    let find = |selector: String| document().query_selector(&selector).ok().flatten();
    let found = find(format!("[data-path=\"{pointer}\"]"))
        .or_else(|| find(format!("[data-path^=\"{pointer}/\"]")));
    let Some(field) = found else {
        if let Some((parent, _)) = pointer
            .rsplit_once('/')
            .filter(|(parent, _)| !parent.is_empty())
        {
            focus_field(parent);
        }
        return;
    };
    let around = |element: &Element| element.parent_element()?.closest("details").ok()?;
    for details in std::iter::successors(around(&field), around) {
        let _ = details.set_attribute("open", "");
    }
    let _ = field.unchecked_ref::<HtmlElement>().focus();
}
