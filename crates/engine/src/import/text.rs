//! Bytes to text.

use crate::diagnostic::{Code, Result, refuse};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252};

/// The text with every line ending in `\n`, and a note if its encoding had to be judged.
pub fn decode(bytes: &[u8], chosen: &str) -> Result<(String, Option<String>)> {
    if bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0]) {
        refuse!(
            Code::UnsupportedFormat,
            "This is an old .xls workbook, or one with a password. Save it as .xlsx or CSV."
        );
    }
    let (encoding, judged) = match (
        Encoding::for_bom(bytes),
        Encoding::for_label(chosen.as_bytes()),
    ) {
        (Some((marked, _)), _) => (marked, false),
        (None, Some(chosen)) => (chosen, false),
        (None, None) if !chosen.is_empty() => {
            refuse!(
                Code::UnknownChoice,
                "“{chosen}” is not a known encoding. Try windows-1252, windows-1250 or windows-1251."
            )
        }
        (None, None) => detect(bytes),
    };
    let text = encoding.decode_with_bom_removal(bytes).0;
    // Old programs end a file with Ctrl+Z.
    let text = text
        .trim_end_matches(['\u{1a}', '\0'])
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    if text.contains('\0') {
        refuse!(
            Code::UnsupportedFormat,
            "This is not a text file or an .xlsx workbook."
        );
    }
    Ok((
        text,
        judged.then(|| {
            format!(
                "It is not Unicode, and was read as {}. If names look wrong, choose another encoding.",
                encoding.name()
            )
        }),
    ))
}

fn detect(bytes: &[u8]) -> (&'static Encoding, bool) {
    let zeros = |parity: usize| {
        bytes
            .iter()
            .skip(parity)
            .step_by(2)
            .take(500)
            .filter(|&&byte| byte == 0)
            .count()
    };
    if 8 * zeros(0).abs_diff(zeros(1)) > bytes.len().min(1000) {
        return (
            if zeros(1) > zeros(0) {
                UTF_16LE
            } else {
                UTF_16BE
            },
            false,
        );
    } else if std::str::from_utf8(bytes).is_ok() {
        return (UTF_8, false);
    } else if let Some(declared) = xml_encoding(bytes).filter(|&declared| declared != UTF_8) {
        return (declared, false);
    }
    // Cyrillic words are runs of high bytes; Western ones have them singly, among ASCII letters.
    let pairs = |other: fn(u8) -> bool| {
        bytes
            .windows(2)
            .filter(|pair| {
                (pair[0] >= 0xc0 && other(pair[1])) || (pair[1] >= 0xc0 && other(pair[0]))
            })
            .count()
    };
    (
        if pairs(|byte| byte >= 0xc0) > pairs(|byte| byte.is_ascii_alphabetic()) {
            WINDOWS_1251
        } else {
            WINDOWS_1252
        },
        true,
    )
}

fn xml_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    Encoding::for_label(
        head.strip_prefix("<?xml")?
            .split_once("encoding")?
            .1
            .split(['"', '\''])
            .nth(1)?
            .as_bytes(),
    )
}
