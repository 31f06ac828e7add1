//! A study packed into the fragment of a URL: zlib, then URL-safe Base64. The zlib checksum shows a link cut short.

use crate::diagnostic::{Code, Error, Result, refuse};
use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use miniz_oxide::{deflate, inflate};

/// Longer links are cut or refused by some browsers, mail programs and course systems.
pub const LONGEST: usize = 32_000;

pub fn pack(study: &str) -> Result<String> {
    // Nothing this large can fit, and packing it would take seconds.
    let packed =
        (study.len() <= 40 * LONGEST).then(|| deflate::compress_to_vec_zlib(study.as_bytes(), 6));
    match packed.map(|bytes| URL_SAFE_NO_PAD.encode(bytes)) {
        Some(text) if text.len() <= LONGEST => Ok(text),
        _ => refuse!(
            Code::LimitExceeded,
            "This study is too large for a link. Save it as a file and send that."
        ),
    }
}

pub fn unpack(packed: &str) -> Result<String> {
    let damaged = || {
        Error::new(
            Code::Damaged,
            "This link is damaged or was cut short. Ask for it again, and copy the whole of it.",
        )
    };
    let bytes = URL_SAFE_NO_PAD.decode(packed).map_err(|_| damaged())?;
    match inflate::decompress_to_vec_zlib_with_limit(&bytes, super::limits::MOST_BYTES) {
        Ok(text) => String::from_utf8(text).map_err(|_| damaged()),
        Err(error) if error.status == inflate::TINFLStatus::HasMoreOutput => {
            refuse!(
                Code::LimitExceeded,
                "This link unpacks to more than the limit of 50 MB."
            )
        }
        Err(_) => Err(damaged()),
    }
}
