//! A study packed into the fragment of a URL: zlib, then URL-safe Base64. The zlib checksum shows a
//! link cut short.
//!
//! ```
//! use sigmafix_engine::study::link;
//!
//! let study = r#"{"format": 1, "tool": "camera"}"#;
//! let packed = link::pack(study)?;
//! assert_eq!(link::unpack(&packed)?, study);
//! assert!(link::unpack(&packed[..packed.len() - 4]).is_err());
//! # Ok::<(), sigmafix_engine::diagnostic::Error>(())
//! ```

use super::limits::MOST_BYTES;
use crate::diagnostic::{Code, Error, Result, refuse};
use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use miniz_oxide::{deflate, inflate};

/// Longer links are cut or refused by some browsers, mail programs and course systems.
pub const LONGEST: usize = 32_000;
/// No study shrinks by more than this, and packing a huge one just to find that out would take
/// seconds.
const BEST_RATIO: usize = 40;
const COMPRESSION_LEVEL: u8 = 6;

pub fn pack(study: &str) -> Result<String> {
    if study.len() <= BEST_RATIO * LONGEST {
        let bytes = deflate::compress_to_vec_zlib(study.as_bytes(), COMPRESSION_LEVEL);
        let packed = URL_SAFE_NO_PAD.encode(bytes);
        if packed.len() <= LONGEST {
            return Ok(packed);
        }
    }
    refuse!(
        Code::LimitExceeded,
        "This study is too large for a link. Save it as a file and send that."
    )
}

pub fn unpack(packed: &str) -> Result<String> {
    let bytes = URL_SAFE_NO_PAD.decode(packed).map_err(|_| damaged())?;
    match inflate::decompress_to_vec_zlib_with_limit(&bytes, MOST_BYTES) {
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

fn damaged() -> Error {
    Error::new(
        Code::Damaged,
        "This link is damaged or was cut short. Ask for it again, and copy the whole of it.",
    )
}
