//! Files that the user brings, and files that they take away.

use super::services::after;
use js_sys::{Array, Uint8Array};
use leptos::prelude::{document, event_target};
use sigmafix_engine::diagnostic::{Code, Error, Result};
use sigmafix_engine::study;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, DragEvent, Event, File, FileList, Url};
use web_sys::{HtmlAnchorElement, HtmlInputElement};

const MOST_WORDS_IN_NAME: usize = 12;
/// A download's data is let go after this many milliseconds.
const TIME_TO_DOWNLOAD: u64 = 60_000;
/// Excel reads a CSV file as UTF-8 only if it starts with this.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// A file name made from a title, without the characters that file systems refuse.
pub fn file_name(title: &str, ending: &str) -> String {
    let mut words: Vec<&str> = title
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .take(MOST_WORDS_IN_NAME)
        .collect();
    if words.is_empty() {
        words.push("study");
    }

    format!("{}.{ending}", words.join("-"))
}

pub fn download(name: &str, text: &str) {
    let ending = name.rsplit('.').next().unwrap_or_default();
    let options = BlobPropertyBag::new();
    options.set_type(match ending {
        "csv" => "text/csv",
        "svg" => "image/svg+xml",
        _ => "application/octet-stream",
    });

    let start = if ending == "csv" { BYTE_ORDER_MARK } else { "" };
    let parts = Array::of2(&start.into(), &text.into());
    let blob = Blob::new_with_str_sequence_and_options(&parts, &options);

    if let Ok(url) = blob.and_then(|blob| Url::create_object_url_with_blob(&blob)) {
        download_url(name, &url);
        after(TIME_TO_DOWNLOAD, move || drop(Url::revoke_object_url(&url)));
    }
}

pub fn download_url(name: &str, url: &str) {
    if let Ok(element) = document().create_element("a") {
        let link: HtmlAnchorElement = element.unchecked_into();
        link.set_href(url);
        link.set_download(name);
        link.click();
    }
}

pub async fn read_file(file: &File) -> Result<Vec<u8>> {
    study::check_size(file.size() as usize)?;

    let buffer = JsFuture::from(file.array_buffer())
        .await
        .map_err(|_| Error::new(Code::Unreadable, "The browser could not read this file."))?;
    Ok(Uint8Array::new(&buffer).to_vec())
}

/// If there are any, the browser is kept from opening them itself.
pub fn dropped_files(event: &DragEvent) -> Vec<File> {
    let files = files_in(event.data_transfer().and_then(|transfer| transfer.files()));
    if !files.is_empty() {
        event.prevent_default();
    }
    files
}

/// The files just chosen. The input is cleared, so that the same file can be chosen again.
pub fn chosen_files(event: &Event) -> Vec<File> {
    let input: HtmlInputElement = event_target(event);
    let files = files_in(input.files());
    input.set_value("");
    files
}

fn files_in(list: Option<FileList>) -> Vec<File> {
    let Some(list) = list else {
        return Vec::new();
    };
    (0..list.length())
        .filter_map(|index| list.get(index))
        .collect()
}
